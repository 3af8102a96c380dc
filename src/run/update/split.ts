import { join } from 'node:path'
import { textIn } from '../../checkout/paths.js'
import { snapshotDiff } from '../../diff/compare.js'
import type { TestResult } from '../../model/types.js'
import { showsCrash, showsNewCrash } from '../../text/crash.js'
import { isText } from '../../text/decode.js'
import type { FileChange } from '../../tools/context.js'
import { entriesIn, toolDiff } from '../../tools/snapshot-files.js'
import { anyTool } from '../../tools/table.js'
import { entryProposals } from './by-entry.js'
import { inlineProposals } from './by-line.js'
import { readableTwinOf, twinProposals } from './by-twin.js'
import type { Evidence, Proposal } from './part.js'
import { hasCrashed, NO_BYTES, offerOf, WOULD_BLESS_CRASH } from './part.js'

const SOURCE_FILE = /\.(?:[cm]?[jt]sx?|py|rs|go|rb|exs?|ml|swift|kt|java|cs)$/
/** A source file in such a folder is itself a snapshot. */
const DATA_FOLDER = /__snapshots__|testdata/
const hasInlineSnapshot = anyTool(({ inlineSnapshot }) => inlineSnapshot)

/** Shares out the changed files among the tests. */
export function proposalsFor(changes: FileChange[], evidence: Evidence): Proposal[] {
  const byPath = new Map(changes.map((change) => [change.path, change]))
  const ofTwins = changes.flatMap((binary) => {
    const readable = byPath.get(readableTwinOf(binary) ?? '')
    const proposals = readable && twinProposals(binary, readable, evidence)
    if (proposals) for (const { path } of [binary, readable]) byPath.delete(path)
    return proposals ?? []
  })
  return [...ofTwins, ...[...byPath.values()].flatMap((change) => fileProposals(change, evidence))]
}

/** By its entries, by its lines, or as a whole. */
function fileProposals(change: FileChange, evidence: Evidence): Proposal[] {
  const { path, before, after } = change
  if (!isText(before ?? NO_BYTES) || !isText(after ?? NO_BYTES)) return wholeFileProposals(change, evidence)
  const [oldFile, newFile] = [before, after].map((content = NO_BYTES) => entriesIn(path, content.toString()))
  if (oldFile && newFile && oldFile.entries.size + newFile.entries.size > 0)
    return entryProposals(change, oldFile, newFile, evidence)
  const isSource = SOURCE_FILE.test(path) && !DATA_FOLDER.test(path)
  if (before && after && isSource && hasInlineSnapshot(after.toString()))
    return inlineProposals(path, before, after, evidence)
  return wholeFileProposals(change, evidence)
}

function wholeFileProposals({ path, before, after }: FileChange, evidence: Evidence): Proposal[] {
  const diff = toolDiff(path, before, after ?? NO_BYTES) ?? snapshotDiff(path, before, after ?? NO_BYTES)
  if (!after)
    return [{ diff: { ...diff, note: 'obsolete: the update removes this file', ...offerOf(before, after, evidence) } }]
  const owner = ownerOf(path, evidence)
  // What passes, or is allowed to fail, needs no new snapshot.
  if (owner && owner.status !== 'failed') return []
  const withheld = unfitness(before?.toString() ?? '', after.toString(), owner)
  return [{ owner, diff: { ...diff, ...(withheld ? { withheld } : offerOf(before, after, evidence)) } }]
}

function ownerOf(path: string, { root, owners, assertions }: Evidence): TestResult | undefined {
  const { file, line } = assertions?.get(path) ?? {}
  const asserting = file && line ? owners.ofLine(file, textIn(join(root, file)).split('\n'), line) : undefined
  return asserting ?? owners.ofFile(path)
}

function unfitness(old: string, next: string, owner: TestResult | undefined): string | undefined {
  // A script that crashes while it writes its golden file leaves that empty, or cut short.
  const isCutShort = old !== '' && old.startsWith(next) && showsCrash(`${owner?.message}\n${owner?.output}`)
  if (hasCrashed(owner) || showsNewCrash(old, next) || isCutShort) return WOULD_BLESS_CRASH
  return old !== '' && next === '' ? 'the update left it empty' : undefined
}
