import { type Piece, piecesOf } from '../diff/tokens.js'
import { hasLetter, hasWord, masked, wordsIn } from './words.js'

const MAX_FIGURE = 32
// A word beside a space, as in prose: each of `is not found`, and none of `a.b(c)`
const SPACED_WORD = /(?<!\p{L})\p{L}+ | \p{L}+$/gu
const JOINER = /^[-./ ]$/

/** Two lines, cut into what they share and what differs, as a reader would cut them. */
export function piecesBetween(before: string, after: string): Piece[] {
  const pieces = piecesOf(before, after)
  const hasOneEdit = pieces.length < 3 || (pieces.length === 3 && pieces[0]?.[0] === pieces[0]?.[1])
  if (hasOneEdit) return pieces
  // `[1, 2)` → `1:` is easier to read whole.
  const isFigure = before.length + after.length <= MAX_FIGURE && !hasLetter(before + after)
  const squeezed = (text: string): string => masked(text).replace(/\s/g, '')
  if (isFigure && squeezed(before) !== squeezed(after)) return [[before, after]]
  // What two unrelated lines have in common is spaces and chance.
  const sharesNoWord = !pieces.some(([old, next]) => old === next && hasWord(old))
  const changesWords = pieces.some(([old, next]) => old !== next && hasLetter(old + next))
  return pieces.length > 3 && sharesNoWord && changesWords ? [[before, after]] : asOnePhrase(wholePhrases(pieces))
}

/** A reworded sentence keeps a word or two by chance. */
function asOnePhrase(pieces: Piece[]): Piece[] {
  const differs = ([old, next]: Piece): boolean => old !== next
  const [start, end] = [pieces.findIndex(differs), pieces.findLastIndex(differs) + 1]
  const middle = pieces.slice(start, end)
  const wordCount = (own: Piece[], side: 0 | 1): number =>
    own.reduce((sum, piece) => sum + (piece[side].match(SPACED_WORD)?.length ?? 0), 0)
  const [changed, kept] = [middle.filter(differs), middle.filter((piece) => !differs(piece))]
  const keptWords = kept.reduce((sum, [text]) => sum + wordsIn(text).length, 0)
  const isReworded = changed.length > 1 && keptWords <= 1 && wordCount(changed, 0) + wordCount(changed, 1) >= 4
  if (!isReworded) return pieces
  const side = (index: 0 | 1): string => middle.map((piece) => piece[index]).join('')
  return [...pieces.slice(0, start), [side(0), side(1)], ...pieces.slice(end)]
}

/** `a-b` → `c-d` is one replacement, and so is `not found` → `is missing`. */
function wholePhrases(pieces: Piece[]): Piece[] {
  const changesWords = ([old, next]: Piece): boolean => hasLetter(old + next) && masked(old) !== masked(next)
  const joined: Piece[] = []
  for (let index = 0; index < pieces.length; index++) {
    const [piece, last, following] = [pieces[index] as Piece, joined.at(-1), pieces[index + 1]]
    const isJoiner = piece[0] === piece[1] && JOINER.test(piece[0])
    if (isJoiner && last && following && changesWords(last) && changesWords(following)) {
      joined[joined.length - 1] = [last[0] + piece[0] + following[0], last[1] + piece[0] + following[1]]
      index++
    } else joined.push(piece)
  }
  return joined
}
