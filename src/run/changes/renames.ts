import type { Touched } from '../../checkout/revisions.js'
import { groupBy } from '../../model/results.js'

/** As in git, half of the lines must be the same. */
const MIN_SHARED = 0.5
/** Beyond this many pairs of files, only those with the same bytes are matched. */
const MAX_PAIRS = 10_000

/** Joins each deleted file to an untracked one that has its content, which git does only for staged files. */
export function withRenames(
  touched: Touched[],
  contentOf: (file: Touched, side: 'before' | 'after') => Buffer | undefined,
): Touched[] {
  const gone = touched.filter(({ after }) => after === undefined)
  const added = gone.length > 0 ? touched.filter(({ before }) => before === undefined) : []
  if (added.length === 0) return touched
  const textOf = (file: Touched): string =>
    contentOf(file, file.after === undefined ? 'before' : 'after')?.toString('latin1') ?? ''
  const origins = new Map<Touched, Touched>()
  const goneByText = groupBy(gone, textOf)
  goneByText.delete('')
  for (const file of added) {
    const origin = goneByText.get(textOf(file))?.shift()
    if (origin) origins.set(file, origin)
  }

  const unmatched = added.filter((file) => !origins.has(file))
  const candidates = [...goneByText.values()].flat()
  if (unmatched.length * candidates.length <= MAX_PAIRS) {
    const linesOf = (file: Touched): Set<string> => new Set(textOf(file).split('\n').filter(Boolean))
    const left = new Map(candidates.map((file) => [file, linesOf(file)]))
    for (const file of unmatched) {
      const lines = linesOf(file)
      const scored = Array.from(left, ([origin, own]) => ({ origin, share: sharedPart(lines, own) }))
      const [best] = scored.sort((a, b) => b.share - a.share)
      if (!best || best.share <= MIN_SHARED) continue
      origins.set(file, best.origin)
      left.delete(best.origin)
    }
  }
  const renamed = new Set(origins.values())
  return touched.flatMap((file) => {
    const origin = origins.get(file)
    if (origin) return { ...file, from: origin.path, before: origin.before }
    return renamed.has(file) ? [] : file
  })
}

function sharedPart(a: Set<string>, b: Set<string>): number {
  let shared = 0
  for (const line of a) if (b.has(line)) shared++
  return shared / Math.max(1, a.size, b.size)
}
