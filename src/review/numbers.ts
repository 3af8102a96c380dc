import { groupBy } from '../model/results.js'
import { type LineEdit, numberIn } from './edits.js'
import { testsOf } from './families.js'

export interface Move {
  edit: LineEdit
  before: number
  after: number
  delta: number
}

/** How the numbers of one group moved. */
export interface Movement {
  /** The largest first. */
  moves: Move[]
  least: number
  most: number
  totals: [before: number, after: number]
}

const MIN_VARIED = 4
const MAX_ODD = 5

function moveOf(edit: LineEdit): Move {
  const [before, after] = [numberIn(edit.before), numberIn(edit.after)]
  // Rounded, or 0.3 − 0.2 would not be 0.2 − 0.1.
  const delta = after - before
  return { edit, before, after, delta: Number.isInteger(delta) ? delta : Number(delta.toPrecision(10)) }
}

export function movementOf(edits: readonly LineEdit[]): Movement {
  const moves = edits.map(moveOf).sort((a, b) => Math.abs(b.delta) - Math.abs(a.delta))
  const sum = (side: 'before' | 'after'): number =>
    Number(moves.reduce((total, move) => total + move[side], 0).toPrecision(12))
  const extreme = (pick: (a: number, b: number) => number): number =>
    moves.reduce((found, { delta }) => pick(found, delta), moves[0]?.delta ?? 0)
  return { moves, least: extreme(Math.min), most: extreme(Math.max), totals: [sum('before'), sum('after')] }
}

const SAME_WAY: ((move: Move) => number)[] = [
  ({ delta }) => delta,
  ({ after }) => after,
  ({ before, after }) => after / before,
]

/** Splits numbers in lines of one shape by how they moved. One that moved unlike the rest is left alone. */
export function byMovement(edits: readonly LineEdit[]): LineEdit[][] {
  return split(edits.map(moveOf)).map((moves) => moves.map(({ edit }) => edit))
}

function split(moves: Move[]): Move[][] {
  const byDelta = (): Move[][] => [...groupBy(moves, ({ delta }) => delta).values()]
  for (const way of SAME_WAY) {
    const groups = [...groupBy(moves, way).values()]
    const isMajor = ({ length }: Move[]): boolean => length > 1 && 4 * length >= moves.length
    const rest = groups.filter((group) => !isMajor(group)).flat()
    if (rest.length > 0.34 * moves.length) continue
    const others =
      rest.length >= 2 * MIN_VARIED
        ? split(rest)
        : [...groupBy(rest, ({ before, after }) => `${before} ${after}`).values()]
    return [...groups.filter(isMajor), ...others]
  }
  if (moves.length < 2 * MIN_VARIED && testsOf(moves.map(({ edit }) => edit)).size < MIN_VARIED) return byDelta()
  const odd = new Set(oddOnes(moves, byDelta()))
  return [
    moves.filter((move) => !odd.has(move)),
    ...groupBy(odd, ({ before, after }) => `${before} ${after}`).values(),
  ].filter(({ length }) => length > 0)
}

function oddOnes(moves: Move[], byDelta: Move[][]): Move[] {
  const few = (some: Move[]): Move[] => (moves.length >= 6 && some.length <= Math.max(1, moves.length / 20) ? some : [])
  const ratio = ({ before, after }: Move): number => Math.log((Math.abs(after) + 1e-9) / (Math.abs(before) + 1e-9))
  const step = ({ delta }: Move): number => delta
  return [
    ...few(moves.filter(({ delta }) => delta > 0)),
    ...few(moves.filter(({ delta }) => delta < 0)),
    ...(median(byDelta.map(({ length }) => length)) >= 6
      ? few(byDelta.filter(({ length }) => length === 1).flat())
      : []),
    ...farOut(moves, ratio),
    // Where all grow by a like share, the largest number has the largest step, and that is nothing odd.
    ...(spread(moves.map(step)) <= spread(moves.map(ratio)) ? farOut(moves, step) : []),
  ]
}

function median(values: number[]): number {
  return Float64Array.from(values).sort()[values.length >> 1] ?? 0
}

function spread(values: number[]): number {
  const middle = median(values)
  return median(values.map((value) => Math.abs(value - middle))) / Math.abs(middle)
}

/** The few that lie beyond a wide gap from all the others. */
function farOut(moves: Move[], measure: (move: Move) => number): Move[] {
  const middle = median(moves.map(measure))
  const ranked = moves
    .map((move) => ({ move, distance: Math.abs(measure(move) - middle) }))
    .sort((a, b) => b.distance - a.distance)
  for (let amount = Math.min(MAX_ODD, Math.ceil(moves.length / 10)); amount > 0; amount--) {
    const [last, next] = [ranked[amount - 1]?.distance ?? 0, ranked[amount]?.distance ?? 0]
    if (last > 3 * next && last > Math.abs(middle) / 2) return ranked.slice(0, amount).map(({ move }) => move)
  }
  return []
}
