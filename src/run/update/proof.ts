import { STILL_FAILS, UNSTEADY } from '../../model/attempts.js'
import { isComplete } from '../../model/gate.js'
import { fullName } from '../../model/id.js'
import { groupBy } from '../../model/results.js'
import type { Results, TestResult } from '../../model/types.js'
import { namesakesIn } from '../retry.js'
import { Owners } from './owners.js'
import { type Fate, type Fates, isRemoval, type Part } from './part.js'

/** What a run against the new snapshots says of the first run's tests. */
export class Proof {
  private readonly again: Map<TestResult, TestResult | undefined>
  private readonly byParent: Map<string, TestResult[]>
  /** Tests that passed at first, and fail against the new snapshots. They are the second run's. */
  readonly broken: TestResult[]

  constructor(
    private readonly first: readonly TestResult[],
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
    this.broken = passed.flatMap((test) => (this.hasFailed(test) && this.again.get(test)) || [])
  }

  hasFailed(test: TestResult): boolean {
    return this.again.get(test)?.status === 'failed'
  }

  hasPassed(test: TestResult): boolean {
    const again = this.again.get(test)
    if (again) return again.status === 'passed'
    // Only the cases that fail are listed, in place of the test that runs them.
    const ranWithoutIt = (name: string): boolean =>
      this.byParent
        .get(fullName({ name, suite: test.suite }))
        ?.every((own) => own.parents || own.status === 'passed') ?? false
    return test.parents?.every(ranWithoutIt) ?? false
  }

  /** Whether every test ended, as far as that can be told of a command that prints none. */
  get isWhole(): boolean {
    return isComplete(this.results) || (this.first.length === 0 && this.results.exitCode === 0)
  }

  get isGreen(): boolean {
    return this.isWhole && this.results.tests.every(({ status }) => status !== 'failed')
  }

  /** The tests ran at first, and now none does. */
  get hasNoTests(): boolean {
    return this.first.length > 0 && this.results.tests.length === 0
  }
}

/** The fates of the parts after the proof. `isUnsteady` tells those that a second update wrote otherwise. */
export function provedFates(trial: Fates, proof: Proof, isUnsteady: (part: Part) => boolean): Fates {
  const blamed = new Owners(proof.broken)
  const breaksAnother = ({ kind, path, owner }: Part): boolean =>
    kind === 'file' ? blamed.ofFile(path) !== undefined : !owner && proof.broken.some(({ file }) => file === path)
  const fateOf = (part: Part): Fate => {
    const { owner, users = [] } = part
    if (isRemoval(part)) return proof.isWhole && users.every((test) => proof.hasPassed(test)) ? 'taken' : 'dropped'
    if (isUnsteady(part)) return { withheld: UNSTEADY }
    if (owner && proof.hasFailed(owner)) return { withheld: STILL_FAILS }
    // A name may change with the outcome, or with the folder.
    const isUnproved = owner ? !proof.hasPassed(owner) && !proof.isGreen : proof.hasNoTests
    if (isUnproved) return { withheld: 'its test could not be run against it' }
    if (!breaksAnother(part)) return 'taken'
    return part.kind === 'inline' ? 'dropped' : { withheld: 'a test that passed fails with it' }
  }
  return new Map(Array.from(trial, ([part, fate]) => [part, fate === 'taken' ? fateOf(part) : fate]))
}

/** Without a way to run the tests, nothing shows that they can do without a snapshot. */
export function unprovedFates(trial: Fates): Fates {
  return new Map(Array.from(trial, ([part, fate]) => [part, isRemoval(part) ? 'dropped' : fate]))
}
