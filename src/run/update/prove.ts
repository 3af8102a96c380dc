import type { Finding } from '../../model/findings.js'
import type { Problem, Results, TestResult } from '../../model/types.js'
import type { FileChange, Trial, TrialEnd } from '../../tools/context.js'
import { type Agreement, agreementOf, proposalsByOwner } from './given-values.js'
import { placeByTrial } from './owners-by-trial.js'
import { fitsFailure, isSameFailure } from './printed.js'
import { isRemoval, type Proposal, type UpdatedFile, withOnly } from './proposal.js'
import { Rerun } from './rerun.js'
import { unfitnessOf } from './worth-trying.js'

/** What is to be proved. */
export interface Claim {
  first: Results
  files: UpdatedFile[]
  /** Of the files' proposals, those that a failure needs. */
  needed: Proposal[]
  /** How the tests fared under the update, if it tells. */
  update?: Rerun
}

/** The means to run more trials. */
export interface Prover {
  /** `changes` are the new snapshots that the trial has left, as the checkout would have them. */
  run(trial: Trial): Promise<TrialEnd>
  split(changes: FileChange[]): UpdatedFile[]
  outward(text: string): string
  /** The ways in which the tests can run again. Without a sandbox no file can be replaced. */
  can: { update: boolean; replace: boolean }
  /** Whether a trial without an update needs the project's whole command, and all its tests. */
  builds: boolean
  runsAll: boolean
}

/** All that the trials have shown. proof.ts draws the conclusions. */
export interface Evidence extends Claim, Agreement {
  /** Those for which the first run and the update say all: both gave the value, and no other test can mind it. */
  settled: Set<Proposal>
  /** The run against the new snapshots, if one was needed. */
  check?: Rerun
  /** Why there is none, if it was started. */
  obstacle?: Problem
  /** Those of which a later trial gave yet another value. */
  varying: Set<Proposal>
  /** The tests that gave other output in the user's run than in the trials. */
  disagreeing: Set<TestResult>
}

/** Runs only the trials that the update has left a need for. Without a `prover` there are none. */
export async function gatherEvidence(claim: Claim, prover: Prover | undefined): Promise<Evidence> {
  const failed = claim.first.tests.filter(({ status }) => status === 'failed')
  const agreement = agreementOf(claim.needed, failed)
  const settled = settledAmong(claim, agreement, prover?.can.replace ?? false)
  const evidence: Evidence = { ...claim, ...agreement, settled, varying: new Set(), disagreeing: new Set() }
  if (prover) {
    const tried = triedAmong(claim)
    await checkUnsettled(evidence, tried, failed, prover)
    placeByTrial(claim.needed, new Set(tried), failed, evidence.check)
    await updateAgain(evidence, tried, prover)
  }
  await holdAgainstFirst(evidence, failed, prover)
  return evidence
}

/** One proposal that may not be taken keeps the rest of a file that has to stay whole from being tried. */
export function triedAmong({ files, needed }: Claim): Proposal[] {
  const fit = new Set(needed.filter((proposal) => !unfitnessOf(proposal)))
  return files.flatMap(({ proposals, isWhole }) => {
    const own = proposals.filter((proposal) => fit.has(proposal))
    return isWhole && own.length < proposals.length ? [] : own
  })
}

function settledAmong(
  { first, needed, update }: Claim,
  { agreed, missed }: Agreement,
  canCheck: boolean,
): Set<Proposal> {
  const failedFiles = new Set(first.tests.filter(({ status }) => status === 'failed').map(({ file }) => file))
  const mayBreakOthers =
    canCheck && first.tests.some(({ status, file }) => status === 'passed' && failedFiles.has(file))
  const isSettled = (proposal: Proposal): boolean => {
    const { owners, users, mayBeShared, isConverted } = proposal
    if (!update || (isConverted && canCheck)) return false
    if (users) return update.isWhole && users.every((test) => update.hasPassed(test))
    const haveRun = owners.every((test) => !missed.has(test) && (update.hasPassed(test) || update.hasFailed(test)))
    return agreed.has(proposal) && haveRun && !(mayBeShared && mayBreakOthers)
  }
  return new Set(needed.filter(isSettled))
}

