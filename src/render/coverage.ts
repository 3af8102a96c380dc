import { type CoverageFigures, percentOf } from '../model/coverage.js'
import { count, number, some } from '../text/words.js'

/** Places in the change, under a heading that says what is wrong with them. */
export interface CoverageList {
  heading: string
  places: { label: string; file: string; line?: number; last?: number }[]
}

export function coverageLine({ total, changed, unrun, unmeasured, baselinePercent }: CoverageFigures): string {
  const change = changed?.all
    ? `${number(changed.hit)} of ${count(changed.all, 'changed line')} ran (${percentOf(changed)}%). `
    : changed
      ? 'no changed line is measurable. '
      : ''
  const before = baselinePercent === undefined ? '' : `, against ${baselinePercent}% in the baseline`
  const absent = unrun.length + unmeasured.length
  const rest = absent > 0 ? ` ${count(absent, 'changed file is', 'changed files are')} not in the coverage.` : ''
  return `Coverage: ${change}${change ? 'In all' : 'in all'} ${percentOf(total) ?? 0}%${before}.${rest}`
}

/** Those that are not empty. */
export function coverageLists({ uncovered, unrun, unmeasured }: CoverageFigures): CoverageList[] {
  const asFile = ({ file, lines }: CoverageFigures['unrun'][number]): CoverageList['places'][number] => ({
    label: `${file} (${count(lines, 'line')})`,
    file,
  })
  const gaps = uncovered.map((gap) => {
    const { file, line, last } = gap
    return { ...gap, label: `${file}:${line}${last > line ? `-${last}` : ''}` }
  })
  return [
    { heading: 'Changed, and never ran', places: gaps },
    { heading: 'New and not in the coverage, so counted as not run', places: unrun.map(asFile) },
    { heading: 'Changed and not in the coverage, so not counted', places: unmeasured.map(asFile) },
  ].filter(({ places }) => places.length > 0)
}

export function listLine({ heading, places }: CoverageList, shown: number): string {
  const labels = places.map(({ label }) => label)
  return `${heading}: ${some(labels, shown)}`
}
