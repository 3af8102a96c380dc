import { join } from 'node:path'
import { toCrlf, toLf } from '../../accept/line-ends.js'
import { twinFor } from '../../accept/twins.js'
import { checkedOutAsCrlf } from '../../checkout/git.js'
import { textIn } from '../../checkout/paths.js'
import { snapshotDiff } from '../../diff/compare.js'
import { imageTypeOf } from '../../diff/images.js'
import { hashOf } from '../../model/blobs.js'
import { once } from '../../model/once.js'
import { groupBy } from '../../model/results.js'
import type { Diff, Place, TestResult } from '../../model/types.js'
import { isText } from '../../text/decode.js'
import type { FileChange } from '../../tools/context.js'
import { entryFormatOf, toolDiff, twinOf } from '../../tools/snapshot-files.js'
import { SOURCE_FILE } from '../compared-files.js'
import { compareEntries } from '../entry-diffs.js'
import { hasInlineSnapshot, inlineProposals } from './by-line.js'
import { isNamedAfterTest, type Owners } from './owners.js'
import { NO_BYTES, type Proposal, type UpdatedFile } from './proposal.js'

/** What is known of the run whose changes are shared out. */
export interface Sharing {
  root: string
  owners: Owners
  /** The assertion behind each snapshot file, where the tool says. */
  assertions?: Map<string, Place>
  /** The tests that compare with each snapshot file, where the tool says that. */
  comparers?: Map<string, TestResult[]>
}

interface Placing {
  owners: Owners
  /** The tests that assert each snapshot file, where that is known. */
  asserters: Map<string, TestResult[]>
}

/** A source file in such a folder is itself a snapshot. */
const DATA_FOLDER = /__snapshots__|testdata/

/** Splits the changed files into snapshots, each with the test that it seems to belong to. */
export function splitChanges(changes: readonly FileChange[], sharing: Sharing): UpdatedFile[] {
  const paths = changes.flatMap(({ path, before }) => (before && lineEndsOf(before) === 'crlf' ? path : []))
  const convertedByGit = checkedOutAsCrlf(sharing.root, paths)
  const placing = { owners: sharing.owners, asserters: assertersOf(changes, sharing) }
  const files = new Map(changes.map((own) => [own.path, splitFile(own, convertedByGit.has(own.path), placing)]))
  for (const readable of files.values()) {
    const { path, before, after } = readable
    const twin = files.get(twinOf(path, after ?? before) ?? '')
    if (!twin) continue
    readable.twin = { path: twin.path, before: twin.before, after: twin.after }
    readable.isWhole = twinFor(after ?? NO_BYTES, readable, twin) === undefined
    files.delete(twin.path)
  }
  return [...files.values()]
}

/** By its inline values, by its entries, or as a whole. */
function splitFile(written: FileChange, isConvertedByGit: boolean, placing: Placing): UpdatedFile {
  const { path, before, after } = written
  if (!isText(before ?? NO_BYTES) || !isText(after ?? NO_BYTES))
    return { ...written, proposals: [wholeFile(written, placing)] }
  const text = after?.toString() ?? ''
  const isSource = SOURCE_FILE.test(path) && !DATA_FOLDER.test(path) && hasInlineSnapshot(text)
  // In a file that is one snapshot, line ends are part of the value, unless they are git's doing.
  const keepsEnds = isSource || isConvertedByGit || entryFormatOf(path, text) !== undefined
  const change = before && after && keepsEnds ? { ...written, after: withLineEndsOf(before, after) } : written
  const proposals =
    isSource && before && change.after
      ? inlineProposals(path, before.toString(), change.after.toString(), placing.owners)
      : (entryProposals(change, placing) ?? [wholeFile(change, placing)])
  const isConverted = change.after !== after
  return { ...change, proposals: isConverted ? proposals.map((own) => ({ ...own, isConverted })) : proposals }
}

