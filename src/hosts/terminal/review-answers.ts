import type { FileWrite } from '../../accept/plan.js'
import { type Selected, select } from '../../accept/selection.js'
import { idOf } from '../../model/snapshots.js'
import type { Choice } from '../../review/choices.js'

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

  /** A snapshot is written only when every change in it is accepted. `partly` are the files of those that are not. */
  outcome(): Selected & { partly: string[] } {
    const isAccepted = (choice: Choice): boolean => (this.of(choice) ?? 'skipped') !== 'skipped'
    const idsOf = (wanted: boolean): Set<string> =>
      new Set(this.choices.flatMap((choice) => (isAccepted(choice) === wanted ? choice.ids : [])))
    const [accepted, skipped] = [idsOf(true), idsOf(false)]
    const kept = this.writes.filter(({ path }) => !this.leftOut.has(path))
    const selected = select(kept, ({ diff }) => accepted.has(idOf(diff)) && !skipped.has(idOf(diff)))
    const isMixed = ({ snapshots }: FileWrite): boolean =>
      snapshots.some(({ diff }) => accepted.has(idOf(diff)) && skipped.has(idOf(diff)))
    const partly = [...kept.filter(isMixed), ...selected.inseparable].map(({ path }) => path)
    return { ...selected, partly: [...new Set(partly)] }
  }
}
