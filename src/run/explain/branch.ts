import { join } from 'node:path'
import { contentOf, type Folders } from '../../checkout/paths.js'
import { type Revisions, touchedFiles } from '../../checkout/revisions.js'
import { diffsIn } from '../../model/snapshots.js'
import type { Report } from '../../model/types.js'
import type { Settings } from '../../settings/options.js'
import { count, number } from '../../text/words.js'
import { isCertainSnapshot, isLeftover, twinOf } from '../../tools/snapshot-files.js'
import { routineOutputOf } from '../update/first-run.js'
import { type BranchFile, branchFiles, type Candidate, candidatesIn } from './hunks.js'
import { outsideValues } from './inline.js'
import { likeliestFirst, type Suspected } from './likely.js'

/** What a branch has done, as far as the trials need it. */
export interface Branch {
  /** By their paths: its code, and the snapshots that are to be explained. */
  files: ReadonlyMap<string, BranchFile>
  /** Its hunks outside the snapshots. */
  candidates: Suspected[]
}

const MAX_HUNKS = 2000

/** `subjects` are the snapshot files whose changes are to be explained. It throws if the branch cannot be read. */
export async function branchOf(
  base: Revisions,
  report: Report,
  subjects: ReadonlySet<string>,
  settings: Settings,
  folders: Folders,
): Promise<Branch> {
  const touched = touchedFiles(base)
  if (!touched) throw new Error('git could not compare the two commits')
  const committed = report.changes?.files ?? []
  const inline = new Set([...committed, ...diffsIn(report)].flatMap(({ path, inline }) => (inline && path) || []))
  const used = new Set(
    [...(report.snapshots ?? []), ...committed.filter(({ entries }) => entries)].map(({ path }) => path),
  )
  const isSnapshot = (path: string): boolean => isCertainSnapshot(path) || (used.has(path) && !inline.has(path))
  const isRoutine = routineOutputOf(settings, folders)
  const isCode = (path: string): boolean => !isSnapshot(path) && !isLeftover(path) && !isRoutine(path)
  const needed = new Set([...subjects].flatMap((path) => [path, twinOf(path, contentOf(join(folders.root, path)))]))
  const files = branchFiles(
    touched.filter(({ path }) => isCode(path) || needed.has(path)),
    base,
    folders.root,
  )

  const byFile: Candidate[][] = []
  for (const file of files.filter(({ path }) => isCode(path)))
    byFile.push(inline.has(file.path) ? await outsideValues(candidatesIn(file)) : candidatesIn(file))
  const candidates = byFile.flat()
  if (candidates.length > MAX_HUNKS)
    throw new Error(
      `the branch has ${count(candidates.length, 'hunk')}, and the limit is ${number(MAX_HUNKS)}. Name a nearer base`,
    )
  const shown = new Set(committed.flatMap(({ path }) => (inline.has(path) ? [] : path)))
  return { files: new Map(files.map((file) => [file.path, file])), candidates: likeliestFirst(candidates, shown) }
}
