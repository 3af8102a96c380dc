import { valueDiff } from '../../diff/compare.js'
import { endOfRun } from '../../diff/printed.js'
import { spreadPair } from '../../diff/spread.js'
import type { Diff } from '../../model/types.js'
import { fromTools } from '../../tools/table.js'

type ValuePair = [expected: string, actual: string]

/** What stands before the expected value, between the two, and after the actual one. */
const FRAMES = [
  ['expected: <', '> but was: <', '>'],
  ['expected:<', '> but was:<', '>'],
  ['expected [', '] but found [', ']'],
  ['AreEqual failed. Expected:<', '>. Actual:<', '>.'],
] as const

/** A diff from a message that states two values which should have been equal. */
export function statedValuesDiff(text: string): Diff | undefined {
  if (!/xpect|assert |\} != \{/.test(text)) return undefined
  const pair = framed(text) ?? fromTools((tool) => tool.comparedValues?.(text))[0] ?? labelled(text)
  return pair && valueDiff(...spreadPair(...pair))
}

/** NUnit, xUnit.net, Dart and RSpec put each value after a label, and may describe a condition in the same way. */
function labelled(text: string): ValuePair | undefined {
  const found =
    /^ {0,8}[Ee]xpected: +(\S.*(?:\n {10,}'.*)*)\n(?: +[↓↑].*\n)? {0,8}(?:But was|Actual|got): +(\S.*(?:\n {10,}'.*)*)/m.exec(
      text.slice(0, 200_000),
    )
  const [, expected = '', actual = ''] = found ?? []
  const isValue =
    /^(?:[-\d'"[{<:·]|(?:true|false|null|nil)$|\w+(?:<.*>|\[\])? [[{])/i.test(expected) &&
    !/^<.*> or |\+\/-/.test(expected)
  if (!isValue || text.includes('Assert.Not')) return undefined
  // Strings are written as literals, and Dart gives each line one of its own.
  const isText = [expected, actual].every((value) => /^(["']).*\1$/s.test(value) && value.includes('\\n'))
  const plain = (value: string): string =>
    isText
      ? value
          .slice(1, -1)
          .replace(/'\n +'/g, '')
          .replace(/(?:\\r)?\\n/g, '\n')
      : value.replace(/^<(\S*)>$/, '$1')
  return [plain(expected), plain(actual)]
}

/** JUnit 4 and 5, TestNG and MSTest. */
function framed(whole: string): ValuePair | undefined {
  const text = whole.split('\n\tat ', 1)[0] as string
  for (const [before, between, after] of FRAMES) {
    const start = text.indexOf(before)
    const middle = start < 0 ? -1 : text.indexOf(between, start)
    const again = text.indexOf(before, middle)
    const end = text.lastIndexOf(after, again < 0 ? undefined : again)
    if (middle >= 0 && end >= middle + between.length)
      return [text.slice(start + before.length, middle), text.slice(middle + between.length, end)]
  }
  return undefined
}

// Received string:    "Dear Ann, and Received array: ["Dear Ann,
const LABELLED = /^\s*(?:Expected|Received)[a-z ]{0,20}: /
// AssertJ starts the value on the line below: Expecting actual:, to contain:
const LABEL_ABOVE = /^\s*(?:Expecting(?: actual)?|but was|to [a-z ]{1,30}): ?$/
// Vitest does too, where the two values are of different types, and escapes no quote.
const SIDE = /^\s*[-+] (?:Expected|Received): ?$/
// expected: <Dear Ann, and later: Bob> but was: <Dear Ann,
const OPEN_FRAME = /(?:expected|but was): ?<[^>]*$/

const hasOddQuotes = (line: string): boolean => line.replace(/\\./g, '').split('"').length % 2 === 0

/** The index of the last line of a value that starts on this one, or past the end if it is never closed. */
function endOfValue(lines: string[], index: number): number {
  const line = (lines[index] as string).slice(0, 4000)
  if (SIDE.test(line)) return endOfRun(lines, index + 1, (own) => !SIDE.test(own) && !/^\s+(?:at|❯) /.test(own)) - 1
  if (OPEN_FRAME.test(line)) return endOfRun(lines, index + 1, (own) => !own.endsWith('>'))
  const isLabelled = LABELLED.test(line) || LABEL_ABOVE.test(lines[index - 1] ?? '')
  return isLabelled && hasOddQuotes(line) ? endOfRun(lines, index + 1, (own) => !hasOddQuotes(own)) : index
}

/** The lines with those of the values that a failure states left blank. A patch in there is data, and not its diff. */
export function withoutStatedValues(lines: string[]): string[] {
  const rest = [...lines]
  for (let index = 0; index < lines.length; index++) {
    const end = endOfValue(lines, index)
    // Then it was no value.
    if (end === lines.length) break
    rest.fill('', index + 1, end + 1)
    index = end
  }
  return rest
}
