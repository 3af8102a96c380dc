import { sharedEnds } from './tokens.js'

/** A removed line and the added line that it became. */
export type LinePair = [removed: number, added: number]

const ALIKE = 0.6
/** Up to here every pairing is weighed. A larger block looks only this far ahead, which keeps the work linear. */
const MAX_CELLS = 1600
const LOOK_AHEAD = 6
const MAX_WORDS = 60

/** Which of a block's added lines are its removed lines, edited. In order, and not all of them need be. */
export function pairLines(removed: readonly string[], added: readonly string[]): LinePair[] {
  if (removed.length === 0 || added.length === 0) return []
  if (
    removed.length === added.length &&
    (removed.length === 1 || removed.every((line, index) => sharesMost(line, added[index] as string)))
  )
    return removed.map((_, index) => [index, index])
  const [old, next] = [removed.map(wordsOf), added.map(wordsOf)]
  const score = (from: number, to: number): number => likeness(old[from] as string[], next[to] as string[])
  return removed.length * added.length <= MAX_CELLS
    ? bestPairs(old.length, next.length, score)
    : nearPairs(old.length, next.length, score)
}

/** The same for lines that may have changed their order. The most alike are paired first. */
export function pairAnyOrder(removed: readonly string[], added: readonly string[]): LinePair[] {
  const next = added.map(wordsOf)
  const candidates = removed.map(wordsOf).flatMap((words, from) =>
    next.map((other, to) => {
      const [head, tail] = sharedEnds(removed[from] as string, added[to] as string)
      // Numbers make no difference to likeness, so the text itself settles a tie.
      return { from, to, score: likeness(words, other), shared: head + tail }
    }),
  )
  const [oldTaken, newTaken] = [new Set<number>(), new Set<number>()]
  const pairs: LinePair[] = []
  for (const { from, to, score } of candidates.sort((a, b) => b.score - a.score || b.shared - a.shared)) {
    if (score < ALIKE || oldTaken.has(from) || newTaken.has(to)) continue
    oldTaken.add(from)
    newTaken.add(to)
    pairs.push([from, to])
  }
  return pairs
}

export function sharesMost(a: string, b: string): boolean {
  const [head, tail] = sharedEnds(a, b)
  const indent = Math.min(head, a.length - a.trimStart().length)
  return 2 * (head + tail - indent) >= Math.max(a.length, b.length) - indent
}

function wordsOf(line: string): string[] {
  return (
    line
      .slice(0, 2000)
      .replace(/\d+/g, '0')
      .match(/\w+|\S/g) ?? []
  )
    .slice(0, MAX_WORDS)
    .sort()
}

/** From 0 to 1. A word weighs more than a punctuation mark. */
function likeness(a: string[], b: string[]): number {
  let [shared, total, i, j] = [0, 0, 0, 0]
  let matched = 0
  while (i < a.length || j < b.length) {
    const [x, y] = [a[i], b[j]]
    const word = (y === undefined || (x !== undefined && x <= y) ? x : y) as string
    const weight = word.length > 1 ? 2 : 1
    if (x === y) [shared, matched] = [shared + 2 * weight, matched + 1]
    total += x === y ? 2 * weight : weight
    if (word === x) i++
    if (word === y) j++
  }
  // A line that is all within the other has only lost or gained a part.
  const isWithin = matched >= 3 && matched === Math.min(a.length, b.length)
  return total === 0 ? 1 : Math.max(shared / total, isWithin ? ALIKE + (0.3 * shared) / total : 0)
}

type Score = (from: number, to: number) => number

function bestPairs(rows: number, columns: number, score: Score): LinePair[] {
  const width = columns + 1
  const best = new Float64Array((rows + 1) * width)
  const at = (from: number, to: number): number => best[from * width + to] as number
  for (let from = rows - 1; from >= 0; from--) {
    for (let to = columns - 1; to >= 0; to--) {
      const own = score(from, to)
      best[from * width + to] = Math.max(
        at(from + 1, to),
        at(from, to + 1),
        own >= ALIKE ? own ** 3 + at(from + 1, to + 1) : 0,
      )
    }
  }
  const pairs: LinePair[] = []
  for (let [from, to] = [0, 0]; from < rows && to < columns; ) {
    if (at(from, to) === at(from + 1, to)) from++
    else if (at(from, to) === at(from, to + 1)) to++
    else pairs.push([from++, to++])
  }
  return pairs
}

function nearPairs(rows: number, columns: number, score: Score): LinePair[] {
  const pairs: LinePair[] = []
  for (let [from, to] = [0, 0]; from < rows && to < columns; from++, to++) {
    let best = { from, to, score: score(from, to) }
    for (let skip = 1; skip <= LOOK_AHEAD && best.score < 0.8; skip++) {
      for (const [a, b] of [
        [from + skip, to],
        [from, to + skip],
      ] as const) {
        const own = a < rows && b < columns ? score(a, b) - 0.02 * skip : 0
        if (own > best.score) best = { from: a, to: b, score: own }
      }
    }
    if (best.score < ALIKE) continue
    from = best.from
    to = best.to
    pairs.push([from, to])
  }
  return pairs
}
