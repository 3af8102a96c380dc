import type { FileWrite } from '../../accept/plan.js'
import type { Selected } from '../../accept/selection.js'
import type { Choice } from '../../review/choices.js'
import { decide } from '../../review/decision.js'

/** `unseen`: accepted along with the rest, before it was shown. */
export type Answer = 'accepted' | 'skipped' | 'unseen'

/** What the user has decided so far. */
export class Answers {
  private readonly given = new Map<Choice, Answer>()
  /** Files that are not to be written, whatever their changes' answers. */
  readonly leftOut = new Set<string>()

  constructor(
    readonly choices: Choice[],
    private readonly writes: FileWrite[],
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
    const twin = this.writes.find((write) => write.path === path)?.twin
    for (const own of twin ? [path, twin] : [path]) {
      if (isLeftOut) this.leftOut.add(own)
      else this.leftOut.delete(own)
    }
  }

  /** `partly` are the files of the snapshots that are not written, since only some of their changes are accepted. */
  outcome(): Selected & { partly: string[] } {
    const accepted = this.choices.filter((choice) => (this.of(choice) ?? 'skipped') !== 'skipped')
    const kept = this.writes.filter(({ path }) => !this.leftOut.has(path))
    const { writes, inseparable, mixed } = decide(this.choices, kept, { ids: accepted.map(({ change }) => change.id) })
    const partly = new Set([...mixed, ...inseparable].map(({ path }) => path))
    return { writes, inseparable, partly: [...partly].filter((path) => !this.leftOut.has(path)) }
  }
}
