import { NO_DIFFS } from '../../formats/tap/printed-diffs.js'
import { BlobCollector, joinBlobs } from '../../model/blobs.js'
import { groupBy } from '../../model/results.js'
import { isOffer } from '../../model/snapshots.js'
import type { Diff, TestResult } from '../../model/types.js'
import { lettersIn } from '../../text/words.js'
import type { RunnerResults } from '../../tools/context.js'
import type { Attempt } from './attempt.js'
import { ownersByProof, proposalsFor } from './offers.js'

/** The results with each of the update's diffs under its test. */
export function withProposals(ran: RunnerResults, { trial, fates, proof }: Attempt): RunnerResults {
  const failed = ran.tests.filter(({ status }) => status === 'failed')
  const collector = new BlobCollector()
  const ownerOf = ownersByProof(fates, failed, proof)
  const proposals = trial.files.flatMap((file) => proposalsFor(file, fates, ownerOf, collector))
  if (proposals.length === 0) return ran
  const byOwner = groupBy(proposals, ({ owner }) => owner)
  const diffsOf = (owner?: TestResult): Diff[] => byOwner.get(owner)?.map(({ diff }) => diff) ?? []
  const hasPatch = proposals.some(({ diff }) => diff.accept)
  const withOwn = (test: TestResult): TestResult => {
    const shown = byOwner.has(test) ? withExactDiffs(test, diffsOf(test)) : test
    const isMended = hasPatch && test.status === 'failed' && proof?.hasPassed(test)
    return isMended ? { ...shown, mended: true, acceptCommand: undefined } : shown
  }
  return {
    ...ran,
    tests: ran.tests.map(withOwn),
    unowned: byOwner.has(undefined) ? diffsOf(undefined).map(unownedChange) : undefined,
    notes: ran.notes?.filter((note) => note !== NO_DIFFS),
    blobs: joinBlobs(ran.blobs, collector.blobs),
  }
}

function unownedChange(diff: Diff): TestResult {
  const message = diff.note?.startsWith('obsolete') ? 'obsolete snapshots' : 'changed by the update, for no known test'
  const file = diff.line ? diff.path : undefined
  return { name: diff.path as string, file, status: 'failed', kind: 'snapshot', message, diffs: [diff] }
}

/** The exact diffs take the place of those that were read from the failure's text, where they say the same. */
function withExactDiffs(test: TestResult, exact: Diff[]): TestResult {
  const { diffs: printed = [] } = test
  // Output that differed between attempts has been withheld for that.
  if (printed.some(({ withheld }) => withheld)) return test
  const exactLetters = lettersIn(exact.map(({ patch }) => patch).join(''))
  const isOnlyMismatch = printed.length === 1 && test.kind === 'snapshot'
  const isCovered = (diff: Diff): boolean => {
    if (isOffer(diff)) return exact.some(({ path }) => path === diff.path)
    const changedRows = diff.patch.match(/^[-+].*/gm) ?? []
    return isOnlyMismatch || changedRows.every((row) => exactLetters.includes(lettersIn(row)))
  }
  const printedTwin = (diff: Diff): Diff | undefined =>
    printed.find(({ path, accept }) => path === diff.path && accept && accept.after === diff.accept?.after)
  const diffs = [...exact.map((diff) => printedTwin(diff) ?? diff), ...printed.filter((diff) => !isCovered(diff))]
  return { ...test, diffs, acceptCommand: undefined }
}
