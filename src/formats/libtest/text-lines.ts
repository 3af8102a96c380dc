import type { Finding } from '../../model/findings.js'
import type { Bench } from '../../model/types.js'

// The grammar of single lines in libtest's pretty and terse formats.

// running 3 tests (shuffle seed: 7)
export const STARTED = /running (\d{1,9}) tests?(?: \(shuffle seed: (\d+)\))?$/
// Terse progress: `..i. 4/90`
export const DOTS = /^[.i]+(?: \d+\/\d+)?$/
// test result: FAILED. 2 passed; 1 failed; 0 ignored; 0 measured
const SUMMARY = /^test result: (?:ok|FAILED)\. (\d+) passed; (\d+) failed; (\d+) ignored; (\d+) measured/
// After another thread's output: `hellotest a::b ... ok`
const GLUED_RESULT = /test [\w:]{1,500}(?: - should panic)? \.\.\. /
const MODE = / - (?:should panic|compile fail|compile)$/
// `ok <0.002s>`, `FAILED (time limit exceeded)`, `ignored, needs a network`
const OUTCOME = /^(?:(ok)|(FAILED)(?: \(.{1,40}\))?|ignored(?:, (.*?))?)(?: <(\d+\.\d+)s>)?$/
// bench:       3,823.15 ns/iter (+/- 2,236.32) = 2092 MB/s
const BENCH = /bench: +([\d,.]+) ns\/iter \(\+\/- ([\d,.]+)\)(?: = ([\d,]+) MB\/s)?/

/** `test NAME ... REST`. The rest is its outcome, or the start of what the test printed. */
export interface ResultLine {
  /** What other tests printed before it, on the same line. */
  before: string
  name: string
  rest: string
}

/** trybuild's lines start with `test` too. */
export function resultIn(line: string, isTrybuilds = false): ResultLine | undefined {
  if (!line.includes(' ... ')) return undefined
  const start = line.startsWith('test ') && !isTrybuilds ? 0 : GLUED_RESULT.exec(line.slice(0, 20_000))?.index
  if (start === undefined) return undefined
  const text = line.slice(start + 'test '.length)
  const separator = text.indexOf(' ... ')
  // libtest-mimic pads its names, and the `[kind]` before them.
  const padded = text.slice(0, separator).trim()
  const label = padded[0] === '[' ? padded.replace(/\] +/, '] ') : padded
  return { before: line.slice(0, start), name: withoutMode(label), rest: text.slice(separator + ' ... '.length) }
}

export const withoutMode = (label: string): string => (label.includes(' - ') ? label.replace(MODE, '') : label)

/** The test that a line such as `---- a::b stdout ----` names. */
export function headingIn(line: string): string | undefined {
  return line.startsWith('---- ') && line.endsWith(' ----') ? line.slice(5, -5).replace(/ stdout$/, '') : undefined
}

/** Benches count as passed. */
export function tallyIn(line: string): { passed: number; failed: number; ignored: number } | undefined {
  const [passed, failed = 0, ignored = 0, measured = 0] = SUMMARY.exec(line)?.slice(1).map(Number) ?? []
  return passed === undefined ? undefined : { passed: passed + measured, failed, ignored }
}

/** A bench's figures, which may follow what it printed. */
export function benchIn(text: string): Bench | undefined {
  const figures = BENCH.exec(text)?.slice(1)
  if (!figures) return undefined
  const [ns = 0, deviationNs = 0, mbPerSecond] = figures.map((figure) => Number(figure?.replaceAll(',', '')))
  return { ns, deviationNs, mbPerSecond: mbPerSecond || undefined }
}

export function outcomeOf(name: string, text: string): Finding | undefined {
  if (text === 'ok') return { name, status: 'passed' }
  const bench = text.startsWith('bench: ') ? benchIn(text) : undefined
  if (bench) return { name, status: 'passed', bench }
  const found = text.length < 4096 ? OUTCOME.exec(text) : null
  if (!found) return undefined
  const [, ok, failed, reason, seconds] = found
  const test: Finding = { name, status: ok ? 'passed' : failed ? 'failed' : 'skipped' }
  if (reason) test.message = reason
  if (seconds) test.durationMs = Number(seconds) * 1000
  return test
}
