import type { Place, SourceClue } from '../model/types.js'
import { coreOf } from './effects.js'
import type { Item, Pattern, Reading, Single } from './types.js'
import { hasLetter, NUMBER, wordsIn } from './words.js'

/** One block of a source file's diff. `line` is that of its first added line, or of the line after it. */
export interface SourceChange extends Required<Place> {
  removed: string[]
  added: string[]
}

// "Parse error", 'ok' or `a ${b}`
const STRING = /"(?:[^"\\]|\\.)*"|(?<!\w)'(?:[^'\\]|\\.)*'|`(?:[^`\\]|\\.)*`/g
const COMMENT = /^\s*(?:\/\/|#\s|\*|\/\*|--\s)/
const MAX_LINE = 1000
const MAX_ITEMS = 20
const MAX_CLUES = 300
/** Lines of one file that are this close are one place. */
const NEAR = 10

/** For each part of a change, the words that it adds, as `+word`, and removes, as `-word`. A number in one is `#`. */
function wordsOf(item: Pattern | Single): string[][] {
  const groups =
    item.kind === 'pattern' ? item.rules.map(({ edits }) => edits) : item.edits.slice(0, 3).map((edit) => [edit])
  const ofText = groups.filter(([edit]) => edit?.kind === 'text' || edit?.kind === 'lines')
  return ofText.map((edits) =>
    [...coreOf(edits)].filter((word) => hasLetter(word) && word.length > 2).map((word) => word.replaceAll(NUMBER, '#')),
  )
}

/** The first changes of a review, whose source is worth looking for. */
export function traced(items: readonly Item[]): (Pattern | Single)[] {
  const ofKind = (kind: 'pattern' | 'single'): Item[] => items.filter((item) => item.kind === kind).slice(0, MAX_ITEMS)
  return [...ofKind('pattern'), ...ofKind('single')] as (Pattern | Single)[]
}

export function vocabularyOf({ items }: Reading): Set<string> {
  return new Set(traced(items).flatMap(wordsOf).flat())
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
  const parts = wordsOf(item)
  const words = new Set(parts.flat())
  const [best, ...others] = clues
    .map((clue) => ({ ...clue, score: clue.words.filter((word) => words.has(word)).length }))
    .sort((a, b) => b.score - a.score)
  const isMostlyIn = (part: string[], clue: SourceClue): boolean =>
    part.length > 0 && 2 * part.filter((word) => clue.words.includes(word)).length >= part.length
  if (!best || !parts.some((part) => isMostlyIn(part, best))) return undefined
  const isElsewhere = ({ file, line }: SourceClue): boolean => file !== best.file || Math.abs(line - best.line) > NEAR
  const hasRival = others.some((other) => other.score === best.score && isElsewhere(other))
  return hasRival ? undefined : { file: best.file, line: best.line }
}
