import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { type Folders, realPathOf } from '../checkout/paths.js'
import { parseStored, reportFile } from '../formats/stored/load.js'
import { RESULTS_FILE } from '../formats/stored/names.js'
import type { Baseline, NoBaseline } from '../model/compare.js'
import { causeOf, codeOf, UsageError } from '../model/errors.js'
import { once } from '../model/once.js'
import { durationsIn } from '../run/shard.js'
import type { Settings } from '../settings/options.js'

type BaselineOrNone = Baseline | NoBaseline

/** `pinned`: the one that every shard of this run finds, whenever it starts. */
export type FetchBaseline = (root: string, pinned: boolean) => Promise<BaselineOrNone>

interface Baselines {
  comparison(): Promise<BaselineOrNone | undefined>
  durations(): Promise<Map<string, number>>
}

/** Each is read when it is first asked for, and only once. */
export function baselinesFor(settings: Settings, { root, cwd }: Folders, fetch: FetchBaseline | undefined): Baselines {
  if (settings.baseline === 'auto' && !fetch)
    throw new UsageError('baseline: auto works only in the action and on GitLab. Name a results.json.')
  const read = async (pinned: boolean): Promise<BaselineOrNone | undefined> => {
    if (settings.baseline === 'none') return undefined
    return settings.baseline === 'auto' ? fetch?.(root, pinned) : readBaseline(settings, cwd)
  }
  const comparison = once(() => read(false))
  return { comparison, durations: once(async () => durationsIn(await (settings.shard ? read(true) : comparison()))) }
}

function readBaseline({ baseline: path, outputDir }: Settings, cwd: string): Baseline | NoBaseline {
  const file = realPathOf(reportFile(resolve(cwd, path)))
  // Each run would excuse the next, so that a second try turns any failure green.
  if (outputDir !== undefined && file === realPathOf(resolve(cwd, outputDir, RESULTS_FILE)))
    return { missing: `${path} is this command's own output. Keep the baseline outside output-dir.` }
  try {
    const report = parseStored(readFileSync(file), `The baseline ${path}`)
    return typeof report === 'string' ? { missing: report, isProblem: true } : { report, source: path }
  } catch (error) {
    return {
      missing: `The baseline ${path} could not be read: ${causeOf(error)}.`,
      isProblem: codeOf(error) !== 'ENOENT',
    }
  }
}
