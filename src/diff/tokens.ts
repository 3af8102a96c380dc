import type { Replacement } from './align.js'
import { editsBetween } from './edits.js'

/** A stretch of a changed line, as it was and as it is. */
export type Piece = [before: string, after: string]

// Keeps the work linear in the length of the line.
const MAX_EDITS = 40
const MAX_LENGTH = 2_000_000

// 4:2-4:10, 2024-01-31 or 1.2.3
const FIGURE = /\d+(?:(?:[:-]\d+)+|(?:\.\d+){2,})(?![\p{L}\p{N}_])/u
// -1,302.5 or 10ms. A dash that follows a value is no sign.
const NUMBER = /(?:(?<![\p{L}\p{N}_)\]])-)?\d+(?:(?:,\d{3})+(?!\d))?(?:\.\d+)?[\p{L}\p{N}_]*/u
// An escape such as \n, a word, a run of spaces, or any other character.
const OTHER = /\\[nrt]|[\p{L}\p{N}_]+|[ \t]+|[\s\S]/u
const TOKEN = new RegExp([FIGURE, NUMBER, OTHER].map(({ source }) => source).join('|'), 'gu')

export const tokensOf = (line: string): string[] => line.match(TOKEN) ?? []

const isDigit = (code: number): boolean => code >= 48 && code <= 57
const isSpace = (code: number): boolean => code === 32 || code === 9

/** Whether the character may be part of a longer token. Any that is not ASCII may, and so may `,-.:` before a digit. */
function mayJoin(line: string, index: number): boolean {
  const code = line.charCodeAt(index)
  const isLetter = (code | 32) >= 97 && (code | 32) <= 122
  if (isLetter || isDigit(code) || code > 127 || code === 95 || code === 92) return true
  return ((code >= 44 && code <= 46) || code === 58) && isDigit(line.charCodeAt(index + 1))
}

/** Whether a cut before this index may fall within a token. */
function cutsToken(line: string, index: number): boolean {
  if (index === 0 || index === line.length) return false
  if (isSpace(line.charCodeAt(index))) return isSpace(line.charCodeAt(index - 1))
  return mayJoin(line, index - 1) && mayJoin(line, index)
}

/** How many characters two lines share at the start and at the end, without cutting a token. */
export function sharedEnds(before: string, after: string): [head: number, tail: number] {
  const shorter = Math.min(before.length, after.length)
  let head = 0
  while (head < shorter && before.charCodeAt(head) === after.charCodeAt(head)) head++
  while (head > 0 && (cutsToken(before, head) || cutsToken(after, head))) head--
  let [oldEnd, newEnd] = [before.length, after.length]
  while (oldEnd > head && newEnd > head && before.charCodeAt(oldEnd - 1) === after.charCodeAt(newEnd - 1)) {
    oldEnd--
    newEnd--
  }
  while (oldEnd < before.length && (cutsToken(before, oldEnd) || cutsToken(after, newEnd))) {
    oldEnd++
    newEnd++
  }
  return [head, before.length - oldEnd]
}

/** Cuts a line and its replacement into the stretches that stay and those that change. */
export function piecesOf(before: string, after: string): Piece[] {
  const [head, tail] = sharedEnds(before, after)
  const pieces: Piece[] = []
  const keep = (text: string): void => {
    const last = pieces.at(-1)
    if (last && last[0] === last[1]) pieces[pieces.length - 1] = [last[0] + text, last[0] + text]
    else if (text) pieces.push([text, text])
  }
  keep(before.slice(0, head))
  const [oldMiddle, newMiddle] = [before.slice(head, before.length - tail), after.slice(head, after.length - tail)]
  const isOneWord = (text: string): boolean => /^\w*$/.test(text)
  const isPlain = !oldMiddle || !newMiddle || (isOneWord(oldMiddle) && isOneWord(newMiddle))
  if (isPlain || oldMiddle.length + newMiddle.length > MAX_LENGTH) {
    if (oldMiddle !== newMiddle) pieces.push([oldMiddle, newMiddle])
  } else {
    const [a, b] = [tokensOf(oldMiddle), tokensOf(newMiddle)]
    let position = 0
    for (const { oldStart, oldEnd, newStart, newEnd } of inPlace(a, b) ?? editsBetween(a, b, MAX_EDITS)) {
      keep(a.slice(position, oldStart).join(''))
      pieces.push([a.slice(oldStart, oldEnd).join(''), b.slice(newStart, newEnd).join('')])
      position = oldEnd
    }
    keep(a.slice(position).join(''))
  }
  keep(before.slice(before.length - tail))
  return pieces
}

/** Most often words change while the punctuation stays, and then nothing needs aligning. */
function inPlace(a: string[], b: string[]): Replacement[] | undefined {
  if (a.length !== b.length) return undefined
  const edits: Replacement[] = []
  for (const [index, token] of a.entries()) {
    if (token === b[index]) continue
    if (!/\w/.test(token) || !/\w/.test(b[index] as string)) return undefined
    edits.push({ oldStart: index, oldEnd: index + 1, newStart: index, newEnd: index + 1 })
  }
  return edits
}
