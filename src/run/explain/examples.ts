import { join } from 'node:path'
import { contentOf } from '../../checkout/paths.js'
import type { Blobs } from '../../model/blobs.js'
import type { Report, TestResult } from '../../model/types.js'
import { isCommitted, oldLinesOf, type Symptom } from '../../review/symptoms.js'
import type { FileChange } from '../../tools/context.js'
import { entryFormatOf } from '../../tools/snapshot-files.js'
import { Owners } from '../update/owners.js'
import { type Sharing, splitChanges } from '../update/split.js'
import type { BranchFile } from './hunks.js'
import { withOldValues } from './inline.js'
import type { HunkSet, Sight, Sighting } from './search.js'
import { type FailureWatcher, type FileWatcher, OldFile } from './sight.js'

/** A symptom whose cause is looked for. */
export interface Example {
  symptom: Symptom
  /** The same for the examples of one common edit. */
  part: unknown
  /** Those that give it. Of a committed snapshot they are a guess, until a trial has shown them. */
  tests: TestResult[]
  /** Absent where only its failure's text has the output. */
  file?: { old: OldFile; next: Buffer; watcher: FileWatcher }
  watcher?: FailureWatcher
  guess?: HunkSet
  sightings: Sighting[]
  /** What the update has shown after each failure, by that failure's text. */
  updates: Map<string, Sight>
}

/** What the examples are made of. `branch` has the committed snapshots' files too. */
export interface ExampleSources {
  report: Report
  blobs: Blobs
  root: string
  branch: ReadonlyMap<string, BranchFile>
}

export async function examplesOf(symptoms: readonly Symptom[], sources: ExampleSources): Promise<Example[]> {
  const { report, blobs, root, branch } = sources
  const oldFiles = new Map<string, OldFile>()
  const fileOf = async (symptom: Symptom): Promise<Example['file']> => {
    const { path = '', accept, inline = false } = symptom.diff ?? {}
    const { before, after } = isCommitted(symptom)
      ? (branch.get(path) ?? {})
      : { before: blobs.get(accept?.before ?? ''), after: blobs.get(accept?.after ?? '') }
    if (!before || !after) return undefined
    const key = `${isCommitted(symptom)} ${path}`
    const old = oldFiles.get(key) ?? new OldFile(path, before, inline)
    oldFiles.set(key, old)
    const watcher = await old.watcherOf(symptom, after)
    return watcher && { old, next: after, watcher }
  }
  const examples: Example[] = []
  for (const symptom of symptoms)
    examples.push({
      symptom,
      part: symptom.edit?.rule ?? symptom,
      tests: [symptom.test],
      file: await fileOf(symptom),
      sightings: [],
      updates: new Map(),
    })

  const committed = examples.filter(({ symptom }) => isCommitted(symptom))
  const changes = await withOldSnapshots(committed, branch)
  const written = changes.map(({ path, after }) => ({ path, before: after, after: contentOf(join(root, path)) }))
  const guessed = committed.length > 0 ? ownersIn(written, { root, owners: new Owners(report.tests) }) : () => []
  for (const example of committed) example.tests = usersOf(example.symptom, report) ?? guessed(example.symptom)
  return examples
}

/** The tests that the runner has seen compare with a symptom's file. */
function usersOf({ diff }: Symptom, { snapshots = [], tests }: Report): TestResult[] | undefined {
  const uses = snapshots.flatMap(({ path, uses }) =>
    uses.filter(({ link, outcome }) => outcome === 'matched' && (link ?? path) === diff?.path),
  )
  const user = tests.find(({ name, suite }) => uses.some((use) => use.name === name && use.suite === suite))
  return user && [user]
}

/** Tells the tests of a symptom's snapshot, among these changes. */
export function ownersIn(changes: readonly FileChange[], sharing: Sharing): (symptom: Symptom) => TestResult[] {
  const proposals = splitChanges(changes, sharing).flatMap((file) => file.proposals)
  return ({ diff }) => {
    const own = proposals.filter(
      ({ path, diff: { entry } }) => path === diff?.path && (diff.inline || entry === diff.entry),
    )
    return own.every(({ owners }) => owners.length > 0) ? [...new Set(own.flatMap(({ owners }) => owners))] : []
  }
}

/** The files of these committed examples, with their snapshots as the base has them. Their tests then fail. */
export async function withOldSnapshots(
  examples: readonly Example[],
  branch: ReadonlyMap<string, BranchFile>,
): Promise<FileChange[]> {
  const files = new Map<string, Buffer | undefined>()
  for (const { symptom, file } of examples) {
    if (!file) continue
    const { path, content } = file.old
    const { diff, edit } = symptom
    const line = (edit && oldLinesOf(edit.place.rows)[edit.rows[0] as number]) ?? 0
    const isOwn = ({ offset, lines }: { offset: number; lines: string }): boolean =>
      offset < line && line <= offset + lines.split('\n').length
    files.set(path, diff?.inline ? await withOldValues(path, content, files.get(path) ?? file.next, isOwn) : content)
    const twin = branch.get(twinOf(path, content) ?? '')
    if (twin) files.set(twin.path, twin.before)
  }
  return Array.from(files, ([path, after]) => ({ path, after }))
}

/** The binary file that its tool really compares with. */
export const twinOf = (path: string, content: Buffer | undefined): string | undefined =>
  entryFormatOf(path, String(content))?.twin?.pathOf(path)
