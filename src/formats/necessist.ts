import type { Finding, Findings } from '../model/findings.js'
import { stripAnsi } from '../text/ansi.js'
import { clipAtWord } from '../text/clip.js'
import { LineSplitter } from '../text/lines.js'
import { count } from '../text/words.js'
import type { Reader, Source, StreamFormat } from './format.js'

const CANDIDATES = /^(\d+) candidates in \d+ /
const REMOVAL = /^(\S.{0,1024}?):(\d+):\d+-\d+:\d+: `/
const OUTCOME = /` (passed|failed|timed-out|nonbuildable|skipped)$/
/** Necessist's `passed` is the bad news. */
const MEANINGS: Record<string, Pick<Finding, 'status' | 'message'>> = {
  passed: { status: 'failed', message: 'the test still passes without this' },
  failed: { status: 'passed' },
  'timed-out': { status: 'passed' },
  nonbuildable: { status: 'skipped', message: 'the test does not build without this' },
  skipped: { status: 'skipped', message: 'its removal was not tried' },
}

/** What `necessist` and `necessist --dump` print. Each removal is a test, which passes when the real test notices. */
export const necessist: StreamFormat = {
  recognises: (line) => CANDIDATES.test(line) || (REMOVAL.test(line) && OUTCOME.test(line)),
  reader: (findings, source) => new NecessistReader(findings, source),
}

class NecessistReader implements Reader {
  private readonly lines = new LineSplitter((line) => this.line(stripAnsi(line)))
  /** A removed statement may span lines. */
  private open?: { file: string; line: number; text: string }
  private candidates = 0
  private isVerbose = false

  constructor(
    private readonly findings: Findings,
    private readonly source: Source,
  ) {}

  write(text: string): void {
    this.lines.write(text)
  }

  end(): void {
    this.lines.end()
    const { tests, problems } = this.findings
    const missing = this.candidates - tests.length
    if (this.open) problems.push({ message: `${this.source.name} ends inside a removal, so it is cut short.` })
    else if (missing > 0 && (this.isVerbose || tests.length === 0))
      problems.push({
        message: `${this.source.name} has no outcome for ${count(missing, 'removal')} of ${this.candidates}. ${this.isVerbose ? 'The run was cut short, or a test could not be run.' : 'Add --verbose, which lists those that a test noticed.'}`,
      })
  }

  private line(line: string): void {
    const start = REMOVAL.exec(line)
    if (start) this.open = { file: start[1] as string, line: Number(start[2]), text: line.slice(start[0].length) }
    else if (this.open) this.open.text = `${this.open.text.slice(0, 20_000)}\n${line}`
    else if (/Warning: (?:dry run failed|Failed to run test)/.test(line))
      this.findings.problems.push({ message: `Necessist could not try every test. ${line}` })
    else if (CANDIDATES.test(line)) this.candidates += Number.parseInt(line, 10)
    else this.source.skipped?.(`${line}\n`)
    const outcome = this.open && OUTCOME.exec(this.open.text)
    if (!this.open || !outcome) return
    const { file, text } = this.open
    const statement = text.slice(0, outcome.index)
    // The name has no position, so that it stays the same when the line moves.
    const test: Finding = {
      name: `without ${clipAtWord(statement.replace(/\s+/g, ' '), 200)}`,
      suite: file,
      status: 'failed',
      file,
      line: this.open.line,
      ...MEANINGS[outcome[1] as string],
    }
    this.isVerbose ||= test.status !== 'failed'
    this.findings.tests.push(
      test.status === 'failed' ? { ...test, diffs: [{ patch: `${statement.replace(/^/gm, '-')}\n` }] } : test,
    )
    this.open = undefined
  }
}
