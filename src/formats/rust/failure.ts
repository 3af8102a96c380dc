import { valueDiff } from '../../diff/compare.js'
import type { Finding } from '../../model/findings.js'
import type { Place } from '../../model/types.js'
import { clipAtWord, firstLine, trimLines } from '../../text/clip.js'
import { assertionDiff } from './assertion.js'
import { takeSnapbox } from './cases.js'
import { crashIn } from './crash.js'
import { takeInsta } from './insta.js'

interface Panic {
  place: Place
  message: string
  /** Where its first line and its message start in the text, and where the message ends. */
  start: number
  messageStart: number
  end: number
}

const PANIC = /^thread '.{0,1000}?' (?:\(\d+\) )?panicked at /gm
const PLACE = /^(.{1,1024}?):(\d+):\d+:?$/
const AFTER_MESSAGE = /\n(?:note: run with `RUST_BACKTRACE|stack backtrace:|note: panic did not contain)/
const NOISE =
  /^note: (?:run with `RUST_BACKTRACE|Some details are omitted).*\n?|^ {1,4}\d+: .{0,2000}\n {8,16}at \/rustc\/.*\n?/gm

/** Works out the message, diffs and places of a failed Rust test from what it printed, without colours. */
export function explainRustFailure(test: Finding, text: string, packageDir = '.'): void {
  const places: Place[] = []
  test.clue = { ...test.clue, places }
  const rest =
    fromSnapshotTool(test, text, places) ?? fromPanic(test, text, places) ?? fromOtherText(test, text, places)
  // A backtrace's paths start at the package, while a panic's start at the workspace.
  for (const [, file, line] of text.matchAll(/^ {8,16}at \.\/(.{1,1024}?):(\d+):\d+$/gm)) {
    places.push({ file: `${packageDir}/${file}`, line: Number(line) })
  }
  // Thread ids change on every run.
  test.output = trimLines(rest.replace(NOISE, '').replace(/' \(\d+\) panicked at /g, "' panicked at ")) || undefined
}

// Each of these fills in what it recognises, and returns the text that is left to show.

function fromSnapshotTool(test: Finding, text: string, places: Place[]): string | undefined {
  const { mismatches, rest } = takeInsta(text)
  if (mismatches.length > 0) {
    test.message = mismatches
      .map(({ name, isNew }) => `snapshot ${name} ${isNew ? 'is missing' : 'differs'}`)
      .join('; ')
    test.diffs = mismatches.map(({ diff }) => diff).filter(({ patch }) => patch)
    test.kind = 'snapshot'
    test.snapshot = { tool: 'insta' }
    for (const { place } of mismatches) if (place) places.push(place)
    const last = panicsIn(rest).at(-1)
    return last?.message.startsWith('snapshot assertion') ? rest.slice(0, last.start) : rest
  }
  const expect = takeExpect(text)
  if (!expect) return undefined
  const { file, line, expected, actual } = expect.mismatch
  const diff = valueDiff(expected, actual) ?? { patch: 'The texts differ only in colour codes or line ends\n' }
  test.message = line ? 'expect! differs' : `${file} differs`
  test.diffs = [line ? diff : { ...diff, path: file }]
  test.kind = 'snapshot'
  test.snapshot = { tool: 'expect-test', expected, actual }
  if (line) places.push({ file, line })
  return expect.rest
}

function fromPanic(test: Finding, text: string, places: Place[]): string | undefined {
  const panics = crashIn(text) ? [] : panicsIn(text)
  const last = panics.at(-1)
  if (!last) return undefined
  const input = minimalInput(last.message)
  // proptest panics again after shrinking, and joining a thread panics again with a value that says nothing.
  const cause = (input ? panics.at(-2) : last.message.includes('Any { .. }') ? panics[0] : undefined) ?? last
  const snapbox = cause.message.includes('++++ actual:') ? takeSnapbox(cause.message) : undefined
  if (snapbox?.diffs.length) {
    Object.assign(test, { kind: 'snapshot', message: 'the snapshot differs', diffs: snapbox.diffs })
    places.push(cause.place)
    return text.slice(0, cause.start)
  }
  if (text.includes('goldenfile changed: ')) test.kind = 'snapshot'
  // similar-asserts repeats the two values as a diff of its own.
  const assertion = assertionDiff(cause.message.split('\n\nDifferences (-')[0] as string)
  const message = assertion?.message ?? cause.message
  const wanted = /^ expected substring: (.*)/m.exec(text)?.[1]
  if (wanted) test.message = `expected a panic with ${wanted}, but got: ${message}`
  else test.message = input ? `${firstLine(message)} (minimal failing input: ${input})` : message
  if (assertion) test.diffs = [assertion.diff]
  // prop_assert! does not panic where it fails, and names that place in its message.
  const named = input && cause === last ? / at (\S{1,1024}\.rs):(\d+)/.exec(message) : null
  if (named) places.push({ file: named[1] as string, line: Number(named[2]) })
  places.push(cause.place, last.place)
  if (input) return text.slice(0, panics[0]?.start) + text.slice(last.start)
  return text.slice(0, cause.messageStart) + text.slice(cause.end + 1)
}

function fromOtherText(test: Finding, text: string, places: Place[]): string {
  const crash = crashIn(text)
  if (crash) {
    test.message = crash.message
    test.kind = 'crash'
    places.push(...crash.places)
    return crash.report
  }
  const calm = /test did not panic as expected(?: at (.{1,1024}?):(\d+):\d+)?/.exec(text)
  if (calm?.[1]) places.push({ file: calm[1], line: Number(calm[2]) })
  const error = /^(?:Error: |error(?:\[E\d+\])?: |Test compiled successfully|fatal runtime error: ).*/m.exec(text)?.[0]
  // libtest-mimic prints a failure's message and nothing else. Under nextest its whole run is the output.
  const section = text.split(/^---- .* ----\n/m)[1]?.split(/^failures:$/m)[0]
  const own = (section ?? text).replace(/^test panicked: /, '').trim()
  const assertion = assertionDiff(own)
  if (assertion || section) {
    Object.assign(test, { message: assertion?.message ?? firstLine(own), diffs: assertion && [assertion.diff] })
    return assertion || own === test.message ? '' : own
  }
  test.message = calm ? 'the test did not panic as expected' : (error ?? test.message ?? (firstLine(own) || undefined))
  return text.trim() === test.message || text.trim() === `note: ${calm?.[0]}` ? '' : text
}

export function minimalInput(text: string): string | undefined {
  const start = text.lastIndexOf('minimal failing input: ')
  const input = start < 0 ? undefined : text.slice(start + 'minimal failing input: '.length).split(/\n\t?successes:/)[0]
  return input && clipAtWord(input.slice(0, 20_000).replace(/\s+/g, ' ').trim(), 500)
}

function panicsIn(text: string): Panic[] {
  const headers = [...text.matchAll(PANIC)]
  return headers.map((header, index) => {
    const bodyStart = header.index + header[0].length
    const whole = text.slice(bodyStart, headers[index + 1]?.index)
    const body = whole.slice(0, AFTER_MESSAGE.exec(whole)?.index).trimEnd()
    const span = { start: header.index, end: bodyStart + body.length }
    // Before Rust 1.73 the message came first, in quotes.
    const quoteEnd = body.startsWith("'") ? body.lastIndexOf("', ") : -1
    if (quoteEnd > 0)
      return {
        ...span,
        messageStart: span.start,
        message: body.slice(1, quoteEnd),
        place: placeOf(body.slice(quoteEnd + 3)),
      }
    const where = firstLine(body)
    return {
      ...span,
      messageStart: bodyStart + where.length + 1,
      message: body.slice(where.length + 1),
      place: placeOf(where),
    }
  })
}

function placeOf(text: string): Place {
  const [, file = '', line] = PLACE.exec(text) ?? []
  return { file, line: Number(line) }
}

interface ExpectMismatch {
  /** The source file, or for `expect_file!` the data file as the macro spells it. */
  file: string
  /** Absent for `expect_file!`. */
  line?: number
  expected: string
  actual: string
}

/** Takes expect-test's report out of a test's output. Its own diff is in colour alone, so it is dropped. */
function takeExpect(text: string): { mismatch: ExpectMismatch; rest: string } | undefined {
  const heading = /error: expect test failed\n {3}--> ([^\n]{1,1024}?)(?::(\d+):\d+)?\n/.exec(text)
  if (!heading) return undefined
  // The texts may hold the fence too, so each ends at the next section's heading.
  const marks = ['\nExpect:\n----\n', '\n----\n\nActual:\n----\n', '\n----\n\nDiff:\n----\n']
  const parts: string[] = []
  let position = heading.index
  for (const mark of marks) {
    const found = text.indexOf(mark, position)
    if (found < 0) return undefined
    parts.push(text.slice(position, found))
    position = found + mark.length
  }
  const [, expected = '', actual = ''] = parts
  const mismatch = { file: heading[1] as string, line: Number(heading[2]) || undefined, expected, actual }
  return { mismatch, rest: text.slice(0, heading.index) }
}
