const CLOSERS = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
])
const CHAR_LITERAL = /'(?:\\.|[^\\'])'/y
const MAX_INDENT = 20
/** A shorter value is read at a glance. */
const SHORT = 60
const MAX_SPREAD = 1024 * 1024

/** Both values with one field on each line, if they are long one-liners, so that a diff isolates the field. */
export function spreadPair(expected: string, actual: string): [string, string] {
  const longest = Math.max(expected.length, actual.length)
  if (longest <= SHORT || longest > MAX_SPREAD || expected.includes('\n') || actual.includes('\n'))
    return [expected, actual]
  const pair: [string, string] = [spread(expected), spread(actual)]
  return pair[0] === pair[1] ? [expected, actual] : pair
}

function spread(value: string): string {
  const lines: string[] = []
  let line = ''
  let depth = 0
  const breakLine = (ending = ''): void => {
    if (line.trim()) lines.push('    '.repeat(Math.min(depth, MAX_INDENT)) + line.trim() + ending)
    line = ''
  }
  for (let index = 0; index < value.length; ) {
    const token = tokenAt(value, index)
    index += token.length
    if (depth > 0 && ')]}'.includes(token)) {
      breakLine(',')
      depth--
    }
    line += token
    if (CLOSERS.has(token)) {
      breakLine()
      depth++
    } else if (token === ',' && depth > 0) breakLine()
  }
  breakLine()
  return lines.join('\n')
}

/** A string, a character literal, an empty pair of brackets, or else one character. */
function tokenAt(text: string, start: number): string {
  const char = text[start] as string
  if (CLOSERS.has(char) && text[start + 1] === CLOSERS.get(char)) return text.slice(start, start + 2)
  CHAR_LITERAL.lastIndex = start
  if (char === "'") return CHAR_LITERAL.exec(text)?.[0] ?? char
  if (char !== '"') return char
  let end = start + 1
  while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1
  return text.slice(start, end + 1)
}
