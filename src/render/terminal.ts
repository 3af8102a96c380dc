import type { Diff, TestResult } from '../model/types.js'
import { everyDiffOf, exampleOf } from '../review/examples.js'
import type { Review } from '../review/review.js'
import type { Exception, Item, Missed, Reading } from '../review/types.js'
import { clip } from '../text/clip.js'
import { visibleLine } from '../text/visible.js'
import { count, number, placeOf, some } from '../text/words.js'
import { acceptAdvice } from './accept-advice.js'
import {
  BENCH_HEADINGS,
  badgesOf,
  benchFigures,
  captionOf,
  comparison,
  coverageLine,
  gapOf,
  outputOf,
  reasonOf,
  sharedBy,
  tally,
  titleOf,
  verdictNote,
} from './describe.js'
import { exceptionSentence, missedLines } from './exceptions.js'
import { patchExcerpt, textExcerpt } from './excerpt.js'
import { factsOf } from './facts.js'
import { BACKTICKS, marked } from './markup.js'
import { overviewOf } from './overview.js'
import { causeTitle, changesSentence, countedTitle, limitsNote, type Noun } from './titles.js'

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 }
type Style = keyof typeof STYLES
type Paint = (style: Style, text: string) => string

const MAX_DETAILED = 200
const MAX_LISTED = 2000
const MAX_DIFF_LINES = 200
const MAX_OUTPUT_LINES = 40
const MAX_ASIDE_LINES = 6
const MAX_NAMES = 10
const MAX_COMMANDS = 10

/** The report for a terminal or a log. The verdict is last, where the eye lands. */
export function* renderTerminal(
  review: Review,
  { color, accept }: { color?: boolean; accept?: string },
): Generator<string> {
  const paint: Paint = (style, text) => (color && text ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text)
  const { report, notable, fresh, old, changes } = review
  const { todo, todoPassed, flaky, benches, weakened } = notable
  if (benches.length > 0) yield `${aligned([BENCH_HEADINGS, ...benches.slice(0, MAX_LISTED).map(benchRow)])}\n`
  yield* listed(todo, paint('yellow', 'todo'), paint)
  yield* listed(flaky, paint('yellow', 'flaky'), paint)
  if (report.changes && changes && (changes.files > 0 || report.reviewOnly)) {
    yield `${paint('bold', marked(changesSentence(report.changes, changes), BACKTICKS))}\n\n`
    yield* itemTexts(changes, 'snapshot', paint('cyan', 'CHANGED'), paint)
  }
  for (const reading of [fresh, old]) yield* itemTexts(reading, 'test', paint('red', 'FAIL'), paint)
  for (const test of todoPassed.slice(0, MAX_LISTED)) {
    yield `${paint('green', 'todo passed')} ${visibleLine(titleOf(test))}: remove its mark\n\n`
  }
  for (const test of weakened.slice(0, MAX_LISTED))
    yield `${paint('yellow', badgesOf(test).join(', '))}: ${visibleLine(titleOf(test))}\n`
  for (const test of report.baseline?.removed.slice(0, MAX_LISTED) ?? [])
    yield `${paint('yellow', 'removed')}: ${visibleLine(titleOf(test))}\n`
  if (report.baseline) yield `${visibleLine(comparison(review))}\n\n`
  if (review.coverage) {
    const { uncovered } = review.coverage
    const gaps = uncovered.length > 0 ? `\n  never ran: ${visibleLine(some(uncovered.map(gapOf), 20))}` : ''
    yield `${coverageLine(review.coverage)}${gaps}\n\n`
  }
  for (const note of report.notes?.slice(0, MAX_LISTED) ?? []) yield `${paint('dim', `note: ${visibleLine(note)}`)}\n\n`
  for (const problem of report.problems.slice(0, MAX_LISTED)) {
    const place = problem.message.includes(placeOf(problem)) ? '' : `${placeOf(problem)}: `
    yield `${paint('red', 'PROBLEM')} ${textExcerpt(place + problem.message, MAX_OUTPUT_LINES).join('\n  ')}\n\n`
  }
  const { commands, leftOut } = acceptAdvice(review, accept)
  if (commands.length > 0) {
    const more = commands.length > MAX_COMMANDS ? [`# and ${number(commands.length - MAX_COMMANDS)} more`] : []
    yield `To accept the new output, from the repository's root:\n${indented([...commands.slice(0, MAX_COMMANDS).map(visibleLine), ...more])}\n`
  }
  if (leftOut) yield `${paint('dim', visibleLine(leftOut))}\n\n`
  const green = report.conclusion === 'success'
  yield `${paint(green ? 'green' : 'red', `${green ? '✓' : '✗'} ${visibleLine(report.name)}: ${tally(review)}${verdictNote(report)}`)}\n`
}

