import { snapshotDiff } from '../../diff/compare.js'
import type { FileChange } from '../../tools/context.js'
import { entriesIn } from '../../tools/snapshot-files.js'
import { fromTools } from '../../tools/table.js'
import { allEntryProposals } from './by-entry.js'
import { type Evidence, NO_BYTES, offerOf, type Proposal } from './part.js'

/** For a binary snapshot, the path of the file that says the same in words. */
export function readableTwinOf({ path, before, after }: FileChange): string | undefined {
  return fromTools((tool) => tool.readableTwin?.(path, after ?? before ?? NO_BYTES))[0]
}

/** The readable file gives the diffs. The binary one cannot be split, so both are taken whole or not at all. */
export function twinProposals(binary: FileChange, readable: FileChange, evidence: Evidence): Proposal[] | undefined {
  const [oldFile, newFile] = [readable.before, readable.after].map((content = NO_BYTES) =>
    entriesIn(readable.path, content.toString()),
  )
  if (!oldFile || !newFile) return undefined
  const proposals = allEntryProposals(readable, oldFile, newFile, evidence)
  const [first] = proposals
  // Without a change that can be read, there is nothing to show.
  if (!first) return []
  const { withheld } = first.diff
  const diff = {
    ...snapshotDiff(binary.path, binary.before, binary.after ?? NO_BYTES),
    twin: readable.path,
    ...(withheld ? { withheld } : offerOf(binary.before, binary.after, evidence)),
  }
  return [...proposals, { owner: first.owner, diff }]
}
