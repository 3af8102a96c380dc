import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { statOf } from '../checkout/paths.js'
import { causeOf, codeOf } from '../errors.js'
import type { Baseline } from '../report/compare.js'
import { RESULTS_FILE } from './names.js'
import { parseStored } from './read.js'

/** Why there is none. A baseline that does not exist yet only makes the gate stricter; a broken one is a problem. */
export interface NoBaseline {
  missing: string
  isProblem?: boolean
}

export function readBaseline(path: string, cwd: string): Baseline | NoBaseline {
  try {
    const isFolder = statOf(resolve(cwd, path))?.isDirectory()
    const report = parseStored(readFileSync(resolve(cwd, path, isFolder ? RESULTS_FILE : '')), `The baseline ${path}`)
    return typeof report === 'string' ? { missing: report, isProblem: true } : { report, source: path }
  } catch (error) {
    return {
      missing: `The baseline ${path} could not be read: ${causeOf(error)}.`,
      isProblem: codeOf(error) !== 'ENOENT',
    }
  }
}
