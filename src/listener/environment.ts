import { existsSync } from 'node:fs'
import { basename, delimiter, join } from 'node:path'
import { SESSION, type Setup } from './protocol.js'

type Variables = Record<string, string | undefined>

/** Windows spells it `Path`. */
export const pathNameIn = (env: Variables): string =>
  Object.keys(env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH'
const foldersIn = (env: Variables): string[] => env[pathNameIn(env)]?.split(delimiter) ?? []

export const isCi = (env: Variables): boolean => !/^(?:|0|false)$/i.test(env.CI ?? '')

/** The folder of the goldgate that listens to a process with these variables. */
export function sessionIn(env: Variables): string | undefined {
  return foldersIn(env).find((folder) => basename(folder) === SESSION)
}

/** The variables to set, so that the listeners are loaded. What they already have is not added twice. */
export function joining(env: Variables, session: string, { variables, shims }: Setup): Variables {
  const own = [session, ...Object.values(shims)]
  const others = foldersIn(env).filter((folder) => !own.includes(folder))
  // A shim must not make a program seem to be installed.
  const needed = Object.entries(shims).filter(([name]) => others.some((folder) => existsSync(join(folder, name))))
  const changes: Variables = {
    [pathNameIn(env)]: [...needed.map(([, folder]) => folder), session, ...others].join(delimiter),
  }
  for (const { name, value, separator } of variables) {
    const old = env[name]
    if (!old?.includes(value)) changes[name] = old ? value + separator + old : value
  }
  return changes
}

/** The variables to set, or to remove, so that nothing of the listeners is left. */
export function leaving(env: Variables, session: string, { variables, shims }: Setup): Variables {
  const own = [session, ...Object.values(shims)]
  const changes: Variables = {
    [pathNameIn(env)]: foldersIn(env)
      .filter((folder) => !own.includes(folder))
      .join(delimiter),
  }
  for (const { name, value, separator } of variables) {
    const old = env[name]
    if (!old?.includes(value)) continue
    const parts = [value + separator, separator + value, value]
    changes[name] = parts.reduce((rest, part) => rest.split(part).join(''), old) || undefined
  }
  return changes
}

export function setVariables(env: Variables, changes: Variables): void {
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined) delete env[name]
    else env[name] = value
  }
}
