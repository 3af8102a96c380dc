import type { TestResult } from '../../model/types.js'
import { diffsByTest, everyDiffOf, exampleOf } from '../../review/examples.js'
import { MAX_FEW } from '../../review/failures.js'
import { ID_LENGTH } from '../../review/ids.js'
import { flagOf, sizeOf } from '../../review/items.js'
import type { Item, Reading } from '../../review/types.js'
import { clip } from '../../text/clip.js'
import { visibleLine } from '../../text/visible.js'
import { number, placeOf, someOf } from '../../text/words.js'
import { causedByText, causeFacts, shownHunksOf } from '../caused-by.js'
import { reasonOf, sharedBy, titleOf } from '../describe.js'
import { missedLines } from '../exceptions.js'
import { patchExcerpt, textExcerpt } from '../excerpt.js'
import { factsOf } from '../facts.js'
import { FLAG_LABELS, isOfOneTest } from '../headings.js'
import { BACKTICKS, labelOf, labelsOf, marked, type Named } from '../markup.js'
import { overviewOf } from '../overview.js'
import { countedTitle, faultTitle, limitsNote } from '../titles.js'
import { switchLines } from '../warnings.js'
import { diffLine, indented, type Paint } from './paint.js'
import { badgeText, bodyOf, leftOutNote, MAX_DETAILED, MAX_LISTED, MAX_OUTPUT_LINES, testHeading } from './tests.js'

const MAX_NAMES = 10

/** `label` stands before each change that has no flag. */
export function* itemTexts(reading: Reading, label: string, paint: Paint): Generator<string> {
  const { items, isFew } = reading
  if (!isFew) yield overviewText(reading, paint)
  for (const [index, item] of items.slice(0, MAX_LISTED).entries()) {
    const flag = flagOf(item)
    yield `${flag ? paint('yellow', flag.toUpperCase()) : label} ${itemHeading(item, isFew, paint)} ${paint('dim', `· ${item.id}`)}\n`
    if (index < MAX_DETAILED) yield `${indented(itemLines(item, paint))}\n`
  }
  yield* leftOutNote(items.length - MAX_DETAILED, items.length - MAX_LISTED, 'change')
  if (limitsNote(reading)) yield `${limitsNote(reading)}\n\n`
}

function overviewText(reading: Reading, paint: Paint): string {
  const { heading, rows } = overviewOf(reading)
  const width = Math.max(heading.length, ...rows.map(({ size }) => size.length)) + 2
  const line = (id: string, amount: string, text: string): string =>
    `  ${id.padEnd(ID_LENGTH)}${amount.padStart(width)}  ${text}\n`
  const lines = rows.map(({ id = '', title, flag, size, exceptions, causedBy }) => {
    const label = flag ? paint('yellow', `${FLAG_LABELS[flag]}: `) : ''
    const origin = causedBy
      ? visibleLine(`${causedBy.places.length > 0 ? 'caused by' : 'cause:'} ${causedByText(causedBy)}`)
      : ''
    const parts = [label + marked(title, BACKTICKS), paint('yellow', exceptions), paint('dim', origin)]
    return line(id, size, parts.filter(Boolean).join(' · '))
  })
  return `${paint('bold', line('Id', heading, 'Change').trimEnd())}\n${lines.join('')}\n`
}

export function itemHeading(item: Item, isFew: boolean, paint: Paint): string {
  const first = item.tests[0] as TestResult
  if (item.kind === 'single' && isFew && !item.isOdd) return testHeading(first, paint)
  if (item.kind === 'fault' && item.tests.length === 1) {
    const isToldByOutput = item.what === 'crash' || item.what === 'missing tool'
    return testHeading(first, paint) + (isToldByOutput ? ` — ${marked(faultTitle(item), BACKTICKS)}` : '')
  }
  const title = paint('bold', marked(countedTitle(item), BACKTICKS))
  return [title, first && badgeText(sharedBy(item.tests), paint)].filter(Boolean).join(' ')
}

export const itemLines = (item: Item, paint: Paint): string[] => [...ownLines(item, paint), ...causeLines(item, paint)]

export function causeLines(item: Item, paint: Paint): string[] {
  return [
    ...causeFacts(item).map((fact) => marked(fact, BACKTICKS)),
    ...shownHunksOf(item).flatMap(({ label, rows }) => [
      ...(label ? [paint('bold', visibleLine(label))] : []),
      ...rows.map((row) => diffLine(row, paint)),
    ]),
  ]
}

function ownLines(item: Item, paint: Paint): string[] {
  const nameOf = (label: Named): string => visibleLine(clip(titleOf(label), 200))
  if (item.kind === 'switched-off') return textExcerpt(switchLines(item).join('\n'), MAX_OUTPUT_LINES)
  if (item.kind === 'missed') {
    const places = paint('dim', visibleLine(someOf(item.places, placeOf, MAX_NAMES)))
    return [...textExcerpt(missedLines(item).join('\n'), MAX_OUTPUT_LINES), places]
  }
  if (item.kind === 'batch') {
    const shown = item.snapshots.slice(0, MAX_NAMES).flatMap(({ test, diff }) => {
      const content = item.what === 'added' ? patchExcerpt(diff.patch, MAX_OUTPUT_LINES) : []
      const remark = item.what === 'renamed' ? ` ${visibleLine(reasonOf(test))}` : ''
      return [nameOf(labelOf({ test, diff })) + remark, ...content.map((line) => diffLine(line, paint))]
    })
    return item.snapshots.length > MAX_NAMES
      ? [...shown, `and ${number(item.snapshots.length - MAX_NAMES)} more`]
      : shown
  }
  const example = item.tests[0] as TestResult
  if (isOfOneTest(item)) return bodyOf(example, everyDiffOf(item), paint)
  const facts = factsOf(item).map((fact) => marked(fact, BACKTICKS))
  if (item.kind === 'picture') {
    const [{ path = '' } = {}] = exampleOf(item)
    const others = labelsOf(item).slice(1)
    return [
      visibleLine(path),
      ...facts,
      ...(others.length > 0 ? [paint('dim', `and ${someOf(others, nameOf, MAX_NAMES)}`)] : []),
    ]
  }
  if (item.kind === 'exception' || (item.kind === 'warning' && sizeOf(item) <= MAX_FEW)) {
    const bodies = diffsByTest(item).flatMap(([test, diffs]) => [
      ...(item.tests.length > 1 ? [`in ${nameOf(test)}:`] : []),
      ...bodyOf(test, diffs, paint),
    ])
    return [...bodies, ...facts]
  }
  const [first, ...others] = labelsOf(item) as [Named, ...Named[]]
  return [
    `${others.length > 0 ? 'for example' : 'in'} ${nameOf(first)}:`,
    ...bodyOf(example, exampleOf(item), paint),
    ...facts,
    ...(others.length > 0 ? [paint('dim', `and ${someOf(others, nameOf, MAX_NAMES)}`)] : []),
  ]
}
