import { posix } from 'node:path'
import type { Finding, Findings, FoundProblem } from '../model/findings.js'
import { groupBy } from '../model/results.js'
import { Excerpt } from '../text/clip.js'
import { at, isObject, type JsonObject, numberOf, parseJson, textOf } from '../text/json.js'
import { LineSplitter } from '../text/lines.js'
import { slashed } from '../text/slashed.js'
import { count, some } from '../text/words.js'
import { explainFailure, withPlaceInTrace } from './failure-text/explain.js'
import type { Reader, Source, StreamFormat } from './format.js'
import { shortfall } from './remarks.js'

/** `dart test --reporter json`, and `flutter test --machine`. */
export const dart: StreamFormat = {
  recognises: (line) => line.startsWith('{') && line.includes('"protocolVersion"') && /"type": ?"start"/.test(line),
  reader: (findings, source) => new DartReader(findings, source),
}

interface StartedTest {
  test: Finding
  /** Its `testStart` event's description of it. */
  found: JsonObject
  errors: JsonObject[]
  /** How many of the errors came before its end. */
  timely: number
  printed?: Excerpt
  done?: JsonObject
}

// {"testID":3,"result":"success",…
const EVENT_START = /\{"(?:type|test|testID|suite|group|count|success)":/
// shapes (setUpAll)
const HOOK = /\((?:setUpAll|tearDownAll)\)$/
// loading test/shapes_test.dart
const LOAD = /^(?:loading|compiling) \S/

class DartReader implements Reader {
  private readonly lines = new LineSplitter((line) => this.line(line))
  private readonly paths = new Map<unknown, string | undefined>()
  /** All stay until the run's end, since an error can come after its test is done. */
  private readonly started = new Map<unknown, StartedTest>()
  private readonly groups = new Map<unknown, JsonObject>()
  private announcedFiles = 0
  private isRunning = false
  private sawRun = false

  constructor(
    private readonly findings: Findings,
    private readonly source: Source,
  ) {}

  write(text: string): void {
    this.lines.write(text)
  }

  held(): number {
    return this.started.size
  }

  end(): void {
    this.lines.end()
    this.findings.failureCodes = [1]
    if (this.isRunning) this.finish(undefined)
    else if (!this.sawRun) this.problem("holds no events of Dart's JSON reporter.")
  }

  private line(line: string): void {
    const event = eventIn(line)
    if (!event) {
      this.source.skipped?.(`${line}\n`)
      return
    }
    const own = this.started.get(event.testID)
    if (event.type === 'start' && this.isRunning) this.finish(undefined)
    this.isRunning = this.sawRun = true
    if (event.type === 'suite') this.paths.set(at(event, 'suite', 'id'), textOf(at(event, 'suite', 'path')))
    else if (event.type === 'allSuites') this.announcedFiles = numberOf(event.count) ?? 0
    else if (event.type === 'group' && isObject(event.group)) this.groups.set(event.group.id, event.group)
    else if (event.type === 'testStart' && isObject(event.test)) this.start(event.test, numberOf(event.time))
    else if (event.type === 'done') this.finish(event)
    else if (own && event.type === 'error') own.errors.push(event)
    else if (event.type === 'error' && 'stackTrace' in event)
      this.problem(`shows an error outside its tests.\n${textOf(event.error) ?? ''}\n${textOf(event.stackTrace) ?? ''}`)
    else if (own && event.type === 'testDone') Object.assign(own, { done: event, timely: own.errors.length })
    else if (own && event.type === 'print') {
      own.printed ??= new Excerpt()
      own.printed.add(`${textOf(event.message)}\n`)
    }
  }

  private start(found: JsonObject, time: number | undefined): void {
    const path = this.paths.get(found.suiteID)
    // A widget test is declared inside Flutter, and its root is the user's line.
    const line = numberOf(found.root_url ? found.root_line : found.line)
    const isOwnLine = path !== undefined && textOf(found.root_url ?? found.url)?.endsWith(posix.basename(slashed(path)))
    const test: Finding = {
      name: textOf(found.name) ?? '(unnamed test)',
      suite: path,
      status: 'failed',
      file: path,
      line: isOwnLine ? line : undefined,
      durationMs: time,
      message: textOf(at(found, 'metadata', 'skipReason')),
    }
    this.started.set(found.id, { test, found, errors: [], timely: 0 })
  }

  private finish(done: JsonObject | undefined): void {
    const { tests, problems } = this.findings
    const known = problems.length
    const all = [...this.started.values()]
    let anyFailed = false
    for (const started of all) {
      const test = resultOf(started)
      anyFailed ||= test.status === 'failed'
      if (isTest(started)) tests.push(test)
      else if (test.status === 'failed') problems.push(runnerErrorOf(test))
    }
    const isExplained = problems.slice(known).some(({ testsRan }) => !testsRan)
    if (!done) this.problem('ends before the run does, so it is cut short.')
    else if (typeof done.success !== 'boolean') this.problem('comes from a run that was stopped before its end.')
    else if (!done.success && !anyFailed) this.problem('says that the run failed, though no test did.')
    else if (!isExplained) this.reportMissing(all.filter(isTest))
    for (const kept of [this.started, this.paths, this.groups]) kept.clear()
    this.announcedFiles = 0
    this.isRunning = false
  }

  /** The run announces its files, and each file's outermost group the tests that the filters left. */
  private reportMissing(all: StartedTest[]): void {
    const unended = all.filter(({ done }) => !done).map(({ test }) => test.name)
    if (unended.length > 0) this.problem(`shows that the run ended while ${some(unended)} had not.`)
    if (this.announcedFiles > this.paths.size)
      this.problem(`announces ${count(this.announcedFiles, 'test file')}, but the run got to only ${this.paths.size}.`)
    const bySuite = groupBy(all, ({ found }) => found.suiteID)
    for (const [suiteID, groups] of groupBy(this.groups.values(), (group) => group.suiteID)) {
      const announced = numberOf(groups.find(({ parentID }) => (parentID ?? null) === null)?.testCount) ?? 0
      const own = bySuite.get(suiteID) ?? []
      if (announced > own.length + this.unlistedSkips(groups, own))
        this.problem(shortfall(announced, own.length, ` in ${this.paths.get(suiteID) ?? 'a file'}`))
    }
  }

  /** The protocol lets one test stand for all those of a skipped group. */
  private unlistedSkips(groups: JsonObject[], own: StartedTest[]): number {
    const isSkipped = (group: JsonObject | undefined): boolean => at(group, 'metadata', 'skip') === true
    const members = groupBy(
      own.flatMap(({ found }) => found.groupIDs),
      (id) => id,
    )
    return groups
      .filter((group) => isSkipped(group) && !isSkipped(this.groups.get(group.parentID)))
      .reduce((sum, { id, testCount }) => sum + (numberOf(testCount) ?? 0) - (members.get(id)?.length ?? 0), 0)
  }

  private problem(predicate: string): void {
    this.findings.problems.push({ message: `${this.source.name} ${predicate}` })
  }
}

/** What a test writes straight to stdout may leave a line unfinished, with the next event on its end. */
function eventIn(line: string): JsonObject | undefined {
  const whole = line.startsWith('{') ? parseJson(line) : undefined
  if (isObject(whole)) return typeof whole.type === 'string' ? whole : undefined
  const start = line.search(EVENT_START)
  const glued = start > 0 ? parseJson(line.slice(start)) : undefined
  return isObject(glued) && typeof glued.type === 'string' && 'time' in glued ? glued : undefined
}

/** The runner reports the loading of a file, and a group's hooks, as tests. It hides those that succeed. */
function isTest({ test, found, done }: StartedTest): boolean {
  if (done?.hidden === true) return false
  if (done?.hidden === false && done.result === 'success') return true
  // Every real test is in its file's outermost group.
  const isInGroup = Array.isArray(found.groupIDs) && found.groupIDs.length > 0
  const isLoad = !isInGroup && !found.url && LOAD.test(test.name)
  return !isLoad && !HOOK.test(test.name)
}

function runnerErrorOf({ name, message, output, file }: Finding): FoundProblem {
  return {
    message: `${name} failed.\n${[message, output].filter(Boolean).join('\n')}`,
    file,
    testsRan: name.endsWith('(tearDownAll)') || undefined,
  }
}

function resultOf({ test: started, errors, timely, printed, done }: StartedTest): Finding {
  const elapsed = (numberOf(done?.time) ?? Number.NaN) - (started.durationMs ?? Number.NaN)
  const test: Finding = { ...started, durationMs: elapsed >= 0 && Number.isFinite(elapsed) ? elapsed : undefined }
  const output = printed?.text() ?? ''
  const hasRetried = /^Retry: /m.test(output)
  if (done?.result === 'success' && (errors.length === 0 || (hasRetried && errors.length === timely)))
    return done.skipped === true
      ? { ...test, status: 'skipped' }
      : { ...test, status: 'passed', message: undefined, flaky: hasRetried || undefined }
  const [first] = errors
  const said = textOf(first?.error) ?? (done ? '' : 'the test never finished')
  // Flutter prints the exception, and then reports only that there was one.
  const caught = said.startsWith('Test failed. See exception logs')
    ? /^The following .*\n([\s\S]{0,5000}?)\n\nWhen the exception/m.exec(output)?.[1]
    : undefined
  const traces = errors.map(
    (error, index) => `${index > 0 ? `${textOf(error.error)}\n` : ''}${textOf(error.stackTrace) ?? ''}`,
  )
  explainFailure(test, caught ?? said, [...traces, output].join('\n'))
  if (!done) test.kind = 'interrupted'
  else if (first?.isFailure === false && !caught && !said.startsWith('TimeoutException')) test.kind = 'crash'
  return withPlaceInTrace(test)
}
