import { posix } from 'node:path'
import type { Finding } from '../../model/findings.js'
import { failedAmong, groupBy } from '../../model/results.js'
import type { TestResult } from '../../model/types.js'
import { isCommitted } from '../../review/symptoms.js'
import type { FileChange, Sandboxed, Trial } from '../../tools/context.js'
import { isCertainSnapshot } from '../../tools/snapshot-files.js'
import { comparersOf } from '../update/handed.js'
import { Owners } from '../update/owners.js'
import type { Branch } from './branch.js'
import { type Example, ownersIn, withOldSnapshots } from './examples.js'
import { type Candidate, filesWithout } from './hunks.js'
import { Outputs, type TestSetup } from './outputs.js'
import { type HunkSet, indicesIn, type Sight } from './search.js'
import { failureWatcher } from './sight.js'

// Every trial starts with the new snapshots in place. A test that does not run then seems to change nothing, and
// only a tool that writes the old text again can show that a symptom is undone.

/** Runs one trial within its time, under a title. It gives nothing if the trial was stopped. */
export type Timed = <T>(title: string, work: (place: Sandboxed) => Promise<T>) => Promise<T | undefined>

const testsOf = (examples: readonly Example[]): TestResult[] => [...new Set(examples.flatMap(({ tests }) => tests))]
const pathsOf = (examples: readonly Example[]): string[] => [
  ...new Set(examples.flatMap(({ file }) => file?.old.path ?? [])),
]

/** The trials of one search. Each answers for all the examples that it is given. */
export class Lab {
  /** How often the tests have been started. A trial may take two runs. */
  runs = 0
  /** Each file that a trial may replace or rewrite, as it is with nothing undone. */
  private readonly files: FileChange[]
  /** Those that a test has been seen to write. Undoing their own hunks would pass for a cause. */
  private readonly outputFiles = new Set<string>()

  /** `accepted` are the new snapshots of the failures. */
  constructor(
    private readonly setup: TestSetup,
    private readonly branch: Branch,
    accepted: FileChange[],
  ) {
    const oldNames = [...branch.files.values()].flatMap(({ from }) => (from ? { path: from } : []))
    this.files = [...oldNames, ...branch.files.values(), ...accepted]
  }

  /** With nothing undone, sees which examples the sandbox gives at all, and finds the tests of the committed ones. */
  async control(examples: readonly Example[], timed: Timed): Promise<void> {
    const byCommitted = groupBy(examples, ({ symptom }) => isCommitted(symptom))
    const failed = byCommitted.get(false)?.filter(({ tests }) => tests.length > 0) ?? []
    if (failed.length > 0) {
      const sights = await timed('nothing undone', (place) => this.look(0n, failed, place, true))
      for (const example of sights ? failed : []) example.sightings.push({ undone: 0n, sight: sights?.get(example) })
    }
    // What only may be a snapshot may be another's input, whose test would then pass.
    const kindOf = ({ symptom: { diff } }: Example): string =>
      diff?.inline || isCertainSnapshot(diff?.path ?? '') ? '' : posix.extname(diff?.path ?? '')
    for (const alike of groupBy(byCommitted.get(true)?.filter(({ file }) => file) ?? [], kindOf).values()) {
      const areGuessed = alike.every(({ tests }) => tests.length > 0)
      if (areGuessed) await timed('with the old snapshots', (place) => this.findTests(alike, testsOf(alike), place))
      const unseen = alike.filter(({ sightings }) => sightings.length === 0)
      if (unseen.length > 0)
        await timed('all tests, with the old snapshots', (place) => this.findTests(unseen, 'all', place))
    }
  }

  /** What becomes of the examples without these hunks. Unless it `isExact`, a failure that was seen before is not updated. */
  async look(
    undone: HunkSet,
    examples: readonly Example[],
    place: Sandboxed,
    isExact: boolean,
  ): Promise<Map<Example, Sight | undefined>> {
    const hunks = indicesIn(undone).map((index) => this.branch.candidates[index] as Candidate)
    const files = this.filesWith(filesWithout(hunks.filter(({ file }) => !this.outputFiles.has(file.path))))
    const outputs = await Outputs.of({ tests: testsOf(examples), files: [...files.values()] }, this.setup, place)
    const sights = new Map<Example, Sight | undefined>()
    for (const example of examples) {
      const sight = example.file ? await sightInFile(example, outputs, files) : sightInFailure(example, outputs)
      sights.set(example, sight ?? (isExact ? undefined : example.updates.get(failureOf(example, outputs))))
    }
    const open = examples.filter(
      (own) => own.file && !sights.get(own) && own.tests.every((test) => outputs.hasGivenOutput(test)),
    )
    this.runs += open.length > 0 ? 2 : 1
    if (open.length === 0) return sights
    await outputs.update(failedAmong(testsOf(open).flatMap((test) => outputs.resultOf(test) ?? [])), pathsOf(open))
    for (const example of open) {
      const [sight, failure] = [await sightInFile(example, outputs, files), failureOf(example, outputs)]
      sights.set(example, sight)
      if (sight && failure) example.updates.set(failure, sight)
    }
    return sights
  }

