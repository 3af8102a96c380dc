import { type Judgement, PROVED, STILL_FAILS, UNSTEADY, unproved, withheldAs } from '../../model/outcomes.js'
import type { TestResult } from '../../model/types.js'
import { Owners } from './owners.js'
import { isRemoval, type Proposal, type UpdatedFile } from './proposal.js'
import { type Evidence, triedAmong } from './prove.js'
import { isFailedLate, unfitnessOf } from './worth-trying.js'

/** A proposal that has none is not shown: no failure needs it, or the tests are not known to do without it. */
export type Judgements = Map<Proposal, Judgement>

export const DISAGREES: Judgement = { outcome: 'unsteady', withheld: 'output that depends on the run or the place' }
const BREAKS_ANOTHER: Judgement = { outcome: 'still-failing', withheld: 'a test that passed fails with it' }

/** The outcome of each proposal. `unchecked` is that of one whose tests did not run against it. */
export function judge(evidence: Evidence, unchecked: Judgement): Judgements {
  const { needed, check, disagreeing } = evidence
  const tried = new Set(triedAmong(evidence))
  const blamed = new Owners(check?.broken ?? [])
  const owning = new Set(needed.flatMap(({ owners }) => owners))
  const hasLostOutput = [...disagreeing].some((test) => !owning.has(test))
  const judgementOf = (proposal: Proposal): Judgement | undefined => {
    if (isRemoval(proposal)) return tried.has(proposal) && isUnused(proposal, evidence) ? PROVED : undefined
    const unsteady = unsteadiness(proposal, evidence)
    const unfit = unfitnessOf(proposal)
    if (unsteady || unfit) return unsteady ?? withheldAs(unfit as string)
    if (hasLostOutput && proposal.owners.length === 0) return withheldAs('it may be of a test whose output varies')
    if (breaksAnother(proposal, blamed, check?.broken)) return BREAKS_ANOTHER
    return byItsTests(proposal, evidence) ?? unchecked
  }
  const judgements: Judgements = new Map()
  for (const proposal of needed) {
    const judgement = judgementOf(proposal)
    if (judgement) judgements.set(proposal, judgement)
  }
  for (const file of evidence.files) if (file.isWhole) keepWhole(file, judgements, tried)
  return judgements
}

/** Without a run of every test that may need it, nothing shows that they can do without a snapshot. */
function isUnused(proposal: Proposal, { settled, check }: Evidence): boolean {
  const { users = [] } = proposal
  if (settled.has(proposal)) return !users.some((test) => check?.hasFailed(test))
  return check?.isWhole ? users.every((test) => check.hasPassed(test)) : false
}

function unsteadiness(proposal: Proposal, { varying, disagreeing, agreed }: Evidence): Judgement | undefined {
  if (varying.has(proposal)) return UNSTEADY
  if (!proposal.owners.some((test) => disagreeing.has(test))) return undefined
  // It is another snapshot of the test that would fail in the checkout.
  return agreed.has(proposal) ? STILL_FAILS : DISAGREES
}

function breaksAnother({ kind, path, mayBeShared }: Proposal, blamed: Owners, broken: TestResult[] = []): boolean {
  if (broken.length === 0) return false
  if (kind === 'file') return blamed.ofFile(path).length > 0
  return Boolean(mayBeShared) && broken.some((test) => test.file === path && test.kind === 'snapshot')
}

/** Undefined if they did not run against it. */
function byItsTests(proposal: Proposal, { settled, update, check }: Evidence): Judgement | undefined {
  const { owners } = proposal
  const hasFailed = (test: TestResult): boolean =>
    Boolean(check?.hasFailed(test) || (settled.has(proposal) && update?.hasFailed(test)))
  if (owners.some(hasFailed) || (check && isFailedLate(proposal, check.results))) return STILL_FAILS
  if (settled.has(proposal)) return PROVED
  if (!check) return undefined
  // A name may change with the outcome, or with the folder.
  if (check.isGreen && !check.hasNoTests) return PROVED
  if (owners.length === 0 && !check.hasNoTests) return unproved('its test is not known, and some tests still fail')
  const haveRun = !check.hasNoTests && owners.every((test) => check.hasPassed(test))
  return haveRun ? PROVED : withheldAs('its test could not be run against it')
}

/** One snapshot that may not be taken keeps the rest of a file that has to stay whole from being accepted. */
function keepWhole({ proposals }: UpdatedFile, judgements: Judgements, tried: Set<Proposal>): void {
  const isOffered = (proposal: Proposal): boolean => judgements.has(proposal) && !judgements.get(proposal)?.withheld
  const isUnfit = (proposal: Proposal): boolean => !judgements.has(proposal) || unfitnessOf(proposal) !== undefined
  const left = proposals.find(tried.has(proposals[0] as Proposal) ? (own) => !isOffered(own) : isUnfit)
  if (!left) return
  const withheld = `the update would also ${isRemoval(left) ? 'drop' : 'change'} the snapshot of "${left.key}"`
  for (const proposal of proposals) {
    if (isRemoval(proposal)) judgements.delete(proposal)
    else if (isOffered(proposal) || (!tried.has(proposal) && !isUnfit(proposal)))
      judgements.set(proposal, withheldAs(withheld))
  }
}
