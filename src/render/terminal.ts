import type { Diff, TestResult } from '../model/types.js'
import { diffsOf, type Single } from '../review/clusters.js'
import type { Item, Reading } from '../review/items.js'
import type { Review } from '../review/review.js'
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
  detailsOf,
  gapOf,
  reasonOf,
  sharedBy,
  tally,
  titleOf,
  verdictNote,
} from './describe.js'
import { patchExcerpt, textExcerpt } from './excerpt.js'
import { BACKTICKS, changesSentence, clusterFacts, itemTitle, unsortedNote } from './titles.js'

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 }
type Style = keyof typeof STYLES
type Paint = (style: Style, text: string) => string

const MAX_DETAILED = 200
const MAX_LISTED = 2000
const MAX_DIFF_LINES = 200
const MAX_OUTPUT_LINES = 40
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
  if (report.changes && changes && (changes.files.length > 0 || report.reviewOnly)) {
    yield `${paint('bold', changesSentence(report.changes, changes, BACKTICKS))}\n\n`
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

function* itemTexts(reading: Reading, noun: string, label: string, paint: Paint): Generator<string> {
  const singles = new Map(
    reading.items.flatMap((item) => (item.kind === 'single' ? [[item.tests[0], item] as const] : [])),
  )
  yield* listed([...singles.keys()], label, paint, (test) => diffsOf(singles.get(test) as Single))
  const shared = reading.items.filter((item) => item.kind !== 'single')
  // The commonest come last, and are never the ones to go.
  const skipped = Math.max(0, shared.length - MAX_DETAILED)
  for (const item of shared.toSpliced(MAX_DETAILED / 2, skipped)) yield itemText(item, noun, label, paint)
  if (skipped > 0) yield `${count(skipped, 'more change')} not shown. --reporter html has all.\n\n`
  if (reading.unsorted > 0) yield `${unsortedNote(reading)}\n\n`
}

function* listed(
  tests: TestResult[],
  label: string,
  paint: Paint,
  diffsFor = (test: TestResult): Diff[] => test.diffs ?? [],
): Generator<string> {
  for (const [index, test] of tests.slice(0, MAX_LISTED).entries()) {
    const place = test.file === test.name ? '' : paint('dim', visibleLine(placeOf(test)))
    yield `${[label, paint('bold', visibleLine(clip(titleOf(test), 1000))), place, badgeText(test, paint)].filter(Boolean).join(' ')}\n`
    if (index < MAX_DETAILED) yield `${indented(bodyOf(test, diffsFor(test), paint))}\n`
  }
  if (tests.length > MAX_DETAILED) {
    const unlisted = tests.length > MAX_LISTED ? `, and ${number(tests.length - MAX_LISTED)} are not listed` : ''
    yield `\n${count(tests.length - MAX_DETAILED, 'test')} had no room for details${unlisted}. --reporter json has all.\n\n`
  }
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

function itemText(item: Exclude<Item, Single>, noun: string, label: string, paint: Paint): string {
  const [example, ...others] = item.tests as [TestResult, ...TestResult[]]
  const names = (tests: TestResult[]): string =>
    some(
      tests.map((test) => visibleLine(clip(titleOf(test), 200))),
      MAX_NAMES,
    )
  const lines =
    item.kind === 'batch'
      ? [names(item.tests)]
      : [
          `${others.length > 0 ? 'for example' : 'in'} ${visibleLine(titleOf(example))}:`,
          ...bodyOf(example, item.kind === 'cluster' ? item.example : [], paint),
          ...(item.kind === 'cluster' ? clusterFacts(item, BACKTICKS) : []),
          ...(others.length > 0 ? [paint('dim', `and ${names(others)}`)] : []),
        ]
  return `${label} ${[paint('bold', itemTitle(item, noun, BACKTICKS)), badgeText(sharedBy(item.tests), paint)].filter(Boolean).join(' ')}\n${indented(lines)}\n`
}

function bodyOf(test: TestResult, diffs: Diff[], paint: Paint): string[] {
  const details = detailsOf(test)
  const lines = details[0] === test.message ? [] : [visibleLine(reasonOf(test))].filter(Boolean)
  for (const text of details) {
    const excerpt = textExcerpt(text, MAX_OUTPUT_LINES)
    lines.push(...(text === test.message ? excerpt : excerpt.map((line) => paint('dim', `│ ${line}`))))
  }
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
