import { isLikelyTestFile } from '../../checkout/declarations.js'
import { groupBy, onlyOne } from '../../model/results.js'
import type { Symptom } from '../../review/symptoms.js'
import { definitionsIn } from '../../text/outline.js'
import type { Candidate } from './hunks.js'
import { type HunkSet, type SearchSpace, setOf } from './search.js'

// The order in which hunks are tried. A wrong guess here costs trials, and never gives a wrong cause.

/** With how likely it is to change output. A plain edit of code has 1. */
export type Suspected = Candidate & { weight: number }

/** A candidate by its index. */
interface Weighted {
  index: number
  weight: number
}

const PROSE =
  /\.(?:mdx?|rst|adoc)$|(?:^|\/)(?:CHANGE|LICEN[CS]E|README)[^/]*$|^\.github\/|\.lock$|-lock\.(?:json|yaml)$/
const COMMENT_OR_BLANK = /^\s*(?:(?:\/\/|#\s|\*|\/\*|--\s).*)?$/
const NAME = /[\p{L}_][\p{L}\p{N}_]{2,}/gu
const WORD_OR_NUMBER = /[\p{L}\p{N}_]+/gu
/** So few hunks that share a name are put side by side. */
const MAX_NEIGHBOURS = 4
const MAX_TIES = 40

const namesIn = (text = ''): Set<string> => new Set(text.match(NAME))

/** `maybeSnapshots` are the files that the review shows, and that may be inputs after all. */
export function likeliestFirst(candidates: readonly Candidate[], maybeSnapshots: ReadonlySet<string>): Suspected[] {
  return candidates
    .map((own) => ({ ...own, weight: weightOf(own, maybeSnapshots) }))
    .sort((a, b) => b.weight - a.weight)
}

export function spaceOf(candidates: readonly Suspected[]): SearchSpace {
  const ties = tiesAmong(candidates)
  const weighted = candidates.map(({ weight }, index) => ({ index, weight }))
  const neighboursOf = ({ index }: Weighted): Weighted[] =>
    ties
      .filter((tie) => tie.length <= MAX_NEIGHBOURS && tie.includes(index))
      .flatMap((tie) => tie.map((own) => weighted[own] as Weighted))
  const order = [...new Set(weighted.flatMap((own) => [own, ...neighboursOf(own)]))]
  const sets = ties.map(setOf)
  const parts = partsOf(order, sets).sort((a, b) => sumOf(b) - sumOf(a))
  return { all: setOf(candidates.keys()), parts: parts.map(asSet), ties: sets }
}

function weightOf({ file, removed, added }: Candidate, maybeSnapshots: ReadonlySet<string>): number {
  const codeIn = (text: string): string =>
    text
      .split(/\r?\n/)
      .filter((line) => !COMMENT_OR_BLANK.test(line))
      .join('')
      .replace(/\s/g, '')
  if (PROSE.test(file.path) || maybeSnapshots.has(file.path)) return 0.02
  if (removed + added !== '' && codeIn(removed) === codeIn(added)) return 0.05
  return isLikelyTestFile(file.path) ? 0.2 : 1
}

/** The hunks that share a name which the branch brings, removes or declares anew. The smallest groups come first. */
function tiesAmong(candidates: readonly Candidate[]): number[][] {
  const code = candidates.filter(({ file }) => !PROSE.test(file.path))
  const files = [...new Set(code.map(({ file }) => file))]
  const [old, next] = (['before', 'after'] as const).map((side) =>
    namesIn(files.map((file) => file[side] ?? '').join('\n')),
  )
  const declared = new Set(code.flatMap(({ removed, added }) => definitionsIn(removed + added)).map(({ name }) => name))
  const isTelling = (name: string): boolean => declared.has(name) || !old?.has(name) || !next?.has(name)
  const uses = candidates.flatMap(({ file, removed, added }, index) =>
    PROSE.test(file.path)
      ? []
      : [...namesIn(`${removed}\n${added}`)].filter(isTelling).map((name) => ({ name, index })),
  )
  const groups = Array.from(groupBy(uses, ({ name }) => name).values(), (own) => own.map(({ index }) => index))
  const distinct = new Map(groups.filter(({ length }) => length > 1).map((group) => [group.join(), group]))
  return [...distinct.values()].sort((a, b) => a.length - b.length).slice(0, MAX_TIES)
}

const sumOf = (part: Weighted[]): number => part.reduce((sum, { weight }) => sum + weight, 0)
const asSet = (part: Weighted[]): HunkSet => setOf(part.map(({ index }) => index))

/** Halves that are about as likely as each other, cut where that parts the fewest ties. Then the same for each. */
function partsOf(order: Weighted[], ties: readonly HunkSet[]): Weighted[][] {
  if (order.length < 2) return []
  const [whole, total] = [asSet(order), sumOf(order)]
  let [left, weight] = [0n, 0]
  const cuts = order.slice(0, -1).map((own, index) => {
    left |= setOf([own.index])
    weight += own.weight
    const skew = Math.abs(weight / total - 0.5)
    const parted = ties.filter((tie) => (tie & left) !== 0n && (tie & whole & ~left) !== 0n).length
    return { at: index + 1, cost: skew > 0.25 ? MAX_TIES + 1 + skew : parted + skew }
  })
  const { at } = cuts.reduce((best, cut) => (cut.cost < best.cost ? cut : best))
  const halves = [order.slice(0, at), order.slice(at)]
  return [...halves, ...halves.flatMap((half) => partsOf(half, ties))]
}

/** Tells the one hunk that gains and loses most of a symptom's words, or else the only one in its test's file. */
export function guesser(candidates: readonly Candidate[]): (symptom: Symptom) => HunkSet | undefined {
  const effects = candidates.map(({ file, removed, added }) =>
    PROSE.test(file.path) ? new Set() : effectOf(removed, added),
  )
  return ({ edit, test }) => {
    const words = [...effectOf(edit?.before ?? '', edit?.after ?? '')]
    const scores = effects.map((effect) => words.filter((word) => effect.has(word)).length)
    const best = Math.max(1, ...scores)
    const byWords = onlyOne(scores.flatMap((score, index) => (score === best ? index : [])))
    const index = byWords ?? onlyOne(candidates.flatMap(({ file }, own) => (file.path === test.file ? own : [])))
    return index === undefined ? undefined : setOf([index])
  }
}

/** The words that only one side has, as `-word` and `+word`. */
function effectOf(before: string, after: string): Set<string> {
  const [old, next] = [new Set(before.match(WORD_OR_NUMBER)), new Set(after.match(WORD_OR_NUMBER))]
  const lost = [...old].flatMap((word) => (next.has(word) ? [] : `-${word}`))
  return new Set([...lost, ...[...next].flatMap((word) => (old.has(word) ? [] : `+${word}`))])
}
