import { valueDiff } from '../../diff/compare.js'
import { BlobCollector, joinBlobs } from '../../model/blobs.js'
import type { Finding } from '../../model/findings.js'
import { judged } from '../../model/outcomes.js'
import { groupBy, withoutNotes } from '../../model/results.js'
import { isOffer, withRemark } from '../../model/snapshots.js'
import type { Diff, TestResult } from '../../model/types.js'
import { lettersIn } from '../../text/words.js'
import type { RunnerResults } from '../../tools/context.js'
import { offersIn, type PlacedDiff } from './offers.js'
import { unexplainedDiffs } from './printed.js'
import { DISAGREES, type Judgements } from './proof.js'
import { isRemoval } from './proposal.js'
import type { Evidence } from './prove.js'

/** The results with each snapshot's diff under its test. */
export function withOffers(ran: RunnerResults, evidence: Evidence, judgements: Judgements): RunnerResults {
  const collector = new BlobCollector()
  const offers = evidence.files.flatMap((file) => offersIn(file, judgements, collector))
  if (offers.length + evidence.disagreeing.size === 0) return ran
  const placed = offers.flatMap((offer) => {
    const owners = isRemoval(offer.proposal) ? [] : offer.proposal.owners.filter(({ status }) => status === 'failed')
    return (owners.length > 0 ? owners : [undefined]).map((owner) => ({ ...offer, owner }))
  })
  const byOwner = groupBy(placed, ({ owner }) => owner)
  const hasPatch = offers.some(({ diff }) => diff.accept)
  const withOwn = (test: TestResult): TestResult => {
    if (test.status !== 'failed') return test
    const own = byOwner.get(test) ?? []
    const shown = own.length > 0 || evidence.disagreeing.has(test) ? withDiffs(test, own, evidence) : test
    return hasPatch && isMended(test, own, evidence) ? { ...shown, mended: true, acceptCommand: undefined } : shown
  }
  return {
    ...withoutNotes(ran, 'no-diffs'),
    tests: ran.tests.map(withOwn),
    unowned: byOwner.has(undefined) ? unownedAmong(byOwner.get(undefined)?.map(({ diff }) => diff) ?? []) : undefined,
    blobs: joinBlobs(ran.blobs, collector.blobs),
  }
}

function isMended(test: TestResult, own: PlacedDiff[], { check, disagreeing }: Evidence): boolean {
  if (disagreeing.has(test) || own.some(({ diff }) => diff.withheld)) return false
  if (own.length > 0) return own.every(({ diff }) => diff.outcome === 'proved')
  // A failure may be named after its error, and is then gone.
  return check ? check.hasPassed(test) || (check.isGreen && !check.hasNoTests && !check.of(test)) : false
}

/** Each file's stand under a test of its name. */
function unownedAmong(all: Diff[]): TestResult[] {
  const byFile = groupBy(all, ({ path, kind }) => `${path} ${kind === 'obsolete'}`)
  return Array.from(byFile.values(), (diffs) => {
    const { path = '', kind, line } = diffs[0] as Diff
    const message = kind === 'obsolete' ? 'obsolete snapshots' : 'changed by the update, for no known test'
    return { name: path, file: line ? path : undefined, status: 'failed', kind: 'snapshot', message, diffs }
  })
}

/** The exact diffs take the place of those that were read from the failure's text, where they say the same. */
function withDiffs(test: Finding, own: PlacedDiff[], evidence: Evidence): TestResult {
  const { diffs: printed = [] } = test
  // Output that differed between attempts has been withheld for that.
  if (printed.some(({ withheld }) => withheld)) return test
  const isUnsteady = evidence.disagreeing.has(test) || own.some(({ diff }) => diff.outcome === 'unsteady')
  if (isUnsteady) return { ...test, diffs: asFirstGiven(test, own, evidence), acceptCommand: undefined }

  const exact = own.map(({ diff }) => diff)
  const exactLetters = lettersIn(exact.map(({ patch }) => patch).join(''))
  const areAllGiven = test.values !== undefined && !evidence.missed.has(test) && test.values.length >= printed.length
  const hasProved = exact.some(({ outcome }) => outcome === 'proved')
  const isOnlyMismatch = printed.length === 1 && (test.kind === 'snapshot' || hasProved)
  const isCovered = (diff: Diff): boolean => {
    if (isOffer(diff)) return exact.some(({ path }) => path === diff.path)
    const changedRows = diff.patch.match(/^[-+].*/gm) ?? []
    return areAllGiven || isOnlyMismatch || changedRows.every((row) => exactLetters.includes(lettersIn(row)))
  }
  // The runner has placed its own offer on the assertion.
  const offeredBefore = new Map(printed.filter(isOffer).map((diff) => [diff.path, diff]))
  const asPlaced = (diff: Diff): Diff => {
    const earlier = offeredBefore.get(diff.path ?? '')
    return earlier && earlier.accept?.after === diff.accept?.after ? { ...diff, line: earlier.line } : diff
  }
  return {
    ...test,
    diffs: [...exact.map(asPlaced), ...printed.filter((diff) => !isCovered(diff))],
    acceptCommand: undefined,
  }
}

/** Where a trial gave other output, the user's own is shown. Only what that run never reached is the trial's. */
function asFirstGiven(test: Finding, own: PlacedDiff[], { missed, disagreeing }: Evidence): Diff[] | undefined {
  const steady = own
    .filter(({ diff, proposal }) => diff.outcome !== 'unsteady' || proposal.isHanded)
    .map(({ proposal }) => proposal)
  // An image's bytes make no diff of lines.
  const texts = missed.get(test)?.filter(({ actual }) => !actual.includes('\0'))
  const given = texts?.flatMap(({ expected = '', actual }) => valueDiff(expected, actual) ?? [])
  const waiting = test.values ? (given ?? []) : unexplainedDiffs(test, steady)
  const shown = own.map(({ proposal, diff }): Diff => {
    if (diff.outcome !== 'unsteady' || diff.kind === 'binary' || proposal.isHanded) return diff
    const old = lettersIn(proposal.old ?? '')
    const isOfIt = ({ patch }: Diff): boolean =>
      (patch.match(/^-.*/gm) ?? []).every((row) => old.includes(lettersIn(row)))
    const [first] = waiting.splice(Math.max(0, waiting.findIndex(isOfIt)), 1)
    if (first) return { ...diff, patch: first.patch, signs: first.signs, shortened: first.shortened }
    const isInText = !test.values && !test.diffs && disagreeing.has(test)
    return isInText
      ? { ...diff, patch: "The failure's own text has what this run gave\n" }
      : withRemark(diff, 'as a later run gave it')
  })
  const diffs = [...shown, ...waiting.map((diff) => judged(diff, DISAGREES))]
  return diffs.length > 0 ? diffs : undefined
}
