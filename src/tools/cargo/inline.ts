import { align } from '../../diff/align.js'
import type { GivenValue } from '../../model/findings.js'
import { at, numberOf, parseJson, textOf } from '../../text/json.js'
import { inlineValuesOf } from './inline-values.js'

/** The values in a file of insta's pending inline snapshots, by their lines. */
export function pendingValuesIn(pending: string): Map<number, GivenValue> {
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
  const literals = inlineValuesOf(current).filter(({ subject }) => subject.trimEnd().endsWith('@'))
  let text = current
  for (const [line, { actual: value }] of [...pendingValuesIn(pending)].sort(([a], [b]) => b - a)) {
    const index = moved.get(line - 1)
    if (index === undefined) continue
    const start = lines.slice(0, index).reduce((sum, { length }) => sum + length + 1, 0)
    const end = start + (lines[index] as string).length
    const old = literals.find(({ call }) => call >= start && call <= end)
    if (!old) continue
    const indent = /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', old.from) + 1))?.[0] ?? ''
    const literal = literalOf(value, indent)
    const written = current.includes('\r\n') ? literal.replaceAll('\n', '\r\n') : literal
    text = text.slice(0, old.from) + written + text.slice(old.to)
  }
  return text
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
