import { isAbsolute, posix } from 'node:path'
import { withSlashes } from '../../checkout/paths.js'

// Turnt's behaviour is defined by Python's, down to how a path is spelled. These are the parts it relies on.

export const WHITESPACE = '\\t-\\r\\x1c-\\x20\\x85\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000'

export function basename(path: string): string {
  return path.slice(withSlashes(path).lastIndexOf('/') + 1)
}

export function dirname(path: string): string {
  const head = withSlashes(path).replace(/[^/]*$/, '')
  return head.replace(/(?<=[^/])\/+$/, '')
}

export function join(folder: string, path: string): string {
  if (isAbsolute(path) || folder === '') return path
  return folder.endsWith('/') ? folder + path : `${folder}/${path}`
}

export function normpath(path: string): string {
  return posix.normalize(path).replace(/(?<=.)\/$/, '')
}

/** A file name without its extension. Leading dots start no extension. */
export function stem(name: string): string {
  const dot = name.lastIndexOf('.')
  return /[^.]/.test(name.slice(0, Math.max(dot, 0))) ? name.slice(0, dot) : name
}

export function words(text: string): string[] {
  return text.split(new RegExp(`[${WHITESPACE}]+`)).filter(Boolean)
}

export function int(text: string): number | undefined {
  const [digits = '', extra] = words(text)
  return extra === undefined && /^[+-]?\d+(?:_\d+)*$/.test(digits) ? Number(digits.replaceAll('_', '')) : undefined
}

const FIELD = /^\{(\w+)(?:\[(\d+)\])?(?:!([rs]))?(?::(?:(.)?([<>^]))?([1-9]\d{0,3})?(?:\.(\d+))?s?)?\}$/u

/** `str.format` with string values. Throws a RangeError that says what is wrong with the template. */
export function format(template: string, values: Record<string, string>): string {
  return template.replace(/\{\{|\}\}|\{[^{}]*\}|[{}]/g, (token) => {
    if (token === '{{' || token === '}}') return token[0] as string
    const [, name = '', index, conversion, fill = ' ', alignment = '<', width = 0, precision] = FIELD.exec(token) ?? []
    const whole = Object.hasOwn(values, name) ? values[name] : undefined
    const value = index === undefined ? whole : [...(whole ?? '')][Number(index)]
    if (value === undefined) {
      const known = Object.keys(values).map((key) => `{${key}}`)
      throw new RangeError(`${token} is not one of ${known.join(', ')}. Write a literal brace twice: {{ or }}`)
    }
    const chars = [...(conversion === 'r' ? repr(value) : value)].slice(0, precision ? Number(precision) : undefined)
    const room = Math.max(0, Number(width) - chars.length)
    const left = alignment === '>' ? room : alignment === '^' ? room >> 1 : 0
    return fill.repeat(left) + chars.join('') + fill.repeat(room - left)
  })
}

function repr(text: string): string {
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'"
  return mark + text.replaceAll('\\', '\\\\').replaceAll(mark, `\\${mark}`).replaceAll('\t', '\\t') + mark
}
