import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { causeOf, codeOf } from '../errors.js'
import type { Baseline } from '../report/compare.js'
import { parseStored, reportFile } from './read.js'

/** Why there is none. A baseline that does not exist yet only makes the gate stricter; a broken one is a problem. */
export interface NoBaseline {
  missing: string
  isProblem?: boolean
}

export function readBaseline(path: string, cwd: string): Baseline | NoBaseline {
  try {
    const report = parseStored(readFileSync(reportFile(resolve(cwd, path))), `The baseline ${path}`)
    return typeof report === 'string' ? { missing: report, isProblem: true } : { report, source: path }
  } catch (error) {
    return {
      missing: `The baseline ${path} could not be read: ${causeOf(error)}.`,
      isProblem: codeOf(error) !== 'ENOENT',
    }
  }
}
