import { closeSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import type { Context } from '../context.js'
import { causeOf } from '../errors.js'
import { inBlocks, REPORTERS } from '../render/reporters.js'
import type { Report } from '../report/model.js'
import type { Settings } from '../settings.js'
import { EXPORT_FILES, RESULTS_FILE, SUMMARY_FILE } from './names.js'

/** The absolute paths of what was written. */
export interface StoredFiles {
  results?: string
  summary?: string
}

/** Fills `output-dir`. A failure to write is a warning, because it must not cost the verdict. */
export function storeReport(report: Report, settings: Settings, { cwd, log }: Context): StoredFiles {
  const files: StoredFiles = {}
  if (settings.outputDir === undefined) return files
  const folder = resolve(cwd, settings.outputDir)
  try {
    mkdirSync(folder, { recursive: true })
    files.results = writeWhole(join(folder, RESULTS_FILE), REPORTERS.json(report))
    files.summary = writeWhole(join(folder, SUMMARY_FILE), REPORTERS.markdown(report))
    for (const format of settings.export) writeWhole(join(folder, EXPORT_FILES[format]), REPORTERS[format](report))
  } catch (error) {
    log.warn(`output-dir: could not write to ${settings.outputDir}: ${causeOf(error)}. Choose another folder.`)
  }
  return files
}

/** Streams to a temporary name first, so that a full disk leaves no half of a file to be read as the whole. */
function writeWhole(path: string, pieces: Iterable<string>): string {
  const partial = `${path}.partial`
  const descriptor = openSync(partial, 'w')
  try {
    try {
      for (const block of inBlocks(pieces)) writeFileSync(descriptor, block)
    } finally {
      closeSync(descriptor)
    }
    renameSync(partial, path)
  } finally {
    rmSync(partial, { force: true })
  }
  return path
}
