import { isChange, rowsOf } from '../diff/parse.js'
import { stableName } from '../model/id.js'
import { groupBy } from '../model/results.js'
import type { Snapshot } from '../model/snapshots.js'
import { fingerprintOf } from '../text/fingerprint.js'
import { keyOf } from './edits.js'
import { coreOf } from './effects.js'
import { changedPart } from './families.js'
import { labelOf, moveOf } from './numbers.js'
import { largestFirst, sampleOf } from './rarity.js'
import type { Change, Edit, Item, OwnLines, Rule } from './types.js'
import { masked, nearLead } from './words.js'

// An id follows from what a change is. Line numbers, context and the count of its snapshots have no part in it.

export const ID_LENGTH = 6
/** Such as `k3f9a2`. */
export const ID = /^[a-z]\d[0-9a-z]{4}$/

/** A letter and a digit come first, so that nobody takes it for a number or for a word. */
function idFrom(key: unknown): string {
  const hash = fingerprintOf(key)
  const digitsOf = (start: number, end: number, below: number): number =>
    Number.parseInt(hash.slice(start, end), 16) % below
  const [letter, digit, rest] = [10 + digitsOf(0, 4, 26), digitsOf(4, 8, 10), digitsOf(8, 16, 36 ** 4)]
  return `${letter.toString(36)}${digit}${rest.toString(36).padStart(4, '0')}`
}

/** Gives each its id. Where two would get the same, neither does, or a later run could give it to the other. */
export function identified(items: Item[]): Change[] {
  for (const [id, own] of groupBy(items, (item) => idFrom(essenceOf(item))))
    for (const item of own) Object.assign(item, { id: own.length > 1 ? idFrom([id, contentOf(item)]) : id })
  return items as Change[]
}

/** One edit may be in several lists of a review, as when it fails here and is committed there. The first keeps the id. */
export function keepApart(lists: Change[][]): void {
  const earlier = new Set<string>()
  for (const [index, changes] of lists.entries()) {
    for (const change of changes) if (earlier.has(change.id)) change.id = idFrom([change.id, index])
    for (const { id } of changes) earlier.add(id)
  }
}

function essenceOf(item: Item): unknown {
  switch (item.kind) {
    case 'pattern':
      return item.rules.map((rule) => JSON.stringify(essenceOfRule(rule))).sort()
    case 'single':
    case 'exception':
      return ownLinesOf({ places: item.oddPlaces ?? item.places, whole: item.whole })
    case 'warning':
      return item.snapshots.length > 1 ? item.sign : ownLinesOf(item)
    case 'fault':
      return item.tests.length > 1 ? [item.what, masked(item.headline), item.origin?.file] : contentOf(item)
    case 'batch':
      return item.snapshots.length > 1 ? item.what : [item.what, ownLinesOf({ places: [], whole: item.snapshots })]
    case 'picture':
      return item.traits.toSorted()
    case 'missed':
      return [item.kind, item.was, item.now]
    case 'switched-off':
      return item.by
  }
}

/** Where its edits differ, it is what most of them share. */
function essenceOfRule({ kind, hole, edits }: Rule): unknown {
  if (!hole) return keyOf(edits[0] as Edit)
  const commonest = (traitOf: (edit: Edit) => unknown): unknown =>
    traitOf(largestFirst(groupBy(sampleOf(edits), traitOf).values())[0]?.[0] as Edit)
  if (hole === 'step') return [kind, commonest((edit) => moveOf(edit).delta)]
  if (kind === 'number' || kind === 'name') return [kind, commonest(labelOf)]
  const core = [...coreOf(edits)].sort()
  if (core.length > 0) return [kind, core]
  const directionOf = ({ before, after }: Edit): string => `${Boolean(before)} ${Boolean(after)}`
  const partOrLabel = (edit: Edit): string => changedPart(edit)?.join() ?? masked(nearLead(edit.lead))
  return [kind, commonest(kind === 'text' ? partOrLabel : directionOf)]
}

/** What tells apart two changes of one essence. */
function contentOf(item: Item): unknown {
  if (item.kind === 'pattern') return ownLinesOf({ places: item.places, whole: [] })
  if ('whole' in item) return ownLinesOf(item)
  return [item.tests.map(stableName), item.kind === 'fault' && masked(item.headline)]
}

/** The same whether the snapshots were split into places or are shown whole. */
function ownLinesOf({ places, whole }: Omit<OwnLines, 'lines'>): string[] {
  const split = Array.from(groupBy(places, ({ diff }) => diff).values(), (own) => {
    const changed = own.flatMap((place) => place.changed).sort((a, b) => a - b)
    return [nameOf(own[0] as Snapshot), ...changed.map((row) => own[0]?.rows[row])]
  })
  const unsplit = whole.map((snapshot) => {
    const { patch, kind, shortened, accept } = snapshot.diff
    const isHidden = kind === 'binary' || shortened
    return [nameOf(snapshot), ...rowsOf(patch).filter(isChange), ...(isHidden ? [accept?.after] : [])]
  })
  return [...split, ...unsplit].map(fingerprintOf).sort()
}

/** A snapshot that several tests share has one name. */
function nameOf({ test, diff: { path, entry, inline } }: Snapshot): unknown {
  return path && !inline ? [path, entry] : [stableName(test), path]
}
