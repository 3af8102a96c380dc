import { basename, join } from 'node:path'
import { withSlashes } from '../../checkout/paths.js'
import type { Environment } from '../../process/environment.js'
import type { Heard } from '../../tools/driver.js'
import { packagesBelow, scriptIn } from '../../tools/manifest.js'
import { namesHeardTool } from '../../tools/table.js'
import { isSameScript, type Script, scriptAround, scriptNamed } from './scripts.js'

// Nothing can be heard of a step that never started. So this looks at the words of the scripts, but only to tell
// whether a heard tool was the last step. It never decides what runs.

/** A run, with the script that started it. */
interface Started {
  run: Heard
  script?: Script
}

/** Whether a command in which these runs failed is known to have reached its last step all the same. */
export function reachedEnd(command: Script, runs: Heard[], failed: Heard[], env: Environment): boolean {
  const all = runs.map((run): Started => ({ run, script: scriptAround(run, env) }))
  const ofFailures = all.flatMap(({ run, script }) => (script && failed.includes(run) ? script : []))
  return [command, ...ofFailures].every((script) => all.some((own) => endsIn(script, own, all, [])))
}

function endsIn(script: Script, started: Started, all: Started[], callers: Script[]): boolean {
  if (script.name && scriptIn(script.folder, `post${script.name}`)) return false
  if (isSameScript(started.script, script)) return endsInOwnTool(script, started, all)
  if (!started.script) return false

  const steps = stepsOf(script)
  const words = wordsOf(steps.at(-1)?.split(' -- ')[0] ?? '')
  const chain = [...callers, script]
  // npm run unit
  const called = scriptNamed(script.folder, words.at(-1))
  if (called && !chain.some((caller) => isSameScript(caller, called))) return endsIn(called, started, all, chain)
  // pnpm -r test
  const { folder, name = '' } = started.script
  if (folder !== script.folder && words.includes(name)) return hasHeardAllPackages(script.folder, name, all)
  return !script.name && steps.length === 1
}

function endsInOwnTool(script: Script, { run }: Started, all: Started[]): boolean {
  const steps = stepsOf(script)
  const starting = steps.filter((step) => startsTool(step, run))
  // `run: make test`. What the user's own program does after a failure cannot be known, and is held to the baseline.
  if (starting.length === 0) return !script.name
  const heard = all.filter((other) => other.run.tool === run.tool && isSameScript(other.script, script))
  return starting.at(-1) === steps.at(-1) && heard.length >= starting.length
}

/** The step names the tool, or the program in whose process it ran. */
function startsTool(step: string, { tool, command }: Heard): boolean {
  if (namesHeardTool(step, tool)) return true
  const program = withSlashes(command.slice(1).find((word) => /[\\/]/.test(word) && !word.startsWith('-')) ?? '')
  // `wrapper` in node_modules/wrapper/scripts/test.js
  const names = [basename(program), /node_modules\/(?:@[^/]+\/)?([^/]+)\/(?!.*node_modules)/.exec(program)?.[1]]
  return wordsOf(step).some((word) => names.includes(basename(word)))
}

function hasHeardAllPackages(top: string, name: string, all: Started[]): boolean {
  return packagesBelow(top)
    .flatMap((folder) => scriptNamed(join(top, folder), name) ?? [])
    .filter(({ text }) => namesHeardTool(text))
    .every((script) => all.some((own) => isSameScript(own.script, script)))
}

function stepsOf({ text }: Script): string[] {
  const steps = text.replaceAll('\\\n', ' ').split(/&&|;|\n/)
  return steps.filter((step) => step.trim() !== '' && !step.trim().startsWith('#'))
}

/** Without the flags. */
const wordsOf = (step: string): string[] => step.split(/[\s"']+/).filter((word) => word && !word.startsWith('-'))