  /** The tests that fail with the old snapshots, and write the new ones again, are theirs. */
  private async findTests(examples: Example[], tests: Trial['tests'], place: Sandboxed): Promise<void> {
    const files = this.filesWith(await withOldSnapshots(examples, this.branch))
    const outputs = await Outputs.of({ tests, files: [...files.values()] }, this.setup, place)
    const failed = failedAmong(outputs.ran.tests)
    const paths = pathsOf(examples)
    if (failed.length > 0) await outputs.update(failed, paths)
    this.runs += failed.length > 0 ? 2 : 1
    const written = paths.flatMap((path) => {
      const after = outputs.contentOf(path)
      return after ? { path, before: files.get(path)?.after, after } : []
    })
    const { assertions } = outputs
    const sharing = {
      root: place.root,
      owners: new Owners(outputs.ran.tests),
      assertions,
      comparers: comparersOf(failed, undefined),
    }
    const ownersOf = ownersIn(written, sharing)
    for (const example of examples) {
      const content = outputs.contentOf(example.symptom.diff?.path ?? '')
      if (!content || place.signal.aborted) continue
      if (!example.symptom.diff?.inline) this.outputFiles.add(example.symptom.diff?.path ?? '')
      const owners = failedAmong(ownersOf(example.symptom))
      example.tests = owners.length > 0 ? owners : failed
      const sight = await example.file?.watcher(content)
      // With the old text still there, its test was not among these.
      if (example.tests.length > 0 && sight !== 'undone') example.sightings.push({ undone: 0n, sight })
    }
  }

  private filesWith(replaced: readonly FileChange[]): Map<string, FileChange> {
    return new Map([...this.files, ...replaced].map((file) => [file.path, file]))
  }
}

async function sightInFile(
  { tests, file }: Example,
  outputs: Outputs,
  files: Map<string, FileChange>,
): Promise<Sight | undefined> {
  const path = file?.old.path ?? ''
  const [held, given] = [files.get(path)?.after, outputs.contentOf(path)]
  if (!file || !held || !tests.every((test) => outputs.hasGivenOutput(test))) return undefined
  const sight = await file.watcher(given ?? held)
  // Otherwise the test may have stopped before it got there.
  const isWritten = given !== undefined && sight !== (await file.watcher(held))
  return isWritten || tests.every((test) => outputs.hasComparedAll(test)) ? sight : undefined
}

function sightInFailure(example: Example, outputs: Outputs): Sight | undefined {
  const { test } = example.symptom
  const again = outputs.resultOf(test)
  if (outputs.hasPassed(test)) return 'undone'
  if (again?.status !== 'failed') return undefined
  // The first trial undoes nothing.
  if (example.sightings.length === 0) example.watcher = failureWatcher(example.symptom, again)
  return example.watcher?.(again)
}

/** The text of an example's failures, if that shows its lines. The update would then give the same again. */
function failureOf({ symptom: { edit }, tests }: Example, outputs: Outputs): string {
  const failures: Finding[] = tests.map((test) => outputs.resultOf(test) ?? test)
  const values = failures.flatMap(({ values = [] }) =>
    values.flatMap(({ expected = '', actual }) => [expected, actual]),
  )
  const printed = failures.flatMap(({ message, output, diffs = [] }) => [
    message,
    output,
    ...diffs.map(({ patch }) => patch),
  ])
  const text = (values.length > 0 ? values : printed).join('\0')
  // A value of one line shares that with its key.
  const isShown = (line: string): boolean =>
    text.includes(line) || values.some((value) => value && line.includes(value))
  return edit?.rows.every((row) => isShown((edit.place.rows[row] as string).slice(1).trim())) ? text : ''
}
