import { framesIn } from '../checkout/frames.js'
import type { Finding, Findings } from '../model/findings.js'
import type { Place, Status } from '../model/types.js'
import { stripAnsi } from '../text/ansi.js'
import { Excerpt, firstLine } from '../text/clip.js'
import { isObject, type JsonObject, numberOf, parseJson, textOf } from '../text/json.js'
import { LineSplitter } from '../text/lines.js'
import { GoBenches, GoText, isGoBenchLine } from './bench/go.js'
import { explainFailure } from './failure-text/explain.js'
import type { Reader, StreamFormat } from './format.js'

const EVENT = /^\ufeff?\{(?:.*, ?| ?)"Action": ?"(?:start|run|output|pass|fail|skip|build-\w+)"/
const ENDINGS = new Map<unknown, Status>([
  ['pass', 'passed'],
  ['fail', 'failed'],
  ['skip', 'skipped'],
])
const FRAMING = /^ {0,200}(?:=== (?:RUN|PAUSE|CONT|NAME)|--- (?:PASS|FAIL|SKIP):) /
const DEATH = /^(?:panic: |fatal error: )/m
const LOGGED = /^ {4,200}([\w.-]{1,200}\.go):(\d+): ?(.*)/gm

export const SCRIPT_FAILURE = /^[ \t]{0,200}FAIL: (\S{1,1024}?):(\d+): (.*)/m

/** `go test -json`, and the plain text of `go test -bench`. */
export const go: StreamFormat = {
  recognises: (line) => EVENT.test(line) || isGoBenchLine(line),
  reader: (findings, { name, skipped }) => new GoReader(findings, name, skipped),
}

interface OpenTest {
  output: Excerpt
  hasSubtests?: boolean
  subtestFailed?: boolean
  /** Its verdict, when output without a line end before it kept that from being an event. */
  verdict?: Status
}

interface OpenPackage {
  output: Excerpt
  tests: Map<string, OpenTest>
  benches: GoBenches
  /** A benchmark's line comes in several events. */
  partial: string
  lastFailed?: Finding
  /** Whether a panic or a fatal error ended it. */
  died?: boolean
  /** The testing package has printed its `PASS`. */
  hasPassed?: boolean
}

class GoReader implements Reader {
  private readonly lines = new LineSplitter((line) => this.line(line))
  private readonly packages = new Map<string, OpenPackage>()
  private readonly builds = new Map<string, Excerpt>()
  /** Before Go 1.24, build errors are plain text. */
  private plain = new Excerpt()
  private readonly text = new GoText()
  private sawEvent = false
  private cutOff = false
  private damaged = false

  constructor(
    private readonly findings: Findings,
    private readonly source: string,
    private readonly skipped?: (text: string) => void,
  ) {}

  write(text: string): void {
    this.lines.write(text)
  }

  end(): void {
    this.lines.end()
    this.findings.failureCodes = [1]
    for (const [name, open] of this.packages) {
      this.abandon(name, open)
      this.problem(`${this.source} ends before the package ${name} does, so it is cut short.`)
    }
    if (this.packages.size > 0) return
    if (!this.sawEvent && this.text.hasBenches) {
      const { tests, problems } = this.text.end(this.source)
      Object.assign(this.findings, { tests, problems: [...this.findings.problems, ...problems] })
      return
    }
    if (this.cutOff) this.problem(`${this.source} ends inside an event, so it is cut short.`)
    else if (this.damaged) this.problem(`${this.source} has an event that is not valid JSON.`)
    else if (!this.sawEvent && this.findings.problems.length === 0)
      this.problem(`${this.source} holds no events of go test -json.`)
  }

  private line(line: string): void {
    const event = line.startsWith('{') ? parseJson(line) : undefined
    this.cutOff = event === undefined && line.startsWith('{')
    this.damaged ||= this.cutOff && EVENT.test(line.slice(0, 4096))
    const isEvent = isObject(event) && typeof event.Action === 'string'
    if (!isEvent) this.skipped?.(`${line}\n`)
    if (isEvent) this.event(event)
    else if (/^FAIL\s.*\[(?:build|setup) failed\]$/.test(line.slice(0, 2000))) {
      this.problem(`${line.split(/\s+/)[1]} does not build.`, this.plain.text())
      this.plain = new Excerpt()
    } else {
      this.plain.add(`${line}\n`)
      if (!this.sawEvent) this.text.line(line)
    }
  }

  private event(event: JsonObject): void {
    this.sawEvent = true
    const output = stripAnsi(textOf(event.Output) ?? '')
    const built = textOf(event.ImportPath)
    if (built !== undefined) {
      const log = this.builds.get(built) ?? new Excerpt()
      this.builds.set(built, log)
      log.add(output)
      if (event.Action === 'build-fail') this.problem(`${built.split(' ')[0]} does not build.`, log.text())
      return
    }
    const name = textOf(event.Package) ?? ''
    const open: OpenPackage = this.packages.get(name) ?? {
      output: new Excerpt(),
      tests: new Map(),
      benches: new GoBenches(),
      partial: '',
    }
    this.packages.set(name, open)
    const test = textOf(event.Test)
    const status = ENDINGS.get(event.Action)
    this.readBenches(open, output)
    const [, word = '', named = ''] = (output.includes('--- ') && /--- (PASS|FAIL|SKIP): (\S+) \(/.exec(output)) || []
    const glued = open.tests.get(named)
    if (glued) glued.verdict = ENDINGS.get(word.toLowerCase())
    // The testing package prints this verdict only once it has run every test.
    if (test === undefined && output === 'FAIL\n') open.died = false
    else open.died ||= DEATH.test(output)
    open.hasPassed ||= output.endsWith('PASS\n')
    if (test === undefined && status) this.endPackage(name, open, status, textOf(event.FailedBuild))
    else if (test !== undefined && event.Action === 'run') open.tests.set(test, { output: new Excerpt() })
    else if (test !== undefined && status) this.endTest(name, open, test, status, numberOf(event.Elapsed))
    else if (!FRAMING.test(output)) (open.tests.get(test ?? '') ?? open).output.add(output)
  }

  private readBenches(open: OpenPackage, output: string): void {
    const lines = (open.partial + output).split('\n')
    // A bench's name and figures are printed together, after whatever the bench left on the line.
    open.partial = lines.pop()?.slice(-4096) ?? ''
    for (const line of lines) open.benches.line(line)
  }

  private endTest(suite: string, open: OpenPackage, name: string, status: Status, seconds?: number): void {
    const own = open.tests.get(name)
    if (open.tests.size < 200) this.settle(suite, open, `${name}/`)
    open.tests.delete(name)
    // A subtest's own name may hold slashes, so every prefix is tried.
    for (let cut = name.lastIndexOf('/', 4096); cut > 0; cut = name.lastIndexOf('/', cut - 1)) {
      const parent = open.tests.get(name.slice(0, cut))
      if (parent)
        Object.assign(parent, { hasSubtests: true, subtestFailed: parent.subtestFailed || status === 'failed' })
    }
    const output = status === 'passed' ? '' : (own?.output.text() ?? '')
    if (own?.hasSubtests && (status !== 'failed' || own.subtestFailed)) {
      // A subtest's panic is printed under its parent.
      const child = /^panic: /m.test(output) ? open.lastFailed : undefined
      if (child) explain(child, `${child.output ?? ''}\n${output}`)
      // The events do not tell t.Error from t.Log, so anything that the parent logged may be its own failure.
      if (child || status !== 'failed' || output.search(LOGGED) < 0) return
    }
    const test: Finding = {
      name,
      suite: suite || undefined,
      status,
      durationMs: seconds === undefined ? undefined : seconds * 1000,
    }
    if (status === 'failed') explain(test, output)
    else if (status === 'skipped') test.message = [...output.matchAll(LOGGED)].at(-1)?.[3]
    if (status === 'failed') open.lastFailed = test
    this.findings.tests.push(test)
  }

  /** Ends the open tests under `prefix` whose verdict was no event, the innermost first. */
  private settle(suite: string, open: OpenPackage, prefix: string): void {
    for (const [name, { verdict }] of [...open.tests].reverse())
      if (verdict && name.startsWith(prefix) && open.tests.has(name)) this.endTest(suite, open, name, verdict)
  }

  private endPackage(name: string, open: OpenPackage, status: Status, failedBuild: string | undefined): void {
    this.packages.delete(name)
    this.settle(name, open, '')
    // A benchmark that finishes gets no event for that.
    for (const bench of open.benches.take(name || undefined)) {
      this.findings.tests.push(bench)
      const parts = bench.name.split('/')
      for (const index of parts.keys()) open.tests.delete(parts.slice(0, index + 1).join('/'))
      open.tests.delete(bench.name.replace(/-\d+$/, ''))
    }
    // A test that calls syscall.Exit(0) passes its package, with no verdict from the testing package.
    const hasExitedEarly = status === 'passed' && open.tests.size > 0 && !open.hasPassed
    if (status === 'passed' && !hasExitedEarly)
      for (const test of [...open.tests.keys()].reverse()) this.endTest(name, open, test, 'passed')
    if (status !== 'failed' && !hasExitedEarly) return
    const cutOff = open.died || open.tests.size > 0
    this.abandon(name, open)
    if (!open.lastFailed && !this.builds.has(failedBuild ?? ''))
      this.problem(`The package ${name} failed outside its tests.`, open.output.text())
    else if (cutOff)
      this.problem(`The package ${name} ended in ${open.lastFailed?.name}, so any later tests never ran.`)
  }

  /** A timeout or a crash ends a package while tests are running. */
  private abandon(suite: string, open: OpenPackage): void {
    for (const [name, { output }] of [...open.tests].reverse()) {
      if (!output.text()) output.add(`the test never finished\n${open.output.text()}`)
      const known = this.findings.tests.length
      this.endTest(suite, open, name, 'failed')
      const test = this.findings.tests[known]
      if (test) test.kind ??= 'interrupted'
    }
  }

  private problem(sentence: string, output = ''): void {
    this.findings.problems.push({ message: `${sentence}\n${output}`, clue: { places: [...framesIn(output)] } })
  }
}

function explain(test: Finding, output: string): void {
  const panic = /^panic: .*/m.exec(output)
  const logged = [...output.matchAll(LOGGED)].at(-1)
  // A log line has only the file's name. The package's path says the folder, from an unknown starting point.
  const folders = (test.suite ?? '').split('/').slice(-8)
  const spellings = (file: string): string[] =>
    [...folders.keys(), folders.length].map((start) => [...folders.slice(start), file].join('/'))
  // testscript logs from its own source, and names the script's line in the text.
  const script = SCRIPT_FAILURE.exec(output)
  const logPlaces: Place[] = [script, logged].flatMap((found) =>
    found ? spellings(found[1] as string).map((file) => ({ file, line: Number(found[2]) })) : [],
  )
  test.clue = { places: panic ? [...framesIn(output.slice(panic.index)), ...logPlaces] : logPlaces }
  if (panic) test.kind = panic[0].startsWith('panic: test timed out') ? 'timeout' : 'crash'
  explainFailure(test, panic?.[0] ?? (script?.[3] || logged?.[3] || firstLine(output)), output)
}
