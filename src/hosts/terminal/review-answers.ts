import type { Change } from '../../accept/plan.js'
import { withTwins } from '../../model/snapshots.js'
import type { TestResult } from '../../model/types.js'
import { type Choice, outcomeOf } from '../../review/choices.js'

/** `unseen`: accepted along with the rest, before it was shown. */
export type Answer = 'accepted' | 'skipped' | 'unseen'

/** What the user has decided so far. */
export class Answers {
  private readonly given = new Map<Choice, Answer>()
  /** Snapshots that are not to be written, whatever their changes' answers. */
  readonly leftOut = new Set<string>()

  constructor(
    readonly choices: Choice[],
    private readonly changes: Change[],
    private readonly tests: TestResult[],
  ) {}

  of(choice: Choice): Answer | undefined {
    return this.given.get(choice)
  }

  give(choice: Choice, answer: Answer): void {
    this.given.set(choice, answer)
  }

  /** Undefined counts those without an answer. */
  count(...wanted: (Answer | undefined)[]): number {
    return this.choices.filter((choice) => wanted.includes(this.of(choice))).length
  }

  leaveOut(path: string, isLeftOut = true): void {
    for (const own of withTwins([path], this.tests)) {
      if (isLeftOut) this.leftOut.add(own)
      else this.leftOut.delete(own)
    }
  }

  /** The snapshots to write, and those in which only some changes are accepted. */
  outcome(): { whole: Change[]; partly: Change[] } {
    const isAccepted = (choice: Choice): boolean => (this.of(choice) ?? 'skipped') !== 'skipped'
    const kept = this.changes.filter(({ path }) => !this.leftOut.has(path))
    return outcomeOf(this.choices, isAccepted, kept)
  }
}
