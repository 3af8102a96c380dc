import { count, number } from '../../text/words.js'

/** Checks the points of one document or subtest against its plan. */
export class PlanCheck {
  points = 0
  private range?: { first: number; last: number }
  private trailing = false
  private lowest = Number.POSITIVE_INFINITY
  private highest = 0
  private repeated?: number
  /** Ids 1 to `inOrder` were seen, so only the others need remembering. */
  private inOrder = 0
  private readonly outOfOrder = new Set<number>()

  get planned(): boolean {
    return this.range !== undefined
  }

  /** Whether a plan that came first has all its points, so that none can be missing. */
  get isMetInAdvance(): boolean {
    return !this.trailing && this.fault() === undefined
  }

  plan(first: number, last: number): void {
    this.range = { first, last }
    this.trailing = this.points > 0
  }

  /** Whether a point with this id must belong to a further document. */
  endsBefore(id: number): boolean {
    return this.range !== undefined && (this.trailing || (id === 1 && this.points >= this.range.last))
  }

  point(id: number): void {
    this.points++
    if (id === 0) return
    if (id < this.lowest) this.lowest = id
    if (id > this.highest) this.highest = id
    if (id <= this.inOrder || (this.outOfOrder.size > 0 && this.outOfOrder.has(id))) this.repeated ??= id
    else if (id === this.inOrder + 1) this.inOrder++
    else this.outOfOrder.add(id)
  }

  fault(): string | undefined {
    if (!this.range) return `has no plan (1..N) after ${count(this.points, 'test')}, so it may be cut short`
    const { first, last } = this.range
    const planned = Math.max(0, last - first + 1)
    if (planned !== this.points) return `planned ${count(planned, 'test')} but reported ${number(this.points)}`
    if (this.repeated) return `reports test number ${this.repeated} twice`
    const stray = this.highest > last ? this.highest : this.lowest < first ? this.lowest : undefined
    return stray ? `reports test number ${stray}, outside its plan ${first}..${last}` : undefined
  }
}
