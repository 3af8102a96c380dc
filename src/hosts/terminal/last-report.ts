import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { findFolders, foldersUpToRoot, isFile, statOf, textIn } from '../../checkout/paths.js'
import { CONTENT_FOLDER, RESULTS_FILE } from '../../formats/stored/names.js'
import { hashesIn } from '../../model/snapshots.js'
import { renderJson } from '../../render/json.js'
import type { PipelineResult } from '../host.js'
import { makeRoom, placeInCache } from './cache.js'

// What a bare `goldgate accept` takes. The cache has the last report of each folder in which goldgate was started.

/** Failures with nothing to accept are kept to be named. So many are not worth the time. */
const MAX_WITHOUT_OFFERS = 10_000

/** For this folder, and for each above it in the repository. */
function placesFromHere(): string[] {
  const { root, cwd } = findFolders('.', '.')
  return foldersUpToRoot({ root, cwd }).flatMap((own) => placeInCache('reports', { root, cwd: own }, process.env) ?? [])
}

/** It names the place of the latest run in that folder or below it. */
const pointerOf = (place: string): string => `${place}.latest`

/** The results.json of the last run in this folder or below it, or else of the nearest above it. */
export function lastReport(): string | undefined {
  const [here, ...above] = placesFromHere()
  const latest = here && textIn(pointerOf(here))
  const places = here && latest ? [join(dirname(here), latest)] : above
  return places.map((place) => join(place, RESULTS_FILE)).find(isFile)
}

/** Before a run, so that one which never ends leaves no older output to be taken for its own. */
export function forgetLastReport(): void {
  const places = placesFromHere()
  const [here] = places
  if (!here) return
  try {
    makeRoom(pointerOf(here))
    rmSync(here, { recursive: true, force: true })
    for (const place of places) writeFileSync(pointerOf(place), basename(here))
  } catch {
    // Keeping the new one then fails too, and the report advises another command.
  }
}

/** Returns whether it was kept. The verdict does not depend on that. */
export function keepLastReport({ review: { report, remarkable, plan }, blobs }: PipelineResult): boolean {
  const [here] = placesFromHere()
  if (!here) return false
  const failed = remarkable.filter(({ status }) => status === 'failed' || status === 'todo')
  const tests = plan.writes.length > 0 || failed.length <= MAX_WITHOUT_OFFERS ? failed : []
  const snapshots = report.snapshots?.filter(({ uses }) => uses.some(({ outcome }) => outcome === 'differs'))
  const changes = plan.writes.length > 0 ? report.changes : undefined
  const kept = { ...report, tests, snapshots, changes, coverage: undefined, history: undefined }
  const partial = `${here}.${process.pid}`
  forgetLastReport()
  try {
    mkdirSync(join(partial, CONTENT_FOLDER), { recursive: true, mode: 0o700 })
    for (const piece of renderJson(kept)) writeFileSync(join(partial, RESULTS_FILE), piece, { flag: 'a' })
    for (const hash of hashesIn({ ...kept, changes: undefined }))
      if (blobs.has(hash)) writeFileSync(join(partial, CONTENT_FOLDER, hash), blobs.get(hash) as Buffer)
    renameSync(partial, here)
    return true
  } catch {
    if (statOf(partial)) rmSync(partial, { recursive: true, force: true })
    return false
  }
}
