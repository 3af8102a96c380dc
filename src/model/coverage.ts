import { formatRanges, includes, joinRanges, parseRanges, type Ranges, sizeOf, within, without } from './ranges.js'
import type { Coverage, CoveredFile, UnmentionedFile } from './types.js'

export interface Share {
  hit: number
  all: number
}

export interface AbsentFile {
  file: string
  /** How many of its lines of code changed. */
  lines: number
}

export interface CoverageFigures {
  total: Share
  /** Absent when the changed lines are unknown. */
  changed?: Share
  uncovered: { file: string; line: number; last: number }[]
  /** The changed files that the coverage does not mention: those that count as not run, and the others. */
  unrun: AbsentFile[]
  unmeasured: AbsentFile[]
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
    minimum: parts.find(({ minimum }) => minimum !== undefined)?.minimum,
  }
}

function joinFiles(a: CoveredFile, b: CoveredFile): CoveredFile {
  const both = (key: 'hit' | 'missed' | 'changed' | 'continuedHit'): Ranges =>
    parseRanges(`${a[key] ?? ''},${b[key] ?? ''}`)
  const continued = new Map([...stillUnrun(a, b), ...stillUnrun(b, a)].map((one) => [one.line, one]))
  return {
    ...coveredFile(a.path, both('hit'), both('missed')),
    changed: formatRanges(both('changed')) || undefined,
    continued: continued.size > 0 ? [...continued.values()] : undefined,
    continuedHit: formatRanges(both('continuedHit')) || undefined,
  }
}

/** What the other part did not run either. */
function stillUnrun({ continued = [] }: CoveredFile, other: CoveredFile): NonNullable<CoveredFile['continued']> {
  const hit = continued.length > 0 ? parseRanges(other.hit) : []
  const alsoUnrun = new Set(other.continued?.map(({ line }) => line))
  return continued.filter(({ line }) => alsoUnrun.has(line) || !includes(hit, line))
}

export function figuresOf({ files, unmentioned = [], compared, minimum, baselinePercent }: Coverage): CoverageFigures {
  const total: Share = { hit: 0, all: 0 }
  const changed: Share = { hit: 0, all: 0 }
  const add = (share: Share, hit: Ranges, missed: Ranges): void => {
    share.hit += sizeOf(hit)
    share.all += sizeOf(hit) + sizeOf(missed)
  }
  const uncovered = files.flatMap((file) => {
    const [hit, missed] = [parseRanges(file.hit), parseRanges(file.missed)]
    const { ran, gaps } = changeIn(file, hit, missed)
    add(total, hit, missed)
    add(changed, ran, gaps)
    return gaps.map(([line, last]) => ({ file: file.path, line, last }))
  })
  const counts = ({ isExpected }: UnmentionedFile): boolean => isExpected === true && minimum !== undefined
  const unrun = unmentioned.filter(counts).map(asAbsent)
  const unmeasured = unmentioned.filter((file) => !counts(file)).map(asAbsent)
  for (const { lines } of unrun) changed.all += lines

  const isTooLow = Boolean(compared) && 100 * changed.hit < (minimum ?? 0) * changed.all
  return { total, changed: compared && changed, uncovered, unrun, unmeasured, isTooLow, baselinePercent }
}

function changeIn(file: CoveredFile, hit: Ranges, missed: Ranges): { ran: Ranges; gaps: Ranges } {
  const changed = parseRanges(file.changed)
  const changedAndMissed = within(changed, missed)
  // A new statement counts once, as its tool has it. Else the figure would fall far below the tool's own.
  const continued = (file.continued ?? [])
    .filter(({ line }) => !includes(changedAndMissed, line))
    .flatMap((one) => parseRanges(one.changed))
  return {
    ran: within(joinRanges([...changed, ...parseRanges(file.continuedHit)]), hit),
    gaps: without(joinRanges([...changedAndMissed, ...continued]), hit),
  }
}

const asAbsent = ({ path, changed }: UnmentionedFile): AbsentFile => ({
  file: path,
  lines: sizeOf(parseRanges(changed)),
})

/** Rounded down, so that one missed line never shows as 100. */
export function percentOf(share: Share | undefined): number | undefined {
  return share?.all ? Math.floor((1000 * share.hit) / share.all) / 10 : undefined
}
