import { LineSplitter } from './lines.js'

const FAILURE_SIGNS: [format: string, sign: RegExp][] = [
  ['TAP', /^(?:not ok(?: \d|$| - )(?!.*# ?(?:todo|skip))|Bail out!)/i],
  ['cargo test', /^test result: FAILED\. \d/],
  ['go test', /^\{(?:"Time":"[^"]{1,50}",)?"Action":"fail"/],
  ['Jest JSON', /"numFailedTest(?:Suite)?s": ?[1-9]/],
]

/**
 * A stream is read in one format, and other text is skipped. This watches that text for failures in
 * another format, as in the log of `make check`, which would otherwise be lost behind a pass.
 */
export class StrayFailures {
  private readonly lines = new LineSplitter((line) => this.line(line))
  private format?: string
  private sawCase = false

  readonly write = (text: string): void => {
    if (!this.format) this.lines.write(text)
  }

  /** The format of the first such failure. */
  end(): string | undefined {
    this.lines.end()
    return this.format
  }

  private line(line: string): void {
    this.sawCase ||= line.includes('<testcase ')
    this.format ??=
      this.sawCase && /<(?:failure|error)[\s/>]/.test(line)
        ? 'JUnit XML'
        : FAILURE_SIGNS.find(([, sign]) => sign.test(line))?.[0]
  }
}