function* itemTexts(reading: Reading, noun: Noun, label: string, paint: Paint): Generator<string> {
  const { items, exceptions, isFew } = reading
  if (!isFew) yield overviewText(reading, noun, paint)
  for (const exception of exceptions.slice(0, MAX_DETAILED)) yield exceptionText(exception, paint)
  for (const [index, item] of items.slice(0, MAX_LISTED).entries()) {
    yield `${label} ${itemHeading(item, noun, isFew, paint)}\n`
    if (index < MAX_DETAILED) yield `${indented(itemLines(item, paint))}\n`
  }
  yield* leftOutNote(items.length, 'change')
  if (limitsNote(reading)) yield `${limitsNote(reading)}\n\n`
}

function* leftOutNote(total: number, noun: string): Generator<string> {
  if (total <= MAX_DETAILED) return
  const unlisted = total > MAX_LISTED ? `, and ${number(total - MAX_LISTED)} are not listed` : ''
  yield `\n${count(total - MAX_DETAILED, noun)} had no room for details${unlisted}. --reporter json has all.\n\n`
}

function overviewText(reading: Reading, noun: Noun, paint: Paint): string {
  const heading = noun === 'test' ? 'Tests' : 'Snapshots'
  const line = (amount: string, text: string): string => `${amount.padStart(heading.length + 2)}  ${text}\n`
  const lines = overviewOf(reading).map(({ title, isOdd, tests, exceptions, source }) => {
    const check = isOdd ? paint('yellow', 'Check: ') : ''
    const origin = source ? `likely from ${visibleLine(placeOf(source))}` : ''
    const parts = [check + marked(title, BACKTICKS), paint('yellow', exceptions), paint('dim', origin)]
    return line(tests, parts.filter(Boolean).join(' · '))
  })
  return `${paint('bold', line(heading, 'Change').trimEnd())}\n${lines.join('')}\n`
}

function exceptionText(exception: Exception | Missed, paint: Paint): string {
  const lines =
    exception.kind === 'missed'
      ? [
          ...textExcerpt(missedLines(exception).join('\n'), MAX_OUTPUT_LINES),
          paint('dim', visibleLine(some(exception.places.map(placeOf), MAX_NAMES))),
        ]
      : bodyOf(exception.edit.place.test, exampleOf(exception), paint)
  return `${paint('yellow', 'EXCEPTION')} ${paint('bold', marked(exceptionSentence(exception), BACKTICKS))}\n${indented(lines)}\n`
}

function testHeading(test: TestResult, paint: Paint): string {
  const place = test.file === test.name ? '' : paint('dim', visibleLine(placeOf(test)))
  return [paint('bold', visibleLine(clip(titleOf(test), 1000))), place, badgeText(test, paint)]
    .filter(Boolean)
    .join(' ')
}

function* listed(tests: TestResult[], label: string, paint: Paint): Generator<string> {
  for (const [index, test] of tests.slice(0, MAX_LISTED).entries()) {
    yield `${label} ${testHeading(test, paint)}\n`
    if (index < MAX_DETAILED) yield `${indented(bodyOf(test, test.diffs ?? [], paint))}\n`
  }
  yield* leftOutNote(tests.length, 'test')
}

function badgeText(test: TestResult, paint: Paint): string {
  return paint(
    'yellow',
    visibleLine(
      badgesOf(test)
        .map((badge) => `[${badge}]`)
        .join(' '),
    ),
  )
}

