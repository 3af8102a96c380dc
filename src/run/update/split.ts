import { join } from 'node:path'
import { textIn } from '../../checkout/paths.js'
import { snapshotDiff } from '../../diff/compare.js'
import type { TestResult } from '../../model/types.js'
import { isText } from '../../text/decode.js'
import type { FileChange } from '../../tools/context.js'
import { entriesIn, toolDiff } from '../../tools/snapshot-files.js'
import { anyTool, fromTools } from '../../tools/table.js'
import { SOURCE_FILE } from '../compared-files.js'
import { splitByEntry } from './by-entry.js'
import { splitByLine } from './by-line.js'
import { type Evidence, NO_BYTES, type Part, type SplitFile } from './part.js'

/** A source file in such a folder is itself a snapshot. */
const DATA_FOLDER = /__snapshots__|testdata/
const hasInlineSnapshot = anyTool(({ inlineSnapshot }) => inlineSnapshot)

/** Splits the changed files into parts, each with the test that it seems to belong to. */
export function splitChanges(changes: FileChange[], evidence: Evidence): SplitFile[] {
  const byPath = new Map(changes.map((change) => [change.path, change]))
  const twins = changes.flatMap((binary) => {
    const readable = byPath.get(readableTwinOf(binary) ?? '')
    const split = readable && splitTwins(binary, readable, evidence)
    if (split) for (const { path } of [binary, readable]) byPath.delete(path)
    return split ?? []
  })
  return [...twins, ...[...byPath.values()].map((change) => splitFile(change, evidence))]
}

/** For a binary snapshot, the path of the file that says the same in words. */
function readableTwinOf({ path, before, after }: FileChange): string | undefined {
  return fromTools((tool) => tool.readableTwin?.(path, after ?? before ?? NO_BYTES))[0]
}

function splitTwins(binary: FileChange, readable: FileChange, evidence: Evidence): SplitFile | undefined {
  const split = splitEntries(readable, evidence)
  const twin = { ...snapshotDiff(binary.path, binary.before, binary.after ?? NO_BYTES), twin: readable.path }
  return split && { ...split, twin, changesWith: () => [readable, binary] }
}

/** By its entries, by its lines, or as a whole. */
function splitFile(change: FileChange, evidence: Evidence): SplitFile {
  const { path, before, after } = change
  if (!isText(before ?? NO_BYTES) || !isText(after ?? NO_BYTES)) return wholeFile(change, evidence)
  const isSource = SOURCE_FILE.test(path) && !DATA_FOLDER.test(path)
  if (before && after && isSource && hasInlineSnapshot(after.toString()))
    return splitByLine(path, before, after, evidence)
  return splitEntries(change, evidence) ?? wholeFile(change, evidence)
}

/** Undefined for a file that is one snapshot. */
function splitEntries(change: FileChange, evidence: Evidence): SplitFile | undefined {
  const { path, before, after } = change
  const [oldFile, newFile] = [before, after].map((content = NO_BYTES) => entriesIn(path, content.toString()))
  const hasEntries = oldFile && newFile && oldFile.entries.size + newFile.entries.size > 0
  return hasEntries ? splitByEntry(change, oldFile, newFile, evidence) : undefined
}

function wholeFile(change: FileChange, evidence: Evidence): SplitFile {
  const { path, before, after } = change
  const [old, next] = [before, after].map((content) => content?.toString(isText(content) ? 'utf8' : 'latin1'))
  const owner = ownerOf(path, evidence)
  const users = after ? undefined : owner ? [owner] : evidence.owners.around(path)
  const part: Part = { path, key: '', kind: 'file', old, next, owner, users }
  return {
    parts: [part],
    changesWith: () => [change],
    diffOf() {
      const diff = toolDiff(path, before, after ?? NO_BYTES) ?? snapshotDiff(path, before, after ?? NO_BYTES)
      return after ? diff : { ...diff, note: 'obsolete: the update removes this file' }
    },
  }
}

function ownerOf(path: string, { root, owners, assertions }: Evidence): TestResult | undefined {
  const { file, line } = assertions?.get(path) ?? {}
  const asserting = file && line ? owners.ofLine(file, textIn(join(root, file)).split('\n'), line) : undefined
  return asserting ?? owners.ofFile(path)
}
