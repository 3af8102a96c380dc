import { groupBy } from '../model/results.js'
import type { EditKind, LineEdit } from './edits.js'
import { type EditGroup, intoFamilies, testsOf } from './families.js'
import { byMovement } from './numbers.js'

const MAX_PAYLOAD = 40

/** Puts each edit in one group: with those that are the same, of one family, or numbers that moved alike. */
export function groupEdits(edits: LineEdit[]): EditGroup[] {
  const keyOf = ({ key, sheet }: LineEdit): string => (sheet.circumstances ? `${key}\0${sheet.circumstances}` : key)
  const exact = [
    ...groupBy(
      edits.filter(({ anchor }) => !anchor),
      keyOf,
    ).values(),
  ].map((same) => ({ edits: same }))
  const groups = intoFamilies(exact).flatMap((group): EditGroup[] => {
    const { kind } = group.edits[0] as LineEdit
    if (kind !== 'number' && kind !== 'renumbered') return [group]
    const { regular, irregular } = kind === 'number' ? { regular: group.edits, irregular: [] } : consistent(group.edits)
    return [...byMovement(regular), ...irregular.map((edit) => [edit])].map((same) => ({
      edits: same,
      pattern: group.pattern,
    }))
  })
  // A brace or a blank line goes wherever the line beside it goes.
  const anchored = edits.filter(({ anchor }) => anchor)
  const anchors = new Set(anchored.map(({ anchor }) => anchor))
  const homes = new Map<LineEdit | undefined, number>()
  if (anchors.size > 0)
    for (const [index, group] of groups.entries())
      for (const edit of group.edits) if (anchors.has(edit)) homes.set(edit, index)
  const followers = groupBy(anchored, (edit) => `${homes.get(edit.anchor)}\0${edit.key}`)
  return withWholePayloads([...groups, ...Array.from(followers.values(), (same) => ({ edits: same }))])
}

/**
 * A rewritten block often has a frame that every test shares, around lines that vary. Taken line by line those
 * would be scraps, so they are grouped only with the same lines in the same combination.
 */
function withWholePayloads(groups: EditGroup[]): EditGroup[] {
  const blocksWith = (kind: EditKind): Set<number> =>
    new Set(groups.flatMap(({ edits }) => (edits[0]?.kind === kind ? edits.map(({ block }) => block) : [])))
  const [removing, inserting] = [blocksWith('removed'), blocksWith('inserted')]
  const members = groups.flatMap((group) => {
    const inside =
      removing.size > 0 ? group.edits.filter(({ block }) => removing.has(block) && inserting.has(block)) : []
    const size = inside.length > 0 ? testsOf(group.edits).size : 0
    return inside.map((edit) => ({ edit, size }))
  })
  const payloads = [...groupBy(members, ({ edit }) => edit.block).values()].flatMap((block) => {
    const frame = block.reduce((most, { size }) => Math.max(most, size), 0)
    const payload = block.filter(({ size }) => 2 * size < frame)
    return payload.length > 1 && payload.length <= MAX_PAYLOAD ? [payload] : []
  })
  const taken = new Set(payloads.flat().map(({ edit }) => edit))
  if (taken.size === 0) return groups
  const regrouped = [
    ...groupBy(payloads, (payload) => payload.map(({ edit }) => edit.key).join('\n')).values(),
  ].flatMap((same) =>
    (same[0] ?? []).map((_, index) => ({ edits: same.flatMap((payload) => payload[index]?.edit ?? []) })),
  )
  return [...without(groups, taken), ...regrouped]
}

export function without(groups: EditGroup[], edits: Set<LineEdit>): EditGroup[] {
  if (edits.size === 0) return groups
  return groups.flatMap((group) => {
    const left = group.edits.filter((edit) => !edits.has(edit))
    if (left.length === group.edits.length) return group
    return left.length > 0
      ? { ...group, edits: left, variants: group.variants?.filter((edit) => !edits.has(edit)) }
      : []
  })
}

/** In a renaming each old name has one new name within a file. The exception to that is a change of meaning. */
function consistent(edits: LineEdit[]): { regular: LineEdit[]; irregular: LineEdit[] } {
  const irregular = [...groupBy(edits, ({ sheet }) => sheet).values()].flatMap((own) =>
    [...groupBy(own, ({ before }) => before).values()].flatMap((same) => {
      const targets = [...groupBy(same, ({ after }) => after).values()]
      const isUsual = targets.some(({ length }) => length > 1)
      return targets.length === 2 && isUsual ? targets.filter(({ length }) => length === 1).flat() : []
    }),
  )
  // Where names are scoped more narrowly than files, it is no exception.
  const odd = new Set(irregular.length <= Math.max(1, edits.length / 50) ? irregular : [])
  return { regular: edits.filter((edit) => !odd.has(edit)), irregular: [...odd] }
}
