import type { Results } from '../../model/types.js'
import type { Nesting } from './nesting.js'

// What `prove -v` and `pg_prove -v` print around each file's TAP:
// `t/basic.t .. `, then `ok` or `Dubious, test returned 1`, and after all files `Result: FAIL`.
const HEADING = /^(?:\[[\d:]+\] )?(\S{1,1024}\.\w{1,8}) \.{2,} ?(?:skipped: .*)?$/
const VERDICT = /^ok(?: +\d+ ms.*)?$|^Dubious, /
const RESULT = /^Result: (\w+)$/

/** Files each test under the file that prove was running, and holds prove's verdicts against the tests. */
export class ProveRun {
  /** The file that is running, and where its tests and problems start. */
  running?: { file: string; firstTest: number; firstProblem: number }
  /** Whether prove has judged a file, and so owes its result. */
  owesResult = false

  constructor(
    private readonly results: Results,
    private readonly nesting: Nesting,
    private readonly problem: (predicate: string) => void,
  ) {}

  /** Returns whether the line is prove's. */
  line(text: string): boolean {
    const file = text.includes(' ..') ? HEADING.exec(text)?.[1] : undefined
    // Within a document that prove did not announce, such a line may be anyone's.
    if (file && (this.running || !this.nesting.document)) {
      this.endFile()
      this.running = { file, firstTest: this.results.tests.length, firstProblem: this.results.problems.length }
      return true
    }
    if (!this.running) return false
    if (VERDICT.test(text)) return this.verdict(text, this.running)
    const result = RESULT.exec(text)?.[1]
    if (!result) return false
    this.endFile()
    this.owesResult = false
    if (result === 'FAIL' && !this.hasFailure(0, 0))
      this.problem("ends with prove's Result: FAIL, though no test failed")
    return true
  }

  private verdict(text: string, { firstTest, firstProblem }: NonNullable<ProveRun['running']>): boolean {
    const isPass = text.startsWith('ok')
    // Until the file's plan is met, a bare `ok` is a test's.
    if (isPass && this.nesting.document?.fault()) return false
    this.nesting.endDocument()
    this.owesResult = true
    if (!isPass && !this.hasFailure(firstTest, firstProblem)) this.problem(`failed: ${text}`)
    return true
  }

  private endFile(): void {
    this.nesting.endDocument()
    if (!this.running) return
    const { file, firstTest } = this.running
    this.nesting.nest(firstTest, file)
    for (const test of this.results.tests.slice(firstTest)) if (test.status === 'failed') test.file ??= file
    this.running = undefined
  }

  private hasFailure(firstTest: number, firstProblem: number): boolean {
    const { tests, problems } = this.results
    return problems.length > firstProblem || tests.slice(firstTest).some(({ status }) => status === 'failed')
  }
}
