import { MAX_TESTS } from '../../model/results.js'
import type { Problem } from '../../model/types.js'
import { stripAnsi } from '../../text/ansi.js'
import { Excerpt } from '../../text/clip.js'
import { at, isObject, parseJson, textOf } from '../../text/json.js'
import { LineSplitter } from '../../text/lines.js'
import { isBenchLine } from '../bench/rust.js'
import type { Ending } from '../format.js'
import { doctestPlace, type Target } from '../rust/target.js'
import { JsonSuite } from './json-suite.js'
import type { TargetRun } from './target-run.js'
import { Targets } from './targets.js'
import { TextSuite } from './text-suite.js'

const FAILED_AS = /error: (?:test|doctest|bench) failed, to rerun pass [`']([^`']{1,500})[`']/
const ORPHAN_FAILURE = /^test result: FAILED|^\{ ?"type": ?"suite", ?"event": ?"failed"/

const BUILD_FAILED = /^error: (?:could not compile|failed to run custom build command)/m
const NOT_A_CAUSE =
  /^error: (?:could not compile|aborting due to|command `cargo |process didn't exit|failed to run \d+ command)/

/** Cuts cargo's output into one run for each test binary. */
export class CargoLog {
  readonly runs: TargetRun[] = []
  readonly problems: Problem[] = []
  readonly targets = new Targets()
  private readonly lines = new LineSplitter((line) => this.line(this.unpadded(stripAnsi(line))))
  private announced = 0
  private padded = false
  /** Whether cargo ended with its list of failed targets, as it does under --no-fail-fast. */
  private wentOn = false
  private run?: TargetRun
  private active?: TextSuite | JsonSuite
  /** Text outside any suite, since the last heading or suite. */
  private between = new Excerpt(8 * 1024 * 1024)

  constructor(
    private readonly source: string,
    private readonly skipped?: (text: string) => void,
  ) {}

  get size(): number {
    return this.announced + Math.max(0, (this.active?.suite.tests.length ?? 0) - (this.active?.suite.announced ?? 0))
  }

  /** Doctests come last, so nothing is left when they fail. */
  get stoppedAtFailure(): boolean {
    const last = this.runs.at(-1)
    return last?.failedAs !== undefined && !last.target?.isDoc && !this.wentOn
  }

  write(text: string): void {
    this.lines.write(text)
  }

  end(ending?: Ending): void {
    this.lines.end()
    this.closeRun(ending?.exited === true)
    if (ending?.stderr) this.readSeparateStderr(ending)
  }

  /** A log copied from a terminal has every line padded. Elsewhere trailing space belongs to a test's output. */
  private unpadded(line: string): string {
    if (!line.endsWith(' ')) return line
    this.padded ||= !this.active && /^(?:running \d| +(?:Running|Compiling|Finished) )/.test(line)
    return this.padded ? line.trimEnd().replace(/ \.\.\.$/, '$& ') : line
  }

  private line(line: string): void {
    const { active } = this
    // Only a binary that cargo has announced can end what looks like captured output.
    if (active?.capturing && !this.targets.announcesKnown(line)) this.feed(active, line)
    else if (!this.heading(line) && !this.suiteStart(line)) {
      const failedAs = line.includes('failed, to rerun') ? FAILED_AS.exec(line)?.[1] : undefined
      if (failedAs && this.run) this.run.failedAs = failedAs.split(' ')
      if (active) this.feed(active, line)
      else this.outside(line)
    }
  }

  private feed(active: TextSuite | JsonSuite, line: string): void {
    active.line(line)
    if (!active.suite.finished) return
    this.active = undefined
    // cargo's own word comes after the summary, so this was a child process's.
    if (this.run) this.run.failedAs = undefined
  }

  private heading(line: string): boolean {
    if (line.includes('running `cargo ') && this.targets.startsHackRun(line)) {
      this.closeRun(true)
      return true
    }
    const target = this.targets.announced(line)
    // A test may run cargo on another project.
    if (!target || (this.active && this.targets.testBinaries.length > 0 && !target.package)) return false
    const glued = line.slice(0, Math.max(line.lastIndexOf('  Running '), line.lastIndexOf('  Doc-tests '))).trimEnd()
    if (glued) this.active?.line(glued.endsWith(' ...') ? `${glued} ` : glued)
    this.openRun(target)
    return true
  }

  private suiteStart(line: string): boolean {
    const { active, run } = this
    const started = TextSuite.startedBy(line) ?? JsonSuite.startedBy(line)
    if (!started || (active && active.constructor !== started.constructor)) return false
    // cargo announces each binary, so a suite that starts inside another is a child process's.
    if (active instanceof TextSuite && run?.target && !run.target.isDoc) {
      active.enterChildSuite(started.suite.announced)
      return true
    }
    active?.abandon()
    this.announced += started.suite.announced
    // Terse output has only a count, and a forged one must not exhaust memory.
    this.active = undefined
    if (this.announced > MAX_TESTS) return true
    if (!run?.target) this.openRun(undefined)
    this.run?.suites.push(started.suite)
    this.active = started
    return true
  }

  private outside(line: string): void {
    const message = line.startsWith('{"reason":') ? parseJson(line) : undefined
    if (isObject(message)) {
      if (message.reason === 'compiler-artifact') this.targets.addArtifact(message)
      this.between.add(stripAnsi(textOf(at(message, 'message', 'rendered')) ?? ''))
    } else if (/^error: \d+ targets? failed:/.test(line)) {
      this.wentOn = true
      this.between.add(`${line}\n`)
    } else if (ORPHAN_FAILURE.test(line)) {
      this.problems.push({ message: `${this.source} has the end of a failed suite but not its start.` })
    } else {
      // Without cargo's stderr, nothing announces criterion's or divan's binary.
      if (!this.run && isBenchLine(line)) {
        this.run = { features: this.targets.features, suites: [], after: '', ended: false }
        this.runs.push(this.run)
      }
      this.between.add(`${line}\n`)
      this.skipped?.(`${line}\n`)
    }
  }

  private openRun(target: Target | undefined): void {
    this.closeRun(true)
    this.run = { target, features: this.targets.features, suites: [], after: '', ended: false }
    this.runs.push(this.run)
  }

  private closeRun(ended: boolean): void {
    // With cargo's headings in the log, its silence about a binary says that the binary succeeded.
    if (this.active instanceof TextSuite && this.run?.target) this.active.finishByLastSummary(!this.run.failedAs)
    if (!this.active?.suite.finished) this.active?.abandon()
    this.active = undefined
    const text = this.between.text()
    this.between = new Excerpt(8 * 1024 * 1024)
    const { run } = this
    this.run = undefined
    if (run) Object.assign(run, { after: text, ended })
    // A harness of its own, such as trybuild's, may well print compiler errors.
    if (!run || run.suites.length > 0) for (const problem of buildErrors(text)) this.problems.push(problem)
  }

  /** Two pipes keep no order, so stderr's headings are matched to the suites by position, when their numbers agree. */
  private readSeparateStderr({ stderr }: Ending): void {
    const other = new CargoLog(this.source)
    other.write(stderr)
    other.end()
    this.wentOn ||= other.wentOn
    for (const problem of other.problems) this.problems.push(problem)
    const isDoc = (run: TargetRun): boolean =>
      run.target?.isDoc ?? doctestPlace(run.suites[0]?.tests[0]?.name ?? '') !== undefined
    const own = this.runs.filter((run) => !run.target)
    const headed = other.runs.filter((run) => run.target)
    const binaries = headed.filter((run) => !isDoc(run))
    const docSuites = own.length - binaries.length
    const docs = headed.length - binaries.length
    const agree =
      docSuites >= docs && docSuites <= 2 * docs && own.slice(0, binaries.length).every((run) => !isDoc(run))
    if (!agree) return
    for (const [index, { target, after, failedAs }] of (docSuites === docs ? headed : binaries).entries()) {
      const run = own[index] as TargetRun
      Object.assign(run, { target, failedAs, after: run.after + after })
    }
  }
}

/** The compiler's errors in cargo's output, each once and on its line. None unless the build failed. */
function buildErrors(text: string): Problem[] {
  const failed = BUILD_FAILED.exec(text)
  if (!failed) return []
  const blocks = text.split(/^(?=(?:error|warning)(?:\[\w{1,10}\])?: |For more information about| {3}Compiling )/m)
  // The library and its test build report the same error.
  const errors = new Set(
    blocks.filter((block) => block.startsWith('error') && !NOT_A_CAUSE.test(block)).map((block) => block.trimEnd()),
  )
  if (errors.size === 0) return [{ message: text.slice(failed.index) }]
  return [...errors].map((message) => {
    const [, file, line] = /^ {1,10}--> (.{1,1024}?):(\d+):\d+$/m.exec(message) ?? []
    return file ? { message, file, line: Number(line) } : { message }
  })
}
