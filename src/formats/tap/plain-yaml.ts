import type { JsonObject } from '../../text/json.js'

/** Anything but a printable character or a line end: tabs and the rest have rules of their own. */
const UNUSUAL = /[^\n -~\xa1-\u2027\u202a-\ud7ff]/
// `message: wrong value`, or `stack: |` and the indented lines after it
const ENTRY = /([a-zA-Z]\w{0,63}): (.+)\n((?: .*\n)*)/y
// What YAML reads as something other than text, when it starts with a letter.
const KEYWORD = /^(?:null|true|false)$/i
// `wrong value 3`, but not `a: b` or `a # b`
const WORDS = /^[a-zA-Z][^:#]*(?<! )$/
// `12` or `0.25`, but not `012`
const FIGURE = /^(?:0|[1-9]\d{0,14})(?:\.\d{1,15})?$/
const QUOTED = /^'[^']*'$/

/**
 * The fields of a block in the few forms that most producers keep to, in a fraction of js-yaml's time. Undefined for any
 * other block. A property test holds it to js-yaml.
 */
export function plainFields(block: string): JsonObject | undefined {
  if (block === '' || UNUSUAL.test(block)) return undefined
  const fields: JsonObject = {}
  for (ENTRY.lastIndex = 0; ENTRY.lastIndex < block.length; ) {
    const found = ENTRY.exec(block)
    if (!found) return undefined
    const [, key = '', written = '', indented = ''] = found
    const value = indented ? literalText(written, indented) : scalarOf(written)
    if (value === undefined || KEYWORD.test(key)) return undefined
    fields[key] = value
  }
  return fields
}

function scalarOf(written: string): string | number | undefined {
  if (WORDS.test(written)) return KEYWORD.test(written) ? undefined : written
  if (QUOTED.test(written)) return written.slice(1, -1)
  return FIGURE.test(written) ? Number(written) : undefined
}

/** The lines under `|`, which keeps the last line end, or under `|-`, which drops it. */
function literalText(header: string, indented: string): string | undefined {
  if (header !== '|' && header !== '|-') return undefined
  const width = indented.search(/[^ ]/)
  const hasBlankEnd = indented[width] === '\n' || indented.endsWith(' \n')
  if (hasBlankEnd) return undefined
  const lines = indented.slice(width, -1).split(`\n${indented.slice(0, width)}`)
  const isOutdented = lines.some((line) => line.includes('\n'))
  if (isOutdented) return undefined
  if (header === '|') lines.push('')
  return lines.join('\n')
}
