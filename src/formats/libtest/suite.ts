import type { Finding } from '../../model/findings.js'

interface SuiteCounts {
  passed: number
  failed: number
  ignored: number
}

/** Stands for a test whose name the log does not give, as in terse output. */
export const UNNAMED = '(unnamed test)'

/** A test's name without the `[kind]` that libtest-mimic puts before it. */
export const withoutKind = (name: string): string => name.replace(/^\[[^\]]*\] /, '')

/** One `running N tests`, whether it is reported as text or as JSON. */
export class LibtestSuite {
  tests: Finding[] = []
  /** What each failed test printed, where that was captured. */
  readonly printed = new Map<string, string>()
  /** Tests known to have started and not finished. */
  readonly running = new Set<string>()
  /** Tests whose outcome is lost in other text. */
  readonly garbled: string[] = []
  /** Whether its summary came. */
  finished = false
  /** Everything printed outside a test's capture, for explaining a crash. */
  loose = ''
  /** The same as the tests printed it, where libtest's own lines have cut into it. */
  untangled?: string

  constructor(
    readonly announced: number,
    readonly seed: string | undefined,
  ) {}

  /** Makes the results agree with libtest's own summary, which uncaptured output cannot garble. */
  finish(tally: SuiteCounts, failedNames?: string[]): void {
    this.finished = true
    if (failedNames) {
      const unseen = new Set(failedNames)
      for (const { name, status } of this.tests) if (status === 'failed') unseen.delete(withoutKind(name))
      for (const test of this.tests) if (unseen.delete(test.name)) test.status = 'failed'
      for (const name of unseen) this.tests.push({ name, status: 'failed' })
    }
    const left = { passed: tally.passed, failed: tally.failed, skipped: tally.ignored, todo: 0 }
    const listed = failedNames && new Set(failedNames)
    this.tests = this.tests.filter(({ name, status }) =>
      status === 'failed' && listed && !listed.has(name) && !listed.has(withoutKind(name))
        ? false
        : left[status]-- > 0 || status === 'failed',
    )
    const unfailed = this.garbled.filter((name) => !listed?.has(withoutKind(name)))
    if (unfailed.length === left.passed && left.failed <= 0 && left.skipped <= 0) {
      for (const name of unfailed) this.tests.push({ name, status: 'passed' })
      return
    }
    for (const status of ['passed', 'failed', 'skipped'] as const) this.addUnnamed(status, left[status])
  }

  addUnnamed(status: Finding['status'], amount: number): void {
    for (let left = Math.min(amount, this.announced); left > 0; left--) this.tests.push({ name: UNNAMED, status })
  }
}
