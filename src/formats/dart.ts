import { posix } from 'node:path'
import type { Finding, Findings } from '../model/findings.js'
import { Excerpt } from '../text/clip.js'
import { at, isObject, type JsonObject, numberOf, parseJson, textOf } from '../text/json.js'
import { LineSplitter } from '../text/lines.js'
import { explainFailure, withPlaceInTrace } from './failure-text/explain.js'
import type { Reader, Source, StreamFormat } from './format.js'

/** `dart test --reporter json`, and `flutter test --machine`. */
export const dart: StreamFormat = {
  recognises: (line) => line.startsWith('{') && line.includes('"protocolVersion"') && /"type": ?"start"/.test(line),
  reader: (findings, source) => new DartReader(findings, source),
}

interface Started {
  test: Finding
  errors: JsonObject[]
  printed?: Excerpt
  done?: JsonObject
}

/** What the runner reports as a test, although it is none. */
const NO_TEST = /^(?:loading|compiling) \S|\((?:setUpAll|tearDownAll)\)$/

class DartReader implements Reader {
  private readonly lines = new LineSplitter((line) => this.line(line))
  private readonly paths = new Map<unknown, string | undefined>()
  /** All stay until the run's end, since an error can come after its test is done. */
  private readonly started = new Map<unknown, Started>()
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
    const event = line.startsWith('{') ? parseJson(line) : undefined
    if (!isObject(event) || typeof event.type !== 'string') {
      this.source.skipped?.(`${line}\n`)
      return
    }
    const own = this.started.get(event.testID)
    if (event.type === 'start' && this.isRunning) this.finish(undefined)
    this.isRunning = this.sawRun = true
    if (event.type === 'suite') this.paths.set(at(event, 'suite', 'id'), textOf(at(event, 'suite', 'path')))
    else if (event.type === 'testStart' && isObject(event.test)) this.start(event.test, numberOf(event.time))
    else if (event.type === 'done') this.finish(event)
    else if (own && event.type === 'error') own.errors.push(event)
    else if (own && event.type === 'testDone') own.done = event
    else if (own && event.type === 'print') {
      own.printed ??= new Excerpt()
      own.printed.add(`${textOf(event.message)}\n`)
    }
  }

  private start(found: JsonObject, time: number | undefined): void {
    const path = this.paths.get(found.suiteID)
    // A widget test is declared inside Flutter, and its root is the user's line.
    const line = numberOf(found.root_url ? found.root_line : found.line)
    const isOwnLine =
      path !== undefined && textOf(found.root_url ?? found.url)?.endsWith(posix.basename(path.replaceAll('\\', '/')))
    const test: Finding = {
      name: textOf(found.name) ?? '(unnamed test)',
      suite: path,
      status: 'failed',
      file: path,
      line: isOwnLine ? line : undefined,
      durationMs: time,
      message: textOf(at(found, 'metadata', 'skipReason')),
    }
    this.started.set(found.id, { test, errors: [] })
  }

  private finish(done: JsonObject | undefined): void {
    const all = [...this.started.values()].map(resultOf)
    const { tests, problems } = this.findings
    for (const test of all) {
      if (!NO_TEST.test(test.name)) tests.push(test)
      else if (test.status === 'failed')
        problems.push({
          message: `${test.name} failed.\n${[test.message, test.output].filter(Boolean).join('\n')}`,
          file: test.file,
          testsRan: test.name.endsWith('(tearDownAll)') || undefined,
        })
    }
    if (!done) this.problem('ends before the run does, so it is cut short.')
    else if (typeof done.success !== 'boolean') this.problem('comes from a run that was stopped before its end.')
    else if (!done.success && all.every(({ status }) => status !== 'failed'))
      this.problem('says that the run failed, though no test did.')
    this.started.clear()
    this.isRunning = false
  }

  private problem(predicate: string): void {
    this.findings.problems.push({ message: `${this.source.name} ${predicate}` })
  }
}

function resultOf({ test: started, errors, printed, done }: Started): Finding {
  const elapsed = (numberOf(done?.time) ?? Number.NaN) - (started.durationMs ?? Number.NaN)
  const test: Finding = { ...started, durationMs: elapsed >= 0 && Number.isFinite(elapsed) ? elapsed : undefined }
  const output = printed?.text() ?? ''
  const hasRetried = /^Retry: /m.test(output)
  if (done?.result === 'success' && (errors.length === 0 || hasRetried))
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
