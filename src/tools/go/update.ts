import { groupBy } from '../../model/results.js'
import type { TestResult } from '../../model/types.js'
import { type Context, joinEnds, type Recipe, type Repeater, type Request, type TrialEnd } from '../context.js'
import { goResults, goTest, noProfileFlag, onlyThese, plainOf } from './invoke.js'
import { type Way, waysToUpdate } from './update-ways.js'

interface GoRecipe extends Recipe {
  request: Request
  /** Keeps a later run from writing the coverage. */
  noProfile: string[]
  /** The failed packages that have an update. */
  packages: (Way & { name: string; failed: TestResult[] })[]
}

/** The update for the failed packages that have one. */
export async function goUpdate(
  failed: TestResult[],
  request: Request,
  context: Context,
): Promise<GoRecipe | undefined> {
  const byPackage = groupBy(failed, ({ suite }) => suite ?? '')
  byPackage.delete('')
  const ways = await waysToUpdate([...byPackage.keys()], request, context)
  if (ways.size === 0) return undefined
  const packages = Array.from(ways, ([name, way]) => ({ ...way, name, failed: byPackage.get(name) ?? [] }))
  const words = [...request.args, onlyThese(failed)]
  return { runner: 'go', words, request, noProfile: noProfileFlag(request.args, context), packages }
}

export const repeater: Repeater = {
  async repeat({ request, noProfile, packages }: GoRecipe, { tests, updates }, place, timeout) {
    if (!updates) {
      const only = tests === 'all' ? [] : [onlyThese(tests)]
      const flags = ['-count=1', ...noProfile, ...only]
      return {
        results: await goResults(
          packages.map(({ name }) => name),
          { ...request, timeout },
          place,
          flags,
        ),
      }
    }
    const ends: TrialEnd[] = []
    for (const alike of groupBy(packages, ({ flags, env }) => JSON.stringify([flags, env])).values()) {
      const { flags, env } = alike[0] as Way
      const only = onlyThese(alike.flatMap(({ failed }) => failed))
      // go would take a flag such as -a or -x for its own.
      const words = [...alike.map(({ name }) => name), ...request.args, ...noProfile, only, '-args', ...flags]
      const { exit, output } = await goTest(words, timeout, { ...place, env: { ...place.env, ...env } })
      ends.push({ exit, output: output.split('\n').map(plainOf).join('') })
    }
    return joinEnds(ends)
  },
}
