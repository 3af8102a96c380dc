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

/** The text as the tests printed it, without libtest's pieces. Undefined if it has none. */
export function untangled(lines: readonly string[], cuts: Cuts, tests: readonly Finding[]): string | undefined {
  if (cuts.unended.size + cuts.outcomesFrom.size === 0 && !lines.some(isUnfinishedCase)) return undefined
  const statuses = new Map(tests.map(({ name, status }) => [name, status]))
  const whole: string[] = []
  let open = ''
  let awaited: Finding['status'] | undefined
  for (const [index, line] of lines.entries()) {
    const name = cuts.outcomesFrom.get(index)
    if (name !== undefined) awaited = statuses.get(name) ?? 'passed'
    const around = awaited && aroundOutcome(awaited, open, line, lines[index + 1])
    if (around) awaited = undefined
    const own = around ? around.join('') : line
    // What came before may be all that some test has printed.
    if (open && startsCase(own)) whole.push(open)
    open = startsCase(own) ? own : open + own
    if (cuts.unended.has(index) || around?.[1] === '' || isUnfinishedCase(open)) continue
    whole.push(open)
    open = ''
  }
  return [...whole, open].join('\n')
}

/** A line's text before and after libtest's outcome, if it has that. `open` is the text that the line continues. */
function aroundOutcome(status: Finding['status'], open: string, line: string, next = ''): [string, string] | undefined {
  const outcome = status === 'failed' ? 'FAILED' : status === 'passed' ? 'ok' : 'ignored'
  const around = (at: number): [string, string] => [line.slice(0, at), line.slice(at + outcome.length)]
  if (status === 'failed') return line.includes(outcome) ? around(line.indexOf(outcome)) : undefined
  // A case has these words too. It needs one after its dots, as in `Testing a.trycmd ... ok 1ms`.
  const isSpare = (at: number): boolean => {
    const [before, after] = around(at)
    return !(open + before).endsWith(' ... ') || startsWithOutcome(after || next)
  }
  const at = [0, line.length - outcome.length].find((own) => line.startsWith(outcome, own) && isSpare(own))
  return at === undefined ? undefined : around(at)
}
