import { basename, dirname, join, relative } from 'node:path'
import { listFiles } from '../../checkout/files.js'
import { type Folders, foldersUpFrom, withSlashes } from '../../checkout/paths.js'
import type { Heard } from '../../tools/driver.js'
import { scriptIn } from '../../tools/manifest.js'
import { TOOLS } from '../../tools/table.js'

// Nothing can be heard of a step that never started. So this looks at the words of the scripts, but only to tell
// whether a failed tool was the last step. It never decides what runs, and in doubt the answer is no.

/** One of package.json's, or without a name the `run` input. */
export interface Script {
  folder: string
  name?: string
  text: string
}

const stepsOf = ({ text }: Script): string[] =>
  text
    .replaceAll('\\\n', ' ')
    .split(/&&|;|\n/)
    .filter((step) => !/^\s*(?:#|$)/.test(step))

const wordsOf = (step: string): string[] => step.split(/[\s"']+/).filter((word) => word && !word.startsWith('-'))
const isSame = (a?: Script, b?: Script): boolean => a?.name === b?.name && (!a?.name || a.folder === b?.folder)

function named(folder: string, name: string | undefined): Script | undefined {
  const text = name && scriptIn(folder, name)
  return text ? { folder, name, text } : undefined
}

/** The innermost of package.json's scripts that was running when the tool started. */
export function scriptAround({ env, cwd }: Heard, inherited: Record<string, string | undefined>): Script | undefined {
  const names = ['npm_lifecycle_event', 'npm_lifecycle_script', 'npm_package_json']
  if (names.every((name) => typeof env[name] !== 'string')) return undefined
  const name = env.npm_lifecycle_event === true ? inherited.npm_lifecycle_event : env.npm_lifecycle_event
  const folders = typeof env.npm_package_json === 'string' ? [dirname(env.npm_package_json)] : [...foldersUpFrom(cwd)]
  return folders.map((folder) => named(folder, name)).find(Boolean)
}

/** Whether a command that failed in one of these runs is known to have reached its last step. */
export function reachedEnd(
  command: Script,
  runs: Heard[],
  failed: Heard[],
  { root, env }: Folders & { env: Record<string, string | undefined> },
): boolean {
  const scripts = new Map(runs.map((run) => [run, scriptAround(run, env)]))

  const starts = (step: string, run: Heard): boolean => {
    const program = run.command.slice(1).find((word) => !word.startsWith('-')) ?? ''
    const parts = withSlashes(relative(root, join(program))).split('/')
    const isNamed = TOOLS.some(({ runners, inScript }) => runners?.[run.tool] && inScript?.test(step))
    return isNamed || (run.program !== undefined && wordsOf(step).some((word) => parts.includes(basename(word))))
  }

  const hasHeardAllPackages = (top: Script, name: string | undefined): boolean =>
    listFiles(top.folder)
      .filter((file) => file.endsWith('/package.json'))
      .flatMap((file) => named(join(top.folder, dirname(file)), name) ?? [])
      .filter(({ text }) => TOOLS.some(({ inScript }) => inScript?.test(text)))
      .every((script) => [...scripts.values()].some((own) => isSame(own, script)))

  const endsIn = (script: Script, run: Heard, callers: Script[] = []): boolean => {
    const [steps, own] = [stepsOf(script), scripts.get(run)]
    const last = steps.at(-1) ?? ''
    if (script.name && scriptIn(script.folder, `post${script.name}`)) return false
    // What a Makefile or another program of the user's does after a failure cannot be known.
    const isOpaque = !script.name && steps.length === 1
    if (isSame(own, script)) {
      const siblings = runs.filter((other) => other.tool === run.tool && isSame(scripts.get(other), own))
      if (starts(last, run)) return siblings.length >= steps.filter((step) => starts(step, run)).length
      return isOpaque || (!script.name && !steps.some((step) => starts(step, run)))
    }
    if (!own) return false
    const called = named(script.folder, wordsOf(last.split(' -- ')[0] ?? '').at(-1))
    const isNewCall = called && ![...callers, script].some((caller) => isSame(caller, called))
    if (isNewCall && endsIn(called, run, [...callers, script])) return true
    const isOfPackage = own.folder !== script.folder && wordsOf(last).includes(own.name ?? '')
    if (isOfPackage && !isNewCall) return hasHeardAllPackages(script, own.name)
    return isOpaque && !isNewCall
  }

  const hasEnded = (script: Script | undefined): boolean => !script || runs.some((run) => endsIn(script, run))
  return hasEnded(command) && failed.every((run) => hasEnded(scripts.get(run)))
}
