import type { Finding } from '../../model/findings.js'
import { groupBy } from '../../model/results.js'
import { TRYBUILD_CASE } from '../rust/cases.js'
import { Suite, withoutKind } from './suite.js'

const STARTED = /running (\d{1,9}) tests?(?: \(shuffle seed: (\d+)\))?$/
const SUMMARY = /^test result: (?:ok|FAILED)\. (\d+) passed; (\d+) failed; (\d+) ignored; (\d+) measured/
const GLUED = /test [\w:]{1,500}(?: - should panic)? \.\.\. /
const MODE = / - (?:should panic|compile fail|compile)$/
const OUTCOME = /^(?:(ok)|(FAILED)(?: \(.{1,40}\))?|ignored(?:, (.*?))?)(?: <(\d+\.\d+)s>)?$/
const BENCH = /^bench: +([\d,.]+) ns\/iter \(\+\/- ([\d,.]+)\)(?: = ([\d,]+) MB\/s)?/
const TRAILING_OUTCOME = /(?:ok|FAILED|ignored)(?: <\d+\.\d+s>)?$/
const TERSE = /^[.i]+(?: \d+\/\d+)?$/
const CARGOS_OWN = /^(?:error: (?:test failed|\d+ targets? failed)| {4}`)/
const MAX_KEPT = 256 * 1024 * 1024

interface Child {
  announced: number
  /** Where its lines start. */
  from: number
}

/** Reads one suite in libtest's pretty or terse format. Tests can print anything, so the summary has the last word. */
export class TextSuite {
  readonly suite: Suite
  /** Every line that is not a result. */
  private readonly lines: string[] = []
  private kept = 0
  /** A result line that still lacks its outcome, because the test's own output follows the name. */
  private open?: { name: string; from: number }
  private sectionsFrom?: number
  private inCapture = false
  /** The suites of child processes that are under way, or that died. */
  private readonly children: Child[] = []
  /** The latest summary that had this suite's number of tests, and was taken for someone else's. */
  private doubted?: { at: number; child?: Child }
  private dots = ''
  private isPretty = false
  private hasCases = false

  private constructor(announced: number, seed: string | undefined) {
    this.suite = new Suite(announced, seed)
  }

  static startedBy(line: string): TextSuite | undefined {
    const found = line.startsWith('running ') ? STARTED.exec(line) : null
    return found ? new TextSuite(Number(found[1]), found[2]) : undefined
  }

  /** Whether lines are now captured output, in which nothing is what it looks like. */
  get capturing(): boolean {
    return this.inCapture
  }

  enterChildSuite(announced: number): void {
    this.children.push({ announced, from: this.lines.length })
  }

  line(line: string): void {
    if (line.startsWith('test result: ') && this.summary(line)) return
    if (!this.inCapture && this.children.length === 0 && this.progress(line)) return
    this.kept += line.length + 32
    if (this.kept < MAX_KEPT) this.lines.push(line)
  }

  /** At the binary's end. A summary that nothing of its own follows was the suite's, whatever its children printed. */
  finishByLastSummary(succeeded: boolean): void {
    const { doubted, lines } = this
    const summary = lines[doubted?.at ?? -1]
    if (!doubted || !summary || summary.startsWith('test result: ok') !== succeeded) return
    if (lines.slice(doubted.at + 1).some((line) => line && !CARGOS_OWN.test(line))) return
    lines.length = doubted.at
    if (doubted.child) this.children.push(doubted.child)
    this.adoptChildren()
    if (succeeded) this.suite.tests = this.suite.tests.filter(({ status }) => status !== 'failed')
    this.summary(summary)
  }

  /** A child that dies prints no summary, so what came after its start was this suite's. */
  private adoptChildren(): void {
    const [first] = this.children.splice(0)
    if (first) for (const line of this.lines.splice(first.from)) if (!line.startsWith('test result: ')) this.line(line)
  }

  /** For a suite whose summary never came. */
  abandon(): void {
    const { suite, open } = this
    if (open && !/^(?:ok|FAILED)$/.test(this.lines.at(-1) ?? '')) suite.running.add(open.name)
    else this.settle()
    for (const dot of this.dots) suite.addUnnamed(dot === '.' ? 'passed' : 'skipped', 1)
    this.readSections(this.lines.length)
  }

  /** Returns whether the line was a result and nothing else. */
  private progress(line: string): boolean {
    const { suite } = this
    const separator = line.indexOf(' ... ')
    if (
      separator >= 0 &&
      line.includes('.rs') &&
      TRYBUILD_CASE.exec(line)?.[1]?.includes('::') === false &&
      !this.isMimic(line)
    )
      return false
    const start = separator < 0 ? undefined : line.startsWith('test ') ? 0 : GLUED.exec(line.slice(0, 20_000))?.index
    if (start !== undefined) {
      if (start > 0) this.lines.push(line.slice(0, start))
      this.result(line.slice(start + 5))
      return true
    }
    if (line === 'failures:' || line === 'successes:') {
      this.sectionsFrom = this.lines.length
      this.inCapture = suite.tests.length + this.dots.length >= suite.announced
    } else if (this.sectionsFrom !== undefined && line.startsWith('---- ') && line.endsWith(' ----'))
      this.inCapture = true
    else if (line.endsWith(' --- FAILED'))
      suite.tests.push({ name: line.slice(0, -11).replace(MODE, ''), status: 'failed' })
    else if (line.length < 200 && TERSE.test(line) && !this.isPretty) this.dots += line.split(' ')[0]
    else if (line.startsWith('test ') && line.endsWith(' seconds'))
      suite.running.add(line.slice(5, line.lastIndexOf(' has been running')))
    return false
  }

  /** A harness may name its own tests after source files. trybuild builds before it lists any, and leaves a gap. */
  private isMimic(line: string): boolean {
    this.hasCases ||=
      /\] \.\.\. |\.\.\. (?:mismatch|error|wip)/.test(line) || (this.lines.at(-1) === '' && this.lines.at(-2) === '')
    return !this.hasCases
  }

  private result(text: string): void {
    this.settle()
    this.isPretty = true
    const separator = text.indexOf(' ... ')
    // libtest-mimic pads its names, and the `[kind]` before them.
    const padded = text.slice(0, separator).trim()
    const label = padded[0] === '[' ? padded.replace(/\] +/, '] ') : padded
    const name = label.includes(' - ') ? label.replace(MODE, '') : label
    const rest = text.slice(separator + 5)
    this.doubted = undefined
    const test = rest === 'ok' ? { name, status: 'passed' as const } : outcomeOf(name, rest)
    this.sectionsFrom = undefined
    if (test) this.add(test)
    else this.open = { name, from: this.lines.push(rest) - 1 }
  }

  private add(test: Finding): void {
    this.suite.tests.push(test)
    if (this.suite.running.size > 0) this.suite.running.delete(test.name)
  }

  private settle(): void {
    if (!this.open) return
    const { name, from } = this.open
    this.open = undefined
    const text = this.lines.slice(from, this.sectionsFrom).join('\n').trimEnd()
    const outcome = TRAILING_OUTCOME.exec(text.slice(-40))?.[0]
    const test = outcome ? outcomeOf(name, outcome) : undefined
    if (test) this.add(test)
    if (test?.status === 'failed') this.suite.printed.set(name, text.slice(0, text.length - (outcome?.length ?? 0)))
  }

  /** Returns whether this is the suite's own summary, rather than one that a test printed. */
  private summary(line: string): boolean {
    const [passed = 0, failed = 0, ignored = 0, measured = 0] = SUMMARY.exec(line)?.slice(1).map(Number) ?? [Number.NaN]
    const { suite, lines } = this
    const total = passed + failed + ignored + measured
    const owner = this.children.findLastIndex(({ announced }) => announced === total)
    const [child] = owner < 0 ? [] : this.children.splice(owner)
    if (total !== suite.announced) return false
    if (!child) this.adoptChildren()
    this.doubted = { at: lines.length, child }
    if (child) return false
    const listStart = lines.length - failed - 2
    const listed = failed > 0 && lines[listStart] === 'failures:' && lines.at(-1) === ''
    if (failed > 0 ? !listed && this.kept < MAX_KEPT : suite.tests.some((test) => test.status === 'failed'))
      return false
    this.settle()
    suite.finish(
      { passed: passed + measured, failed, ignored },
      listed ? lines.slice(listStart + 1, -1).map((name) => name.slice(4)) : undefined,
    )
    this.readSections(listed ? listStart : lines.length)
    return true
  }

  /** Gives each failed test its block. Only a heading with a failed test's name starts one. */
  private readSections(end: number): void {
    const { suite, lines, sectionsFrom = end } = this
    suite.loose = lines.slice(0, sectionsFrom).join('\n')
    const failed = suite.tests.flatMap((test) => (test.status === 'failed' ? test.name : []))
    // libtest-mimic's headings lack the kind, so namesakes take them in turn.
    const waiting = groupBy(failed, withoutKind)
    let name: string | undefined
    let from = 0
    for (let index = sectionsFrom; index <= end; index++) {
      const line = lines[index] ?? ''
      const heading =
        line.startsWith('---- ') && line.endsWith(' ----') ? line.slice(5, -5).replace(/ stdout$/, '') : undefined
      const next = heading === undefined ? undefined : waiting.get(heading)?.shift()
      if (index < end && next === undefined) continue
      if (name !== undefined)
        suite.printed.set(name, (suite.printed.get(name) ?? '') + lines.slice(from, index).join('\n'))
      name = next
      from = index + 1
    }
  }
}

function outcomeOf(name: string, text: string): Finding | undefined {
  const bench = BENCH.exec(text)
  if (bench) {
    const [ns = 0, deviationNs = 0, mbPerSecond] = bench.slice(1).map((figure) => Number(figure?.replaceAll(',', '')))
    return { name, status: 'passed', bench: { ns, deviationNs, mbPerSecond: mbPerSecond || undefined } }
  }
  const found = text.length < 4096 ? OUTCOME.exec(text) : null
  if (!found) return undefined
  const test: Finding = { name, status: found[1] ? 'passed' : found[2] ? 'failed' : 'skipped' }
  if (found[3]) test.message = found[3]
  if (found[4]) test.durationMs = Number(found[4]) * 1000
  return test
}
