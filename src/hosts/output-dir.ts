import { mkdirSync, readdirSync, rmSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { acceptCommands } from '../accept/commands.js'
import { gitPatch } from '../accept/patch.js'
import { portable } from '../accept/plan.js'
import { type Folders, isFile, realPathOf, statOf } from '../checkout/paths.js'
import {
  CONTENT_FOLDER,
  EXPORT_FILES,
  HTML_FILE,
  isOwnFile,
  PATCH_FILE,
  RESULTS_FILE,
  STORED_NAMES,
  SUMMARY_FILE,
} from '../formats/stored/names.js'
import type { Blobs } from '../model/blobs.js'
import { causeOf } from '../model/errors.js'
import { hashesIn } from '../model/snapshots.js'
import type { Log } from '../process/log.js'
import type { Layout } from '../render/markdown/layout.js'
import { inBlocks, REPORTERS, type ReporterName } from '../render/reporters.js'
import type { Review } from '../review/review.js'
import type { Settings } from '../settings/options.js'
import { inBuffers, writeWhole } from './write-whole.js'

/** What was written, by absolute path. */
export interface StoredFiles {
  folder?: string
  results?: string
  summary?: string
  patch?: string
  page?: string
  all: string[]
}

/** Fills `output-dir`. A failure to write is a warning, because it must not cost the verdict. */
export async function storeReport(
  review: Review,
  blobs: Blobs,
  layout: Layout,
  settings: Settings,
  { root, cwd }: Folders,
  log: Log,
): Promise<StoredFiles> {
  const files: StoredFiles = { all: [] }
  if (settings.outputDir === undefined) return files
  const folder = resolve(cwd, settings.outputDir)
  const store = async (name: string, pieces: Iterable<Buffer>): Promise<string | undefined> => {
    const path = join(folder, name)
    if (STORED_NAMES.includes(name) && isFile(path) && !isOwnFile(path)) {
      log.warn(
        `output-dir: ${settings.outputDir} has a ${name} that goldgate did not write, so it was left as it is. Choose another folder.`,
      )
      return undefined
    }
    await writeWhole(path, pieces)
    files.all.push(path)
    return path
  }
  const accept = layout.accept ?? acceptCommands(root, join(folder, RESULTS_FILE))
  const rendered = (reporter: ReporterName): Iterable<Buffer> =>
    inBuffers(inBlocks(REPORTERS[reporter](review, { blobs, layout, accept })))
  try {
    mkdirSync(folder, { recursive: true })
    removeOwnFiles(folder)
    files.folder = folder
    // What this run withholds, a merge with other legs may yet accept.
    const hashes = new Set(
      [...hashesIn({ ...review.report, tests: review.remarkable })].filter((hash) => blobs.has(hash)),
    )
    if (hashes.size > 0) mkdirSync(join(folder, CONTENT_FOLDER), { recursive: true })
    files.results = await store(RESULTS_FILE, rendered('json'))
    files.summary = await store(SUMMARY_FILE, rendered('markdown'))
    for (const hash of hashes) await store(join(CONTENT_FOLDER, hash), [blobs.get(hash) as Buffer])
    const fitting = portable(review.plan)
    if (fitting.length > 0) files.patch = await store(PATCH_FILE, gitPatch(fitting, blobs))
    files.page = await store(HTML_FILE, rendered('html'))
    for (const format of settings.export) await store(EXPORT_FILES[format], rendered(format))
  } catch (error) {
    log.warn(`output-dir: could not write to ${settings.outputDir}: ${causeOf(error)}. Choose another folder.`)
  }
  return files
}

function removeOwnFiles(folder: string): void {
  for (const name of STORED_NAMES) if (isOwnFile(join(folder, name))) rmSync(join(folder, name))
  const data = join(folder, CONTENT_FOLDER)
  for (const name of statOf(data)?.isDirectory() ? readdirSync(data) : [])
    if (/^[0-9a-f]{64}$/.test(name)) rmSync(join(data, name))
}

/**
 * Removes an earlier run's report before anything can go wrong with this one, or it would pass for this one's.
 * A report that is among the `inputs` stays until it has been read.
 */
export function clearEarlier(cwd: string, outputDir: string | undefined, inputs: readonly string[]): void {
  if (outputDir === undefined) return
  const folder = realPathOf(resolve(cwd, outputDir))
  const isRead = inputs.some((input) => {
    const file = realPathOf(resolve(cwd, input))
    return dirname(file) === folder && isOwnFile(file)
  })
  try {
    if (!isRead) removeOwnFiles(folder)
  } catch {
    // Writing the new report fails in the same way, and warns.
  }
}