/** Runs the tests of the proposals that are still open, against all that may be taken. */
async function checkUnsettled(
  evidence: Evidence,
  tried: Proposal[],
  failed: TestResult[],
  prover: Prover,
): Promise<void> {
  const { first, settled } = evidence
  const open = tried.filter((proposal) => !settled.has(proposal))
  const owning = proposalsByOwner(evidence.needed)
  // Such a test may share another's snapshot.
  const isUnplaced = (test: TestResult): boolean => test.kind === 'snapshot' && !owning.has(test)
  const hasUnplaced = prover.can.replace && failed.some(isUnplaced)
  if (tried.length === 0 || (open.length === 0 && !hasUnplaced)) return
  const tests = prover.runsAll ? 'all' : testsFor(open, failed, hasUnplaced)
  const files = filesWith(new Set(tried), evidence.files)
  // Two updates that agree are as good.
  const trial: Trial = prover.can.replace ? { tests, files, builds: prover.builds } : { tests, updates: true }
  const { results, changes = [] } = await prover.run(trial)
  const check = results && new Rerun(first.tests, results)
  if (check?.hasNoTests && prover.can.replace) {
    // A command that starts with `mkdir build` runs only once, and that is no fault of the patch.
    const without = (await prover.run({ ...trial, files: [] })).results
    evidence.obstacle = without?.tests.length === 0 ? without.problems.at(-1) : undefined
  }
  evidence.check = evidence.obstacle ? undefined : check
  // Without a sandbox, the same value again is all the proof that there is.
  noteVarying(evidence, open, prover.split(changes), !prover.can.replace && check !== undefined)
}

function testsFor(open: Proposal[], failed: TestResult[], hasUnplaced: boolean): Trial['tests'] {
  const failedFiles = new Set(failed.map(({ file }) => file))
  const users = open.flatMap((proposal) => proposal.users ?? proposal.owners)
  if (failed.length === 0 || users.some(({ file }) => !file || !failedFiles.has(file))) return 'all'
  const areOwn = open.every(({ owners, mayBeShared }) => owners.length > 0 && !mayBeShared)
  return areOwn && !hasUnplaced ? [...new Set(users)] : [...new Set([...failed, ...users])]
}

function filesWith(taken: Set<Proposal>, files: UpdatedFile[]): FileChange[] {
  return files.flatMap((file): FileChange[] => {
    const isTaken = file.proposals.some((proposal) => taken.has(proposal))
    if (!isTaken) return [{ ...file, after: file.before }]
    const own = withOnly(file, taken)
    return own.twin ? [own, own.twin] : [own]
  })
}

/** A test may fail again for many reasons. Only the same update giving other bytes shows that its output varies. */
async function updateAgain(evidence: Evidence, tried: Proposal[], prover: Prover): Promise<void> {
  const { check, agreed, varying } = evidence
  if (!check || !prover.can.update || !prover.can.replace) return
  const failsWith = ({ owners }: Proposal): boolean =>
    owners.length > 0 ? owners.some((test) => check.hasFailed(test)) : !check.isGreen
  const doubted = tried.filter((own) => !isRemoval(own) && !agreed.has(own) && !varying.has(own) && failsWith(own))
  if (doubted.length === 0) return
  const areOwned = doubted.every(({ owners }) => owners.length > 0)
  const { changes = [] } = await prover.run({
    tests: areOwned ? doubted.flatMap(({ owners }) => owners) : 'all',
    updates: true,
  })
  noteVarying(evidence, doubted, prover.split(changes))
}

function noteVarying({ varying }: Evidence, proposals: Proposal[], later: UpdatedFile[], isNeeded = false): void {
  const idOf = ({ path, key }: Proposal): string => `${path}\0${key}`
  const values = new Map(later.flatMap((file) => file.proposals.map((own) => [idOf(own), own.next] as const)))
  for (const proposal of proposals) {
    const next = values.get(idOf(proposal))
    if ((isNeeded || next !== undefined) && next !== proposal.next) varying.add(proposal)
  }
}

/** Where the update is not seen to give what the user's run did, asks the sandbox for the same failure. */
async function holdAgainstFirst(evidence: Evidence, failed: Finding[], prover: Prover | undefined): Promise<void> {
  const { first, missed, varying, disagreeing, update, check, obstacle } = evidence
  const made = evidence.needed.filter((proposal) => !isRemoval(proposal) && !proposal.isHanded)
  const byOwner = proposalsByOwner(made)
  const strays = made.filter(({ owners }) => owners.length === 0)
  // A test that the patch mends has a snapshot in it, even if nothing says which.
  const proposalsOf = (test: TestResult): Proposal[] => byOwner.get(test) ?? (check?.hasPassed(test) ? strays : [])
  const doubted = failed.filter((test) => {
    const own = proposalsOf(test)
    // The update got past it, and wrote nothing.
    if (own.length === 0) return test.kind === 'snapshot' && update?.hasPassed(test) && !check?.hasPassed(test)
    if (own.some((proposal) => varying.has(proposal))) return false
    return test.values ? missed.has(test) : !fitsFailure(test, own)
  })
  if (doubted.length === 0) return
  const canAsk = prover?.can.replace && !obstacle
  const tests = prover?.runsAll ? 'all' : doubted
  const results = canAsk ? (await prover.run({ tests, builds: prover.builds })).results : undefined
  const control = results && new Rerun(first.tests, results)
  for (const test of doubted) {
    const again = control?.of(test)
    const differs = again && prover ? !isSameFailure(test, again, proposalsOf(test), prover.outward) : missed.has(test)
    if (differs) disagreeing.add(test)
  }
}
