import { align } from '../../diff/align.js'
import type { GivenValue } from '../../model/findings.js'
import { at, numberOf, parseJson, textOf } from '../../text/json.js'

/** What can hide an `@` or a bracket: comments, and raw, plain and character literals. */
const TOKEN =
  /\/\/.*|\/\*[\s\S]*?\*\/|(@\s*)?(?:\br(#*)"[\s\S]*?"\2|"(?:[^"\\]|\\[\s\S])*")|'(?:\\.|[^\\'])'|[()[\]{}]/g

/** The values in a file of insta's pending inline snapshots, by their lines. */
export function inlineValuesIn(pending: string): Map<number, GivenValue> {
  const values = new Map<number, GivenValue>()
  for (const record of pending.split('\n').map(parseJson)) {
    const [line, actual] = [numberOf(at(record, 'line')), textOf(at(record, 'new', 'snapshot'))]
    if (line && actual !== undefined) values.set(line, { expected: textOf(at(record, 'old', 'snapshot')), actual })
  }
  return values
}

/** As it would stand between the quotes. */
export const spelled = (value: string): string =>
  literalOf(value, '')
    .replace(/^r?#*"|"#*$/g, '')
    .trim()

/**
 * Writes insta's pending inline snapshots into a source file. Their lines are those of the `compiled` text, which
 * another tool may since have edited into the `current` one.
 */
export function withInlineSnapshots(compiled: string, current: string, pending: string): string {
  const lines = current.split('\n')
  const moved = new Map(align(compiled.split('\n'), lines))
  let text = current
  for (const [line, { actual: value }] of [...inlineValuesIn(pending)].sort(([a], [b]) => b - a)) {
    const index = moved.get(line - 1)
    if (index === undefined) continue
    const start = lines.slice(0, index).reduce((sum, { length }) => sum + length + 1, 0)
    const span = literalAfter(text, start + Math.max(0, lines[index]?.search(/\w*snapshot\w*!/) ?? 0))
    if (!span) continue
    const indent = /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', span[0]) + 1))?.[0] ?? ''
    const literal = literalOf(value, indent)
    text =
      text.slice(0, span[0]) +
      (current.includes('\r\n') ? literal.replaceAll('\n', '\r\n') : literal) +
      text.slice(span[1])
  }
  return text
}

/** The string after the `@` in the macro call that starts at `start`. */
function literalAfter(text: string, start: number): [start: number, end: number] | undefined {
  const tokens = new RegExp(TOKEN)
  tokens.lastIndex = start
  let depth = 0
  for (let found = tokens.exec(text); found; found = tokens.exec(text)) {
    if (found[1]) return [found.index + found[1].length, tokens.lastIndex]
    if ('([{'.includes(found[0])) depth++
    else if (')]}'.includes(found[0]) && --depth <= 0) return undefined
  }
  return undefined
}

/** insta drops the indentation that all lines of a block share, and the white space at its end. */
function literalOf(value: string, indent: string): string {
  const text = value.replaceAll('\r\n', '\n').trimEnd()
  if (/[\x00-\x08\x0b-\x1f\x7f]/.test(text))
    return `"${text.replace(/["\\]/g, '\\$&').replace(/[\x00-\x1f\x7f]/g, (char) => `\\u{${char.charCodeAt(0).toString(16)}}`)}"`
  const hashes = '#'.repeat((text.match(/"#*/g) ?? []).reduce((most, { length }) => Math.max(most, length), 0))
  const body = text.includes('\n') ? `\n${text.replace(/^(?=.)/gm, indent)}\n${indent}` : text
  return `${/["\\]/.test(text) ? 'r' : ''}${hashes}"${body}"${hashes}`
}
