import { groupBy } from '../model/results.js'
import { conversionOf, keyOf, whereInLine } from './edits.js'
import { textRules } from './families.js'
import { linesRules } from './lines.js'
import { numberRules } from './numbers.js'
import { largestFirst, mostExceptions, without } from './rarity.js'
import type { DiffPlace, Edit, EditKind, Rule } from './types.js'

const MIN_SPACINGS = 4

/** Puts each edit in one rule, or among one rule's outliers. An edit that is like no other is a rule by itself. */
export function rulesOf(places: readonly DiffPlace[]): Rule[] {
  const byKind = groupBy(editsIn(places), ({ kind }) => kind)
  const of = (kind: EditKind): Edit[] => byKind.get(kind) ?? []
  const rules = [
    textRules(of('text')),
    linesRules(of('lines')),
    numberRules(of('number')),
    nameRules(of('name')),
    spaceRules(of('space')),
    Array.from(groupBy(of('colour'), keyOf).values(), (edits): Rule => ({ kind: 'colour', edits })),
    [{ kind: 'moved', edits: of('moved') } satisfies Rule],
  ]
  return rules.flat().filter(({ edits }) => edits.length > 0)
}

function* editsIn(places: readonly DiffPlace[]): Generator<Edit> {
  for (const { edits } of places) for (const edit of edits) yield edit
}

/** Lines that are aligned with each other gain or lose any number of spaces. */
function spaceRules(edits: Edit[]): Rule[] {
  return [...groupBy(edits, (edit) => conversionOf(edit) ?? whereInLine(edit)).values()].flatMap((own): Rule[] => {
    const variants = largestFirst(groupBy(own, keyOf).values())
    const areVaried = variants.length >= MIN_SPACINGS && 2 * (variants[0]?.length ?? 0) < 1.5 * own.length
    return areVaried
      ? [{ kind: 'space', edits: own, hole: 'free' }]
      : variants.map((same) => ({ kind: 'space', edits: same }))
  })
}

/** In a renumbering each old name has one new name within a file. An exception to that is a change of meaning. */
function nameRules(edits: Edit[]): Rule[] {
  return numberRules(edits).map((rule) => {
    const inconsistent = [...groupBy(rule.edits, ({ place }) => place.diff).values()].flatMap((own) =>
      [...groupBy(own, ({ before }) => before).values()].flatMap(loneTarget),
    )
    // Where names are scoped more narrowly than files, it is no exception.
    if (inconsistent.length === 0 || inconsistent.length > mostExceptions(rule.edits.length) / 4 + 0.75) return rule
    return { ...rule, edits: without(rule.edits, inconsistent), outliers: [...(rule.outliers ?? []), ...inconsistent] }
  })
}

function loneTarget(ofOneName: Edit[]): Edit[] {
  const [usual = [], other = [], ...rest] = largestFirst(groupBy(ofOneName, ({ after }) => after).values())
  return usual.length > 1 && other.length === 1 && rest.length === 0 ? other : []
}
