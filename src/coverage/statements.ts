import type { Language } from './languages.js'

/** A statement, or one item between the brackets of another. */
export interface Statement {
  /** The lines that begin in it, and not in one of its items. */
  lines: number[]
  /** What it is an item of. */
  outer?: Statement
}

export interface SourceLine {
  /** Without comments or indentation, and with `"` in place of each string. */
  code: string
  statement: Statement
  /** How many brackets are open where it begins. */
  depth: number
  /** A `declaration` is code that no tool would count, such as an import or a type. */
  kind: 'code' | 'declaration' | 'punctuation'
}

/** The file, a block, or the brackets of a call or a literal. */
interface Scope {
  opener: string
  isBlock: boolean
  isInBody: boolean
  /** The statement or item that is being read, and its code so far. */
  current: Statement
  text: string
}

/** Marks a line that begins inside a string. */
const IN_STRING = '\x01'
const MAX_STATEMENT = 500
const MAX_DEPTH = 200
const OPENERS: Record<string, string> = { ')': '(', ']': '[', '}': '{' }
// a +, a &&, a =, a.b., f(a) =>, return. Not a++, a.*, String? or #include <a>.
const UNFINISHED = /(?:[=/%&|^,.\\]|(?<!\.)\*|(?<!\w)\?|(?<!\+)\+|(?<!-)-|[=-]>|<<|\b(?:return|and|or))$/
// .map(f), ? a, : b, && c, ->d, + e. Not ++a, *p = 1 or ::f().
const GOES_ON = /^(?:[.?]|&&|\|\||->|<<|[-+*/%|&:=] )/
const BEFORE_LITERAL = /(?:[=([,?\]]|&&|\|\||\b(?:return|yield|default))$/
const DECLARES_TYPE = /\b(?:class|struct|enum|union|interface|record|trait|impl|namespace|extension|object) \w/
const ONLY_PUNCTUATION = /^(?:[\s()[\]{};,]|\b(?:end|else)\b)*$/

/**
 * The lines of a source file that hold code, by number. Brackets and operators show where a statement goes on, which
 * is right for formatted code in most languages, and needs no parser for each.
 */
export function sourceLines(text: string, language: Language): Map<number, SourceLine> {
  const lines = bareCode(text, language)
    .split('\n')
    .map((line, index) => ({ number: index + 1, code: line.trim(), isAtMargin: /^\S/.test(line) }))
    .filter(({ code }) => code !== '')
  const found = new Map<number, SourceLine>()
  const scopes: Scope[] = [{ opener: '', isBlock: true, isInBody: false, current: { lines: [] }, text: '' }]
  let isInDeclaration = false
  for (const [index, { number, code, isAtMargin }] of lines.entries()) {
    const scope = scopes.at(-1) as Scope
    const begins = scope.isBlock && !continues(scope.text, code, language)
    if (begins) startNext(scope)
    const depth = scopes.length - 1
    if (isAtMargin && depth === 0 && (begins || /^\w/.test(code)))
      isInDeclaration = language.declaration?.test(code) ?? false
    const statement = scope.current
    statement.lines.push(number)
    // Such as a docstring, or 'use strict'.
    const isLoneString = scope.isBlock && /^[\s"\x01]*;?$/.test(scope.text + code)
    follow(scopes, code, lines[index + 1]?.code ?? '', language)
    const isInBody = scope.isInBody || scopes.some((open) => open.isInBody) || /\)\s*(?:\{.*\}|=>)/.test(code)
    const isInert = isInDeclaration || isLoneString || (language.runsOnlyBodies && !isInBody)
    const kind = ONLY_PUNCTUATION.test(code) ? 'punctuation' : isInert ? 'declaration' : 'code'
    found.set(number, { code, statement, depth, kind })
  }
  return found
}

/** The same lines, without what may hold a stray bracket. */
function bareCode(text: string, { comments, strings }: Language): string {
  const either = (patterns: RegExp[]): string => patterns.map(({ source }) => source).join('|')
  const token = new RegExp(`(${either(comments)})|${either(strings)}`, 'g')
  return text.replace(token, (whole: string, comment?: string) => {
    const breaks = whole.split('\n').length - 1
    return comment ? ` ${'\n'.repeat(breaks)}` : `"${`\n${IN_STRING}`.repeat(breaks)}`
  })
}

function continues(before: string, code: string, { isIndented }: Language): boolean {
  if (code.startsWith(IN_STRING) || before.endsWith('\\')) return true
  if (isIndented || before === '') return false
  return UNFINISHED.test(before) || GOES_ON.test(code) || code.startsWith('{')
}

/** Opens and closes the scopes that one line does. */
function follow(scopes: Scope[], code: string, nextLine: string, language: Language): void {
  for (const piece of code.split(/([()[\]{},;])/)) {
    const scope = scopes.at(-1) as Scope
    if ((piece === '(' || piece === '[' || piece === '{') && scopes.length < MAX_DEPTH) {
      const isBlock = piece === '{' && !language.isIndented && !opensLiteral(scope, nextLine)
      const isBody = isBlock && /\)|\b[gs]et$/.test(scope.text) && !isTypeHeader(scope.text)
      const current = { lines: [], outer: isBlock ? undefined : scope.current }
      scopes.push({ opener: piece, isBlock, isInBody: scope.isInBody || isBody, current, text: '' })
    } else if (piece === ')' || piece === ']' || piece === '}') {
      const index = scopes.findLastIndex(({ opener }) => opener === OPENERS[piece])
      if (index > 0) scopes.length = index
      append(scopes.at(-1) as Scope, piece)
    } else if (piece === ';' || (piece === ',' && !scope.isBlock)) startNext(scope)
    else append(scope, piece.trim())
  }
}

/** Whether a brace here opens a value, such as an object, and not a block of statements. */
function opensLiteral({ text, isBlock }: Scope, nextLine: string): boolean {
  if (BEFORE_LITERAL.test(text)) return true
  if (text === '' || text.endsWith(':')) return !isBlock
  // Point {
  //   x: 1,
  return /\w$/.test(text) && nextLine.endsWith(',') && !text.includes(')') && !DECLARES_TYPE.test(text)
}

/** `record Point(int x)` is, and C's `struct point make(int x)` is not. */
function isTypeHeader(text: string): boolean {
  return DECLARES_TYPE.test(text) && !/\b(?:struct|enum|union|impl) .*\)$|\bfn /.test(text)
}

function startNext(scope: Scope): void {
  scope.current = { lines: [], outer: scope.current.outer }
  scope.text = ''
}

function append(scope: Scope, piece: string): void {
  if (piece) scope.text = `${scope.text} ${piece}`.slice(-MAX_STATEMENT).trimStart()
}
