import { createHash } from 'node:crypto'
import { changedLineCount, isChange } from '../diff/parse.js'
import { groupBy } from '../model/results.js'
import type { Snapshot } from '../model/snapshots.js'
import type { ChangedFile, Diff } from '../model/types.js'
import { MASK } from '../text/secrets.js'
import type { Ballot } from './ballot.js'
import { flagOf } from './items.js'
import { placesOf } from './places.js'
import type { Change, DiffPlace, Edit, Reading } from './types.js'

// An approval is of content, and not of a change's id: each edit in each place has a digest. So it outlasts a rebase and
// another grouping, and covers nothing that is new. Where that would be too many digests, one stands for several.

/** 96 bits, since the author of a snapshot could search for another text with an approved digest. */
export const DIGEST_LENGTH = 16

/** Comments store these, so a value's digest must never change. It has no dash, of which two would end a hidden mark. */
export const digestOfValue = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('base64url').slice(0, DIGEST_LENGTH).replaceAll('-', '_')

const together = (digests: string[]): string => digestOfValue([...new Set(digests)].sort())

/** What a change does in one snapshot, or in one test that it switches off. */
export interface Portion {
  name: string
  digests: string[]
}

/** A change of the branch, with what has become of it. */
export interface Standing {
  change: Change
  /** What nobody has approved. */
  open: Portion[]
  /** Who has approved the rest. */
  by: string[]
}

/** Under `flagged`, a change that was too large to look for flags in waits too. */
export function needingApproval({ items, unsorted }: Reading, mode: 'flagged' | 'all'): Change[] {
  const isUnsearched = (change: Change): boolean =>
    change.snapshots.some(({ diff }) => diff.shortened) ||
    (unsorted > 0 && 'whole' in change && change.whole.length > 0)
  return items.filter((change) => mode === 'all' || flagOf(change) || isUnsearched(change))
}

/** `approved` has the person for each digest. */
export function standingsOf(
  changes: readonly Change[],
  files: readonly ChangedFile[],
  approved: ReadonlyMap<string, string>,
): Standing[] {
  const content = new ContentDigests(files)
  const standings = changes.map((change): Standing => {
    const by = new Set<string>()
    const isOpen = (digest: string): boolean => {
      const person = approved.get(digest)
      if (person) by.add(person)
      return !person
    }
    const open = content
      .of(change)
      .map(({ name, digests }) => ({ name, digests: digests.filter(isOpen) }))
      .filter(({ digests }) => digests.length > 0 && isOpen(together(digests)))
    const isStillOpen = open.length > 0 && isOpen(together(digestsIn(open)))
    return { change, open: isStillOpen ? open : [], by: [...by] }
  })
  const ofAll = approved.get(together(standings.flatMap(({ open }) => digestsIn(open))))
  if (!ofAll) return standings
  return standings.map((own) =>
    own.open.length > 0 ? { ...own, open: [], by: [...new Set([...own.by, ofAll])] } : own,
  )
}

const digestsIn = (portions: Portion[]): string[] => portions.flatMap(({ digests }) => digests)

/** One way to approve what is open. `sizeOf` counts its digests without making them. */
interface Grain {
  sizeOf(open: Portion[]): number
  digestsOf(open: Portion[]): string[]
}

/** From the finest to the coarsest: for each edit, for each snapshot, for the change. */
const GRAINS: Grain[] = [
  { sizeOf: (open) => open.reduce((sum, { digests }) => sum + digests.length, 0), digestsOf: digestsIn },
  { sizeOf: (open) => open.length, digestsOf: (open) => open.map(({ digests }) => together(digests)) },
  { sizeOf: () => 1, digestsOf: (open) => [together(digestsIn(open))] },
]

/** The digests that approve each box of a ballot, as fine as `most` of them allow. */
export function digestsFor({ boxed, rest }: Ballot<Standing>, most: number): { boxed: string[][]; rest: string[] } {
  const fits = ({ sizeOf }: Grain): boolean =>
    [...boxed, ...rest].reduce((sum, { open }) => sum + sizeOf(open), 0) <= most
  const grain = GRAINS.find(fits)?.digestsOf
  if (grain) return { boxed: boxed.map(({ open }) => grain(open)), rest: rest.flatMap(({ open }) => grain(open)) }
  const whole = (standings: Standing[]): string[] => [together(standings.flatMap(({ open }) => digestsIn(open)))]
  return { boxed: boxed.map((own) => whole([own])), rest: whole(rest) }
}

