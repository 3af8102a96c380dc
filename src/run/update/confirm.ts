import { afterConfirming } from '../../model/attempts.js'
import { fullName } from '../../model/id.js'
import { snapshotsOf } from '../../model/snapshots.js'
import type { Context, RunnerResults } from '../../tools/context.js'
import { Trials } from '../trial.js'
import { Rerun } from './rerun.js'
import { type RunSetup, starterFor } from './starter.js'

/** Where the run itself gave whole files, a second run that gives the same is all the proof. */
export async function confirmed(ran: RunnerResults, setup: RunSetup, context: Context): Promise<RunnerResults> {
  const tests = ran.tests.filter(({ diffs }) => diffs?.some(({ accept, outcome }) => accept && !outcome))
  const done = { ...ran, recipe: undefined }
  if (tests.length === 0 || setup.settings.update === 'none' || context.signal.aborted) return done
  const { results } = await new Trials(context, starterFor(setup, ran.recipe)).run({ tests, builds: true })
  const again = results && new Rerun(tests, results)
  const after = new Map(tests.map((test) => [test, afterConfirming(test, again?.of(test))]))
  const unfit = new Map(
    snapshotsOf([...after.values()]).map(({ test, diff }) => [`${fullName(test)}\0${diff.path}`, diff.withheld]),
  )
  const snapshots = ran.snapshots?.map(({ path, uses }) => ({
    path,
    uses: uses.map((use) => {
      const why = unfit.get(`${fullName(use)}\0${use.link ?? path}`)
      return why ? { ...use, before: undefined, after: undefined, unfit: why } : use
    }),
  }))
  return { ...done, tests: ran.tests.map((test) => after.get(test) ?? test), snapshots }
}
