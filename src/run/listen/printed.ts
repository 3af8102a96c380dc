import { ResultStream } from '../../formats/read.js'
import type { Findings } from '../../model/findings.js'
import { groupBy, noResults } from '../../model/results.js'
import type { TestResult } from '../../model/types.js'
import { stripAnsi } from '../../text/ansi.js'
import { Excerpt } from '../../text/clip.js'
import { decodeText } from '../../text/decode.js'
import type { Context } from '../../tools/context.js'
import { endingOf, type Logged } from '../logged.js'
import { resultTeller } from '../progress.js'
import type { Ran } from './session.js'

const MAX_KEPT_BYTES = 32 * 1024 * 1024
// `packages/cart test: ` and `cart:test: `, which task runners put before each line of a package's output
const TASK_PREFIX = /^\S+(?: \S+)?: ?/

/** What a command prints: it is read for results as it comes, and kept so that the tools' own part can be told. */
export class Printed {
  private readonly stream: ResultStream
  private readonly tell: (tests: readonly TestResult[]) => void
  private readonly both = new Excerpt(MAX_KEPT_BYTES / 4)
  /** Undefined once there is too much. */
  private stdout?: Buffer[] = []
  private bytes = 0

  constructor(
    private readonly source: string,
    private readonly context: Context,
  ) {
    this.stream = new ResultStream({ name: source }, 'auto')
    this.tell = resultTeller(context.log)
  }

  onStdout = (chunk: Buffer): void => {
    this.stream.write(chunk)
    this.bytes += chunk.length
    if (this.bytes > MAX_KEPT_BYTES) this.stdout = undefined
    this.stdout?.push(chunk)
    this.tell(this.stream.findings.tests)
  }

  /** Output in no format may be the log of a tool that is heard, and has no limit. */
  isPastLimit = (): boolean => this.stream.stopped && this.stream.hasFormat

  show = (text: string): void => {
    this.both.add(text)
    this.context.log.output(text)
  }

  /** What the command's other steps printed. */
  outside(runs: Ran[]): string {
    return withoutParts(
      this.both.text(),
      runs.map(({ run }) => run.output),
    )
  }

  /**
   * Shares the tests out between the runs that were heard and the rest of the output, so that none counts twice.
   * A command that prints results of its own is a harness, and a run that it kept from the output is part of a test.
   */
  end(logged: Logged, heard: Ran[]): { runs: Ran[]; rest: Findings } {
    const whole = this.stream.end(endingOf(logged))
    if (heard.length === 0) return { runs: [], rest: whole }
    if (whole.tests.length === 0 || this.rest(whole, logged, heard).tests.length === 0)
      return { runs: heard, rest: noResults() }
    const shown = new Set(linesOf(this.both.text()).flatMap((line) => [line, line.replace(TASK_PREFIX, '').trim()]))
    const runs = heard.filter(({ run }) => {
      const own = linesOf(run.output).filter(Boolean)
      return own.filter((line) => shown.has(line)).length > own.length / 2
    })
    return { runs, rest: runs.length === 0 ? whole : this.rest(whole, logged, runs) }
  }

  private rest(whole: Findings, logged: Logged, runs: Ran[]): Findings {
    let rest = whole
    if (this.stdout) {
      const stream = new ResultStream({ name: this.source }, 'auto')
      const parts = runs.map(({ run }) => run.stdout)
      stream.write(withoutParts(decodeText(Buffer.concat(this.stdout)), parts))
      rest = stream.end(endingOf(logged))
    }
    // A later step may print a tool's report, as `cat junit.xml` does.
    const heard = groupBy(
      runs.flatMap(({ results }) => results.tests),
      likenessOf,
    )
    return { ...rest, tests: rest.tests.filter((test) => !heard.get(likenessOf(test))?.pop()) }
  }
}

const linesOf = (text: string): string[] =>
  stripAnsi(text)
    .split('\n')
    .map((line) => line.trim())

/** What formats agree on: the test's own title, and whether it failed. */
function likenessOf({ name, status }: TestResult): string {
  return `${status === 'failed'} ${name.split(/ > | › |::/).at(-1)}`
}

/** The text without each of the parts. Parts that were printed at the same time are taken out line by line. */
export function withoutParts(text: string, parts: string[]): string {
  let rest = text
  for (const part of parts.filter(Boolean)) {
    if (`\n${rest}`.includes(`\n${part}`)) {
      rest = `\n${rest}`.replace(`\n${part}`, '\n').slice(1)
      continue
    }
    const left = groupBy(linesOf(part), (line) => line)
    const isOfPart = (line: string): boolean => {
      const plain = stripAnsi(line).trim()
      return (left.get(plain)?.pop() ?? left.get(plain.replace(TASK_PREFIX, '').trim())?.pop()) !== undefined
    }
    rest = rest
      .split('\n')
      .filter((line) => !isOfPart(line))
      .join('\n')
  }
  return rest
}
