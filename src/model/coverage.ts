import { formatRanges, joinRanges, parseRanges, type Ranges, sizeOf, within, without } from './ranges.js'
import type { Coverage, CoveredFile } from './types.js'

export interface Share {
  hit: number
  all: number
}

export interface CoverageFigures {
  total: Share
  /** Absent when the changed lines are unknown. */
  changed?: Share
  uncovered: { file: string; line: number; last: number }[]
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
    const both = (key: keyof CoveredFile): Ranges => parseRanges(`${known?.[key] ?? ''},${file[key] ?? ''}`)
    files.set(
      file.path,
      known
        ? {
            ...coveredFile(file.path, both('hit'), both('missed')),
            changed: formatRanges(both('changed')) || undefined,
          }
        : file,
    )
  }
  return { files: [...files.values()], compared: parts.every(({ compared }) => compared) || undefined }
}

export function figuresOf({ files, compared, baselinePercent }: Coverage): CoverageFigures {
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
    const gaps = within(own, missed)
    add(total, hit, missed)
    add(changed, within(own, hit), gaps)
    return gaps.map(([line, last]) => ({ file: file.path, line, last }))
  })
  return { total, changed: compared && changed, uncovered, baselinePercent }
}

/** Rounded down, so that one missed line never shows as 100. */
export function percentOf(share: Share | undefined): number | undefined {
  return share?.all ? Math.floor((1000 * share.hit) / share.all) / 10 : undefined
}
