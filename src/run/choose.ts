import { dirname, join } from 'node:path'
import { listFiles } from '../checkout/files.js'
import type { Matches } from '../checkout/globs.js'
import { foldersUpToRoot, repositoryPath, textIn } from '../checkout/paths.js'
import { UsageError } from '../model/errors.js'
import { once } from '../model/once.js'
import { ownUpdate, type Settings } from '../settings/options.js'
import type { Context } from '../tools/context.js'
import { scriptIn } from '../tools/manifest.js'
import { SIGNS, TOOLS } from '../tools/table.js'
import type { Project, RunnerEntry, Tool } from '../tools/tool.js'

interface Choice extends RunnerEntry {
  /** A note for each suite of another language in the same folder, unless its tool was heard after all. */
  othersBeside(heard: string[]): string[]
}

/** The tools that have tests in one folder. The first is to run. */
interface Claims {
  folder: string
  tools: Tool[]
}

const ANY_SETTING =
  'Set run to the command that runs your tests, tests to your snapshot tests, or results to result files.'

const firstRunnerOf = ({ runners = {} }: Tool): string => Object.keys(runners)[0] ?? ''

/** The runner that `runner` names, or else that of the project's tool. Refuses an input that it would ignore. */
export async function chooseRunner(settings: Settings, matches: Matches, { root, cwd, env }: Context): Promise<Choice> {
  const project: Project = { root, cwd, env, request: settings, matches }
  const isAuto = settings.runner === 'auto'
  // Two tools may share a runner's name.
  const candidates = isAuto ? TOOLS : TOOLS.filter(({ runners }) => runners?.[settings.runner])
  const claims = recognised(candidates, project)
  const tool = claims?.tools[0] ?? (isAuto ? undefined : candidates.at(-1))
  if (!tool?.runners)
    throw new UsageError(`Nothing says what to run. ${await adviceFor(project)}\nNone of these is here: ${SIGNS}.`)
  const name = isAuto ? (tool.autoRunner?.(project) ?? firstRunnerOf(tool)) : settings.runner
  const runner = tool.runners[name] as RunnerEntry
  const isSet = {
    envs: settings.envs.length > 0,
    'runner-version': settings.runnerVersion !== undefined,
    update: ownUpdate(settings),
  }
  const unused = runner.unused.find((input) => isSet[input])
  if (unused) throw new UsageError(`${unused} has no effect with the ${name} runner. Remove it, or set runner.`)
  return { ...runner, othersBeside: (heard) => (isAuto && claims ? notesOnOthers(claims, name, heard) : []) }
}

function recognised(tools: Tool[], project: Project): Claims | undefined {
  const byTests = tools.find((tool) => tool.ownsTests?.(project))
  if (byTests) return { folder: project.cwd, tools: [byTests] }
  const byProject = tools.find((tool) => tool.ownsProject?.(project))
  if (byProject) return { folder: project.cwd, tools: [byProject, ...claimsOn(project.cwd, tools, project)] }
  for (const folder of foldersUpToRoot(project)) {
    const claiming = claimsOn(folder, tools, project)
    if (claiming.length > 0) return { folder, tools: claiming }
  }
  const lastResort = tools.find((tool) => tool.isLastResort?.(project))
  return lastResort && { folder: project.cwd, tools: [lastResort] }
}

function claimsOn(folder: string, tools: Tool[], project: Project): Tool[] {
  const owning = tools.filter((tool) => tool.ownsFolder?.(folder, project))
  const weak = tools.filter((tool) => !owning.includes(tool) && tool.mayOwnFolder?.(folder, project))
  // A tool that has no `suite` cannot find its tests by itself.
  const all = [...owning, ...weak.filter(({ suite }) => suite), ...weak.filter(({ suite }) => !suite)]
  if (all.length < 2) return all
  const files = once(() => listFiles(folder))
  const withTests = all.filter(({ suite }) => suite?.hasTests?.(files(), (file) => textIn(join(folder, file))) ?? true)
  return withTests.length > 0 ? withTests : all.slice(0, 1)
}

function notesOnOthers({ folder, tools: [chosen, ...others] }: Claims, name: string, heard: string[]): string[] {
  const script = name === 'script' ? (scriptIn(folder, 'test') ?? '') : ''
  const covered = new Set([chosen?.suite?.language])
  return others.flatMap((tool) => {
    const { suite, inScript } = tool
    if (!suite || covered.has(suite.language)) return []
    covered.add(suite.language)
    const hasRun = heard.includes(firstRunnerOf(tool)) || inScript?.test(script)
    return hasRun ? [] : `Not run: this folder also has ${suite.title}. Add a step with runner: ${firstRunnerOf(tool)}.`
  })
}

async function adviceFor(project: Project): Promise<string> {
  for (const tool of TOOLS) {
    const advice = await tool.advice?.(project)
    if (advice) return advice
  }
  const { cwd, root } = project
  const folders = new Set(listFiles(cwd).map((file) => dirname(file)))
  const nearest = [...folders].filter((folder) => folder.split('/').length <= 2).sort((a, b) => a.length - b.length)
  const inner = nearest.find((folder) => TOOLS.some((tool) => tool.ownsFolder?.(join(cwd, folder), project)))
  return inner ? `Set working-directory to ${repositoryPath(root, join(cwd, inner))}.` : ANY_SETTING
}
