import type { Blobs } from '../../model/blobs.js'
import { fullName } from '../../model/id.js'
import { once } from '../../model/once.js'
import { failedAmong, groupBy } from '../../model/results.js'
import type { Report, TestResult } from '../../model/types.js'
import { isCommitted, oldLineOf, type SampledSymptom, type Symptom } from '../../review/symptoms.js'
import type { FileChange } from '../../tools/context.js'
import { twinOf } from '../../tools/snapshot-files.js'
import { Owners } from '../update/owners.js'
import { type Sharing, splitChanges } from '../update/split.js'
import type { Branch } from './branch.js'
import { withOldValues } from './inline.js'
import { guesser } from './likely.js'
import type { HunkSet, Sight, Sighting } from './search.js'
import { type FailureWatcher, type FileWatcher, OldFile } from './sight.js'

/** A symptom whose cause is looked for. */
export interface Example extends SampledSymptom {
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

/** What the examples are made of. */
export interface ExampleSources {
  report: Report
  blobs: Blobs
  root: string
  branch: Branch
}

export async function examplesOf(samples: readonly SampledSymptom[], sources: ExampleSources): Promise<Example[]> {
  const { report, blobs, root, branch } = sources
  const oldFiles = new Map<string, OldFile>()
  const fileOf = async (symptom: Symptom): Promise<Example['file']> => {
    const { path = '', accept, inline = false } = symptom.diff ?? {}
    const { before, after } = isCommitted(symptom)
      ? (branch.files.get(path) ?? {})
      : { before: blobs.get(accept?.before ?? ''), after: blobs.get(accept?.after ?? '') }
    if (!before || !after) return undefined
    const key = `${isCommitted(symptom)} ${path}`
    const old = oldFiles.get(key) ?? new OldFile(path, before, inline)
    oldFiles.set(key, old)
    const watcher = await old.watcherOf(symptom, after)
    return watcher && { old, next: after, watcher }
  }
  const guessOf = guesser(branch.candidates)
  const examples: Example[] = []
  for (const sample of samples) {
    const { symptom } = sample
    // A file that an update has written for no known test may be of any that failed.
    const tests = report.unowned?.includes(symptom.test) ? failedAmong(report.tests) : [symptom.test]
    examples.push({
      ...sample,
      tests,
      file: await fileOf(symptom),
      guess: guessOf(symptom),
      sightings: [],
      updates: new Map(),
    })
  }

  const committed = examples.filter(({ symptom }) => isCommitted(symptom))
  if (committed.length === 0) return examples
  const changes = await withOldSnapshots(committed, branch)
  const written = changes.map(({ path, after }) => ({ path, before: after, after: branch.files.get(path)?.after }))
  const users = usersIn(report)
  const guesses = once(() => ownersIn(written, { root, owners: new Owners(report.tests) }))
  for (const example of committed) example.tests = users.get(example.symptom.diff?.path) ?? guesses()(example.symptom)
  return examples
}

/** A test that the runner has seen compare with each snapshot file. */
function usersIn({ snapshots = [], tests }: Report): Map<string | undefined, TestResult[] | undefined> {
  const byName = groupBy(snapshots.length > 0 ? tests : [], fullName)
  const matches = snapshots.flatMap(({ path, uses }) =>
    uses.flatMap((use) => (use.outcome === 'matched' ? [[use.link ?? path, byName.get(fullName(use))] as const] : [])),
  )
  return new Map(matches)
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
export async function withOldSnapshots(examples: readonly Example[], branch: Branch): Promise<FileChange[]> {
  const files = new Map<string, Buffer | undefined>()
  for (const { symptom, file } of examples) {
    if (!file) continue
    const { path, content } = file.old
    const { diff, edit } = symptom
    const line = edit ? oldLineOf(edit) : 0
    const isOwn = ({ offset, lines }: { offset: number; lines: string }): boolean =>
      offset < line && line <= offset + lines.split('\n').length
    files.set(path, diff?.inline ? await withOldValues(path, content, files.get(path) ?? file.next, isOwn) : content)
    const twin = branch.files.get(twinOf(path, content) ?? '')
    if (twin) files.set(twin.path, twin.before)
  }
  return Array.from(files, ([path, after]) => ({ path, after }))
}
