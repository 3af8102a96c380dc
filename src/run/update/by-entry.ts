import { firstDifferingLine } from '../../diff/compare.js'
import { unifiedDiff } from '../../diff/unified.js'
import { once } from '../../model/once.js'
import { groupBy } from '../../model/results.js'
import type { Diff, TestResult } from '../../model/types.js'
import type { FileChange } from '../../tools/context.js'
import { linesBefore } from '../../tools/entries.js'
import type { EntryFile } from '../../tools/tool.js'
import { type Evidence, isRemoval, type Part, type SplitFile } from './part.js'

/** A file of many snapshots, with a part for each entry that differs. */
export function splitByEntry(
  change: FileChange,
  oldFile: EntryFile,
  newFile: EntryFile,
  { owners }: Evidence,
): SplitFile {
  const { path, before } = change
  const keys = [...new Set([...oldFile.entries.keys(), ...newFile.entries.keys()])]
  const ownerOf = (key: string): TestResult | undefined => owners.ofEntry(path, key, oldFile.testNamesIn(key))
  // A test whose name fits no key may have any entry, unless it did not even run.
  const unplaced = once(() => {
    const placed = new Set(keys.map(ownerOf))
    return owners.around(path).filter((test) => !placed.has(test) && ['passed', 'failed'].includes(test.status))
  })
  const parts = keys.flatMap((key): Part | [] => {
    const [old, next] = [oldFile.entries.get(key), newFile.entries.get(key)]
    if (old === next) return []
    const owner = ownerOf(key)
    const part: Part = { path, key, kind: 'entry', old, next, owner }
    return isRemoval(part) ? { ...part, users: owner ? [owner] : unplaced() } : part
  })
  const starts = linesBefore(oldFile, before?.toString() ?? '')
  return {
    parts,
    changesWith: (taken) => [
      taken.length === parts.length ? change : { ...change, after: Buffer.from(textWith(taken, oldFile, newFile)) },
    ],
    diffOf: (own) => ({ path, ...diffOf(own, starts) }),
  }
}

/** The file with only these changes. */
function textWith(taken: Part[], oldFile: EntryFile, newFile: EntryFile): string {
  const takenKeys = new Set(taken.map(({ key }) => key))
  const texts = mergedOrder(oldFile, newFile).flatMap(
    (key) => (takenKeys.has(key) ? newFile : oldFile).entries.get(key) ?? [],
  )
  // A file that the update removed has no header to give.
  return (newFile.entries.size > 0 ? newFile : oldFile).join(texts)
}

/** The new file's keys, with each that only the old one has after the key that it followed there. */
function mergedOrder(oldFile: EntryFile, newFile: EntryFile): string[] {
  let lastKept: string | undefined
  const runs = groupBy(oldFile.entries.keys(), (key) => {
    if (newFile.entries.has(key)) lastKept = key
    return lastKept
  })
  return [...(runs.get(undefined) ?? []), ...[...newFile.entries.keys()].flatMap((key) => runs.get(key) ?? key)]
}

function diffOf(entries: Part[], starts: Map<string, number>): Pick<Diff, 'patch' | 'line' | 'note'> {
  const offsetOf = (key: string): number => starts.get(key) ?? 0
  const patch = entries
    .map(({ key, old = '', next = '' }) => unifiedDiff(old, next, [offsetOf(key), offsetOf(key)]))
    .join('')
  const { key, old, next } = entries[0] as Part
  if (old === undefined) return { patch }
  if (next === undefined)
    return { patch, line: offsetOf(key) + 1, note: 'obsolete: no test uses these entries any more' }
  return { patch, line: offsetOf(key) + firstDifferingLine(Buffer.from(old), Buffer.from(next)) }
}
