import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { isFile, statOf, textIn } from '../../checkout/paths.js'
import { joining } from '../../listener/environment.js'
import type {
  End,
  FailedStep,
  HeardValue,
  Input,
  Instructions,
  Session,
  Start,
  Unhooked,
} from '../../listener/protocol.js'
import {
  INSTRUCTIONS_FILE,
  PROGRESS_FILE,
  RUN_FILES,
  RUNS_FOLDER,
  SESSION,
  STEPS_FILE,
  UNHOOKED_FILE,
} from '../../listener/protocol.js'
import { hashOf } from '../../model/blobs.js'
import type { Findings } from '../../model/findings.js'
import { groupBy, noResults } from '../../model/results.js'
import { withScratch, writeScratch } from '../../process/scratch.js'
import { isObject, parseJson } from '../../text/json.js'
import type { Context } from '../../tools/context.js'
import type { Driver, Heard } from '../../tools/driver.js'
import { loadDrivers } from '../../tools/drivers.js'
import type { Logged } from '../logged.js'
import { following } from '../progress.js'
import { type Installation, installListeners } from './install.js'
import { withoutUnwantedShims } from './shims.js'

/** A run of a tool, with its results. */
export interface Ran {
  run: Heard
  results: Findings
}

/** What the listeners made of one command. */
export interface CommandRecord {
  logged: Logged
  /** In the order in which they began. Their paths are still as the tools gave them. */
  runs: Ran[]
  failedSteps: FailedStep[]
  /** What the listeners could not do, each as a sentence. */
  unhooked: string[]
}

/** Starts a command, in the surroundings that load the listeners. */
export type CommandStarter = (context: Context, standIns: Installation['standIns']) => Promise<Logged>

/** `script` is the command's text, if a shell runs it. */
export async function listenTo(
  start: CommandStarter,
  instructions: Instructions,
  context: Context,
  script?: string,
): Promise<CommandRecord> {
  const drivers = await loadDrivers()
  return withScratch(async (scratch) => {
    const folder = join(scratch, SESSION)
    const { setup: whole, restores, standIns } = installListeners(drivers, scratch, context)
    const setup = script ? withoutUnwantedShims(whole, restores, script, context.root) : whole
    const { isPassive, replaces, targets, shard, again, only } = instructions
    const session: Session = {
      ...instructions,
      mayBeEmpty: Boolean(again ?? only) || (!isPassive && (replaces || targets.length > 0 || shard !== undefined)),
      showsProgress: context.log.progress !== undefined,
      setup,
      inherited: Object.fromEntries(
        Object.entries(context.env).flatMap(([name, value]) =>
          value === undefined ? [] : [[name, hashOf(Buffer.from(value))]],
        ),
      ),
    }
    writeScratch(folder, INSTRUCTIONS_FILE, JSON.stringify(session))
    const listening = { ...context, env: { ...context.env, ...joining(context.env, folder, setup) } }
    const logged = await following(join(folder, PROGRESS_FILE), context.log, () => start(listening, standIns))

    const runs: Ran[] = []
    for (const run of runsIn(join(folder, RUNS_FOLDER), drivers))
      runs.push({ run, results: run.reportFile ? withValues(await run.driver.read(run), run.mismatches) : noResults() })
    const unhooked = unhookedSentences(objectsOn(textIn(join(folder, UNHOOKED_FILE))), drivers)
    return { logged, runs, unhooked, failedSteps: objectsOn(textIn(join(folder, STEPS_FILE))) }
  })
}

/** What a listener wrote, one to a line. */
const objectsOn = <Item>(lines: string): Item[] => lines.split('\n').map(parseJson).filter(isObject) as Item[]

const TASKS: Record<Unhooked['task'], string> = {
  results: 'get all its results',
  inputs: 'tell it which tests to run',
  endings: 'see whether it stopped early or missed a threshold',
  focus: 'look for a .only',
  output: 'copy its output',
  progress: 'show its progress',
  snapshots: 'keep it from writing snapshots',
  values: 'take the new values of its snapshots',
}

function unhookedSentences(all: Unhooked[], drivers: Driver[]): string[] {
  return Array.from(
    groupBy(all, ({ tool }) => tool),
    ([tool, own]) => {
      const title = drivers.find(({ name }) => name === tool)?.title ?? tool
      const tasks = [...new Set(own.map(({ task }) => TASKS[task]))].join(', or ')
      return `goldgate does not know this version of ${title} or of a plugin, and could not ${tasks}. Upgrade goldgate, or use another version.`
    },
  )
}

/** Two tests of one name both get the values of both. No update then has them all, and trials decide. */
function withValues(findings: Findings, mismatches: HeardValue[]): Findings {
  if (mismatches.length === 0) return findings
  const keyOf = (file = '', name: string): string => `${file.split(/[\\/]/).at(-1)}\0${name}`
  const byTest = groupBy(mismatches, ({ file, titles }) => keyOf(file, titles.join(' > ')))
  const tests = findings.tests.map((test) => {
    const { status, file, name, suite = '' } = test
    if (status !== 'failed') return test
    // Some tools put a test's groups, or its class, in the suite.
    const names = [`${suite} > ${name}`, `${suite.split('.').at(-1)} > ${name}`, name]
    const own = names.map((spelling) => byTest.get(keyOf(file, spelling))).find(Boolean)
    return own ? { ...test, values: own.map(({ expected, actual }) => ({ expected, actual })) } : test
  })
  return { ...findings, tests }
}

function runsIn(folder: string, drivers: Driver[]): Heard[] {
  const runs = (statOf(folder) ? readdirSync(folder) : []).flatMap((name): Heard | [] => {
    const textOf = (file: string): string => textIn(join(folder, name, file))
    const start = parseJson(textOf(RUN_FILES.start)) as Start | undefined
    const end = parseJson(textOf(RUN_FILES.end)) as End | undefined
    const driver = drivers.find((own) => own.name === start?.tool)
    const reportFile = join(folder, name, RUN_FILES.report)
    if (!start || !driver) return []
    return {
      ...start,
      driver,
      reportFile: isFile(reportFile) && statOf(reportFile)?.size ? reportFile : undefined,
      output: textOf(RUN_FILES.output),
      stdout: textOf(RUN_FILES.stdout),
      end: end && { time: end.time, exit: end.code === undefined ? undefined : { kind: 'exited', code: end.code } },
      refused: textOf(RUN_FILES.refused).split('\n').filter(Boolean) as Input[],
      remarks: objectsOn(textOf(RUN_FILES.remarks)),
      mismatches: objectsOn(textOf(RUN_FILES.mismatches)),
    }
  })
  return runs.sort((a, b) => a.time - b.time)
}
