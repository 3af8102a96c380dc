import { dirname } from 'node:path'
import { foldersUpFrom } from '../../checkout/paths.js'
import type { Environment } from '../../process/environment.js'
import type { Heard } from '../../tools/driver.js'
import { scriptIn } from '../../tools/manifest.js'

/** One of package.json's, or without a name the `run` input. */
export interface Script {
  folder: string
  name?: string
  text: string
}

export function scriptNamed(folder: string, name: string | undefined): Script | undefined {
  const text = name && scriptIn(folder, name)
  return text ? { folder, name, text } : undefined
}

/** A tool that no script is around belongs to the `run` input. */
export const isSameScript = (a?: Script, b?: Script): boolean =>
  a?.name === b?.name && (!a?.name || a.folder === b?.folder)

/** The innermost of package.json's scripts that was running when the tool started. */
export function scriptAround({ env, cwd }: Heard, inherited: Environment): Script | undefined {
  const { npm_lifecycle_event: event, npm_lifecycle_script: text, npm_package_json: manifest } = env
  // If all are inherited, they speak of a script around goldgate.
  if ([event, text, manifest].every((value) => typeof value !== 'string')) return undefined
  const name = event === true ? inherited.npm_lifecycle_event : event
  const folders = typeof manifest === 'string' ? [dirname(manifest)] : [...foldersUpFrom(cwd)]
  return folders.map((folder) => scriptNamed(folder, name)).find(Boolean)
}
