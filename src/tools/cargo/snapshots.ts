import { readFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { contentOf, repositoryPath } from '../../checkout/paths.js'
import { snapshotDiff } from '../../diff/compare.js'
import { BlobCollector } from '../../model/blobs.js'
import type { Finding, Findings, GivenValue } from '../../model/findings.js'
import { isOffer } from '../../model/snapshots.js'
import type { Diff, TestResult } from '../../model/types.js'
import type { RunnerResults } from '../context.js'
import { toolDiff } from '../snapshot-files.js'
import { pendingValuesIn, spelled } from './inline.js'
import { acceptedForm, type Pending, targetOf } from './pending.js'
import { essence, type PrintedOutputs } from './printed-outputs.js'

interface SnapshotEvidence {
  root: string
  workspaceRoot: string
  pending: Pending
  printed: PrintedOutputs
}

interface Gathered extends SnapshotEvidence {
  collector: BlobCollector
  /** The pending inline values, by source file and line. */
  inline: Map<string, Map<number, GivenValue>>
}

/** Points the diffs of located failures at their snapshot files, with the exact bytes where those are known. */
export function withSnapshots(findings: Findings, evidence: SnapshotEvidence): RunnerResults {
  const collector = new BlobCollector()
  const records = [...evidence.pending].filter(([file]) => file.endsWith('.pending-snap'))
  const inline = new Map(records.map(([file, content]) => [targetOf(file), pendingValuesIn(`${content}`)]))
  const tests = findings.tests.map((test) => withOwnSnapshots(test, { ...evidence, collector, inline }))
  return { ...findings, tests, blobs: collector.blobs }
}

function withOwnSnapshots(found: Finding, evidence: Gathered): Finding {
  const { snapshot } = found
  if (!snapshot || !found.diffs) return found
  const test = { ...found }
  test.diffs = found.diffs.map((diff) => {
    if (diff.path === undefined) return diff
    const exact = snapshot.tool === 'insta' ? instaDiff(diff, evidence) : expectDiff(diff, snapshot, test, evidence)
    // The files hold the last attempt's output, and the report shows the first's.
    return diff.withheld ? { ...diff, path: exact.path } : exact
  })
  if (snapshot.tool === 'insta') test.values = instaValues(test, evidence)
  const rerun = test.reproduce?.split(' # ')[0]
  if (!rerun || test.status !== 'failed' || test.diffs.every(isOffer)) return test
  const acceptCommand =
    snapshot.tool === 'insta' ? `(${rerun}; cargo insta accept)` : `(export UPDATE_EXPECT=1; ${rerun})`
  return { ...test, acceptCommand }
}

/** What the pending files say of the snapshots that the test printed. Undefined unless they have them all. */
function instaValues({ diffs = [], file, line = 0 }: TestResult, evidence: Gathered): GivenValue[] | undefined {
  const { root, pending, inline } = evidence
  const values = diffs.flatMap(({ path }): GivenValue | [] => {
    if (path === undefined) {
      const value = inline.get(resolve(root, file ?? ''))?.get(line)
      return value ? { expected: spelled(value.expected ?? ''), actual: spelled(value.actual) } : []
    }
    const accepted = acceptedForm(pending.get(`${resolve(root, path)}.new`))
    return accepted ? { expected: contentOf(resolve(root, path))?.toString(), actual: accepted.toString() } : []
  })
  return values.length === diffs.length ? values : undefined
}

/** No `line`, because the annotation belongs on the assertion rather than on the snapshot. */
function shownDiff(path: string, expected: Buffer | undefined, actual: Buffer): Diff {
  return { ...snapshotDiff(path, expected, actual), line: undefined }
}

function instaDiff(printed: Diff, { root, workspaceRoot, pending, collector }: Gathered): Diff {
  const file = resolve(workspaceRoot, printed.path ?? '')
  const path = repositoryPath(root, file)
  const accepted = acceptedForm(pending.get(`${file}.new`))
  if (!accepted) return { ...printed, path }
  const current = contentOf(file)
  return {
    ...(toolDiff(path, current, accepted) ?? printed),
    path,
    line: undefined,
    ...collector.offer(current, accepted),
  }
}

/** `expect_file!` prints its path as written, which is relative to a source file that it does not name. */
function expectDiff(
  diff: Diff,
  { expected = '', actual = '' }: NonNullable<Finding['snapshot']>,
  test: TestResult,
  { root, printed, collector }: Gathered,
): Diff {
  const written = diff.path ?? ''
  const file = resolve(root, dirname(test.file ?? ''), written)
  const lines = test.file ? readFileSync(resolve(root, test.file), 'utf8').split('\n') : []
  const mention = lines.findIndex((line, index) => index + 1 >= (test.line ?? 0) && line.includes(`"${written}"`))
  if (mention >= 0) test.line = mention + 1
  const current = contentOf(file)
  const isThatFile = current ? essence(current.toString()) === essence(expected) : expected === '' && mention >= 0
  if (!isThatFile) return { ...diff, path: undefined }
  const path = repositoryPath(root, file)
  const exact = printed.exactly(actual)
  // expect-test turns the file's CRLF into LF, so no file can match output that has one.
  if (!exact || exact.includes('\r\n')) return { ...diff, path }
  return {
    ...shownDiff(path, current && Buffer.from(current.toString().replaceAll('\r\n', '\n')), exact),
    ...collector.offer(current, exact),
  }
}
