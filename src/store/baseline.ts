import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { realPathOf } from '../checkout/paths.js'
import { parseStored, reportFile } from '../formats/stored/load.js'
import { RESULTS_FILE } from '../formats/stored/names.js'
import type { Baseline, NoBaseline } from '../model/compare.js'
import { causeOf, codeOf } from '../model/errors.js'
import type { Settings } from '../settings/options.js'

export function readBaseline({ baseline: path, outputDir }: Settings, cwd: string): Baseline | NoBaseline {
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
