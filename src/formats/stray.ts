import { LineSplitter } from '../text/lines.js'

/** A sign that a log of any other kind might have too counts only after its format's opening. */
const FAILURE_SIGNS: [format: string, sign: RegExp, opening?: RegExp][] = [
  ['TAP', /^(?:not ok(?: \d|$| - )(?!.*# ?(?:todo|skip))|Bail out!)/i],
  ['cargo test', /^test result: FAILED\. \d|^\{ ?"type": ?"suite", ?"event": ?"failed"/],
  ['go test', /^\{(?=.*"Package")(?:.{0,2000},)? ?"Action": ?"fail"|^\{(?:"Time":"[^"]{1,50}",)?"Action":"fail"/],
  ['Jest JSON', /"numFailedTest(?:Suite)?s": ?[1-9]/],
  ['JUnit XML', /<(?:failure|error)[\s/>]/, /<testcase /],
  ['TRX', /\boutcome="(?:Failed|Error|Timeout|Aborted)"/, /<TestRun\b/],
  ['NUnit', /\bresult="(?:Failed|Failure|Error)"/, /<test-(?:run|results|suite)\b/],
  ['xUnit.net', /\bresult="Fail"|<failure\b/, /<assembly /],
  ['CTRF', /"status": ?"failed"/, /"reportFormat": ?"CTRF"|"tool": ?\{/],
  ['lit', /"code": ?"(?:FAIL|UNRESOLVED|TIMEOUT)"/, /"__version__"/],
  ['Mocha JSON', /"failures": ?[1-9]/, /"passes": ?\d/],
  ['RSpec JSON', /"(?:failure_count|errors_outside_of_examples_count)": ?[1-9]/, /"example_count"/],
  ['Dart JSON', /^\{(?=.*"testID").*"result": ?"(?:failure|error)"/],
  ['Necessist', /^\S{1,1024}:\d+:\d+-\d+:\d+: `.*` passed$/],
  ['cargo-mutants', /"summary": ?"MissedMutant"/],
  ['a goldgate report', /^ {0,2}"conclusion": "failure",$/, /^ {0,2}"version": 1,$/],
]

/**
 * A stream is read in one format, and other text is skipped. This watches that text for failures in
 * another format, as in the log of `make check`, which would otherwise be lost behind a pass.
 */
export class StrayFailures {
  private readonly lines = new LineSplitter((line) => this.line(line))
  private format?: string
  private readonly opened = new Set<string>()

  readonly write = (text: string): void => {
    if (!this.format) this.lines.write(text)
  }

  /** The format of the first such failure. */
  end(): string | undefined {
    this.lines.end()
    return this.format
  }

  private line(line: string): void {
    if (!/["<`]|^(?:not ok|bail|test result)/i.test(line)) return
    for (const [format, sign, opening] of FAILURE_SIGNS) {
      if (opening?.test(line)) this.opened.add(format)
      if ((!opening || this.opened.has(format)) && sign.test(line)) this.format ??= format
    }
  }
}
