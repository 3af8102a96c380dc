import type { Finding } from '../../model/findings.js'
import { inMilliseconds } from '../../model/results.js'
import { stripAnsi } from '../../text/ansi.js'
import { Excerpt } from '../../text/clip.js'
import { isObject, type JsonObject, numberOf, parseJson, textOf } from '../../text/json.js'
import { LibtestSuite } from './suite.js'

// A child process's output can be glued before an event.
const EVENT = /\{ ?"type": ?"(?:suite|test|bench)"/

function eventIn(line: string): JsonObject | undefined {
  const start = line.includes('"type"') ? EVENT.exec(line)?.index : undefined
  const event = start === undefined ? undefined : parseJson(line.slice(start))
  return isObject(event) ? event : undefined
}

/** Reads one suite in libtest's JSON format. */
export class JsonSuite {
  readonly suite: LibtestSuite
  readonly capturing = false
  private readonly loose = new Excerpt()

  private constructor(announced: number, seed: string | undefined) {
    this.suite = new LibtestSuite(announced, seed)
  }

  static startedBy(line: string): JsonSuite | undefined {
    const event = line.includes('"test_count"') ? eventIn(line) : undefined
    // JSON.parse would round the seed.
    return event?.type === 'suite'
      ? new JsonSuite(numberOf(event.test_count) ?? 0, /"shuffle_seed": ?(\d+)/.exec(line)?.[1])
      : undefined
  }

  line(line: string): void {
    const { suite } = this
    const event = eventIn(line)
    const name = textOf(event?.name) ?? ''
    if (!event) this.loose.add(`${line}\n`)
    else if (event.type === 'suite') {
      const [passed = 0, failed = 0, ignored = 0, measured = 0] = ['passed', 'failed', 'ignored', 'measured'].map(
        (key) => numberOf(event[key]),
      )
      if (passed + failed + ignored + measured === suite.announced)
        suite.finish({ passed: passed + measured, failed, ignored })
      this.abandon()
    } else if (event.event === 'started') suite.running.add(name)
    // "timeout" only says that the test is slow.
    else if (event.event !== 'timeout') this.result(name, event)
  }

  abandon(): void {
    this.suite.loose = this.loose.text()
  }

  private result(name: string, event: JsonObject): void {
    const test: Finding = {
      name,
      status:
        event.event === 'ignored' ? 'skipped' : event.event === 'ok' || event.type === 'bench' ? 'passed' : 'failed',
    }
    // Old toolchains give a string with a unit.
    const seconds = Number.parseFloat(textOf(event.exec_time) ?? '')
    if (Number.isFinite(seconds)) test.durationMs = inMilliseconds(seconds)
    const message = textOf(event.message ?? event.reason)
    if (event.type === 'bench') {
      test.bench = {
        ns: numberOf(event.median) ?? 0,
        deviationNs: numberOf(event.deviation) ?? 0,
        mbPerSecond: numberOf(event.mib_per_second),
      }
    } else if (test.status === 'failed') {
      this.suite.printed.set(name, stripAnsi(textOf(event.stdout) ?? '') + (message ? `note: ${message}` : ''))
    } else if (message) test.message = message
    this.suite.tests.push(test)
    this.suite.running.delete(name)
  }
}
