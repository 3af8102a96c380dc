import type { Finding } from '../../model/findings.js'
import { groupBy } from '../../model/results.js'
import { TRYBUILD_CASE, tellsOfFailedCases } from '../rust/cases.js'
import { LibtestSuite, withoutKind } from './suite.js'
import {
  benchIn,
  DOTS,
  headingIn,
  outcomeOf,
  type ResultLine,
  resultIn,
  STARTED,
  tallyIn,
  withoutMode,
} from './text-lines.js'
import { type Cuts, untangled } from './untangle.js'

// The end of `partial outputok <0.002s>`
const TRAILING_OUTCOME = /(?:ok|FAILED|ignored)(?: <\d+\.\d+s>)?$/
// Another thread may print after the outcome too: `okstored new snapshot a.snap.new`
const BURIED_OUTCOME = /^(?:ok|FAILED|ignored)|(?:ok|FAILED|ignored)$/m
// A piece of a result inside trybuild's line: `test test b ... ok`, `test ui/a.rsok ... mismatch`
const CUT_TRYBUILD_CASE = /^test (?:test \w|\S{1,500}\.rs(?: \[should [ \w]+\])?(?:test |ok|FAILED|ignored))/
// error: test failed, to rerun pass `--lib`
const CARGOS_OWN = /^(?:error: (?:test failed|\d+ targets? failed)| {4}`)/
const MAX_KEPT = 256 * 1024 * 1024

/**
 * Results come first. A line such as `failures:` may start the tests' captured output, `from` that line, or a test
 * may have printed it. Once it is sure to be captured output, nothing is what it looks like.
 */
type Phase = { name: 'results'; from?: undefined } | { name: 'maybe captured' | 'captured'; from: number }
const RESULTS: Phase = { name: 'results' }

/** The suite of a process that a test started, with the first of its lines. */
interface ChildSuite {
  announced: number
  from: number
}

/** Reads one suite in libtest's pretty or terse format. Tests can print anything, so the summary has the last word. */
export class TextSuite {
  readonly suite: LibtestSuite
  private phase = RESULTS
  /** Every line that is not a result, and their size. */
  private readonly lines: string[] = []
  private kept = 0
  private readonly cuts: Cuts = { unended: new Set(), outcomesFrom: new Map() }
  /** A result that still lacks its outcome, because the test's own output follows the name. */
  private awaited?: { name: string; from: number }
  /** Those that are under way, or that died. */
  private readonly children: ChildSuite[] = []
  /** The latest summary that had this suite's number of tests, and was taken for someone else's. */
  private passedOver?: { at: number; child?: ChildSuite }
  private dots = ''
  private isPretty = false
  private runsTrybuild = false

  private constructor(announced: number, seed: string | undefined) {
    this.suite = new LibtestSuite(announced, seed)
  }

  static startedBy(line: string): TextSuite | undefined {
    const found = line.startsWith('running ') ? STARTED.exec(line) : null
    return found ? new TextSuite(Number(found[1]), found[2]) : undefined
  }

  get capturing(): boolean {
    return this.phase.name === 'captured'
  }

  enterChildSuite(announced: number): void {
    this.children.push({ announced, from: this.lines.length })
  }

  line(line: string): void {
    if (line.startsWith('test result: ') && this.takeSummary(line)) return
    if (!this.capturing && this.children.length === 0) {
      const result = resultIn(line, this.isTrybuildCase(line))
      if (result) {
        this.takeResult(result)
        return
      }
      this.noteProgress(line)
    }
    this.kept += line.length + 32
    if (this.kept < MAX_KEPT) this.lines.push(line)
  }

  /** At the binary's end. A summary that nothing of its own follows was the suite's, whatever its children printed. */
  finishByLastSummary(succeeded: boolean): void {
    const { passedOver, lines, suite } = this
    const summary = passedOver && lines[passedOver.at]
    if (!summary || summary.startsWith('test result: ok') !== succeeded) return
    const isLast = lines.slice(passedOver.at + 1).every((line) => !line || CARGOS_OWN.test(line))
    if (!isLast) return
    lines.length = passedOver.at
    if (passedOver.child) this.children.push(passedOver.child)
    this.takeBackFromChildren()
    if (succeeded) suite.tests = suite.tests.filter(({ status }) => status !== 'failed')
    this.takeSummary(summary)
  }

  /** For a suite whose summary never came. */
  abandon(): void {
    const { suite, awaited } = this
    const endsInOutcome = /^(?:ok|FAILED)$/.test(this.lines.at(-1) ?? '')
    if (awaited && !endsInOutcome) suite.running.add(awaited.name)
    else this.takeAwaited()
    for (const dot of this.dots) suite.addUnnamed(dot === '.' ? 'passed' : 'skipped', 1)
    this.shareOutCaptured(this.lines.length)
  }

  /** A harness may name its own tests after source files too. trybuild builds before it lists any, and leaves a gap. */
  private isTrybuildCase(line: string): boolean {
    if (!line.includes(' ... ')) return false
    const path = line.includes('.rs') ? TRYBUILD_CASE.exec(line)?.[1] : undefined
    if (path === undefined ? !CUT_TRYBUILD_CASE.test(line) : path.includes('::')) return false
    const isAfterGap = this.lines.at(-1) === '' && this.lines.at(-2) === ''
    // `test ui/a.rs [should fail to compile] ... ok`, `test ui/a.rs ... mismatch`
    this.runsTrybuild ||= isAfterGap || /\] \.\.\. |\.\.\. (?:mismatch|error|wip)/.test(line)
    return this.runsTrybuild
  }

  private noteProgress(line: string): void {
    const { suite, phase } = this
    if (line === 'failures:' || line === 'successes:') {
      const allReported = suite.tests.length + this.dots.length >= suite.announced
      this.phase = { name: allReported ? 'captured' : 'maybe captured', from: this.lines.length }
    } else if (phase.name === 'maybe captured' && headingIn(line) !== undefined)
      this.phase = { name: 'captured', from: phase.from }
    else if (line.endsWith(' --- FAILED'))
      suite.tests.push({ name: withoutMode(line.slice(0, -' --- FAILED'.length)), status: 'failed' })
    else if (!this.isPretty && line.length < 200 && DOTS.test(line)) this.dots += line.split(' ')[0]
    else if (line.startsWith('test ') && line.endsWith(' seconds'))
      suite.running.add(line.slice('test '.length, line.lastIndexOf(' has been running')))
  }

  private takeResult({ before, name, rest }: ResultLine): void {
    if (before) this.cuts.unended.add(this.lines.push(before) - 1)
    this.takeAwaited()
    this.phase = RESULTS
    this.isPretty = true
    this.passedOver = undefined
    const test = outcomeOf(name, rest)
    if (test) this.add(test)
    else this.awaited = { name, from: this.lines.length }
    // After the dots of a case, an `ok` may be that case's.
    if (!test || before.endsWith(' ... ')) this.cuts.outcomesFrom.set(this.lines.push(rest) - 1, name)
  }

  private takeAwaited(): void {
    if (!this.awaited) return
    const { name, from } = this.awaited
    this.awaited = undefined
    const printed = this.lines.slice(from, this.phase.from).join('\n').trimEnd()
    const trailing = TRAILING_OUTCOME.exec(printed.slice(-40))?.[0]
    const bench = trailing ? undefined : benchIn(printed.slice(printed.lastIndexOf('\n') + 1))
    const test = outcomeOf(name, trailing ?? BURIED_OUTCOME.exec(printed)?.[0] ?? '')
    if (bench) this.add({ name, status: 'passed', bench })
    else if (test) this.add(test)
    else this.suite.garbled.push(name)
    if (trailing && test?.status === 'failed') this.suite.printed.set(name, printed.slice(0, -trailing.length))
  }

  private add(test: Finding): void {
    this.suite.tests.push(test)
    if (this.suite.running.size > 0) this.suite.running.delete(test.name)
  }

  /** Returns whether this is the suite's own summary, rather than one that a test printed. */
  private takeSummary(line: string): boolean {
    const { suite, lines, children } = this
    const tally = tallyIn(line)
    if (!tally) return false
    const total = tally.passed + tally.failed + tally.ignored
    const childIndex = children.findLastIndex(({ announced }) => announced === total)
    const [child] = childIndex < 0 ? [] : children.splice(childIndex)
    if (total !== suite.announced) return false
    if (!child) this.takeBackFromChildren()
    this.passedOver = { at: lines.length, child }
    if (child) return false
    // Before a summary with failures come `failures:`, their indented names and a blank line.
    const listStart = lines.length - tally.failed - 2
    const hasList = tally.failed > 0 && lines[listStart] === 'failures:' && lines.at(-1) === ''
    const mayHaveList = hasList || this.kept >= MAX_KEPT
    const fitsResults = tally.failed > 0 ? mayHaveList : suite.tests.every(({ status }) => status !== 'failed')
    if (!fitsResults) return false
    this.takeAwaited()
    suite.finish(tally, hasList ? lines.slice(listStart + 1, -1).map((name) => name.slice(4)) : undefined)
    this.shareOutCaptured(hasList ? listStart : lines.length)
    return true
  }

  /** A child that dies prints no summary, so what came after its start was this suite's. */
  private takeBackFromChildren(): void {
    const [first] = this.children.splice(0)
    if (!first) return
    for (const line of this.lines.splice(first.from)) if (!line.startsWith('test result: ')) this.line(line)
  }

  /** Gives each failed test its block, of the lines before `end`. Only a heading with a failed test's name starts one. */
  private shareOutCaptured(end: number): void {
    const { suite, lines, cuts } = this
    const start = this.phase.from ?? end
    const loose = lines.slice(0, start)
    suite.loose = loose.join('\n')
    suite.untangled = untangled(loose, cuts, suite.tests)
    const failed = suite.tests.flatMap((test) => (test.status === 'failed' ? test.name : []))
    // libtest-mimic's headings lack the kind, so namesakes take them in turn.
    const waiting = groupBy<string, string | undefined>(failed, withoutKind)
    const blocks: { name: string; heading: number }[] = []
    for (let index = start; index < end; index++) {
      const name = waiting.get(headingIn(lines[index] as string))?.shift()
      if (name !== undefined) blocks.push({ name, heading: index })
    }
    const captured = blocks.map(({ name, heading }, index) => ({
      name,
      text: lines.slice(heading + 1, blocks[index + 1]?.heading ?? end).join('\n'),
    }))
    // Only where tests take turns does a test's output follow its name. Cases that came elsewhere show that they did not.
    if (captured.some(({ name, text }) => !suite.printed.has(name) && tellsOfFailedCases(text))) suite.printed.clear()
    for (const { name, text } of captured) {
      const uncaptured = suite.printed.get(name)
      suite.printed.set(name, uncaptured ? `${uncaptured.trimEnd()}\n${text}` : text)
    }
  }
}
