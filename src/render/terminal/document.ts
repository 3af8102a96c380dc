import type { AcceptCommands } from '../../accept/commands.js'
import type { TestResult } from '../../model/types.js'
import { flagOf } from '../../review/items.js'
import type { Review } from '../../review/review.js'
import { clip } from '../../text/clip.js'
import { visibleLine } from '../../text/visible.js'
import { number, placeOf } from '../../text/words.js'
import { acceptAdvice, CHOOSING } from '../accept-advice.js'
import { coverageLine, coverageLists, listLine } from '../coverage.js'
import { changeLines, WRITTEN_WITH_FLAGS } from '../decision.js'
import { BENCH_HEADINGS, badgesOf, benchFigures, comparison, tally, titleOf, verdictNote } from '../describe.js'
import { textExcerpt } from '../excerpt.js'
import { BACKTICKS, marked } from '../markup.js'
import { changesSentence } from '../titles.js'
import { indented, type Paint, painter } from './paint.js'
import { itemTexts } from './reading.js'
import { listed, MAX_LISTED, MAX_OUTPUT_LINES } from './tests.js'

const MAX_COMMANDS = 10
const FROM_ROOT = ", from the repository's root"

/** The report for a terminal or a log. The verdict is last, where the eye lands. */
export function* renderTerminal(
  review: Review,
  { color, accept }: { color?: boolean; accept?: AcceptCommands },
): Generator<string> {
  const paint = painter(color)
  const { report, notable, fresh, old, committed } = review
  const { todo, todoPassed, flaky, benches, weakened } = notable
  yield* itemTexts({ items: review.switchedOff, isFew: true, unsorted: 0 }, '', paint)
  if (benches.length > 0) yield `${aligned([BENCH_HEADINGS, ...benches.slice(0, MAX_LISTED).map(benchRow)])}\n`
  yield* listed(todo, paint('yellow', 'todo'), paint)
  yield* listed(flaky, paint('yellow', 'flaky'), paint)
  if (report.changes && committed && (committed.files > 0 || report.reviewOnly)) {
    yield `${paint('bold', marked(changesSentence(report.changes, committed), BACKTICKS))}\n\n`
    yield* itemTexts(committed, paint('cyan', 'CHANGED'), paint)
  }
  for (const reading of [fresh, old]) yield* itemTexts(reading, paint('red', 'FAIL'), paint)
  for (const test of todoPassed.slice(0, MAX_LISTED)) {
    yield `${paint('green', 'todo passed')} ${visibleLine(titleOf(test))}: remove its mark\n\n`
  }
  for (const test of weakened.slice(0, MAX_LISTED))
    yield `${paint('yellow', badgesOf(test).join(', '))}: ${visibleLine(titleOf(test))}\n`
  for (const test of report.baseline?.removed.slice(0, MAX_LISTED) ?? [])
    yield `${paint('yellow', 'removed')}: ${visibleLine(titleOf(test))}\n`
  if (report.baseline) yield `${visibleLine(comparison(review))}\n\n`
  if (review.coverage) {
    const lists = coverageLists(review.coverage).map((list) => `\n  ${visibleLine(listLine(list, 20))}`)
    yield `${coverageLine(review.coverage)}${lists.join('')}\n\n`
  }
  for (const note of report.notes?.slice(0, MAX_LISTED) ?? []) yield `${paint('dim', `note: ${visibleLine(note)}`)}\n\n`
  for (const problem of report.problems.slice(0, MAX_LISTED)) {
    const place = problem.message.includes(placeOf(problem)) ? '' : `${placeOf(problem)}: `
    yield `${paint('red', 'PROBLEM')} ${textExcerpt(place + problem.message, MAX_OUTPUT_LINES).join('\n  ')}\n\n`
  }
  yield adviceText(review, accept, paint)
  const saved = report.changes?.saved ? (committed?.items ?? []).filter(flagOf).map((change) => ({ change })) : []
  if (saved.length > 0) yield `${changeLines(WRITTEN_WITH_FLAGS, saved).join('\n')}\n\n`
  const green = report.conclusion === 'success'
  yield `${paint(green ? 'green' : 'red', `${green ? '✓' : '✗'} ${visibleLine(report.name)}: ${tally(review)}${verdictNote(report)}`)}\n`
}

function adviceText(review: Review, commands: AcceptCommands | undefined, paint: Paint): string {
  const { ways, canChoose, own, leftOut } = acceptAdvice(review, commands)
  const steps = ways.map(({ remark, what, command }, index) => {
    const where = index > 0 || commands?.isHere ? '' : FROM_ROOT
    return `${remark && `${marked(remark, BACKTICKS)}\n`}To accept ${what}${where}:\n${indented([visibleLine(command)])}`
  })
  const more = own.length > MAX_COMMANDS ? [`# and ${number(own.length - MAX_COMMANDS)} more`] : []
  const ownLines = [...own.slice(0, MAX_COMMANDS).map(visibleLine), ...more]
  const advice = [
    ...steps,
    canChoose ? `${marked(CHOOSING, BACKTICKS)}\n` : '',
    own.length > 0 ? `To accept what goldgate cannot write${FROM_ROOT}:\n${indented(ownLines)}` : '',
  ].join('')
  return (advice && `${advice}\n`) + (leftOut && `${paint('dim', visibleLine(leftOut))}\n\n`)
}

function benchRow(test: TestResult): string[] {
  return [visibleLine(clip(titleOf(test), 100)), ...benchFigures(test)]
}

/** Names to the left, figures to the right. */
function aligned(rows: string[][]): string {
  const widths = (rows[0] ?? []).map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)))
  const padded = (cell: string, column: number): string => cell[column ? 'padStart' : 'padEnd'](widths[column] ?? 0)
  return rows.map((row) => `${row.map(padded).join('  ').trimEnd()}\n`).join('')
}