function itemHeading(item: Item, noun: Noun, isFew: boolean, paint: Paint): string {
  const first = item.tests[0] as TestResult
  if (item.kind === 'single' && isFew) return testHeading(first, paint)
  if (item.kind === 'cause' && item.tests.length === 1) {
    const isToldByOutput = item.what === 'crash' || item.what === 'missing tool'
    return testHeading(first, paint) + (isToldByOutput ? ` — ${marked(causeTitle(item), BACKTICKS)}` : '')
  }
  const title = paint('bold', marked(countedTitle(item, noun), BACKTICKS))
  return [title, badgeText(sharedBy(item.tests), paint)].filter(Boolean).join(' ')
}

function itemLines(item: Item, paint: Paint): string[] {
  const [example, ...others] = item.tests as [TestResult, ...TestResult[]]
  const nameOf = (test: TestResult): string => visibleLine(clip(titleOf(test), 200))
  if (item.kind === 'batch') {
    const shown = item.sheets.slice(0, MAX_NAMES).flatMap(({ test, diff }) => {
      const content = item.what === 'added' ? patchExcerpt(diff.patch, MAX_OUTPUT_LINES) : []
      const remark = item.what === 'renamed' ? ` ${visibleLine(reasonOf(test))}` : ''
      return [nameOf(test) + remark, ...content.map((line) => diffLine(line, paint))]
    })
    return item.sheets.length > MAX_NAMES ? [...shown, `and ${number(item.sheets.length - MAX_NAMES)} more`] : shown
  }
  if (item.kind === 'single' || (item.kind === 'cause' && others.length === 0))
    return bodyOf(example, everyDiffOf(item), paint)
  return [
    `${others.length > 0 ? 'for example' : 'in'} ${nameOf(example)}:`,
    ...bodyOf(example, exampleOf(item), paint),
    ...factsOf(item).map((fact) => marked(fact, BACKTICKS)),
    ...(others.length > 0 ? [paint('dim', `and ${some(others.map(nameOf), MAX_NAMES)}`)] : []),
  ]
}

function bodyOf(test: TestResult, diffs: Diff[], paint: Paint): string[] {
  const { shown, aside } = outputOf(test, false)
  const lines = shown[0] === test.message ? [] : [visibleLine(reasonOf(test))].filter(Boolean)
  const quoted = (text: string, maxLines: number): string[] =>
    textExcerpt(text, maxLines).map((line) => paint('dim', `│ ${line}`))
  for (const text of shown)
    lines.push(...(text === test.message ? textExcerpt(text, MAX_OUTPUT_LINES) : quoted(text, MAX_OUTPUT_LINES)))
  // A terminal has no folds, so what is set aside is only cut shorter.
  if (aside)
    lines.push(paint('dim', `${aside.title}:`), ...aside.texts.flatMap((text) => quoted(text, MAX_ASIDE_LINES)))
  for (const diff of diffs) {
    const caption = captionOf(diff, test)
    if (caption) lines.push(paint('bold', visibleLine(caption)))
    lines.push(...patchExcerpt(diff.patch, MAX_DIFF_LINES).map((line) => diffLine(line, paint)))
  }
  if (test.origin) lines.push(`raised at ${visibleLine(placeOf(test.origin))}`)
  if (test.command && test.status === 'failed')
    lines.push(paint('dim', `ran: ${visibleLine(clip(test.command, 2000))}`))
  if (test.reproduce && test.status === 'failed') lines.push(paint('dim', `rerun: ${visibleLine(test.reproduce)}`))
  return lines
}

const LINE_STYLES: Record<string, Style> = { '-': 'red', '+': 'green', '@': 'cyan', '…': 'dim', '\\': 'dim' }

function diffLine(line: string, paint: Paint): string {
  const style = LINE_STYLES[line[0] ?? '']
  return style ? paint(style, line) : line
}

function indented(lines: string[]): string {
  return lines.map((line) => `  ${line}\n`).join('')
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
