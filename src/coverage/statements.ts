import type { Language } from '../text/languages.js'
import { bareCode, IN_STRING } from '../text/outline.js'

/** A statement, or one item between the brackets of another. */
export interface Statement {
  /** What it is an item of. */
  outer?: Statement
}

export interface SourceLine {
  /** Without comments or indentation, and with `"` in place of each string. */
  code: string
  statement: Statement
  /** It begins a statement, the value that one assigns, or an arrow function's body. */
  isHead: boolean
  /** How many brackets are open where it begins. */
  depth: number
  /** A `declaration` is code that no tool would count, such as an import or a type. */
  kind: 'code' | 'declaration' | 'punctuation'
}

/** The file, a block, or the brackets of a call or a literal. */
interface Scope {
  opener: string
  isBlock: boolean
  /** It is a function's body, or lies in one. */
  isInBody: boolean
  /** As in `(item) => (`. */
  followsArrow: boolean
  /** The statement or item that is being read, and its code so far. */
  current: Statement
  text: string
}

const MAX_STATEMENT = 500
const MAX_DEPTH = 200
const OPENERS: Record<string, string> = { ')': '(', ']': '[', '}': '{' }
// a +, a &&, a =, a.b., f(a) =>, return. Not a++, a.*, String? or #include <a>.
const UNFINISHED = /(?:[=/%&|^,.\\]|(?<!\.)\*|(?<!\w)\?|(?<!\+)\+|(?<!-)-|[=-]>|<<|\b(?:return|and|or))$/
// .map(f), ? a, : b, && c, ->d, + e. Not ++a, *p = 1 or ::f().
const GOES_ON = /^(?:[.?]|&&|\|\||->|<<|[-+*/%|&:=] )/
// a = {, f({, ok ? {, a || {, return {, export default {, new int[] {
const BEFORE_LITERAL = /(?:[=([,?]|&&|\|\||\b(?:return|yield|default)|\bnew(?: [\w.<>]+)?(?: \])+)$/
// <ul> {, or {a} {. Not => { or -> {.
const BEFORE_JSX_VALUE = /(?<![=-])>$|\}$/
// const a =, or (a) =>
const BEFORE_VALUE = /(?<![=!<>])=>?$/
// f(a) {, f() throws A {, or C#'s get {
const BEFORE_BODY = /\)|\b[gs]et$/
// f() int { return 1 }, or C#'s F() => 1
const ONE_LINE_BODY = /\)[^{}=]*(?:\{.*\}|=>)/
const DECLARES_TYPE = /\b(?:class|struct|enum|union|interface|record|trait|impl|namespace|extension|object) \w/
// struct point make(int x), or fn all() -> impl Iterator
const RETURNS_TYPE = /\b(?:struct|enum|union|impl) .*\)$|\bfn /
// }), or } else {
const ONLY_PUNCTUATION = /^(?:[\s()[\]{};,]|\b(?:end|else)\b)*$/
// A docstring, or 'use strict';
const LONE_STRING = new RegExp(`^[\\s"${IN_STRING}]*;?$`)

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
  const scopes: Scope[] = [{ opener: '', isBlock: true, isInBody: false, followsArrow: false, current: {}, text: '' }]
  let isInDeclaration = false
  for (const [index, { number, code, isAtMargin }] of lines.entries()) {
    const scope = scopes.at(-1) as Scope
    const depth = scopes.length - 1
    const begins = scope.isBlock && !continues(scope.text, code, language)
    if (begins) startNext(scope)
    // `import a.*` and `type A = B<C>` only seem to go on.
    const isTopLevel = isAtMargin && depth === 0 && (begins || /^\w/.test(code))
    if (isTopLevel) isInDeclaration = language.declaration?.test(code) ?? false

    const { current: statement, text: before } = scope
    const isHead = before === '' ? scope.isBlock || scope.followsArrow : BEFORE_VALUE.test(before)
    const isLoneString = scope.isBlock && LONE_STRING.test(before + code)
    follow(scopes, code, lines[index + 1]?.code ?? '', language)

    const isInBody = scope.isInBody || scopes.at(-1)?.isInBody || ONE_LINE_BODY.test(code.slice(0, MAX_STATEMENT))
    const isInert = isInDeclaration || isLoneString || (language.runsOnlyBodies === true && !isInBody)
    found.set(number, { code, statement, isHead, depth, kind: kindOf(code, isInert) })
  }
  return found
}

function kindOf(code: string, isInert: boolean): SourceLine['kind'] {
  if (ONLY_PUNCTUATION.test(code)) return 'punctuation'
  return isInert ? 'declaration' : 'code'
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
      scopes.push(scopeInside(scope, piece, isBlock))
    } else if (piece === ')' || piece === ']' || piece === '}') {
      const index = scopes.findLastIndex(({ opener }) => opener === OPENERS[piece])
      if (index > 0) scopes.length = index
      append(scopes.at(-1) as Scope, piece)
    } else if (piece === ';' || (piece === ',' && !scope.isBlock)) startNext(scope)
    else append(scope, piece.trim())
  }
}

function scopeInside({ text, current, isInBody }: Scope, opener: string, isBlock: boolean): Scope {
  const isTypeHeader = DECLARES_TYPE.test(text) && !RETURNS_TYPE.test(text)
  const isBody = isBlock && BEFORE_BODY.test(text) && !isTypeHeader
  return {
    opener,
    isBlock,
    isInBody: isInBody || isBody,
    followsArrow: opener === '(' && text.endsWith('=>'),
    current: { outer: isBlock ? undefined : current },
    text: '',
  }
}

/** Whether a brace here opens a value, such as an object, and not a block of statements. */
function opensLiteral({ text, isBlock }: Scope, nextLine: string): boolean {
  if (BEFORE_LITERAL.test(text)) return true
  if (!isBlock && BEFORE_JSX_VALUE.test(text) && !text.includes('function')) return true
  if (text === '' || text.endsWith(':')) return !isBlock
  // Point {
  //   x: 1,
  return /\w$/.test(text) && nextLine.endsWith(',') && !text.includes(')') && !DECLARES_TYPE.test(text)
}

function startNext(scope: Scope): void {
  scope.current = { outer: scope.current.outer }
  scope.text = ''
}

function append(scope: Scope, piece: string): void {
  if (piece) scope.text = `${scope.text} ${piece}`.slice(-MAX_STATEMENT).trimStart()
}
