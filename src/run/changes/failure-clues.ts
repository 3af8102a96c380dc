import { join } from 'node:path'
import { listFiles } from '../../checkout/files.js'
import { contentOf, type Folders, isInside } from '../../checkout/paths.js'
import { type NoRevisions, type Revisions, touchedFiles } from '../../checkout/revisions.js'
import { failedAmong, groupBy, inFileOrder } from '../../model/results.js'
import { snapshotFilesOf, snapshotsOf } from '../../model/snapshots.js'
import type { Clues, Results, SearchedText, SnapshotFile, SourceClue, TestResult } from '../../model/types.js'
import { leftoversWithin } from '../../review/beside-accepted.js'
import { readCommitted } from '../../review/committed.js'
import { areFew, readFailures } from '../../review/failures.js'
import type { RunnerResults } from '../../tools/context.js'
import { isCertainSnapshot } from '../../tools/snapshot-files.js'
import { enoughOf, joinedClues, leftoverClues, ofLikeKind, sourceClues } from './clues.js'

// A missed place shows only against the whole run. So a shard stores its snapshots' texts, and the merge searches them.

type TextRole = SearchedText['role']

/** The snapshots after a run: in a checkout, or as its shards have stored them. */
interface SnapshotStore {
  /** Those that a tool may have compared without naming them. */
  unnamed(): string[]
  read(path: string, role: TextRole): Buffer | undefined
}

/** Of one shard's results.json. */
const MAX_STORED_BYTES = 8 * 1024 * 1024

/** The results with what the checkout says of their failures. `base` is absent if no failure has a diff. */
export function withFailureClues(
  results: RunnerResults,
  folders: Folders,
  shardIndex: number | undefined,
  base: Revisions | NoRevisions | undefined,
): RunnerResults {
  const store = inCheckout(results, folders)
  const sources = base && !('missing' in base) ? sourcesOf(results, base) : undefined
  if (shardIndex === undefined) return { ...results, clues: joinedClues(leftoversOf(results, store), sources) }
  return { ...results, clues: { ...joinedClues({}, sources), ...textsToStore(results, store, shardIndex === 1) } }
}

/**
 * The results with the failed snapshots that still have the old form of a change which the branch has accepted.
 * Without that change among the failures, they would lose their flag.
 */
export function withMissedBesideAccepted(results: RunnerResults, folders: Folders): RunnerResults {
  const files = results.changes?.files ?? results.clues?.accepted ?? []
  if (files.length === 0 || results.clues?.leftovers?.length) return results
  const failed = snapshotsOf(failuresOf(results))
  const reading = readCommitted({ files: enoughOf(files, ({ patch }) => patch.length) })
  const { leftovers = [] } = leftoversOf(results, inCheckout(results, folders), reading)
  const own = leftoversWithin(failed, leftovers)
  return own.length > 0 ? { ...results, clues: { ...results.clues, leftovers: own } } : results
}

/** Merged results, with the places that their shards' texts show to be missed. The texts are then dropped. */
export function withShardsSearched(results: RunnerResults): RunnerResults {
  const { texts = [], sources, partial, accepted, leftovers: ofLegs = [] } = results.clues ?? {}
  const withAccepted = (clues: Clues | undefined): RunnerResults => ({
    ...results,
    clues: accepted ? { ...clues, accepted } : clues,
  })
  if (areFew(failuresOf(results))) return withAccepted(joinedClues({ leftovers: ofLegs }))
  const byPath = groupBy(texts, ({ path }) => path)
  const { leftovers = [], ...found } = leftoversOf(results, {
    unnamed: () => texts.flatMap(({ path, role }) => (role === 'unnamed' ? path : [])),
    read(path, role) {
      const text = byPath.get(path)?.find((own) => own.role === role)?.content
      return text === undefined ? undefined : Buffer.from(text)
    },
  })
  const all = { leftovers: leftovers.length > 0 ? leftovers : ofLegs, partial: partial ?? found.partial }
  return withAccepted(joinedClues(all, sources))
}

const failuresOf = ({ tests, unowned = [] }: Results): TestResult[] => inFileOrder(failedAmong(tests)).concat(unowned)

const sampleOfFailures = (results: Results): TestResult[] =>
  enoughOf(failuresOf(results), ({ diffs = [] }) => diffs.reduce((sum, { patch }) => sum + patch.length, 0))

/** Undefined for a snapshot whose test crashed or did not run, which says nothing of the new output. */
function roleOf({ uses }: SnapshotFile): TextRole | undefined {
  return (['differs', 'matched'] as const).find((role) => uses.some(({ outcome }) => outcome === role))
}

function inCheckout(results: RunnerResults, { root, cwd }: Folders): SnapshotStore {
  const outputs = new Map(
    snapshotFilesOf(results).map(({ path, uses }) => [path, uses.find(({ outcome }) => outcome === 'differs')?.after]),
  )
  return {
    unnamed: () => listFiles(root).filter((path) => isCertainSnapshot(path) && isInside(cwd, join(root, path))),
    read: (path, role) =>
      role === 'differs' ? results.blobs?.get(outputs.get(path) ?? '') : contentOf(join(root, path)),
  }
}

/** The snapshots to search, by their paths. Most tools name a snapshot only when it differs. */
function rolesOf(results: Results, unnamed: () => string[]): [path: string, role: TextRole][] {
  const roles = new Map(snapshotFilesOf(results).map((snapshot) => [snapshot.path, roleOf(snapshot)]))
  const namesAll = [...roles.values()].includes('matched')
  for (const path of namesAll ? [] : unnamed()) if (!roles.has(path)) roles.set(path, 'unnamed')
  return [...roles.keys()].sort().flatMap((path): [string, TextRole][] => {
    const role = roles.get(path)
    return role ? [[path, role]] : []
  })
}

function leftoversOf(results: Results, store: SnapshotStore, reading = readFailures(sampleOfFailures(results))): Clues {
  const differing = new Set(failuresOf(results).flatMap(({ diffs = [] }) => diffs.flatMap(({ path }) => path ?? [])))
  const unnamed = (): string[] => ofLikeKind(store.unnamed(), [...differing]).filter((path) => !differing.has(path))
  const clues = leftoverClues(reading, function* () {
    for (const [path, role] of rolesOf(results, unnamed)) yield [path, store.read(path, role)]
  })
  const uses = new Map(snapshotFilesOf(results).map((snapshot) => [snapshot.path, snapshot.uses]))
  for (const place of clues.leftovers?.flatMap(({ places }) => places) ?? [])
    place.name ??= uses.get(place.file)?.find(({ outcome }) => outcome !== 'not-run')?.name
  return clues
}

/** One shard is enough for the snapshots that no test names. */
function textsToStore(results: Results, store: SnapshotStore, withUnnamed: boolean): Clues {
  const texts: SearchedText[] = []
  let room = MAX_STORED_BYTES
  for (const [path, role] of rolesOf(results, withUnnamed ? store.unnamed : () => [])) {
    const content = store.read(path, role)
    if (!content || content.includes(0)) continue
    room -= content.length
    if (room < 0) return { texts, partial: true }
    texts.push({ path, role, content: content.toString() })
  }
  return { texts }
}

function sourcesOf(results: Results, base: Revisions): SourceClue[] {
  const used = new Set(snapshotFilesOf(results).map(({ path }) => path))
  const touched = touchedFiles(base)?.filter(({ path }) => !used.has(path) && !isCertainSnapshot(path)) ?? []
  const diffs = sampleOfFailures(results).flatMap((test) => test.diffs ?? [])
  return sourceClues(diffs, base, touched)
}
