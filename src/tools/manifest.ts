import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { textIn } from '../checkout/paths.js'
import { at, isObject, type JsonObject, parseJson } from '../text/json.js'

/** Empty where the folder has no package.json. */
export function manifestIn(folder: string): JsonObject {
  const manifest = parseJson(textIn(join(folder, 'package.json')))
  return isObject(manifest) ? manifest : {}
}

/** Whether the project depends on this package, or configures it. */
export function namesPackage(name: string, folder: string, manifest: JsonObject): boolean {
  const declared = at(manifest, 'devDependencies', name) ?? at(manifest, 'dependencies', name) ?? manifest[name]
  return Boolean(declared) || readdirSync(folder).some((file) => file.startsWith(`${name}.config.`))
}
