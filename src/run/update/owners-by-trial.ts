import { onlyOne } from '../../model/results.js'
import type { TestResult } from '../../model/types.js'
import { lettersIn } from '../../text/words.js'
import { isRemoval, type Proposal } from './proposal.js'
import type { Rerun } from './rerun.js'

/** Gives the proposals that no name points at to the failed tests that have none, by how those fared in the check. */
export function placeByTrial(
  needed: Proposal[],
  tried: Set<Proposal>,
  failed: TestResult[],
  check: Rerun | undefined,
): void {
  const shown = needed.filter((proposal) => !isRemoval(proposal))
  const owning = new Set(shown.flatMap(({ owners }) => owners))
  const inNeed = failed.filter((test) => !owning.has(test))
  const strays = shown.filter(({ owners }) => owners.length === 0)
  const mended = inNeed.filter((test) => check?.hasPassed(test))
  const mismatching = inNeed.filter((test) => check?.hasFailed(test) && (test.kind === 'snapshot' || test.diffs))
  const fit = strays.filter((proposal) => tried.has(proposal))
  place(fit, mended, mismatching.length === 0)
  place(
    strays.filter(({ owners }) => owners.length === 0),
    mismatching,
    mended.length === 0 || fit.every(({ owners }) => owners.length > 0),
  )
}

/** `isLast`: no other tests can have these proposals. */
function place(proposals: Proposal[], tests: TestResult[], isLast: boolean): void {
  const isOneFile = proposals.every(({ path }) => path === proposals[0]?.path)
  const printed = tests.map((test) => {
    const rows = test.diffs?.flatMap(({ patch }) => patch.match(/^\+.*/gm) ?? []) ?? []
    return { test, added: rows.map(lettersIn).filter(Boolean) }
  })
  for (const proposal of proposals) {
    const letters = lettersIn(proposal.next ?? '')
    const fitting = printed.filter(({ added }) => added.length > 0 && added.every((row) => letters.includes(row)))
    const owner =
      onlyOne(fitting)?.test ?? (isOneFile && (isLast || proposals.length === 1) ? onlyOne(tests) : undefined)
    if (owner) proposal.owners = [owner]
  }
}
