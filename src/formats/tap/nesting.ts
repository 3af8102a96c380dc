import { nestedName } from '../../model/results.js'
import type { Results, TestResult } from '../../model/types.js'
import type { Excerpt } from '../../text/clip.js'
import { addStop } from '../remarks.js'
import { PlanCheck } from './plan.js'
import type { Point } from './point.js'
import { type OpenPoint, testOf } from './test.js'

/** A document, at depth 0, or a subtest within one. */
interface NestingLevel {
  check: PlanCheck
  firstTest: number
  /** From `# Subtest: NAME`, for when the closing point never comes. */
  name?: string
  /** The point before the opening brace. Without braces, a subtest's point comes after it. */
  parent?: OpenPoint
}

/** Turns points and plans, each at its depth, into tests with suites, and checks every plan. */
export class Nesting {
  /** The latest point, which becomes a test once nothing more can be said of it. */
  open?: OpenPoint
  hasBegun = false
  private readonly levels: NestingLevel[] = []
  /** The latest `# Subtest` name at each depth. */
  private readonly subtestNames: string[] = []

  constructor(
    private readonly results: Results,
    private readonly problem: (predicate: string) => void,
  ) {}

  get document(): PlanCheck | undefined {
    return this.levels[0]?.check
  }

  /** Whether nothing can be missing, even if the stream ends here. */
  get isWhole(): boolean {
    return this.levels.length === 1 && this.document?.isMetInAdvance === true
  }

  /** Whether the level at this depth, or else the innermost, was opened by a brace. */
  isBraced(depth = -1): boolean {
    return this.levels.at(depth)?.parent !== undefined
  }

  version(): void {
    if (this.document?.points || this.document?.planned) this.endDocument()
    this.levelAt(0)
  }

  subtestName(name: string, depth: number): void {
    if (!this.open?.point.opensBrace) this.recordOpen()
    this.subtestNames[depth] = name
  }

  plan(first: number, last: number, depth: number): void {
    const isSecondPlan = this.levels[depth]?.check.planned && this.levels.length === depth + 1
    this.endLevelsFrom(isSecondPlan ? depth : depth + 1)
    this.levelAt(depth).check.plan(first, last)
  }

  point(point: Point, line: string, depth: number, preamble: Excerpt | undefined): void {
    const child = this.levels[depth + 1]
    const firstChild = child && !child.parent ? this.endSubtest(depth + 1, point.name) : undefined
    const startsDocument = depth === 0 && !child && this.document?.endsBefore(point.id)
    this.endLevelsFrom(startsDocument ? 0 : depth + 1)
    const { check } = this.levelAt(depth)
    check.point(point.id)
    this.open = { point, line, position: check.points, firstChild, preamble }
    if (this.subtestNames.length > depth) this.subtestNames.length = depth
  }

  /** A pass with a name and no directive, of which nothing more will be said. */
  closedPass(id: number, name: string, depth: number): void {
    const check = this.levels.length === depth + 1 ? this.levels[depth]?.check : undefined
    const onlyAddsTest = check && !this.open && this.subtestNames.length <= depth && !check.endsBefore(id)
    if (onlyAddsTest) {
      check.point(id)
      this.results.tests.push({ name, status: 'passed' })
    } else {
      this.point({ ok: true, id, name }, '', depth, undefined)
      this.recordOpen()
    }
  }

  endDocument(): void {
    this.endLevelsFrom(0)
  }

  /** Records the open point, and ends the level at this depth and all within it. */
  endLevelsFrom(depth: number): void {
    const isEnteringBrace = this.open?.point.opensBrace && depth > this.levels.length
    if (isEnteringBrace) {
      this.levels.push({ check: new PlanCheck(), firstTest: this.results.tests.length, parent: this.open })
      this.open = undefined
    }
    this.recordOpen()
    while (this.levels.length > depth) {
      const level = this.levels.pop() as NestingLevel
      if (level.parent) {
        this.checkPlan(level, level.parent.point.name)
        this.record({ ...level.parent, firstChild: level.firstTest })
      } else if (this.levels.length === 0) this.checkPlan(level)
      else {
        this.nest(level.firstTest, level.name ?? '')
        this.problem(`has a subtest${level.name ? ` "${level.name}"` : ''} that never ends, so it is cut short`)
      }
    }
  }

  /** Puts the tests from `first` on under their parent, and returns whether any of them failed. */
  nest(first: number, name: string, directive?: Point['directive']): boolean {
    const { tests } = this.results
    let anyFailed = false
    // Neighbours share one string.
    let inner: string | undefined
    let outer = nestedName(name, inner)
    for (let index = first; index < tests.length; index++) {
      const test = tests[index] as TestResult
      if (name && test.suite !== inner) [inner, outer] = [test.suite, nestedName(name, test.suite)]
      if (name) test.suite = outer
      if (test.status !== 'failed') continue
      anyFailed = true
      if (directive) test.status = directive === 'todo' ? 'todo' : 'skipped'
    }
    return anyFailed
  }

  private levelAt(depth: number): NestingLevel {
    this.hasBegun = true
    while (this.levels.length <= depth) {
      const name = this.subtestNames[this.levels.length - 1]
      this.levels.push({ check: new PlanCheck(), firstTest: this.results.tests.length, name })
    }
    return this.levels[depth] as NestingLevel
  }

  /** Ends the subtest that the point called `name` closes, and returns where its tests start. */
  private endSubtest(depth: number, name: string): number {
    this.endLevelsFrom(depth + 1)
    const level = this.levels.pop() as NestingLevel
    this.checkPlan(level, name)
    return level.firstTest
  }

  private checkPlan({ check }: NestingLevel, subtest?: string): void {
    const fault = check.fault()
    if (fault) this.problem(subtest === undefined ? fault : `has a subtest "${subtest}" that ${fault}`)
  }

  private recordOpen(): void {
    if (this.open) this.record(this.open)
    this.open = undefined
  }

  private record(open: OpenPoint): void {
    const { results } = this
    const { point, firstChild = results.tests.length } = open
    const yaml = open.yaml?.text()
    if (firstChild < results.tests.length) {
      const childFailed = this.nest(firstChild, point.name, point.directive)
      // Only leaves count, unless the parent failed for a reason of its own, such as a hook.
      const hasOwnReason = /^failureType: '(?!subtestsFailed)/m.test(yaml ?? '')
      if (point.ok || (childFailed && !hasOwnReason)) return
    } else {
      const isEmptyGroup = point.ok && !point.directive && yaml && /^type: 'suite'$/m.test(yaml)
      if (isEmptyGroup) return
    }
    const test = testOf(open, yaml)
    results.tests.push(test)
    const isDeadFile = test.status === 'failed' && test.kind === 'crash' && /^exitCode: /m.test(yaml ?? '')
    if (!isDeadFile) return
    addStop(results, `${test.name} failed as a whole, so some of its tests may not have run.`)
  }
}
