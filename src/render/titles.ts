import { rowsOf } from '../diff/parse.js'
import { areUnsteady } from '../model/outcomes.js'
import { reportTitle } from '../model/part.js'
import { groupBy } from '../model/results.js'
import type { Changes, Shard } from '../model/types.js'
import type { ChangesReading } from '../review/changes.js'
import { keyOf } from '../review/edits.js'
import { largestFirst } from '../review/rarity.js'
import type { Review } from '../review/review.js'
import type { Batch, Cause, Edit, Item, Pattern, Reading, Single } from '../review/types.js'
import { wordsIn } from '../review/words.js'
import { firstLine } from '../text/clip.js'
import { count, number, placeOf } from '../text/words.js'
import { capitalised, joined, nameOf, type Phrase, phrase, quote, shortPath } from './markup.js'
import { editTitle, ruleTitle } from './rule-titles/rule.js'

// The words for the rows of a review, which every renderer shares.

/** What a reading counts. */
export type Noun = 'test' | 'snapshot'

const MAX_PARTS = 2
const MAX_HEADLINE = 200
const MAX_READ = 500
const MAX_NEW_WORDS = 2

export const BATCHES: Record<Batch['what'], string> = {
  added: 'added',
  removed: 'deleted',
  renamed: 'renamed',
  binary: 'binary content differs',
  unread: 'too large to compare',
}

/** The review under a name that says which leg and shard it is of. */
export function withTitle(review: Review, shard: Shard | undefined): Review {
  return { ...review, report: { ...review.report, name: reportTitle(review.report, shard) } }
}

/** What happened, in plain words. What only one test has starts with its name. */
export function titleOfItem(item: Item): Phrase {
  const isUnsteady = 'places' in item && areUnsteady(item.places)
  const warned = (title: Phrase): Phrase => (isUnsteady ? phrase`output differs on every run: ${title}` : title)
  if (item.kind === 'pattern') return capitalised(warned(patternTitle(item)))
  const what =
    item.kind === 'batch' ? [BATCHES[item.what]] : item.kind === 'cause' ? causeTitle(item) : warned(singleTitle(item))
  return item.tests.length === 1 ? phrase`${nameOf(item.tests[0] as Single['tests'][0])}: ${what}` : capitalised(what)
}

/** "297 tests: `i32` → `int`". */
export function countedTitle(item: Item, noun: Noun): Phrase {
  const isNamed = item.kind !== 'pattern' && item.tests.length === 1
  return isNamed ? titleOfItem(item) : phrase`${count(item.tests.length, noun)}: ${titleOfItem(item)}`
}

function firstParts(parts: Phrase[], total: number): Phrase {
  const more = total > MAX_PARTS ? `, and ${count(total - MAX_PARTS, 'more edit')}` : ''
  return phrase`${joined(parts, total > MAX_PARTS ? ', ' : ', and ')}${more}`
}

/** A title reads every edit, and is asked for by the table and by the list below it. */
const patternTitles = new WeakMap<Pattern, Phrase>()

function patternTitle(pattern: Pattern): Phrase {
  const { rules } = pattern
  const title = patternTitles.get(pattern) ?? firstParts(rules.slice(0, MAX_PARTS).map(ruleTitle), rules.length)
  patternTitles.set(pattern, title)
  return title
}

export function causeTitle({ what, headline, origin }: Cause): Phrase {
  if (what === 'missing tool') return phrase`${quote(headline)} is not installed, or not on the PATH`
  if (!headline) return ['failed, and did not say why']
  const where =
    origin && what === 'crash' ? phrase` at ${quote(placeOf({ ...origin, file: shortPath(origin.file) }), 120)}` : ''
  return phrase`${what === 'crash' ? 'crash: ' : ''}${quote(headline, MAX_HEADLINE)}${where}`
}

/** One edit or two are told. More are told by their size, and by the words that they bring most of. */
function singleTitle({ edits, places, whole, lines }: Single): Phrase {
  const distinct = [...groupBy(edits, keyOf).values()].map(([edit]) => edit as Edit)
  const visible = distinct.filter(({ kind }) => kind !== 'space')
  const telling = visible.length > 0 ? visible : distinct
  if (telling.length > 0 && telling.length <= MAX_PARTS && whole.length === 0)
    return firstParts(telling.map(editTitle), telling.length)
  if (lines === 0) return quote(firstLine(whole[0]?.patch ?? ''), 120)
  const rows = [
    ...places.flatMap(({ rows, changed }) => changed.map((row) => rows[row] as string)),
    ...whole.flatMap(({ patch }) => rowsOf(patch)),
  ]
  const [removed = [], added = []] = ['-', '+'].map((sign) => rows.filter((row) => row[0] === sign))
  const bound = whole.some(({ shortened }) => shortened) ? 'at least ' : ''
  return phrase`${bound}${count(removed.length, 'line')} removed and ${number(added.length)} added${wordsNote(removed, added)}`
}

/** ", gaining `a` and `b`" or, if the rows gain no word, what they lose. */
function wordsNote(removed: string[], added: string[]): Phrase {
  const [old, next] = [wordsInRows(removed), wordsInRows(added)]
  const gained = commonestOnlyIn(next, old)
  const [verb, words] = gained.length > 0 ? ['gaining', gained] : ['losing', commonestOnlyIn(old, next)]
  const quotes = words.map((word) => quote(word))
  return words.length > 0 ? phrase`, ${verb} ${joined(quotes, ' and ')}` : []
}

const wordsInRows = (rows: string[]): string[] => rows.slice(0, MAX_READ).flatMap((row) => wordsIn(row.slice(1, 500)))

function commonestOnlyIn(words: string[], others: string[]): string[] {
  const known = new Set(others)
  const own = words.filter((word) => word.length > 2 && !known.has(word))
  const commonest = largestFirst(groupBy(own, (word) => word).values()).slice(0, MAX_NEW_WORDS)
  return commonest.map(([word = '']) => word)
}

/** "This pull request changes 300 snapshots, in 12 files." */
export function changesSentence(
  { since, saved }: Changes,
  { snapshots, files, metadataOnly }: ChangesReading,
  requestName = 'pull request',
): Phrase {
  const workTree = (base: string): Phrase => phrase`Since ${quote(base)}, this work tree changes`
  const subject = saved ? ['--save wrote'] : since === undefined ? [`This ${requestName} changes`] : workTree(since)
  const metadata = `${number(metadataOnly.length)} ${files > 0 ? 'more ' : ''}only in metadata`
  if (files === 0) return phrase`${subject} ${metadataOnly.length > 0 ? `snapshots: ${metadata}` : 'no snapshots'}.`
  const where = snapshots.length === files ? '' : ` in ${count(files, 'file')}`
  return phrase`${subject} ${count(snapshots.length, 'snapshot')}${where}${metadataOnly.length > 0 ? `; ${metadata}` : ''}.`
}

/** What the review did not do, for the size of the change. Empty if it did all. */
export function limitsNote({ unsorted, isPartlySearched }: Reading): string {
  const notes = [
    unsorted > 0 &&
      `${count(unsorted, 'changed line')} were left out of the grouping, being too many. Their files are listed one by one.`,
    isPartlySearched && 'The snapshots are too large to search them all for places that were missed.',
  ]
  return notes.filter(Boolean).join(' ')
}
