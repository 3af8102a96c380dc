import { isUtf8 } from 'node:buffer'
import type { Diff } from '../model/types.js'
import { count } from '../text/words.js'
import { withColoursNamed, withoutColours } from './colours.js'
import { withSigns } from './signs.js'
import { type Offsets, unifiedDiff } from './unified.js'

/** The diff of two values that a test printed. Undefined when they read the same. */
export function valueDiff(expected: string, actual: string): Diff | undefined {
  if (expected === actual) return undefined
  // Values rarely end in a newline, and saying so on both sides is noise.
  const end = expected.endsWith('\n') || actual.endsWith('\n') ? '' : '\n'
  return described({ patch: unifiedDiff(expected + end, actual + end) }, expected, actual)
}

/** The diff of a snapshot file, which may not exist, against different output. `offsets` count a header that is left out. */
export function snapshotDiff(
  path: string,
  expected: Buffer | undefined,
  actual: Buffer,
  offsets: Offsets = [0, 0],
): Diff {
  if (actual.includes(0) || expected?.includes(0)) {
    const size = count(actual.length, 'byte')
    if (!expected) return { path, kind: 'binary', patch: `New binary output: ${size}\n` }
    return {
      path,
      kind: 'binary',
      patch: `Binary output differs: expected ${count(expected.length, 'byte')}, got ${size}\n`,
      line: 1,
    }
  }
  const after = readable(actual)
  if (!expected)
    return { path, patch: withColoursNamed(unifiedDiff('', after, [0, offsets[1]])) || 'The new output is empty\n' }
  const before = readable(expected)
  const patch = unifiedDiff(before, after, offsets) || 'The bytes differ, though they read the same\n'
  return described({ path, patch, line: offsets[0] + firstDifferingLine(expected, actual) }, before, after)
}

/** Bytes of a line that is not UTF-8 are spelled out, or different ones would all read as U+FFFD. */
function readable(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString()
  return bytes
    .toString('latin1')
    .split('\n')
    .map((line) => {
      const raw = Buffer.from(line, 'latin1')
      return isUtf8(raw)
        ? raw.toString()
        : line.replace(/[\x80-\xff]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16)}`)
    })
    .join('\n')
}

/** Never past the snapshot's last line, where an annotation would have nothing to attach to. */
export function firstDifferingLine(expected: Buffer, actual: Buffer): number {
  let line = 1
  for (let index = 0; index < expected.length - 1 && expected[index] === actual[index]; index++) {
    if (expected[index] === 0x0a) line++
  }
  return line
}

/** With a patch that can be read, and with what only the whole texts tell. */
function described(diff: Diff, expected: string, actual: string): Diff {
  const patch = withColoursNamed(diff.patch)
  const note = invisibleDifference(expected, actual)
  return withSigns({ ...diff, patch, ...(note && { note }) }, withoutColours(expected), withoutColours(actual))
}

const withLf = (text: string): string => text.replaceAll('\r\n', '\n')
const withFinalNewline = (text: string): string => (text.endsWith('\n') ? text : `${text}\n`)
const withoutTrailingSpace = (text: string): string =>
  text
    .split('\n')
    .map((line) => line.trimEnd())
    .join('\n')

function invisibleDifference(expected: string, actual: string): string | undefined {
  if (!expected || !actual || firstDiffersVisibly(expected, actual)) return undefined
  if (withLf(expected) === withLf(actual)) {
    return `only line ends differ: expected ${lineEnds(expected)}, got ${lineEnds(actual)}`
  }
  if (withFinalNewline(expected) === withFinalNewline(actual)) {
    return `only the final newline differs: the output ${actual.endsWith('\n') ? 'has one' : 'has none'}`
  }
  const before = withoutTrailingSpace(expected)
  const after = withoutTrailingSpace(actual)
  if (before === after) return 'only trailing space differs'
  if (before.trimEnd() === after.trimEnd()) return 'only white space at the ends of lines and of the text differs'
  return undefined
}

/** This settles most diffs, without a copy of either text. */
function firstDiffersVisibly(expected: string, actual: string): boolean {
  let index = 0
  while (index < expected.length && expected[index] === actual[index]) index++
  return Boolean(expected[index]?.trim() && actual[index]?.trim())
}

function lineEnds(text: string): string {
  if (!text.includes('\r\n')) return 'LF'
  return /(?<!\r)\n/.test(text) ? 'a mix' : 'CRLF'
}
