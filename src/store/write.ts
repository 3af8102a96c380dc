import { closeSync, existsSync, mkdirSync, openSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { gitPatch } from '../accept/patch.js'
import type { Context } from '../context.js'
import { causeOf } from '../errors.js'
import { digestOf } from '../render/digest.js'
import { inBlocks, REPORTERS, type ReporterName } from '../render/reporters.js'
import { planAcceptance } from '../report/acceptance.js'
import type { Report } from '../report/model.js'
import type { Settings } from '../settings.js'
import { CONTENT_FOLDER, EXPORT_FILES, HTML_FILE, PATCH_FILE, RESULTS_FILE, SUMMARY_FILE } from './names.js'

/** What was written, by absolute path. */
export interface StoredFiles {
  folder?: string
  results?: string
  summary?: string
  patch?: string
  all: string[]
}

/** Fills `output-dir`. A failure to write is a warning, because it must not cost the verdict. */
export function storeReport(report: Report, settings: Settings, { cwd, log, contents }: Context): StoredFiles {
  const files: StoredFiles = { all: [] }
  if (settings.outputDir === undefined) return files
  const folder = resolve(cwd, settings.outputDir)
  const store = (name: string, blocks: Iterable<string | Buffer>): string => {
    writeWhole(join(folder, name), blocks)
    files.all.push(join(folder, name))
    return join(folder, name)
  }
  const rendered = (reporter: ReporterName): Iterable<string> => inBlocks(REPORTERS[reporter](report, {}))
  try {
    mkdirSync(folder, { recursive: true })
    removeEarlier(folder)
    files.folder = folder
    files.results = store(RESULTS_FILE, rendered('json'))
    files.summary = store(SUMMARY_FILE, rendered('markdown'))
    const { changes } = planAcceptance(digestOf(report).remarkable)
    if (changes.length > 0) mkdirSync(join(folder, CONTENT_FOLDER), { recursive: true })
    for (const hash of new Set(changes.flatMap(({ before, after }) => (before ? [before, after] : after)))) {
      store(join(CONTENT_FOLDER, hash), [contents.get(hash) as Buffer])
    }
    if (changes.length > 0) files.patch = store(PATCH_FILE, gitPatch(changes, contents))
    store(HTML_FILE, rendered('html'))
    for (const format of settings.export) store(EXPORT_FILES[format], rendered(format))
  } catch (error) {
    log.warn(`output-dir: could not write to ${settings.outputDir}: ${causeOf(error)}. Choose another folder.`)
  }
  return files
}

/** An earlier run's verdict or patch must not outlive a run that cannot, or need not, replace it. */
function removeEarlier(folder: string): void {
  for (const name of [RESULTS_FILE, PATCH_FILE]) rmSync(join(folder, name), { force: true })
  const data = join(folder, CONTENT_FOLDER)
  for (const name of existsSync(data) ? readdirSync(data) : [])
    if (/^[0-9a-f]{64}$/.test(name)) rmSync(join(data, name))
}

/** Streams to a temporary name first, so that a full disk leaves no half of a file to be read as the whole. */
function writeWhole(path: string, blocks: Iterable<string | Buffer>): void {
  const partial = `${path}.partial`
  const descriptor = openSync(partial, 'w')
  try {
    try {
      for (const block of blocks) writeFileSync(descriptor, block)
    } finally {
      closeSync(descriptor)
    }
    renameSync(partial, path)
  } catch (error) {
    rmSync(partial, { force: true })
    throw error
  }
}
