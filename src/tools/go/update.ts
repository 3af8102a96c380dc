import { join } from 'node:path'
import { textIn } from '../../checkout/paths.js'
import { groupBy } from '../../model/results.js'
import type { TestResult } from '../../model/types.js'
import type { Environment } from '../../process/environment.js'
import { outputOf } from '../../process/output.js'
import { isObject, type JsonObject, parseJson, textOf, textsIn } from '../../text/json.js'
import { some } from '../../text/words.js'
import { type Context, joinEnds, type Recipe, type Repeater, type Request, type TrialEnd } from '../context.js'
import { goResults, goTest, noProfileFlag, onlyThese, plainOf, tagsIn } from './invoke.js'

// Go has no update of its own, and a package refuses a flag that it does not declare. So each is looked at by itself.

/** The libraries that a variable puts into update mode. `true` would do nothing for go-snaps in CI. */
const LIBRARIES: [importPath: string, env: Environment][] = [
  ['github.com/gkampitakis/go-snaps', { UPDATE_SNAPS: 'always' }],
  ['github.com/bradleyjkemp/cupaloy', { UPDATE_SNAPSHOTS: 'true' }],
]
// flag.Bool("update", …) and flag.BoolVar(&rewrite, "update-golden", …), as the tests or goldie declare it
const BOOL_FLAG = /\bflag\.(?:CommandLine\.)?Bool(?:Var\([^,]+,|\()\s*"([\w.-]+)"/g
// update, update-golden, updateSnapshots, regenerate
const UPDATES = /^(?:update|regen|regenerate|rewrite|bless)(?:[-_.]?(?:golden|snap|expect|testdata|fixture|file)\w*)?$/i
const NAMES_GOLDEN_FILE = /golden|testdata[\\/]/i

interface Way {
  flags: string[]
  env: Environment
}

interface GoRecipe extends Recipe {
  request: Request
  /** Keeps a later run from writing the coverage. */
  noProfile: string[]
  /** The failed packages that have an update. */
  packages: (Way & { name: string; failed: TestResult[] })[]
}

/** The update for the failed packages that have one, and a note on golden files that none will rewrite. */
export function goUpdate(
  failed: TestResult[],
  request: Request,
  context: Context,
): { recipe?: GoRecipe; notes?: string[] } {
  const byPackage = groupBy(failed, ({ suite }) => suite ?? '')
  byPackage.delete('')
  const ways = waysToUpdate([...byPackage.keys()], request.args, context)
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
      const words = [...alike.map(({ name }) => name), ...request.args, ...noProfile, only, ...flags]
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

function waysToUpdate(names: string[], args: string[], { cwd, env }: Context): Map<string, Way> {
  const words = ['list', '-e', '-deps', '-test', '-json', ...tagsIn(args), ...names]
  const listed = outputOf('go', words, { cwd, env })
  // It prints one object after another, each ending in a brace at the start of a line.
  const objects = (listed ?? '')
    .split(/(?<=^\})/m)
    .map(parseJson)
    .filter(isObject)
  const packages = new Map(objects.map((own) => [textOf(own.ImportPath) ?? '', own]))
  const ways = new Map<string, Way>()
  for (const name of names) {
    const linked = textsIn(packages.get(`${name}.test`)?.Deps)
    const libraries = LIBRARIES.filter(([path]) => linked.some((own) => own.startsWith(path)))
    const declared = linked.flatMap((own) => flagsOf(packages.get(own), own.split(' ')[0] === name))
    const flags = [...new Set(declared)].filter((flag) => UPDATES.test(flag)).map((flag) => `-${flag}`)
    const variables = Object.assign({}, ...libraries.map(([, own]) => own))
    if (flags.length + libraries.length > 0) ways.set(name, { flags, env: variables })
  }
  return ways
}

/** Of the package under test, only the tests count: an `-update` of the program itself means something else. */
function flagsOf(listed: JsonObject | undefined, isUnderTest: boolean): string[] {
  if (!listed || listed.Standard || !textsIn(listed.Imports).includes('flag')) return []
  const files = textsIn(listed.GoFiles).filter((file) => !isUnderTest || file.endsWith('_test.go'))
  const sources = files.map((file) => textIn(join(textOf(listed.Dir) ?? '', file)).replace(/^\s*\/\/.*/gm, ''))
  return sources.flatMap((source) => [...source.matchAll(BOOL_FLAG)].map(([, flag]) => flag as string))
}
