import { imageTypeOf } from '../../diff/images.js'
import { rowsOf } from '../../diff/parse.js'
import { onlyOne } from '../../model/results.js'
import type { ChangedFile, Diff, Region, TestResult } from '../../model/types.js'
import { snapshotsIn } from '../../review/committed.js'
import { keyOf } from '../../review/edits.js'
import { faultsOf } from '../../review/faults.js'
import { placesOf } from '../../review/places.js'
import { oldLinesOf, type Symptom } from '../../review/symptoms.js'
import type { Edit, Rule } from '../../review/types.js'
import { hasWord } from '../../review/words.js'
import { changedContent } from '../changes/changed-file.js'
import { inlineChangeIn } from '../changes/inline-changes.js'
import type { Sight } from './search.js'

// Whether a trial's output still has a symptom. It is compared with the old snapshot, as the user's own output was.
// The symptom is undone only where the old text is back: that the new one is gone is not enough.

/** An edit, by what it does to the old text. A line goes by its number or, where a tool prints none, by its text. */
interface Footprint {
  edit: Edit
  /** Those that it changes. Where it only adds lines, the two around those. */
  lines: (number | string)[]
  isInsertion: boolean
  /** Its rows that have a word, with their signs. */
  rows: string[]
  /** Its whole snapshot is gone, as an update has it when the test stops before that. */
  isGone?: boolean
}

function footprintOf(edit: Edit): Footprint {
  const { rows } = edit.place
  const numbers = oldLinesOf(rows)
  const removed = edit.rows.filter((row) => rows[row]?.[0] === '-')
  const [first = 0, last = 0] = [edit.rows[0], edit.rows.at(-1)]
  const next = numbers[first] as number
  const around = Number.isNaN(next)
    ? [rows[first - 1] ?? '', rows[last + 1] ?? ''].map((row) => row.slice(1))
    : [next - 1, next]
  return {
    edit,
    lines: removed.length > 0 ? removed.map((row) => numbers[row] || (rows[row] as string).slice(1)) : around,
    isInsertion: removed.length === 0,
    rows: edit.rows.map((row) => (rows[row] as string).replace(/(?<=^.)\s+/, '')).filter(hasWord),
  }
}

const footprintsIn = (test: TestResult, diffs: Diff[]): Footprint[] =>
  diffs.flatMap((diff) => placesOf({ test, diff })).flatMap(({ edits }) => edits.map(footprintOf))

const isOfLines = ({ edit }: Footprint): boolean => edit.kind === 'lines' || edit.kind === 'moved'
const readsSame = ({ edit: a }: Footprint, { edit: b }: Footprint): boolean =>
  a.before === b.before && a.after === b.after
const idOf = ({ lines, edit }: Footprint): string => JSON.stringify([lines, edit.lead, edit.before, edit.after])

function touches(own: Footprint, other: Footprint): boolean {
  const sharesLine = own.lines.some((line) => other.lines.includes(line))
  if (!isOfLines(own) && !isOfLines(other)) return sharesLine && overlapInLine(own.edit, other.edit)
  // A diff may place the same lines elsewhere.
  const isSameSnapshot = own.edit.place.diff.entry === other.edit.place.diff.entry
  if (isSameSnapshot && own.rows.some((row) => other.rows.includes(row))) return true
  return sharesLine && (own.isInsertion ? isOfLines(other) : !other.isInsertion)
}

function overlapInLine(a: Edit, b: Edit): boolean {
  if (a.kind === 'colour' || b.kind === 'colour') return a.kind === b.kind
  const endOf = ({ lead, before }: Edit): number => lead.length + before.length
  return a.lead.length <= endOf(b) && b.lead.length <= endOf(a)
}

/** Tells what a diff's edits say of this one. `all` are those of the user's own output. Undefined if it is not there. */
function editWatcher(
  edit: Edit,
  usual: Rule | undefined,
  all: Footprint[],
): ((edits: Footprint[]) => Sight | undefined) | undefined {
  const shown = footprintOf(edit)
  const own =
    all.find((one) => idOf(one) === idOf(shown)) ??
    all.find((one) => readsSame(one, shown) && touches(one, shown)) ??
    all.find((one) => readsSame(one, shown)) ??
    all.find((one) => touches(one, shown))
  if (!own) return undefined
  const others = new Set(all.map(idOf))
  others.delete(idOf(own))
  const common = new Set(usual?.edits.map(keyOf))
  return (edits) => {
    const near = edits.filter((one) => touches(own, one) && !others.has(idOf(one)))
    if (near.some(({ isGone }) => isGone)) return undefined
    if (near.some((one) => readsSame(one, own))) return 'present'
    return near.every((one) => common.has(keyOf(one.edit))) ? 'undone' : 'other'
  }
}

/** Tells what some content of a symptom's file says of it. */
export type FileWatcher = (content: Buffer) => Promise<Sight | undefined>

