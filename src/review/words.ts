import { tokensOf } from '../diff/tokens.js'

/** Stands for what differs among texts that are otherwise alike. */
export const HOLE = '…'
/** Stands for any number. It is no `#`, which output has too. */
export const NUMBER = '\x1a'
/** Stands at the end of a line that has no line end. */
export const NO_NEWLINE = '␄'

// 12, -0.5, 1,302, and an address such as 0001a
const NUMBERS = /\b0\d{2,}[\da-f]*\b|(?:(?<![\w)\]])-)?\d+(?:[.,]\d+)*/g
// 0x7ffe, 9e48899, 0001a, a UUID, and a number too long to reckon with
const HASH = /^(?:0x[\da-f]+|(?=\d*[a-f])(?=[a-f]*\d)[\da-f]{7,}|0\d{2,}[\da-f]*|[\da-f]{8}-[\da-f-]{27}|\d{16,})$/i
// `cycles: ` of `  "total cycles: `
const LAST_WORD_ONWARD = /[\p{L}_][\p{L}\p{N}_]*[^\p{L}_]*$/u
// `.Enum` of `.Enum.Parse(`
const UP_TO_FIRST_WORD = /^[^\p{L}_]*[\p{L}_][\p{L}\p{N}_]*/u
const MAX_CONTEXT = 60

export const masked = (text: string): string => text.replace(NUMBERS, NUMBER)
/** With a sign that a reader can see for each NUMBER. */
export const spelledOut = (text: string): string => text.replaceAll(NUMBER, '‹n›')
export const hasLetter = (text: string): boolean => /\p{L}/u.test(text)
export const hasWord = (text: string): boolean => /[\p{L}\p{N}]/u.test(text)
export const isHash = (token: string): boolean => HASH.test(token)
export const wordsIn = (text: string): string[] => tokensOf(text).filter(hasLetter)

/** The end of the text before an edit, from its last word on. All of it if it has no word. */
export function nearLead(lead: string): string {
  const near = lead.slice(-MAX_CONTEXT)
  return LAST_WORD_ONWARD.exec(near)?.[0] ?? near.trimStart()
}

/** The start of the text after an edit, up to its first word. All of it if it has no word. */
export function nearTrail(trail: string): string {
  const near = trail.slice(0, MAX_CONTEXT)
  return UP_TO_FIRST_WORD.exec(near)?.[0] ?? near.trimEnd()
}

/** Whether the word stands in the text, other than within a longer run of letters. */
export function mentions(text: string, word: string): boolean {
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1))
    if (!hasLetter(text[at - 1] ?? '') && !hasLetter(text[at + word.length] ?? '')) return true
  return false
}

/** One text that stands for all: `[0]` and `[1]` give a NUMBER in brackets, and `f(a)` and `f(b)` give `f(…)`. */
export function generalised(texts: Iterable<string>): string {
  const distinct = [...new Set(texts)]
  if (distinct.length === 1) return distinct[0] as string
  const forms = [...new Set(distinct.map(masked))]
  const [first = [], ...others] = forms.map(tokensOf)
  if (others.length === 0) return forms[0] ?? ''
  let [head, tail] = [0, 0]
  const shortest = others.reduce((least, { length }) => Math.min(least, length), first.length)
  while (head < shortest && others.every((tokens) => tokens[head] === first[head])) head++
  while (tail < shortest - head && others.every((tokens) => tokens.at(-1 - tail) === first.at(-1 - tail))) tail++
  return first.slice(0, head).join('') + HOLE + first.slice(first.length - tail).join('')
}
