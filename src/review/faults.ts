import { groupBy } from '../model/results.js'
import type { Place, TestResult } from '../model/types.js'
import { firstLine, lastLines } from '../text/clip.js'
import { errorLineIn, mayShowError, missingToolIn } from '../text/error-line.js'
import type { Fault } from './types.js'

const MAX_TEXT = 2000
/** The same words from this many places are one fault after all. */
const MIN_SCATTERED = 4
const TEST_FILE = /(?:^|[/_.-])(?:tests?|specs?|__tests__)[/_.-]|Tests?\.\w+$/i
const FRAME = /^\s*(?:at |File "|#\d+ |\d+: |❯ )/
const CRASH = /Traceback \(most recent call last\)|panicked at|^panic: |^\s+at .*:\d+|Segmentation fault/m
// `src/a.c`, `a.py` before its line, `0x7f3a` or `12`. A path is tried only where a word starts, not at each letter.
const PATH_OR_FIGURE =
  /(?<![^\s'"`()<>[\]:,])[^\s'"`()<>[\]:,]*[/\\][^\s'"`()<>[\]:,]*|[\w-]+\.[a-z]{1,5}(?=:\d|[:,]? line )|\b(?:0x)?[\da-f]*\d[\da-f]*\b|\d+/gi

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

interface Reason extends Pick<Fault, 'headline' | 'what'> {
  /** Equal for failures that say the same. */
  key: string
}

function reasonOf(test: TestResult): Reason {
  const { message = '', output = '', kind, legs, command } = test
  const lines = output.split('\n')
  const error = mayShowError(output) ? lines[errorLineIn(lines)]?.trim() : undefined
  const tool = kind === 'timeout' ? undefined : missingToolIn(error ?? firstLine(message))
  if (tool) return { headline: tool, what: 'missing tool', key: `${legs}\0${tool}` }
  // What a test printed before it hung is no reason.
  if (kind === 'timeout')
    return { headline: firstLine(message), what: 'timeout', key: `${kind}\0${legs}\0${normalised(message, test)}` }
  const told =
    error ??
    lines
      .filter((line) => !FRAME.test(line))
      .join('\n')
      .slice(-MAX_TEXT)
  // An exit code says little, and what the command printed says why.
  const printed = command !== undefined || test.diffs ? (error ?? lastLines(output, 1).trim()) : ''
  const headline = printed || firstLine(message) || error || firstLine(output)
  const isCrash = kind === 'crash' || (printed === error && CRASH.test(output))
  const key = `${kind}\0${legs}\0${test.diffs ? '' : normalised(message, test)}\0${normalised(told, test)}`
  return { headline, what: isCrash ? 'crash' : 'failure', key }
}

/** Whether a failure is told by its error. So is one with a diff, if a crash or a missing tool has only cut its output short. */
export function hasFault({ diffs = [], output }: TestResult): boolean {
  if (diffs.length === 0) return true
  if (!output || diffs.some(({ patch }) => /^\+/m.test(patch) || !/^-/m.test(patch))) return false
  const lines = output.split('\n')
  const error = lines[errorLineIn(lines)]
  return (
    error !== undefined && (missingToolIn(error) !== undefined || output.includes('Traceback (most recent call last)'))
  )
}

const originOf = ({ origin, file, line }: TestResult): Place | undefined =>
  origin ?? (file && line ? { file, line } : undefined)

/** Groups failures by what they say, whatever the paths, numbers and addresses in it. */
export function faultsOf(tests: readonly TestResult[]): Fault[] {
  const reasons = new Map(tests.map((test) => [test, reasonOf(test)]))
  const told = groupBy(tests, (test) => (test.message || test.output ? reasons.get(test)?.key : test))
  return [...told.values()].flatMap((alike) => {
    const hasPlace = reasons.get(alike[0] as TestResult)?.what !== 'missing tool'
    return (hasPlace ? byOrigin(alike) : [alike]).map((own): Fault => {
      const { headline, what } = reasons.get(own[0] as TestResult) as Reason
      const origin = originOf(own[0] as TestResult)
      const isShared = own.every(
        (test) => originOf(test)?.file === origin?.file && originOf(test)?.line === origin?.line,
      )
      const headlines = [...new Set(own.map((test) => (reasons.get(test) as Reason).headline))].slice(1)
      const shared = hasPlace && isShared ? origin : undefined
      return { kind: 'fault', tests: own, snapshots: [], headline, headlines, what, origin: shared }
    })
  })
}

/** The same words from two places in the code under test are two faults. */
function byOrigin(tests: TestResult[]): TestResult[][] {
  const groups = groupBy(tests, (test) => {
    const place = originOf(test)
    return place && place.file !== test.name && !TEST_FILE.test(place.file) ? `${place.file}:${place.line}` : ''
  })
  const all = [...groups.values()]
  const scattered = all.filter(({ length }) => length === 1)
  return scattered.length >= MIN_SCATTERED ? [...all.filter(({ length }) => length > 1), scattered.flat()] : all
}