/** Compares contents with one old snapshot file, each only once. */
export class OldFile {
  private readonly known = new WeakMap<Buffer, Promise<Footprint[]>>()

  constructor(
    readonly path: string,
    readonly content: Buffer,
    private readonly isInline: boolean,
  ) {}

  /** `next` is what the user's own run gave. Undefined if that does not have the symptom. */
  async watcherOf({ edit, usual, regions }: Symptom, next: Buffer): Promise<FileWatcher | undefined> {
    if (!edit) return this.bytesWatcher(next, regions)
    const watcher = editWatcher(edit, usual, await this.editsTo(next))
    return watcher && (async (content) => (content.includes(0) ? 'other' : watcher(await this.editsTo(content))))
  }

  private editsTo(content: Buffer): Promise<Footprint[]> {
    const edits = this.known.get(content) ?? this.compare(content)
    this.known.set(content, edits)
    return edits
  }

  private async compare(content: Buffer): Promise<Footprint[]> {
    const { path } = this
    const [before, after] = [this.content, content].map((own) => own.toString().replaceAll('\r\n', '\n'))
    const [inline] = this.isInline ? [await inlineChangeIn({ path, before, after })].flat() : []
    const file: ChangedFile = inline?.file ?? {
      path,
      status: 'changed',
      ...changedContent(path, this.content, content),
    }
    return snapshotsIn(file).flatMap(({ test, diff, status }) =>
      footprintsIn(test, [diff]).map((own) => ({ ...own, isGone: status === 'removed' })),
    )
  }

  private async bytesWatcher(next: Buffer, own: Region[] = []): Promise<FileWatcher> {
    const isPng = own.length > 0 && imageTypeOf(this.path, next) === 'png'
    const compare = isPng ? (await import('../../diff/pixels/png.js')).pngComparer() : undefined
    // What is below a region that gains rows moves down.
    const isSame = (a: Region, b: Region): boolean => a.x === b.x && a.width === b.width && a.height === b.height
    const overlap = (a: Region, b: Region): boolean =>
      a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height
    const all = compare?.(this.content, next)?.regions ?? []
    const looks = new Set(all.filter((one) => own.some((region) => overlap(region, one))).map(({ look }) => look))
    return async (content) => {
      if (content.equals(next)) return 'present'
      if (content.equals(this.content)) return 'undone'
      const regions = compare?.(this.content, content)?.regions
      const near = regions?.filter(
        (one) =>
          own.some((region) => isSame(region, one) || overlap(region, one)) &&
          (looks.has(one.look) || !all.some(({ look }) => look === one.look)),
      )
      if (near?.some(({ look }) => looks.has(look))) return 'present'
      return near?.length === 0 ? 'undone' : 'other'
    }
  }
}

/** Tells what a failed test says of a symptom, where no file has its output. */
export type FailureWatcher = (test: TestResult) => Sight | undefined

/** `control` is its test in a trial that undid nothing. Undefined if that does not have the symptom. */
export function failureWatcher({ test, edit, usual }: Symptom, control: TestResult): FailureWatcher | undefined {
  if (control.status !== 'failed' || control.kind !== test.kind) return undefined
  if (!edit) {
    // Undoing a hunk moves the lines below it.
    const unplaced = (own: TestResult): TestResult => ({ ...own, origin: undefined, line: undefined })
    return (again) => {
      if (faultsOf([unplaced(control), unplaced(again)]).length === 1) return 'present'
      return again.kind === 'snapshot' && control.kind !== 'snapshot' ? 'undone' : undefined
    }
  }
  const shown = footprintOf(edit)
  const [found] = (control.diffs ?? []).flatMap((diff) => {
    const all = footprintsIn(control, [diff])
    const watcher = all.some((one) => readsSame(one, shown)) && editWatcher(edit, usual, all)
    return watcher ? { diff, watcher } : []
  })
  return (
    found &&
    ((again) => {
      const diff = again.kind === control.kind ? sameComparisonIn(again, found.diff, control) : undefined
      return diff && found.watcher(footprintsIn(again, [diff]))
    })
  )
}

/** A test may now fail at another comparison, which says nothing of this one. */
function sameComparisonIn({ diffs = [], line }: TestResult, own: Diff, control: TestResult): Diff | undefined {
  if (own.path) return onlyOne(diffs.filter(({ path, entry }) => path === own.path && entry === own.entry))
  if (control.diffs?.length === 1 && line === control.line) return onlyOne(diffs)
  const expectedOf = ({ patch }: Diff): string =>
    rowsOf(patch)
      .flatMap((row) => (row[0] === '-' || row[0] === ' ' ? row.slice(1) : []))
      .join('\n')
  return onlyOne(diffs.filter((diff) => expectedOf(diff) === expectedOf(own)))
}
