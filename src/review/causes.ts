import { groupBy } from '../model/results.js'
import type { Place, TestResult } from '../model/types.js'
import { firstLine, lastLines } from '../text/clip.js'
import { errorLineIn } from '../text/error-line.js'

/** Failures without a diff that have one reason. */
export interface Cause {
  kind: 'cause'
  tests: TestResult[]
  /** What the first of them says. */
  headline: string
  /** The innermost frame in the repository, if they share it. */
  origin?: Place
}

const MAX_TEXT = 2000
/** The same words from this many places are one cause after all. */
const MIN_SCATTERED = 4
const TEST_FILE = /(?:^|[/_.-])(?:tests?|specs?|__tests__)[/_.-]|Tests?\.\w+$/i
const FRAME = /^\s*(?:at |File "|#\d+ |\d+: |❯ )/
const PATH_OR_FIGURE =
  /[^\s'"`()<>[\]:,]*[/\\][^\s'"`()<>[\]:,]*|[\w-]+\.[a-z]{1,5}(?=:\d|[:,]? line )|\b(?:0x)?[\da-f]*\d[\da-f]*\b|\d+/gi

function normalised(text: string, { name }: TestResult): string {
  const file = name.slice(name.lastIndexOf('/') + 1)
  const stem = file.replace(/\.\w+$/, '')
  const known = text.slice(0, MAX_TEXT).replace(PATH_OR_FIGURE, '#')
  // The test's own name, and files named after it. A name that is also a plain word counts only with an extension.
  const own = stem.replace(PATH_OR_FIGURE, '#')
  if (!own || !known.includes(own)) return known
  const escaped = own.slice(0, 200).replace(/[^\w#]/g, '\\$&')
  return known.replace(new RegExp(`(?<!\\w)${escaped}${stem === file ? '(?:\\.\\w+)?' : '\\.\\w+'}(?!\\w)`, 'g'), '#')
}

function reasonsOf(test: TestResult): { headline: string; key: string } {
  const { message = '', output = '', kind } = test
  const lines = output.split('\n')
  const error = lines[errorLineIn(lines)]?.trim()
  const told =
    error ??
    lines
      .filter((line) => !FRAME.test(line))
      .join('\n')
      .slice(-MAX_TEXT)
  // An exit code says little, and what the command printed says why.
  const printed = test.command !== undefined && kind !== 'timeout' ? (error ?? lastLines(output, 1).trim()) : ''
  const headline = (printed || firstLine(message) || error || firstLine(output)).replace(/^\S*sh: (?:line )?\d+: /, '')
  return { headline, key: `${kind}\0${test.legs}\0${normalised(message, test)}\0${normalised(told, test)}` }
}

/** Groups failures by what they say, whatever the paths, numbers and addresses in it. */
export function causesOf(tests: readonly TestResult[]): Cause[] {
  const originOf = ({ origin, file, line }: TestResult): Place | undefined =>
    origin ?? (file && line ? { file, line } : undefined)
  const told = groupBy(tests, (test) => (test.message || test.output ? reasonsOf(test).key : test))
  return [...told.values()].flatMap((alike) => {
    // The same words from two places in the code under test are two faults.
    const byPlace = [
      ...groupBy(alike, (test) => {
        const place = originOf(test)
        return place && place.file !== test.name && !TEST_FILE.test(place.file) ? `${place.file}:${place.line}` : ''
      }).values(),
    ]
    const scattered = byPlace.filter(({ length }) => length === 1)
    const groups =
      scattered.length >= MIN_SCATTERED ? [...byPlace.filter(({ length }) => length > 1), scattered.flat()] : byPlace
    return groups.map((own): Cause => {
      const origin = originOf(own[0] as TestResult)
      const isShared = own.every(
        (test) => originOf(test)?.file === origin?.file && originOf(test)?.line === origin?.line,
      )
      return {
        kind: 'cause',
        tests: own,
        headline: reasonsOf(own[0] as TestResult).headline,
        origin: isShared ? origin : undefined,
      }
    })
  })
}
