import { join } from 'node:path'
import { contentOf, justAfterNow } from '../../checkout/paths.js'
import { UsageError } from '../../model/errors.js'
import type { Finding } from '../../model/findings.js'
import { noResults } from '../../model/results.js'
import { diffsIn } from '../../model/snapshots.js'
import type { Place, TestResult } from '../../model/types.js'
import { succeeded } from '../../process/run.js'
import type { FileChange, Recipe, Repeater, RunnerResults, Sandboxed, Trial } from '../../tools/context.js'
import { Trials } from '../trial.js'
import { hasCrashed } from '../update/proposal.js'
import { Rerun } from '../update/rerun.js'
import { type Execute, type RunSetup, runCommandAgain, starterFor } from '../update/starter.js'
import { mendingOf, withCommandAsUpdate } from '../update/update.js'
import type { Mending } from '../update/update-run.js'

/** How the project's tests are run and updated. */
export interface TestSetup extends Pick<RunSetup, 'settings'> {
  execute: Execute
  repeaterOf(recipe: Recipe): Promise<Repeater | undefined>
}

/** What some tests give with some files replaced: at first what the project's command tells, then its update too. */
export class Outputs {
  /** The assertion behind each snapshot file, where the update says. */
  assertions?: Map<string, Place>
  /** How the tests fared under the update. */
  private mended?: (test: TestResult) => boolean
  /** The new snapshots that the tools have given, as the checkout would have them. */
  private readonly given = new Map<string, Buffer | undefined>()
  private readonly mending?: Mending
  private readonly rerun: Rerun

  private constructor(
    readonly ran: RunnerResults,
    private readonly trial: Trial,
    private readonly setup: TestSetup,
    private readonly place: Sandboxed,
    startedMs: number,
  ) {
    const { settings, execute } = setup
    this.mending = mendingOf(ran, withCommandAsUpdate(ran, { settings, execute, startedMs }), place)
    this.rerun = new Rerun(trial.tests === 'all' ? [] : trial.tests, this.mending?.ran ?? ran)
    const offered = diffsIn(ran).flatMap(({ path, accept }) =>
      path && accept ? { path, after: ran.blobs?.get(accept.after) } : [],
    )
    for (const { path, after } of [...offered, ...(this.mending?.handed ?? [])]) this.give(path, after)
  }

  /** Runs the project's command, with its build. */
  static async of(trial: Trial, setup: TestSetup, place: Sandboxed): Promise<Outputs> {
    let ran: RunnerResults = noResults()
    let startedMs = 0
    await new Trials(place, async (own, inner) => {
      startedMs = justAfterNow()
      try {
        ran = await runCommandAgain(own, setup.settings, setup.execute, inner)
      } catch (error) {
        // A hunk that is undone may be of the tests' own settings.
        if (!(error instanceof UsageError)) throw error
      }
      return {}
    }).run(trial)
    return new Outputs(ran, trial, setup, place, startedMs)
  }

  /** One of the trial's tests, as it has ended here. */
  resultOf(test: TestResult): Finding | undefined {
    return this.rerun.of(test)
  }

  hasPassed(test: TestResult): boolean {
    return this.rerun.hasPassed(test)
  }

  /** Whether it has got to all its snapshots. One that nothing has written then holds its output. */
  hasComparedAll(test: TestResult): boolean {
    const again = this.resultOf(test)
    if (this.hasPassed(test) || (this.ran.hasFileTests && again?.kind === 'snapshot')) return true
    return again !== undefined && this.hasGivenOutput(test) && (this.mended?.(again) ?? false)
  }

  /** What a test leaves behind when it crashes is no output. */
  hasGivenOutput(test: TestResult): boolean {
    const again = this.resultOf(test)
    return this.hasPassed(test) || (again?.status === 'failed' && !hasCrashed(again) && again.kind !== 'exit-code')
  }

  /** What a tool has given for a snapshot file, if that is not what it held. */
  contentOf(path: string): Buffer | undefined {
    return this.given.get(path)
  }

  /** Runs the update of these tests, which have failed here, and reads what it writes to `paths`. */
  async update(tests: TestResult[], paths: readonly string[]): Promise<void> {
    const { mending, place, ran } = this
    if (!mending?.hasUpdate || ran.hasFileTests || place.signal.aborted) return
    const read = (path: string): Buffer | undefined => contentOf(join(place.root, path))
    const held = paths.map((path): FileChange => ({ path, before: read(path) }))
    const repeater = ran.recipe && (await this.setup.repeaterOf(ran.recipe))
    const trials = new Trials(place, starterFor({ ...mending, repeater }, ran.recipe))
    const { exit, results, assertions } = await trials.run({ ...this.trial, tests, updates: true })
    if (exit?.kind !== 'exited') return
    const rerun = results && new Rerun(tests, results)
    this.mended = (test) => rerun?.hasPassed(test) ?? succeeded(exit)
    this.assertions = assertions
    for (const { path, before } of held) {
      const after = read(path)
      if (after && !before?.equals(after)) this.give(path, after)
    }
  }

  private give(path: string, content: Buffer | undefined): void {
    this.given.set(path, content && this.place.sandbox.outwardFile(content))
  }
}
