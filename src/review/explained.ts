import { groupBy } from '../model/results.js'
import type { Explanation, ExplanationKind, Hunk } from '../model/types.js'
import { flagOf, sizeOf } from './items.js'
import { MAX_ODD } from './rarity.js'
import { keyOfSymptom, partOf, subjectOf, symptomsOf } from './symptoms.js'
import type { Explained, Item, Reading } from './types.js'

/** Where the examples of a change have different answers, the first of these counts. */
const KINDS: ExplanationKind[] = ['cause', 'unsteady', 'no-edit', 'tangled', 'unfinished', 'unknown', 'unseen']

export const idOfHunk = ({ file, line, status }: Hunk): string => `${file}:${line} ${status}`

/** Gives each change what is known of its cause, and ranks the odd ones by that. */
export function explainAll(readings: readonly Reading[], explanations: readonly Explanation[]): void {
  const explainedOf = explainer(explanations)
  const items = readings.flatMap((reading) => reading.items)
  for (const item of items) item.explained = explainedOf(item)
  const ofCommon = new Set(items.filter(isCommon).flatMap(hunkIdsOf))
  if (ofCommon.size === 0) return
  for (const item of items.filter(isOdd)) {
    const isShared = hunkIdsOf(item).every((id) => ofCommon.has(id))
    // A part that has no cause yet may have one of its own.
    const isKnown = item.explained?.kind === 'cause' && !(isShared && item.explained.isPartial)
    if (item.explained && isKnown) item.explained.standing = isShared ? 'shared' : 'own'
  }
  for (const reading of readings) reading.items = ranked(reading.items)
}

/** Tells what these explanations say of a change. Undefined if they are of none of its edits. */
export function explainer(explanations: readonly Explanation[]): (item: Item) => Explained | undefined {
  const pairs = explanations.flatMap((explanation) => explanation.symptoms.map((own) => ({ ...own, explanation })))
  const subjects = new Set(pairs.map(({ subject }) => subject))
  const byKey = groupBy(pairs, ({ key }) => key)
  return (item) => {
    const answers = symptomsOf(item, (symptom) => subjects.has(subjectOf(symptom))).flatMap((symptom) =>
      (byKey.get(keyOfSymptom(symptom)) ?? []).map(({ explanation }) => ({
        ...explanation,
        symptom,
        part: partOf(symptom),
      })),
    )
    const kind = KINDS.find((own) => answers.some((answer) => answer.kind === own))
    if (!kind) return undefined
    const told = answers.filter((answer) => answer.kind === kind)
    const causes = new Map(
      told.flatMap(({ hunks }) => (hunks?.length ? [[hunks.map(idOfHunk).join(), hunks] as const] : [])),
    )
    const parts = new Set(told.map(({ part }) => part))
    return {
      kind,
      causes: [...causes.values()],
      examples: new Set(told.map(({ symptom: { test, diff } }) => diff ?? test)).size,
      files: [...new Set(told.flatMap(({ files = [] }) => files))],
      isPartial: answers.some(({ part }) => !parts.has(part)) || undefined,
    }
  }
}

const hunkIdsOf = ({ explained }: Item): string[] => explained?.causes.flat().map(idOfHunk) ?? []

const isCommon = (item: Item): boolean =>
  (item.kind === 'pattern' || item.kind === 'picture') && !flagOf(item) && sizeOf(item) > 1

const isOdd = (item: Item): boolean => item.kind === 'single' || (flagOf(item) ?? 'warning') !== 'warning'

/** Warnings stay at the top, and flags above the rest. */
function ranked<Own extends Item>(items: Own[]): Own[] {
  const standsOut = (item: Item): boolean => !flagOf(item) && item.explained?.standing === 'own'
  // Where many have a cause of their own, they must not push the common changes out of the table.
  const areFew = items.filter(standsOut).length <= MAX_ODD
  const rankOf = (item: Item): number => {
    const standing = item.explained?.standing
    if (flagOf(item) === 'warning') return 0
    if (flagOf(item)) return standing === 'own' ? 1 : standing === 'shared' ? 3 : 2
    if (areFew && standsOut(item)) return 4
    return standing === 'shared' ? 6 : 5
  }
  return items.toSorted((a, b) => rankOf(a) - rankOf(b))
}
