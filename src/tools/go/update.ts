import { groupBy } from '../../model/results.js'
import type { TestResult } from '../../model/types.js'
import { some } from '../../text/words.js'
import { type Context, joinEnds, type Recipe, type Repeater, type Request, type TrialEnd } from '../context.js'
import { goResults, goTest, noProfileFlag, onlyThese, plainOf } from './invoke.js'
import { type Way, waysToUpdate } from './update-ways.js'

const NAMES_GOLDEN_FILE = /golden|testdata[\\/]/i

interface GoRecipe extends Recipe {
  request: Request
  /** Keeps a later run from writing the coverage. */
  noProfile: string[]
  /** The failed packages that have an update. */
  packages: (Way & { name: string; failed: TestResult[] })[]
}

/** The update for the failed packages that have one, and a note on golden files that none will rewrite. */
export async function goUpdate(
  failed: TestResult[],
  request: Request,
  context: Context,
): Promise<{ recipe?: GoRecipe; notes?: string[] }> {
  const byPackage = groupBy(failed, ({ suite }) => suite ?? '')
  byPackage.delete('')
  const ways = await waysToUpdate([...byPackage.keys()], request, context)
  const notes = notesOnGoldenFiles(failed.filter(({ suite = '' }) => !ways.has(suite)))
  if (ways.size === 0) return { notes }
  const packages = Array.from(ways, ([name, way]) => ({ ...way, name, failed: byPackage.get(name) ?? [] }))
  const words = [...request.args, onlyThese(failed)]
  return { recipe: { runner: 'go', words, request, noProfile: noProfileFlag(request.args, context), packages }, notes }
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

function notesOnGoldenFiles(unaided: TestResult[]): string[] {
  const naming = unaided.filter(({ message, output }) => NAMES_GOLDEN_FILE.test(`${message} ${output}`))
  if (naming.length === 0) return []
  const packages = some([...new Set(naming.map(({ suite, name }) => suite ?? name))])
  const cure = 'For exact diffs and a patch, set update to the command that does.'
  return [`A failure in ${packages} names a golden file, but no way to rewrite it was found. ${cure}`]
}
