import { valueDiff } from '../../diff/compare.js'
import { spreadPair } from '../../diff/spread.js'
import type { Diff } from '../../model/types.js'

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', 0: '\0' }
// Neither side of assert_eq! is "expected".
const SIDES = '− left, + right'

/** Splits the panic message of `assert_eq!`, from std or pretty_assertions, into its headline and a diff. */
export function assertionDiff(message: string): { message: string; diff: Diff } | undefined {
  const pretty = message.indexOf('\nDiff < left / right > :\n')
  if (pretty >= 0) {
    const rows = message.slice(message.indexOf('\n', pretty + 1) + 1).trimEnd()
    const patch = `${rows.replace(/^</gm, '-').replace(/^>/gm, '+')}\n`
    return { message: message.slice(0, pretty).trimEnd(), diff: { patch, note: SIDES } }
  }
  const left = message.lastIndexOf('\n  left: ')
  const right = message.indexOf('\n right: ', left)
  if (left < 0 || right < 0 || !/^assertion (?:`left == right` failed|failed: `\(left == right\)`)/.test(message))
    return undefined
  let values = [message.slice(left + 9, right), message.slice(right + 9).trimEnd()]
  // Before Rust 1.73 the values were in backticks.
  if (message.startsWith('assertion failed')) values = values.map((value) => value.slice(1, value.lastIndexOf('`')))
  const [a = '', b = ''] = values
  const [textA, textB] = values.map(stringContent)
  const diff = textA !== undefined && textB !== undefined ? valueDiff(textA, textB) : valueDiff(...spreadPair(a, b))
  return (
    diff && { message: message.slice(0, left), diff: { ...diff, note: [SIDES, diff.note].filter(Boolean).join('; ') } }
  )
}

/** The text of a string in Debug form. Undefined for any other value. */
function stringContent(value: string): string | undefined {
  if (value.length < 2 || !value.startsWith('"') || !value.endsWith('"')) return undefined
  return value
    .slice(1, -1)
    .replace(/\\(?:u\{([0-9a-f]{1,5})\}|(.))/g, (_, code?: string, char = '') =>
      code ? String.fromCodePoint(Number.parseInt(code, 16)) : (ESCAPES[char] ?? char),
    )
}
