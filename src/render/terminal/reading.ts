import type { TestResult } from '../../model/types.js'
import { everyDiffOf, exampleOf } from '../../review/examples.js'
import type { Exception, Item, Missed, Reading } from '../../review/types.js'
import { clip } from '../../text/clip.js'
import { visibleLine } from '../../text/visible.js'
import { count, number, placeOf, someOf } from '../../text/words.js'
import { reasonOf, sharedBy, titleOf } from '../describe.js'
import { exceptionSentence, missedLines } from '../exceptions.js'
import { patchExcerpt, textExcerpt } from '../excerpt.js'
import { factsOf } from '../facts.js'
import { isOdd, isOfOneTest } from '../headings.js'
import { BACKTICKS, marked } from '../markup.js'
import { overviewOf } from '../overview.js'
import { causeTitle, countedTitle, limitsNote, type Noun } from '../titles.js'
import { diffLine, indented, type Paint } from './paint.js'
import { badgeText, bodyOf, leftOutNote, MAX_DETAILED, MAX_LISTED, MAX_OUTPUT_LINES, testHeading } from './tests.js'

const MAX_NAMES = 10

export function* itemTexts(reading: Reading, noun: Noun, label: string, paint: Paint): Generator<string> {
  const { items, exceptions, isFew } = reading
  if (!isFew) yield overviewText(reading, noun, paint)
  for (const exception of exceptions.slice(0, MAX_DETAILED)) yield exceptionText(exception, paint)
  if (exceptions.length > MAX_DETAILED)
    yield `${count(exceptions.length - MAX_DETAILED, 'more exception')} had no room. report.html has all.\n\n`
  const [named, detailed] = [firstOf(items, MAX_LISTED), firstOf(items, MAX_DETAILED)]
  for (const item of items.filter((one) => named.has(one))) {
    yield `${label} ${itemHeading(item, noun, isFew, paint)}\n`
    if (detailed.has(item)) yield `${indented(itemLines(item, paint))}\n`
  }
  yield* leftOutNote(items.length - detailed.size, items.length - named.size, 'change')
  if (limitsNote(reading)) yield `${limitsNote(reading)}\n\n`
}

/** Odd changes come first, but however many they are, they leave half of the room to the others. */
function firstOf(items: Item[], room: number): Set<Item> {
  const others = items.filter((item) => !isOdd(item))
  const odd = items.filter(isOdd).slice(0, Math.max(room / 2, room - others.length))
  return new Set([...odd, ...others.slice(0, room - odd.length)])
}

function overviewText(reading: Reading, noun: Noun, paint: Paint): string {
  const heading = noun === 'test' ? 'Tests' : 'Snapshots'
  const line = (amount: string, text: string): string => `${amount.padStart(heading.length + 2)}  ${text}\n`
  const lines = overviewOf(reading).map((row) => {
    const { title, tests, exceptions, source } = row
    const check = row.isOdd ? paint('yellow', 'Check: ') : ''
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
          paint('dim', visibleLine(someOf(exception.places, placeOf, MAX_NAMES))),
        ]
      : bodyOf(exception.edit.place.test, exampleOf(exception), paint)
  return `${paint('yellow', 'EXCEPTION')} ${paint('bold', marked(exceptionSentence(exception), BACKTICKS))}\n${indented(lines)}\n`
}

export function itemHeading(item: Item, noun: Noun, isFew: boolean, paint: Paint): string {
  const first = item.tests[0] as TestResult
  if (item.kind === 'single' && isFew) return testHeading(first, paint)
  if (item.kind === 'cause' && item.tests.length === 1) {
    const isToldByOutput = item.what === 'crash' || item.what === 'missing tool'
    return testHeading(first, paint) + (isToldByOutput ? ` — ${marked(causeTitle(item), BACKTICKS)}` : '')
  }
  const title = paint('bold', marked(countedTitle(item, noun), BACKTICKS))
  return [title, badgeText(sharedBy(item.tests), paint)].filter(Boolean).join(' ')
}

export function itemLines(item: Item, paint: Paint): string[] {
  const [example, ...others] = item.tests as [TestResult, ...TestResult[]]
  const nameOf = (test: TestResult): string => visibleLine(clip(titleOf(test), 200))
  if (item.kind === 'batch') {
    const shown = item.snapshots.slice(0, MAX_NAMES).flatMap(({ test, diff }) => {
      const content = item.what === 'added' ? patchExcerpt(diff.patch, MAX_OUTPUT_LINES) : []
      const remark = item.what === 'renamed' ? ` ${visibleLine(reasonOf(test))}` : ''
      return [nameOf(test) + remark, ...content.map((line) => diffLine(line, paint))]
    })
    return item.snapshots.length > MAX_NAMES
      ? [...shown, `and ${number(item.snapshots.length - MAX_NAMES)} more`]
      : shown
  }
  if (isOfOneTest(item)) return bodyOf(example, everyDiffOf(item), paint)
  return [
    `${others.length > 0 ? 'for example' : 'in'} ${nameOf(example)}:`,
    ...bodyOf(example, exampleOf(item), paint),
    ...factsOf(item).map((fact) => marked(fact, BACKTICKS)),
    ...(others.length > 0 ? [paint('dim', `and ${someOf(others, nameOf, MAX_NAMES)}`)] : []),
  ]
}
