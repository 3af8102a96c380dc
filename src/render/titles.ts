import { rowsOf } from '../diff/parse.js'
import { areUnsteady } from '../model/outcomes.js'
import { reportTitle } from '../model/part.js'
import { groupBy } from '../model/results.js'
import type { Changes, Shard } from '../model/types.js'
import type { CommittedReading } from '../review/committed.js'
import { keyOf } from '../review/edits.js'
import { flagOf, nounOf, sizeOf } from '../review/items.js'
import { placesOf } from '../review/places.js'
import { MAX_ODD } from '../review/rarity.js'
import type { Review } from '../review/review.js'
import type { Batch, Edit, Fault, Item, Pattern, Picture, Reading, Single, Warning } from '../review/types.js'
import { firstLine } from '../text/clip.js'
import { count, number, placeOf } from '../text/words.js'
import { exceptionSentence } from './exceptions.js'
import { capitalised, joined, labelsOf, type Named, nameOf, type Phrase, phrase, quote, shortPath } from './markup.js'
import { oddPictureSentence, pictureTitle } from './pictures.js'
import { editTitle, ruleTitle } from './rule-titles/rule.js'
import { switchedOffTitle, warningTitle } from './warnings.js'

// The words for the rows of a review, which every renderer shares.

const MAX_PARTS = 2
const MAX_TOLD_LINES = 200
const MAX_HEADLINE = 200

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

/** What happened, in plain words. What only one snapshot has starts with its name. */
export function titleOfItem(item: Item): Phrase {
  if (item.kind === 'exception' || item.kind === 'missed') return exceptionSentence(item)
  if (item.kind === 'switched-off') return switchedOffTitle(item)
  if (item.kind === 'picture' && item.oddity) return oddPictureSentence(item, item.oddity)
  const what = whatHappened(item)
  if (isCounted(item)) return item.kind === 'warning' ? what : capitalised(what)
  // Among a few failures, it may be several snapshots of one test.
  return phrase`${nameOf((sizeOf(item) > 1 ? item.tests[0] : labelsOf(item)[0]) as Named)}: ${what}`
}

function whatHappened(item: Pattern | Single | Picture | Fault | Batch | Warning): Phrase {
  if (item.kind === 'picture') return pictureTitle(item)
  if (item.kind === 'batch') return [BATCHES[item.what]]
  if (item.kind === 'fault') return faultTitle(item)
  if (item.kind === 'warning') return warningTitle(item)
  const title = item.kind === 'pattern' ? patternTitle(item) : singleTitle(item)
  return areUnsteady(item.places) ? phrase`output differs on every run: ${title}` : title
}

/** Whether its title leaves it to a count to say what has it. */
function isCounted(item: Item): boolean {
  if (item.kind === 'picture') return !item.oddity && sizeOf(item) > 1
  return item.kind === 'pattern' || (['fault', 'batch', 'warning'].includes(item.kind) && sizeOf(item) > 1)
}

/** "297 snapshots". */
export const countOf = (item: Item): string => count(sizeOf(item), nounOf(item))

/** "297 snapshots: `i32` → `int`". */
export function countedTitle(item: Item): Phrase {
  return isCounted(item) ? phrase`${countOf(item)}: ${titleOfItem(item)}` : titleOfItem(item)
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

export function faultTitle({ what, headline, origin }: Fault): Phrase {
  if (what === 'missing tool') return phrase`${quote(headline)} is not installed, or not on the PATH`
  if (!headline) return ['failed, and did not say why']
  const where =
    origin && what === 'crash' ? phrase` at ${quote(placeOf({ ...origin, file: shortPath(origin.file) }), 120)}` : ''
  return phrase`${what === 'crash' ? 'crash: ' : ''}${quote(headline, MAX_HEADLINE)}${where}`
}

/** One edit or two are told. More have no title that an author would write, and are told by their size. */
function singleTitle({ edits, places, whole, lines }: Single): Phrase {
  // Among a few failures, no diff has been split.
  const canSplit = lines <= MAX_TOLD_LINES && whole.every(({ diff }) => !diff.kind && !diff.shortened)
  const own = canSplit ? edits.concat(whole.flatMap(placesOf).flatMap((place) => place.edits)) : edits
  const distinct = [...groupBy(own, keyOf).values()].map(([edit]) => edit as Edit)
  const visible = distinct.filter(({ kind }) => kind !== 'space')
  const telling = visible.length > 0 ? visible : distinct
  if (telling.length > 0 && telling.length <= MAX_PARTS && (canSplit || whole.length === 0))
    return firstParts(telling.map(editTitle), telling.length)
  if (lines === 0) return quote(firstLine(whole[0]?.diff.patch ?? ''), 120)
  const rows = [
    ...places.flatMap(({ rows, changed }) => changed.map((row) => rows[row] as string)),
    ...whole.flatMap(({ diff }) => rowsOf(diff.patch)),
  ]
  const [removed = 0, added = 0] = ['-', '+'].map((sign) => rows.filter((row) => row[0] === sign).length)
  const bound = whole.some(({ diff }) => diff.shortened) ? 'at least ' : ''
  if (removed === added) return [`${bound}${count(added, 'line')} changed`]
  if (removed === 0 || added === 0) return [`${bound}${count(lines, 'line')} ${added ? 'added' : 'removed'}`]
  return [`${bound}${count(removed, 'line')} removed and ${number(added)} added`]
}

/** "This pull request changes 300 snapshots, in 12 files." */
export function changesSentence(
  { since, saved }: Changes,
  { snapshots, files, metadataOnly }: CommittedReading,
  requestName = 'pull request',
): Phrase {
  const workTree = (base: string): Phrase => phrase`Since ${quote(base)}, this work tree changes`
  const subject = saved ? ['--save wrote'] : since === undefined ? [`This ${requestName} changes`] : workTree(since)
  const metadata = `${number(metadataOnly.length)} ${files > 0 ? 'more ' : ''}only in metadata`
  if (files === 0) return phrase`${subject} ${metadataOnly.length > 0 ? `snapshots: ${metadata}` : 'no snapshots'}.`
  const where = snapshots.length === files ? '' : ` in ${count(files, 'file')}`
  return phrase`${subject} ${count(snapshots.length, 'snapshot')}${where}${metadataOnly.length > 0 ? `; ${metadata}` : ''}.`
}

/** What the review could not do, for the size or the spread of the change. Empty if it did all. */
export function limitsNote({ items, isFew, unsorted, isPartlySearched }: Reading): string {
  const isOwn = (item: Item): boolean =>
    item.kind === 'picture' ? sizeOf(item) === 1 : item.kind === 'single' && item.places.length > 0
  const own = items.filter((item) => isOwn(item) && !flagOf(item))
  const crowd = !isFew && own.length > MAX_ODD && count(own.length, nounOf(own[0] as Item))
  const hasPattern = items.some((item) => item.kind === 'pattern' || (item.kind === 'picture' && !isOwn(item)))
  const notes = [
    crowd && hasPattern && `${crowd} have changes of their own. So many are not odd, and they have no flag.`,
    crowd && !hasPattern && `${crowd} have no change in common, so none stands out.`,
    unsorted > 0 &&
      `${count(unsorted, 'changed line')} were left out of the grouping, being too many. Their files are listed one by one.`,
    isPartlySearched && 'The snapshots are too large to search them all for places that were missed.',
  ]
  return notes.filter(Boolean).join(' ')
}
