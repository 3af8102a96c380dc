import type { Results, TestResult } from '../../model/types.js'
import { showsCrash, showsNewCrash } from '../../text/crash.js'
import { hasCrashed, isRemoval, type Proposal, type UpdatedFile } from './proposal.js'

// Which of an update's proposals are of a failure, and which of those are worth a trial.

/** `isNarrowed`: only some of the tests ran, so what the update removes need not be obsolete. */
export function neededIn({ proposals }: UpdatedFile, first: Results, isNarrowed: boolean): Proposal[] {
  const areStraysNeeded = proposals.some(({ kind }) => kind === 'inline') && mayNeedStrays(proposals, first.tests)
  return proposals.filter((proposal) => {
    const { kind, owners } = proposal
    if (isRemoval(proposal)) return mayGo(proposal, isNarrowed)
    if (owners.length === 0) return kind !== 'inline' || areStraysNeeded
    // What passes, or is allowed to fail, needs no new snapshot.
    return owners.some(({ status }) => status === 'failed') || isFailedLate(proposal, first)
  })
}

/** A comparison that its test does not wait for fails the run, while the test passes. */
export function isFailedLate({ owners, path }: Proposal, { problems }: Results): boolean {
  const [owner] = owners
  if (owner?.status !== 'passed' || owner.flaky) return false
  return problems.some(({ message }) => message.includes(`\`${owner.name} `) || message.includes(path))
}

/** Why it must not become a snapshot, whatever its test would say. */
export function unfitnessOf(proposal: Proposal): string | undefined {
  const { kind, owners, old = '', next = '' } = proposal
  if (isRemoval(proposal)) return undefined
  // A script that crashes while it writes its golden file leaves that empty, or cut short.
  const isCutShort =
    old !== '' && old.startsWith(next) && owners.some((own) => showsCrash(`${own.message}\n${own.output}`))
  if (owners.some(hasCrashed) || showsNewCrash(old, next) || isCutShort) return 'it would bless a crash'
  return kind === 'file' && old !== '' && next === '' ? 'the update left it empty' : undefined
}

/** A test that stops early, or does not run, loses its snapshots under some tools. */
function mayGo({ owners, users = [] }: Proposal, isNarrowed: boolean): boolean {
  const isOwned = owners.length > 0
  const mayPass = (test: TestResult): boolean =>
    test.status === 'passed' ||
    (test.status === 'failed' && !hasCrashed(test) && (!isOwned || test.kind === 'snapshot'))
  return (isOwned || !isNarrowed) && users.every(mayPass)
}

/** Lines outside any known test may be a flaky one's. They are worth that risk only if a failure may need them. */
function mayNeedStrays(proposals: Proposal[], tests: readonly TestResult[]): boolean {
  const inFile = tests.filter(({ file }) => file === proposals[0]?.path)
  const owning = new Set(proposals.flatMap(({ owners }) => owners))
  const isInNeed = (test: TestResult): boolean => test.status === 'failed' && !owning.has(test)
  return !inFile.some(({ flaky, status }) => flaky || status === 'todo') || inFile.some(isInNeed)
}
