import type { Diff, Place, SourceClue } from '../model/types.js'
import { coreOf } from './effects.js'
import type { Item, Pattern, Single } from './types.js'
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
const MAX_CLUES = 2000
const MIN_LETTERS = 2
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

/** The words of the lines that these diffs add and remove. That of two shards together is that of the whole run. */
export function vocabularyOf(diffs: readonly Pick<Diff, 'patch'>[]): Set<string> {
  const rows = new Set(diffs.flatMap(({ patch }) => patch.match(/^[-+].*/gm) ?? []))
  return new Set([...rows].flatMap((row) => maskedWordsIn(row.slice(1)).map((word) => row[0] + word)))
}

/** The changed lines whose strings gain or lose a word of the vocabulary. Only those words are kept of them. */
export function sourceCluesIn(changes: readonly SourceChange[], vocabulary: Set<string>): SourceClue[] {
  const known = (sign: string, words: Iterable<string>, unchanged: Set<string>): string[] =>
    [...new Set(words)].flatMap((word) => (!unchanged.has(word) && vocabulary.has(sign + word) ? sign + word : []))
  const clues = changes.flatMap(({ file, line, removed, added }) => {
    const [old, byLine] = [new Set(removed.flatMap(wordsInStrings)), added.map(wordsInStrings)]
    const lost = known('-', old, new Set(byLine.flat()))
    // What is lost counts for the block's first line, and for each that gains a word.
    return (byLine.length > 0 ? byLine : [[]]).flatMap((words, index) => {
      const gained = known('+', words, old)
      const hasAny = gained.length > 0 || (index === 0 && lost.length > 0)
      return hasAny ? { file, line: line + index, words: [...gained, ...lost] } : []
    })
  })
  // With so many, none would stand out.
  return clues.length > MAX_CLUES ? [] : clues
}

const maskedWordsIn = (text: string): string[] =>
  wordsIn(text).flatMap((word) => (word.length >= MIN_LETTERS ? word.replace(/\d+/g, '#') : []))

function wordsInStrings(line: string): string[] {
  if (line.length > MAX_LINE || COMMENT.test(line)) return []
  return (line.match(STRING) ?? []).flatMap(maskedWordsIn)
}

/** The one changed line of source that has most of a change's words. Undefined if another place has as many. */
export function likelySource(item: Pattern | Single, clues: readonly SourceClue[]): Place | undefined {
  const parts = wordsOf(item)
  const words = new Set(parts.flat())
  const [best, ...others] = clues
    .map((clue) => ({ ...clue, score: clue.words.filter((word) => words.has(word)).length }))
    .sort((a, b) => b.score - a.score || a.line - b.line)
  const isMostlyIn = (part: string[], clue: SourceClue): boolean =>
    part.length > 0 && 2 * part.filter((word) => clue.words.includes(word)).length >= part.length
  if (!best || !parts.some((part) => isMostlyIn(part, best))) return undefined
  const isElsewhere = ({ file, line }: SourceClue): boolean => file !== best.file || Math.abs(line - best.line) > NEAR
  const hasRival = others.some((other) => other.score === best.score && isElsewhere(other))
  return hasRival ? undefined : { file: best.file, line: best.line }
}
