import { existsSync, realpathSync } from 'node:fs'
import { relative, resolve, sep } from 'node:path'
import { withSlashes } from './modules.js'
import type { Instructions } from './protocol.js'

export function realPathOf(path: string): string {
  try {
    return path && realpathSync(path)
  } catch {
    return path
  }
}

/** The targets for a tool in this folder. */
export function targetsFrom(cwd: string, { targets, base }: Instructions): string[] {
  if (cwd === base) return targets
  return targets.map((target) =>
    existsSync(resolve(base, target)) ? withSlashes(relative(cwd, resolve(base, target))) || '.' : target,
  )
}

export function selector(instructions: Instructions): (file: string) => boolean {
  const { again, only } = instructions
  if (again?.files) return among(again.files)
  const isTargeted = byTargets(instructions)
  const isWanted = only ? among(only.files) : () => true
  return (file) => isWanted(file) && isTargeted(file)
}

function among(paths: string[]): (file: string) => boolean {
  const files = new Set(paths.map(realPathOf))
  return (file) => files.has(realPathOf(file))
}

function byTargets({ targets, base, replaces }: Instructions): (file: string) => boolean {
  if (replaces || targets.length === 0) return () => true
  const matchers = targets.map((target): ((file: string) => boolean) => {
    const path = realPathOf(resolve(base, target))
    if (!existsSync(path)) return (file) => withSlashes(relative(base, file)).includes(target)
    return (file) => file === path || file.startsWith(path + sep)
  })
  return (file) => matchers.some((matches) => matches(realPathOf(file)))
}
