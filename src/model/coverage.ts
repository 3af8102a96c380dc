import { formatRanges, includes, joinRanges, parseRanges, type Ranges, sizeOf, within, without } from './ranges.js'
import type { Coverage, CoveredFile, UnmentionedFile } from './types.js'

export interface Share {
  hit: number
  all: number
}

export interface CoverageFigures {
  total: Share
  /** Absent when the changed lines are unknown. */
  changed?: Share
  uncovered: { file: string; line: number; last: number }[]
  /** The changed files that the coverage does not mention: those that count as not run, and the others. */
  unrun: { file: string; lines: number }[]
  unmeasured: { file: string; lines: number }[]
  /** Fewer of the changed lines ran than `min-coverage` asks. */
  isTooLow: boolean
  baselinePercent?: number
}

/** A line that ran anywhere ran. */
export function coveredFile(path: string, hit: Ranges, missed: Ranges): CoveredFile {
  const ran = joinRanges(hit)
  return { path, hit: formatRanges(ran), missed: formatRanges(without(joinRanges(missed), ran)) }
}

export function joinCoverage(parts: Coverage[]): Coverage | undefined {
  if (parts.length === 0) return undefined
  const files = new Map<string, CoveredFile>()
  for (const file of parts.flatMap((part) => part.files)) {
    const known = files.get(file.path)
    files.set(file.path, known ? joinFiles(known, file) : file)
  }
  // What one shard or leg does not mention, another may.
  const unmentioned = new Map<string, UnmentionedFile>()
  for (const file of parts.flatMap((part) => part.unmentioned ?? []))
    if (!files.has(file.path) && !unmentioned.get(file.path)?.isExpected) unmentioned.set(file.path, file)
  const doubts = new Set(parts.flatMap((part) => part.doubts ?? []))
  return {
    files: [...files.values()],
    unmentioned: unmentioned.size > 0 ? [...unmentioned.values()] : undefined,
    doubts: doubts.size > 0 ? [...doubts] : undefined,
    compared: parts.every(({ compared }) => compared) || undefined,
  }
}

function joinFiles(a: CoveredFile, b: CoveredFile): CoveredFile {
  const both = (key: 'hit' | 'missed' | 'changed'): Ranges => parseRanges(`${a[key] ?? ''},${b[key] ?? ''}`)
  const continued = new Map([...stillUnrun(a, b), ...stillUnrun(b, a)].map((one) => [one.line, one]))
  return {
    ...coveredFile(a.path, both('hit'), both('missed')),
    changed: formatRanges(both('changed')) || undefined,
    continued: continued.size > 0 ? [...continued.values()] : undefined,
  }
}

function stillUnrun({ continued = [] }: CoveredFile, other: CoveredFile): NonNullable<CoveredFile['continued']> {
  const hit = continued.length > 0 ? parseRanges(other.hit) : []
  const alsoUnrun = new Set(other.continued?.map(({ line }) => line))
  return continued.filter(({ line }) => alsoUnrun.has(line) || !includes(hit, line))
}

export function figuresOf({ files, unmentioned = [], compared, minimum, baselinePercent }: Coverage): CoverageFigures {
  const [total, changed] = [
    { hit: 0, all: 0 },
    { hit: 0, all: 0 },
  ]
  const add = (share: Share, hit: Ranges, missed: Ranges): void => {
    share.hit += sizeOf(hit)
    share.all += sizeOf(hit) + sizeOf(missed)
  }
  const uncovered = files.flatMap((file) => {
    const [hit, missed, own] = [parseRanges(file.hit), parseRanges(file.missed), parseRanges(file.changed)]
    const continued = (file.continued ?? []).flatMap((one) => parseRanges(one.changed))
    const gaps = without(joinRanges([...within(own, missed), ...continued]), hit)
    add(total, hit, missed)
    add(changed, within(own, hit), gaps)
    return gaps.map(([line, last]) => ({ file: file.path, line, last }))
  })
  const unrun: CoverageFigures['unrun'] = []
  const unmeasured: CoverageFigures['unmeasured'] = []
  for (const file of unmentioned) {
    const lines = sizeOf(parseRanges(file.changed))
    const counts = file.isExpected && minimum !== undefined
    const list = counts ? unrun : unmeasured
    list.push({ file: file.path, lines })
    if (counts) changed.all += lines
  }
  const isTooLow = Boolean(compared) && 100 * changed.hit < (minimum ?? 0) * changed.all
  return { total, changed: compared && changed, uncovered, unrun, unmeasured, isTooLow, baselinePercent }
}

/** Rounded down, so that one missed line never shows as 100. */
export function percentOf(share: Share | undefined): number | undefined {
  return share?.all ? Math.floor((1000 * share.hit) / share.all) / 10 : undefined
}
