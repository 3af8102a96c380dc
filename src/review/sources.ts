import type { Place, SourceClue } from '../model/types.js'
import { coreOf } from './effects.js'
import type { Item, Pattern, Reading, Single } from './types.js'
import { hasLetter, wordsIn } from './words.js'

/** One block of a source file's diff. `line` is that of its first added line, or of the line after it. */
export interface SourceChange extends Required<Place> {
  removed: string[]
  added: string[]
}

// "Parse error", 'ok' or `a ${b}`
const STRING = /"(?:[^"\\]|\\.)*"|(?<!\w)'(?:[^'\\]|\\.)*'|`(?:[^`\\]|\\.)*`/g
const COMMENT = /^\s*(?:\/\/|#\s|\*|\/\*|--\s)/
const MAX_LINE = 1000
const MAX_ITEMS = 50
const MAX_CLUES = 300
/** Lines of one file that are this close are one place. */
const NEAR = 10

/** The words that a change adds, as `+word`, and removes, as `-word`. */
function wordsOf(item: Pattern | Single): string[] {
  const groups =
    item.kind === 'pattern' ? item.rules.map(({ edits }) => edits) : item.edits.slice(0, 3).map((edit) => [edit])
  const ofText = groups.filter(([edit]) => edit?.kind === 'text' || edit?.kind === 'lines')
  return [...new Set(ofText.flatMap((edits) => [...coreOf(edits)]))].filter(
    (word) => hasLetter(word) && word.length > 2,
  )
}

const hasWords = (item: Item): item is Pattern | Single => item.kind === 'pattern' || item.kind === 'single'

/** The words that are worth looking for in the source. */
export function vocabularyOf({ items }: Reading): Set<string> {
  return new Set(items.filter(hasWords).slice(0, MAX_ITEMS).flatMap(wordsOf))
}

/** The changed lines whose strings gain or lose a word of the vocabulary. Only those words are kept of them. */
export function sourceCluesIn(changes: readonly SourceChange[], vocabulary: Set<string>): SourceClue[] {
  const clues = changes.flatMap(({ file, line, removed, added }) => {
    const [old, byLine] = [new Set(removed.flatMap(wordsInStrings)), added.map(wordsInStrings)]
    const kept = new Set(byLine.flat())
    const lost = [...old].filter((word) => !kept.has(word)).map((word) => `-${word}`)
    const gained = byLine.map((words) => words.filter((word) => !old.has(word)).map((word) => `+${word}`))
    const known = (words: string[]): string[] => [...new Set(words)].filter((word) => vocabulary.has(word))
    const lines = gained.flatMap((words, index) => (known(words).length > 0 ? { line: line + index, words } : []))
    return (lines.length > 0 ? lines : [{ line, words: [] }])
      .map((own) => ({ file, line: own.line, words: known([...own.words, ...lost]) }))
      .filter(({ words }) => words.length > 0)
  })
  // With so many, none would stand out.
  return clues.length > MAX_CLUES ? [] : clues
}

function wordsInStrings(line: string): string[] {
  if (line.length > MAX_LINE || COMMENT.test(line)) return []
  return (line.match(STRING) ?? []).flatMap(wordsIn).map((word) => word.replace(/\d+/g, '#'))
}

/** The one changed line of source that has most of a change's words. Undefined if another place has as many. */
export function likelySource(item: Pattern | Single, clues: readonly SourceClue[]): Place | undefined {
  const words = new Set(wordsOf(item))
  const [best, ...others] = clues
    .map((clue) => ({ ...clue, score: clue.words.filter((word) => words.has(word)).length }))
    .sort((a, b) => b.score - a.score)
  if (!best || best.score === 0 || 2 * best.score < words.size) return undefined
  const isElsewhere = ({ file, line }: SourceClue): boolean => file !== best.file || Math.abs(line - best.line) > NEAR
  const hasRival = others.some((other) => other.score === best.score && isElsewhere(other))
  return hasRival ? undefined : { file: best.file, line: best.line }
}
