import type { Finding } from '../../model/findings.js'
import { isUnfinishedCase, startsCase, startsWithOutcome } from '../rust/cases.js'

// libtest writes a result in three pieces: `test NAME ... `, the outcome and the line end. trycmd and trybuild write
// their cases in pieces too, from another thread, so each may cut into a line of the other's.

/** Where results have cut into a suite's other lines, by the index of the line. */
export interface Cuts {
  /** A result began before these had ended. */
  unended: Set<number>
  /** The outcome of the named test is in this line, or in a later one. */
  outcomesFrom: Map<number, string>
}

/** Otherwise tests that print no line end would make one line, which is searched again for each. */
const MAX_JOINED = 2000

/** The outcome that libtest has yet to write. */
interface DueOutcome {
  word: string
  /** Whether it may be inside a line. A word such as `ok` is also in other text, so a line's ends come first. */
  isInside: boolean
}

/** The text as the tests printed it, without libtest's pieces. Undefined if it has none. */
export function untangled(lines: readonly string[], cuts: Cuts, tests: readonly Finding[]): string | undefined {
  if (cuts.unended.size + cuts.outcomesFrom.size === 0 && !lines.some(isUnfinishedCase)) return undefined
  const dueFrom = dueOutcomes(lines, cuts, tests)
  const whole: string[] = []
  let open = ''
  let due: DueOutcome | undefined
  for (const [index, line] of lines.entries()) {
    due = dueFrom.get(index) ?? due
    const around = due && aroundOutcome(due, open, line, lines[index + 1])
    if (around) due = undefined
    const own = around ? around.join('') : line
    // What came before may be all that some test has printed.
    if (open && startsCase(own)) whole.push(open)
    open = startsCase(own) ? own : open + own
    const goesOn = cuts.unended.has(index) || around?.[1] === '' || isUnfinishedCase(open)
    if (goesOn && open.length < MAX_JOINED) continue
    whole.push(open)
    open = ''
  }
  return [...whole, open].join('\n')
}

function dueOutcomes(lines: readonly string[], cuts: Cuts, tests: readonly Finding[]): Map<number, DueOutcome> {
  const statuses = new Map(tests.map(({ name, status }) => [name, status]))
  const starts = [...cuts.outcomesFrom]
  return new Map(
    starts.map(([from, name], index) => {
      const status = statuses.get(name)
      const word = status === 'failed' ? 'FAILED' : status === 'skipped' ? 'ignored' : 'ok'
      const isAtAnEnd = (line: string, at: number): boolean =>
        aroundOutcome({ word, isInside: false }, lines[at - 1] ?? '', line, lines[at + 1]) !== undefined
      const own = lines.slice(from, starts[index + 1]?.[0])
      return [from, { word, isInside: !own.some((line, offset) => isAtAnEnd(line, from + offset)) }]
    }),
  )
}

/** A line's text before and after the outcome, if it has that. `open` is the text that the line continues. */
function aroundOutcome(due: DueOutcome, open: string, line: string, next = ''): [string, string] | undefined {
  const { word, isInside } = due
  const around = (at: number): [string, string] => [line.slice(0, at), line.slice(at + word.length)]
  // A case needs an outcome of its own after its dots, as in `Testing a.trycmd ... ok 1ms`.
  const isSpare = ([before, after]: [string, string]): boolean =>
    word === 'FAILED' || !(open + before).endsWith(' ... ') || startsWithOutcome(after || next)
  const inside = isInside ? [line.lastIndexOf(word), line.indexOf(word)] : []
  const places = [0, line.length - word.length, ...inside].filter((at) => at >= 0 && line.startsWith(word, at))
  return places.map(around).find(isSpare)
}
