import type { Language } from './languages.js'

// What goldgate reads of a source file, in any language and without a parser.

/** Marks a line that begins inside a string. */
export const IN_STRING = '\x01'

/** The source of a pattern for a comment, which is its first group, or a string. */
function commentOrString({ comments, strings }: Language): string {
  const either = (patterns: RegExp[]): string => patterns.map(({ source }) => source).join('|')
  return `(${either(comments)})|${either(strings)}`
}

/** The same lines, without what may hold a stray bracket. */
export function bareCode(text: string, language: Language): string {
  const token = new RegExp(commentOrString(language), 'g')
  return text.replace(token, (whole: string, comment?: string) => {
    const breaks = whole.split('\n').length - 1
    return comment ? ` ${'\n'.repeat(breaks)}` : `"${`\n${IN_STRING}`.repeat(breaks)}`
  })
}

/** A function, class or module. */
export interface Definition {
  /** The word before its name: `def`, `class`, or a return type such as `void`. */
  keyword: string
  name: string
  line: number
}

// def total, pub fn total, void Total, and both names of Swift's `class func total`
const DEFINITION = /\b(fn|mod|def|class|func|fun|void|function|Task|Sub) +(?=(\w+))/g

/** In order. It takes every line for code, so comments should be gone, as from `bareCode`. */
export function definitionsIn(code: string): Definition[] {
  const definitions: Definition[] = []
  let line = 1
  let lineEnd = code.indexOf('\n')
  for (const { 1: keyword = '', 2: name = '', index } of code.matchAll(DEFINITION)) {
    for (; lineEnd >= 0 && lineEnd < index; lineEnd = code.indexOf('\n', lineEnd + 1)) line++
    definitions.push({ keyword, name, line })
  }
  return definitions
}

/** Where a call's arguments are, from the opening bracket to just past the closing one. */
export interface Brackets {
  start: number
  end: number
}

/** The outermost calls. `opening` is global, and takes in the `(` or `[`. A bracket in a string or a comment closes nothing. */
export function callsIn(source: string, language: Language, opening: RegExp): Brackets[] {
  const name = new RegExp(opening)
  const token = new RegExp(String.raw`${commentOrString(language)}|[()[\]]`, 'g')
  const calls = []
  for (let call = name.exec(source); call; call = name.exec(source)) {
    const start = call.index + call[0].search(/[([]/)
    const [opener, closer] = source[start] === '(' ? '()' : '[]'
    let depth = 0
    token.lastIndex = start
    for (let found = token.exec(source); found; found = token.exec(source)) {
      if (found[0] === opener) depth++
      if (found[0] === closer) depth--
      if (depth === 0) break
    }
    // What is never closed ends with the file.
    name.lastIndex = depth === 0 ? token.lastIndex : source.length
    calls.push({ start, end: name.lastIndex })
  }
  return calls
}
