import { join } from 'node:path'
import { textIn } from '../../checkout/paths.js'
import type { Environment } from '../../process/environment.js'
import { outputOf } from '../../process/output.js'
import { withScratch, writeScratch } from '../../process/scratch.js'
import { at, isObject, type JsonObject, objectsIn, parseJson, textOf, textsIn } from '../../text/json.js'
import type { Context, Request } from '../context.js'
import { isUpdateFlag } from '../update-flag.js'
import { goTest, noProfileFlag, tagsIn } from './invoke.js'

// Go has no update of its own, and a package refuses a flag that it does not declare. So each is looked at by itself.

/** The libraries that a variable puts into update mode. `true` would do nothing for go-snaps in CI. */
const LIBRARIES: [importPath: string, env: Environment][] = [
  ['github.com/gkampitakis/go-snaps', { UPDATE_SNAPS: 'always' }],
  ['github.com/bradleyjkemp/cupaloy', { UPDATE_SNAPSHOTS: 'true' }],
]
// os.Getenv("UPDATE_GOLDEN") == "1", and UpdateScripts: os.Getenv("FIX") != "", where testscript says what it is for
const VARIABLE = /(\bUpdateScripts\s*[:=]\s*)?\bos\.(?:Getenv|LookupEnv)\("(\w+)"\)(?:\s*[=!]=\s*"([^"\\]+)")?/g
const MEANS_OFF = /^(?:0|false|no|off)$/i

/** How to make a package's tests rewrite their snapshots. */
export interface Way {
  flags: string[]
  env: Environment
}

/** A package under test, as `go list` describes it. */
interface Tested {
  name: string
  own: JsonObject
  /** The other packages in its test binary, without the standard library's. */
  linked: JsonObject[]
}

/** By import path, for the packages that have one. */
export async function waysToUpdate(names: string[], request: Request, context: Context): Promise<Map<string, Way>> {
  const all = listed(names, request.args, context)
  const asked = all.filter(mayHaveFlags)
  const flags = asked.length > 0 ? await updateFlagsOf(asked, request, context) : undefined
  const ways = all.map((own): [string, Way] => [own.name, { flags: flags?.get(own) ?? [], env: variablesOf(own) }])
  return new Map(ways.filter(([, way]) => way.flags.length + Object.keys(way.env).length > 0))
}

function listed(names: string[], args: string[], { cwd, env }: Context): Tested[] {
  const words = ['list', '-e', '-deps', '-test', '-json', ...tagsIn(args), ...names]
  // It prints one object after another, each ending in a brace at the start of a line.
  const objects = (outputOf('go', words, { cwd, env }) ?? '')
    .split(/(?<=^\})/m)
    .map(parseJson)
    .filter(isObject)
  const packages = new Map(objects.map((own) => [textOf(own.ImportPath) ?? '', own]))
  return names.flatMap((name) => {
    const own = packages.get(name)
    // A package that is built for these tests is listed as `shop/cart [shop/till.test]`.
    const others = textsIn(packages.get(`${name}.test`)?.Deps).filter(
      (path) => ![name, `${name}_test`].includes(path.split(' ')[0] as string),
    )
    const linked = objectsIn(others.map((path) => packages.get(path))).filter(({ Standard }) => !Standard)
    return own ? { name, own, linked } : []
  })
}

function mayHaveFlags({ own, linked }: Tested): boolean {
  const imports = [own.TestImports, own.XTestImports, ...linked.map(({ Imports }) => Imports)]
  return imports.flatMap(textsIn).includes('flag')
}

function sourceOf(listing: JsonObject, ...lists: string[]): string {
  const files = lists.flatMap((list) => textsIn(listing[list]))
  const texts = files.map((file) => textIn(join(textOf(listing.Dir) ?? '', file)))
  return texts.join('\n').replace(/^\s*\/\/.*/gm, '')
}

/** Only the tests and their helpers count. A variable that the program reads means something else. */
function variablesOf({ own, linked }: Tested): Environment {
  const pathOf = ({ ImportPath }: JsonObject): string => textOf(ImportPath)?.split(' ')[0] ?? ''
  const isHelper = (other: JsonObject): boolean =>
    at(other.Module, 'Main') === true && !textsIn(own.Deps).includes(pathOf(other))
  const helpers = linked.filter(isHelper).map((helper) => sourceOf(helper, 'GoFiles'))
  const source = [sourceOf(own, 'TestGoFiles', 'XTestGoFiles'), ...helpers].join('\n')
  const env: Environment = {}
  for (const [, isWired, name = '', value] of source.matchAll(VARIABLE))
    if (isWired || isUpdateFlag(name)) env[name] = value && !MEANS_OFF.test(value) ? value : (env[name] ?? '1')
  const libraries = LIBRARIES.filter(([path]) => linked.some((other) => pathOf(other).startsWith(path)))
  return Object.assign(env, ...libraries.map(([, variables]) => variables))
}

/** A test that writes the help of each boolean flag into `file`. With `-h`, TestMain would never get to clean up. */
const askingTest = (packageName: string, file: string): string => `package ${packageName}_test
import (goldgateJSON "encoding/json"; goldgateFlag "flag"; goldgateOS "os"; goldgateTesting "testing")
func TestGoldgateFlags(*goldgateTesting.T) {
	helps := map[string]string{}
	goldgateFlag.VisitAll(func(own *goldgateFlag.Flag) {
		if value, ok := own.Value.(interface{ IsBoolFlag() bool }); ok && value.IsBoolFlag() { helps[own.Name] = own.Usage }
	})
	text, _ := goldgateJSON.Marshal(helps)
	goldgateOS.WriteFile(${JSON.stringify(file)}, text, 0600)
}
`

/** Asks the test binaries. An overlay adds the asking test to each, so nothing is written in the checkout. */
function updateFlagsOf(all: Tested[], { args, timeout }: Request, context: Context): Promise<Map<Tested, string[]>> {
  return withScratch(async (folder) => {
    const answerOf = (index: number): string => join(folder, `${index}.json`)
    const files = all.map(({ own }, index) => [
      join(textOf(own.Dir) ?? '', 'goldgate_flags_test.go'),
      writeScratch(folder, `${index}.go`, askingTest(textOf(own.Name) ?? '', answerOf(index))),
    ])
    const overlay = writeScratch(folder, 'overlay.json', JSON.stringify({ Replace: Object.fromEntries(files) }))
    // vet would look for the added file on disk.
    const asking = [`-overlay=${overlay}`, '-vet=off', '-run=^TestGoldgateFlags$', '-bench=']
    const words = [...all.map(({ name }) => name), ...args, ...noProfileFlag(args, context), ...asking]
    await goTest(words, timeout, { ...context, isTrial: true })
    return new Map(all.map((own, index) => [own, updatingAmong(parseJson(textIn(answerOf(index))), own)]))
  })
}

function updatingAmong(helps: unknown, { own }: Tested): string[] {
  const names = Object.keys(isObject(helps) ? helps : {}).filter((name) => isUpdateFlag(name, textOf(at(helps, name))))
  // An `-update` of the program itself means something else.
  const declarations: string[] = sourceOf(own, 'GoFiles').match(/\.Bool(?:Var\([^,]+,|\()\s*"[^"]+"/g) ?? []
  return names.filter((name) => !declarations.some((text) => text.endsWith(`"${name}"`))).map((name) => `-${name}`)
}
