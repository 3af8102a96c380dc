import type { Acceptance, Diff, TestResult } from './model.js'
import { groupBy } from './results.js'

/** One snapshot file to write. */
export interface Change extends Acceptance {
  path: string
}

export interface AcceptPlan {
  changes: Change[]
  /** The tests whose output accepting does not take, by the reason. */
  leftOut: Map<string, TestResult[]>
}

export const OWN_COMMAND = 'needs its own command'

export function withhold(diff: Diff, reason: string): void {
  diff.accept = undefined
  diff.withheld = reason
}

/** What accepting the failed tests' output writes, and what it leaves out. */
export function planAcceptance(tests: readonly TestResult[]): AcceptPlan {
  const failed = tests.filter((test) => test.status === 'failed')
  const offers = groupBy(
    failed.flatMap((test) => test.diffs?.filter((diff) => diff.accept && diff.path) ?? []),
    (diff) => diff.path as string,
  )
  const blocked = new Set(
    failed.flatMap((test) => test.diffs?.flatMap((diff) => (diff.withheld ? (diff.path ?? []) : [])) ?? []),
  )
  const changes: Change[] = []
  for (const [path, [first, ...others]] of offers) {
    const accept = first?.accept as Acceptance
    if (others.some((other) => other.accept?.after !== accept.after || other.accept.before !== accept.before))
      blocked.add(path)
    if (!blocked.has(path)) changes.push({ path, ...accept })
  }
  const reasonOf = (test: TestResult): string | undefined => {
    if (test.status === 'todo') return test.diffs?.length ? 'todo' : undefined
    if (test.status !== 'failed') return undefined
    if (test.acceptCommand) return OWN_COMMAND
    const refused = test.diffs?.find((diff) => !diff.accept || blocked.has(diff.path ?? ''))
    if (refused) return refused.withheld ?? (refused.accept ? 'environments disagree' : 'not a snapshot file')
    if (test.diffs?.length) return undefined
    return /^exit code /.test(test.message ?? '')
      ? 'wrong exit code'
      : /^timed out /.test(test.message ?? '')
        ? 'timed out'
        : 'no snapshot to write'
  }
  const leftOut = groupBy(tests.filter(reasonOf), (test) => reasonOf(test) as string)
  return { changes, leftOut }
}
