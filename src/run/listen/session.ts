import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { isFile, statOf, textIn } from '../../checkout/paths.js'
import { joining } from '../../listener/environment.js'
import type { End, FailedStep, Input, Orders, Session, Start } from '../../listener/protocol.js'
import { ORDERS_FILE, PROGRESS_FILE, RUN_FILES, RUNS_FOLDER, SESSION, STEPS_FILE } from '../../listener/protocol.js'
import { hashOf } from '../../model/blobs.js'
import type { Findings } from '../../model/findings.js'
import { noResults } from '../../model/results.js'
import { withScratch, writeScratch } from '../../process/scratch.js'
import { isObject, parseJson } from '../../text/json.js'
import type { Context } from '../../tools/context.js'
import type { Driver, Heard } from '../../tools/driver.js'
import { fromTools } from '../../tools/table.js'
import type { Logged } from '../logged.js'
import { following } from '../progress.js'
import { type Installation, installListeners } from './install.js'

/** A run of a tool, with its results. */
export interface Ran {
  run: Heard
  results: Findings
}

/** What the listeners made of one command. */
export interface Overheard {
  logged: Logged
  /** In the order in which they began. Their paths are still as the tools gave them. */
  runs: Ran[]
  failedSteps: FailedStep[]
}

/** Starts a command, in the surroundings that load the listeners. */
export type Starter = (context: Context, standIns: Installation['standIns']) => Promise<Logged>

export const loadDrivers = (): Promise<Driver[]> => Promise.all(fromTools((tool) => tool.driver?.()))

export async function listenTo(start: Starter, orders: Orders, context: Context): Promise<Overheard> {
  const drivers = await loadDrivers()
  return withScratch(async (scratch) => {
    const folder = join(scratch, SESSION)
    const { setup, standIns } = installListeners(drivers, scratch, context)
    const { isPassive, replaces, targets, shard, again, only } = orders
    const session: Session = {
      ...orders,
      mayBeEmpty: Boolean(again ?? only) || (!isPassive && (replaces || targets.length > 0 || shard !== undefined)),
      showsProgress: context.log.progress !== undefined,
      setup,
      inherited: Object.fromEntries(
        Object.entries(context.env).flatMap(([name, value]) =>
          value === undefined ? [] : [[name, hashOf(Buffer.from(value))]],
        ),
      ),
    }
    writeScratch(folder, ORDERS_FILE, JSON.stringify(session))
    const listening = { ...context, env: { ...context.env, ...joining(context.env, folder, setup) } }
    const logged = await following(join(folder, PROGRESS_FILE), context.log, () => start(listening, standIns))

    const runs: Ran[] = []
    for (const run of runsIn(join(folder, RUNS_FOLDER), drivers))
      runs.push({ run, results: run.reportFile ? await run.driver.read(run) : noResults() })
    return { logged, runs, failedSteps: objectsOn(textIn(join(folder, STEPS_FILE))) }
  })
}

/** What a listener wrote, one to a line. */
const objectsOn = <Item>(lines: string): Item[] => lines.split('\n').map(parseJson).filter(isObject) as Item[]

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
    }
  })
  return runs.sort((a, b) => a.time - b.time)
}
