import { isComplete } from '../../model/gate.js'
import { fullName } from '../../model/id.js'
import { groupBy } from '../../model/results.js'
import type { Results, TestResult } from '../../model/types.js'
import { namesakesIn } from '../retry.js'

/** What a trial says of the first run's tests. */
export class Rerun {
  private readonly again: Map<TestResult, TestResult | undefined>
  private readonly byParent: Map<string, TestResult[]>
  /** Tests that passed at first, and fail in the trial. They are the trial's. */
  readonly broken: TestResult[]
  /** Whether every test ended, as far as that can be told of a command that prints none. */
  readonly isWhole: boolean
  readonly isGreen: boolean
  /** The tests ran at first, and now none does. */
  readonly hasNoTests: boolean

  constructor(
    first: readonly TestResult[],
    readonly results: Results,
  ) {
    const namesakes = namesakesIn(results.tests, [...first])
    this.again = new Map(first.map((test, index) => [test, namesakes[index]]))
    this.byParent = groupBy(results.tests, ({ parents, name, suite }) =>
      fullName({ name: parents?.[0] ?? name, suite }),
    )
    // Of two tests of one name, the failure may be the other's.
    const failedBefore = new Set(first.filter(({ status }) => status === 'failed').map(fullName))
    const passed = first.filter((test) => test.status === 'passed' && !test.flaky && !failedBefore.has(fullName(test)))
    this.broken = passed.flatMap((test) => (this.hasFailed(test) && this.of(test)) || [])
    this.isWhole = isComplete(results) || (first.length === 0 && results.exitCode === 0)
    this.isGreen = this.isWhole && results.tests.every(({ status }) => status !== 'failed')
    this.hasNoTests = first.length > 0 && results.tests.length === 0
  }

  of(test: TestResult): TestResult | undefined {
    return this.again.get(test)
  }

  hasFailed(test: TestResult): boolean {
    return this.of(test)?.status === 'failed'
  }

  hasPassed(test: TestResult): boolean {
    const again = this.of(test)
    if (again) return again.status === 'passed'
    // Only the cases that fail are listed, in place of the test that runs them.
    const ranWithoutIt = (name: string): boolean =>
      this.byParent
        .get(fullName({ name, suite: test.suite }))
        ?.every((own) => own.parents || own.status === 'passed') ?? false
    return test.parents?.every(ranWithoutIt) ?? false
  }
}