function lineEndsOf(content: Buffer): 'lf' | 'crlf' | 'mixed' {
  if (!content.includes('\r\n')) return 'lf'
  return /(?<!\r)\n/.test(content.toString('latin1')) ? 'mixed' : 'crlf'
}

/** Tools write their platform's line ends, or always LF. Where nothing else differs, they are the change. */
function withLineEndsOf(before: Buffer, after: Buffer): Buffer {
  const [old, next] = [lineEndsOf(before), lineEndsOf(after)]
  const hasLines = before.includes('\n')
  const toOld = old === 'crlf' && next !== 'crlf' ? toCrlf(toLf(after)) : undefined
  const converted = toOld ?? (old === 'lf' && next === 'crlf' && hasLines ? toLf(after) : after)
  return converted.equals(before) ? after : converted
}

/** Undefined for a file that is one snapshot. */
function entryProposals({ path, before, after }: FileChange, { owners }: Placing): Proposal[] | undefined {
  const versions = compareEntries(path, before, after)
  if (!versions) return undefined
  const ownersOf = (key: string): TestResult[] => owners.ofEntry(path, key, versions.format.testNamesIn(key))
  // A test whose name fits no key may have any entry, unless it did not even run.
  const unplaced = once(() => {
    const placed = new Set([...versions.old.entries.keys(), ...versions.next.entries.keys()].flatMap(ownersOf))
    return owners.around(path).filter((test) => !placed.has(test) && ['passed', 'failed'].includes(test.status))
  })
  return versions.differing.map(({ key, old, next, span, diff }): Proposal => {
    const own = ownersOf(key)
    const sides = { old: old?.text, next: next?.text, value: next?.value }
    const proposal: Proposal = { path, key, kind: 'entry', ...sides, spans: [span], diff, owners: own }
    if (next) return proposal
    const obsolete = asObsolete({ ...diff, line: (old?.start ?? 0) + 1 }, 'no test uses this entry any more')
    return { ...proposal, diff: obsolete, users: own.length > 0 ? own : unplaced() }
  })
}

function wholeFile({ path, before, after }: FileChange, placing: Placing): Proposal {
  const [old, next] = [before, after].map((content) => content && valueIn(path, content))
  const asserting = placing.asserters.get(path)
  const owners = asserting?.length ? asserting : placing.owners.ofFile(path)
  const diff = toolDiff(path, before, after ?? NO_BYTES) ?? snapshotDiff(path, before, after ?? NO_BYTES)
  const mayBeShared = !owners.some((test) => isNamedAfterTest(path, test))
  const proposal: Proposal = { path, key: '', kind: 'file', old, next, value: next, diff, owners, mayBeShared }
  if (after) return proposal
  const users = owners.length > 0 ? owners : placing.owners.around(path)
  return { ...proposal, diff: asObsolete(diff, 'the update removes this file'), users }
}

/** Hundreds of screenshots would not fit in memory twice, so each stands as a NUL and its hash. */
function valueIn(path: string, content: Buffer): string {
  if (isText(content)) return content.toString()
  return imageTypeOf(path, content) ? `\0${hashOf(content)}` : content.toString('latin1')
}

const asObsolete = (diff: Diff, why: string): Diff => ({ ...diff, kind: 'obsolete', note: `obsolete: ${why}` })

/** By each snapshot's path. In a CI job the update has edited the sources, and the lines are of the old ones. */
function assertersOf(
  changes: readonly FileChange[],
  { root, owners, assertions = new Map(), comparers }: Sharing,
): Map<string, TestResult[]> {
  const asserters = new Map(comparers)
  for (const [file, own] of groupBy(assertions, ([, place]) => place.file)) {
    const text = changes.find(({ path }) => path === file)?.before?.toString() ?? textIn(join(root, file))
    const byLine = owners.ofLines(file, text.split('\n'))
    for (const [path, { line = 0 }] of own) asserters.set(path, byLine[line - 1]?.owners ?? [])
  }
  return asserters
}
