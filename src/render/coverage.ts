import { type AbsentFile, type CoverageFigures, percentOf } from '../model/coverage.js'
import { count, number, some } from '../text/words.js'

/** Places in the change, under a heading that says what is wrong with them. */
export interface CoverageList {
  heading: string
  places: { label: string; file: string; line?: number; last?: number }[]
}

export function coverageLine({ total, changed, unrun, unmeasured, baselinePercent }: CoverageFigures): string {
  const before = baselinePercent === undefined ? '' : `, against ${baselinePercent}% in the baseline`
  const inAll = `${percentOf(total) ?? 0}%${before}`
  if (!changed) return `Coverage: in all ${inAll}.`
  const change =
    changed.all > 0
      ? `${number(changed.hit)} of ${count(changed.all, 'changed line')} ran (${percentOf(changed)}%)`
      : 'no changed line is measurable'
  const absent = unrun.length + unmeasured.length
  const rest = absent > 0 ? ` ${count(absent, 'changed file is', 'changed files are')} not in the coverage.` : ''
  return `Coverage: ${change}. In all ${inAll}.${rest}`
}

/** Those that are not empty. */
export function coverageLists({ uncovered, unrun, unmeasured }: CoverageFigures): CoverageList[] {
  const asFile = ({ file, lines }: AbsentFile): CoverageList['places'][number] => ({
    label: lines > 0 ? `${file} (${count(lines, 'line')})` : file,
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
