import { join } from 'node:path'
import type { Matches } from '../checkout/globs.js'
import { type Folders, foldersUpToRoot, isFile } from '../checkout/paths.js'
import { UsageError } from '../model/errors.js'
import { ownUpdate, type Settings } from '../settings/options.js'
import { at, textOf } from '../text/json.js'
import { manifestIn } from '../tools/manifest.js'
import { SIGNS, TOOLS } from '../tools/table.js'
import type { Project, RunnerEntry, Tool } from '../tools/tool.js'

/** The runner that `runner` names, or else that of the project's tool. Refuses an input that it would ignore. */
export function chooseRunner(settings: Settings, matches: Matches, { root, cwd }: Folders): RunnerEntry {
  const has = (name: string): boolean => foldersUpToRoot({ root, cwd }).some((folder) => isFile(join(folder, name)))
  const project: Project = { root, cwd, request: settings, matches, has }
  const isAuto = settings.runner === 'auto'
  // Two tools may share a runner's name.
  const candidates = isAuto ? TOOLS : TOOLS.filter(({ runners }) => runners?.[settings.runner])
  const tool = recognised(candidates, project) ?? (isAuto ? undefined : candidates.at(-1))
  if (!tool?.runners)
    throw new UsageError(
      `Nothing says what to run. None of these is here: ${SIGNS}. Set tests to your snapshot tests, run to a command, or results to result files.`,
    )
  const name = isAuto ? (tool.autoRunner?.(project) ?? (Object.keys(tool.runners)[0] as string)) : settings.runner
  const runner = tool.runners[name] as RunnerEntry
  const isSet = {
    envs: settings.envs.length > 0,
    'runner-version': settings.runnerVersion !== undefined,
    update: ownUpdate(settings),
  }
  const unused = runner.unused.find((input) => isSet[input])
  if (unused) throw new UsageError(`${unused} has no effect with the ${name} runner. Remove it, or set runner.`)
  return runner
}

function recognised(tools: Tool[], project: Project): Tool | undefined {
  const owner = tools.find((tool) => tool.ownsTests?.(project)) ?? tools.find((tool) => tool.ownsProject?.(project))
  if (owner) return owner
  for (const folder of foldersUpToRoot(project)) {
    const manifest = manifestIn(folder)
    const script = textOf(at(manifest, 'scripts', 'test')) ?? ''
    const named =
      tools.find((tool) => tool.inScript?.test(script)) ?? tools.find((tool) => tool.ownsFolder?.(folder, manifest))
    if (named) return named
  }
  return tools.find((tool) => tool.isLastResort?.(project))
}
