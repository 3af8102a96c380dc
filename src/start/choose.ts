import { dirname, join } from 'node:path'
import { listFiles } from '../checkout/files.js'
import type { Matches } from '../checkout/globs.js'
import { foldersUpToRoot, repositoryPath, textIn } from '../checkout/paths.js'
import { UsageError } from '../model/errors.js'
import { once } from '../model/once.js'
import { groupBy } from '../model/results.js'
import { ownUpdate, type Settings } from '../settings/options.js'
import type { Context } from '../tools/context.js'
import { scriptIn } from '../tools/manifest.js'
import { SIGNS, TOOLS } from '../tools/table.js'
import type { Project, RunnerTraits, Tool } from '../tools/tool.js'

interface ChosenRunner extends RunnerTraits {
  tool: Tool
  name: string
  /** The suites of other languages in the same folder, which the test script does not name either. */
  others: Tool[]
}

/** The tools that have tests in one folder. The first is to run. */
interface Claims {
  folder: string
  tools: Tool[]
  /** It is by the tests that are named. */
  isNamed?: boolean
}

const ANY_SETTING =
  'Set run to the command that runs your tests, tests to your snapshot tests, or results to result files.'

const firstRunnerOf = ({ runners = {} }: Tool): string => Object.keys(runners)[0] ?? ''

/** The runner that `runner` names, or else that of the project's tool. Refuses an input that it would ignore. */
export async function chooseRunner(
  settings: Settings,
  matches: Matches,
  { root, cwd, env }: Context,
): Promise<ChosenRunner> {
  const project: Project = { root, cwd, env, request: settings, matches }
  const isAuto = settings.runner === 'auto'
  // Two tools may share a runner's name.
  const candidates = isAuto ? TOOLS : TOOLS.filter(({ runners }) => runners?.[settings.runner])
  const claims = recognised(candidates, project)
  const tool = claims?.tools[0] ?? (isAuto ? undefined : candidates.at(-1))
  if (!tool?.runners)
    throw new UsageError(
      `Nothing says what to run. ${await adviceFor(project)}\nThis folder itself has none of these: ${SIGNS}.`,
    )
  const isSet = {
    envs: settings.envs.length > 0,
    'runner-version': settings.runnerVersion !== undefined,
    update: ownUpdate(settings),
  }
  const { runners } = tool
  const unusedBy = (name: string): string | undefined => runners[name]?.unused.find((input) => isSet[input])
  const heeding = claims?.isNamed ? Object.keys(runners).find((name) => !unusedBy(name)) : undefined
  const name = isAuto ? (heeding ?? firstRunnerOf(tool)) : settings.runner
  const unused = unusedBy(name)
  if (unused) throw new UsageError(`${unused} has no effect with the ${name} runner. Remove it, or set runner.`)
  return { ...(runners[name] as RunnerTraits), tool, name, others: isAuto && claims ? othersAmong(claims, name) : [] }
}

function recognised(tools: Tool[], project: Project): Claims | undefined {
  const { cwd } = project
  const onTests = tools.map((tool) => tool.claimsTests?.(project))
  const [named, byProject, last] = (['named', 'project', 'last'] as const).map((claim) => tools[onTests.indexOf(claim)])
  if (named) return { folder: cwd, tools: [named], isNamed: true }
  if (byProject) return { folder: cwd, tools: [byProject, ...claimsOn(cwd, tools, project)] }
  for (const folder of foldersUpToRoot(project)) {
    const claiming = claimsOn(folder, tools, project)
    if (claiming.length > 0) return { folder, tools: claiming }
  }
  return last && { folder: cwd, tools: [last] }
}

function claimsOn(folder: string, tools: Tool[], project: Project): Tool[] {
  const byClaim = groupBy(tools, (tool) => tool.claimsFolder?.(folder, project))
  const [owning, weak] = [byClaim.get('surely') ?? [], byClaim.get('maybe') ?? []]
  // A tool that has no `suite` cannot find its tests by itself.
  const all = [...owning, ...weak.filter(({ suite }) => suite), ...weak.filter(({ suite }) => !suite)]
  if (all.length < 2) return all
  const files = once(() => listFiles(folder))
  const withTests = all.filter(({ suite }) => suite?.hasTests?.(files(), (file) => textIn(join(folder, file))) ?? true)
  return withTests.length > 0 ? withTests : all.slice(0, 1)
}

function othersAmong({ folder, tools: [chosen, ...others] }: Claims, name: string): Tool[] {
  const script = name === 'script' ? (scriptIn(folder, 'test') ?? '') : ''
  const covered = new Set([chosen?.suite?.language])
  return others.filter(({ suite, inScript }) => {
    if (!suite || covered.has(suite.language)) return false
    covered.add(suite.language)
    return !inScript?.test(script)
  })
}

/** One for each of the other suites, unless its tool was heard after all. */
export function notesOn(others: Tool[], heard: string[] = []): string[] {
  return others
    .filter((tool) => !heard.includes(firstRunnerOf(tool)))
    .map(
      (tool) => `Not run: this folder also has ${tool.suite?.title}. Add a step with runner: ${firstRunnerOf(tool)}.`,
    )
}

async function adviceFor(project: Project): Promise<string> {
  for (const tool of TOOLS) {
    const advice = await tool.advice?.(project)
    if (advice) return advice
  }
  const { cwd, root } = project
  const folders = new Set(listFiles(cwd).map((file) => dirname(file)))
  const nearest = [...folders].filter((folder) => folder.split('/').length <= 2).sort((a, b) => a.length - b.length)
  const inner = nearest.find((folder) =>
    TOOLS.some((tool) => tool.claimsFolder?.(join(cwd, folder), project) === 'surely'),
  )
  return inner ? `Set working-directory to ${repositoryPath(root, join(cwd, inner))}.` : ANY_SETTING
}