/** The digests of a branch's changes. */
class ContentDigests {
  private readonly blobs: Map<string | undefined, string | undefined>
  private readonly byDiff = new Map<Diff, Map<number | undefined, string[]>>()

  constructor(files: readonly ChangedFile[]) {
    this.blobs = new Map(files.map(({ path, blob }) => [path, blob]))
  }

  of(change: Change): Portion[] {
    const portion = (name: string, value: unknown): Portion => ({ name, digests: [digestOfValue(value)] })
    const whole = (snapshot: Snapshot): Portion => ({
      name: snapshot.test.name,
      digests: [...this.in(snapshot).values()].flat(),
    })
    switch (change.kind) {
      case 'switched-off':
        return change.tests.map(({ name, suite, switchedOff }) =>
          portion(name, [name, suite, change.by, switchedOff?.text]),
        )
      case 'missed':
        return change.places.map(({ file, name, text }) =>
          portion(name ?? file, [file, name, text, change.was, change.total]),
        )
      case 'pattern': {
        const rules = new Set<Edit['rule']>(change.rules)
        return this.at(change.places, ({ rule }) => rules.has(rule))
      }
      case 'batch':
        return change.snapshots.map((own) =>
          change.what === 'renamed' ? portion(own.test.name, nameOf(own)) : whole(own),
        )
      case 'picture':
        // An image may have several changes, and each is approved by itself.
        return change.snapshots.map((own) => portion(own.test.name, [whole(own).digests, change.traits.toSorted()]))
      case 'fault':
        return []
      default:
        return [...this.at(change.places, () => true), ...change.whole.map(whole)]
    }
  }

  private at(places: readonly DiffPlace[], isOwn: (edit: Edit) => boolean): Portion[] {
    return Array.from(groupBy(places, ({ diff }) => diff).values(), (own) => {
      const all = this.in(own[0] as DiffPlace)
      const digests = own.flatMap(({ changed, edits }) =>
        (all.get(changed[0]) ?? []).filter((_, index) => isOwn(edits[index] as Edit)),
      )
      return { name: (own[0] as DiffPlace).test.name, digests }
    })
  }

  /** One for each edit, by the first row of its place. Where the diff does not show all, the file's content stands in. */
  private in(snapshot: Snapshot): Map<number | undefined, string[]> {
    const { diff } = snapshot
    const known = this.byDiff.get(diff)
    if (known) return known
    const [name, blob] = [nameOf(snapshot), this.blobs.get(diff.path)]
    const digests = new Map<number | undefined, string[]>()
    const isShown = !diff.kind && !diff.shortened && changedLineCount(diff.patch) > 0
    if (!isShown) digests.set(undefined, [digestOfValue([name, blob])])
    const seen = new Map<string, number>()
    for (const place of isShown ? placesOf(snapshot) : []) {
      const text = linesOf(place)
      const nth = (seen.get(text) ?? 0) + 1
      seen.set(text, nth)
      const ofPlace = digestOfValue([name, text, nth, text.includes(MASK) && blob])
      digests.set(
        place.changed[0],
        place.edits.map((_, index) => digestOfValue([ofPlace, index])),
      )
    }
    this.byDiff.set(diff, digests)
    return digests
  }
}

/** The message says whether it was added, removed or renamed. */
const nameOf = ({ test, diff }: Snapshot): unknown => [diff.path, diff.entry, test.message]

/** Its changed rows and the rows that touch them, which say where it is without a line number. */
function linesOf({ rows, changed }: DiffPlace): string {
  const context = (row: number): string[] =>
    isChange(rows[row]) || rows[row]?.startsWith('@@') ? [] : [rows[row] ?? '']
  return changed
    .flatMap((row) => [...context(row - 1), rows[row], ...context(row + 1)])
    .filter(Boolean)
    .join('\n')
}
