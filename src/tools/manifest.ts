import { readdirSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { listFiles } from '../checkout/files.js'
import { type Folders, foldersUpToRoot, isFile, textIn } from '../checkout/paths.js'
import { causeOf } from '../model/errors.js'
import type { Environment } from '../process/environment.js'
import { at, isObject, type JsonObject, parseJson, textOf } from '../text/json.js'

/** Empty where the folder has no package.json. */
export function manifestIn(folder: string): JsonObject {
  const manifest = parseJson(textIn(join(folder, 'package.json')))
  return isObject(manifest) ? manifest : {}
}

/** Why the folder's package.json cannot be read. Undefined if it can, or there is none. */
export function manifestFaultIn(folder: string): string | undefined {
  const file = join(folder, 'package.json')
  try {
    if (isFile(file)) JSON.parse(textIn(file))
    return undefined
  } catch (error) {
    return causeOf(error)
  }
}

/** Whether the project depends on this package, or configures it. */
export function namesPackage(name: string, folder: string): boolean {
  const manifest = manifestIn(folder)
  const declared = at(manifest, 'devDependencies', name) ?? at(manifest, 'dependencies', name) ?? manifest[name]
  return Boolean(declared) || readdirSync(folder).some((file) => file.startsWith(`${name}.config.`))
}

/** The folder of the package that the working directory is in. */
export const nearestPackage = (folders: Folders): string | undefined =>
  foldersUpToRoot(folders).find((folder) => isFile(join(folder, 'package.json')))

/** The folders below this one that have a package.json, as paths from it. */
export const packagesBelow = (folder: string): string[] =>
  listFiles(folder)
    .filter((file) => file.endsWith('/package.json'))
    .map((file) => dirname(file))

/** One of package.json's scripts. */
export const scriptIn = (folder: string, name: string): string | undefined =>
  textOf(at(manifestIn(folder), 'scripts', name))?.trim() || undefined

/** Names the folder whose `test` script an outer goldgate is running. */
export const RUNNING_SCRIPT = 'GOLDGATE_TEST_SCRIPT'

/** The `test` script, unless it is the one that `npm init` writes, or would start goldgate again. */
export function ownTestScript(folder: string, env: Environment): string | undefined {
  const script = scriptIn(folder, 'test')
  if (!script || /^echo\b.*no test specified/.test(script) || env[RUNNING_SCRIPT] === folder) return undefined
  const called = script.split(/[\s"';&|]+/).flatMap((word) => scriptIn(folder, word) ?? [])
  return [script, ...called].some(startsGoldgate) ? undefined : script
}

// `goldgate run`, `node tools/goldgate/dist/cli.js run`
const startsGoldgate = (script: string): boolean => /goldgate\S* run\b/.test(script)

/** Whether a script has none of the shell's operators. */
export const isOneCommand = (script: string): boolean => !/[&|;<>`\n]|\$\(/.test(script)

/** Matches a program as a word of a script: `tool`, `npx tool -x` or `node bin/tool.js`, but not `tool.config.js`. */
export const programPattern = (name: string): RegExp =>
  new RegExp(String.raw`(?:^|[\s/"'(])${name}(?:\.m?js)?(?![\w.:/-])`)
