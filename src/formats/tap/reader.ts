import { lineType } from 'tap-parser'
import { nestedName } from '../../model/results.js'
import type { Results, TestResult } from '../../model/types.js'
import { stripAnsi } from '../../text/ansi.js'
import { Excerpt } from '../../text/clip.js'
import { LineSplitter } from '../../text/lines.js'
import type { Ending, Reader, Source, StreamFormat } from '../format.js'
import { applyPerlStderr, commentText } from './comments.js'
import { PlanCheck } from './plan.js'
import { type Point, parsePlainPass, parsePoint } from './point.js'
import { PrintedDiffs } from './printed-diffs.js'
import { type ProveLine, proveLine } from './prove.js'
import { type OpenPoint, testOf } from './test.js'

const MAX_DEPTH = 100
/** A passing point starts with it, and no line of a diff does. */
const LETTER_O = 0x6f
const OPENING = /^\ufeff?(?:TAP version \d+\s*$|\d+\.\.\d+\s*(?:#|$)|(?:not )?ok(?: \d+(?: |$)| - |$)|Bail out!)/

export const tap: StreamFormat = {
  recognises: (line) => OPENING.test(line),
  reader: (results, source) => new TapReader(results, source),
}

/** A document, or a subtest within one. */
interface Level {
  check: PlanCheck
  firstTest: number
  /** From `# Subtest: NAME`, for when the closing point never comes. */
  name?: string
  /** The point before the opening brace. */
  parent?: OpenPoint
}

/**
 * tap-parser supplies the grammar of each line. Nesting and plans are checked here, because its
 * Parser calls empty, joined and interrupted streams a success and keeps every point in memory.
 */
class TapReader implements Reader {
  private readonly lines = new LineSplitter((line) => this.line(line))
  private readonly levels: Level[] = []
  private readonly diffs = new PrintedDiffs()
  private open?: OpenPoint
  /** The comments since the last point. */
  private preamble?: Excerpt
  private yamlIndent?: string
  /** The latest `# Subtest` name at each depth. */
  private readonly subtestNames: string[] = []
  private inQuote = false
  private sawTap = false
  private stopped = false
  /** Under prove: the file that is running, and where its tests and problems start. */
  private proving?: { file: string; firstTest: number; firstProblem: number; hasVerdict?: boolean }

  constructor(
    private readonly results: Results,
    private readonly source: Source,
  ) {}

  write(text: string): void {
    this.lines.write(text)
  }

  end(ending?: Ending): void {
    this.lines.end()
    const isWhole = this.levels.length === 1 && this.levels[0]?.check.isMetInAdvance
    if (this.yamlIndent !== undefined && !isWhole) this.problem('ends inside a YAML block, so it is cut short')
    this.closeDownTo(0)
    if (this.proving?.hasVerdict) this.problem('ends before prove gives its result, so it is cut short')
    if (!this.sawTap) this.problem('holds no TAP: there is no plan and no test point')
    this.diffs.attach(this.results, ending?.stderr ?? '')
    applyPerlStderr(this.results.tests, ending?.stderr ?? '')
  }

  private line(raw: string): void {
    if (this.stopped) return
    if (this.yamlIndent === undefined && (this.diffs.isOpen || raw.charCodeAt(0) !== LETTER_O) && this.diffs.line(raw))
      return
    const plain = this.yamlIndent === undefined && !this.proving ? parsePlainPass(raw) : undefined
    if (plain) {
      this.point(plain, raw, 0)
      return
    }
    const line = stripAnsi(raw)
    if (this.yamlIndent !== undefined && this.yamlLine(line, this.yamlIndent)) return
    const text = line.trim()
    if (!text) return
    const indent = line.length - line.trimStart().length
    const framing = indent === 0 ? proveLine(text, this.proving !== undefined) : undefined
    if (framing && this.frame(framing)) return
    if (text === '---' && indent > 0 && this.open && !this.open.yaml) {
      this.open.yaml = new Excerpt()
      this.yamlIndent = line.slice(0, indent)
    } else if (text.startsWith('#')) this.comment(line, indent)
    else if (indent % 4 !== 0 || !this.statement(text, indent / 4)) this.source.skipped?.(`${line}\n`)
  }

  /** Returns false for a bare `ok` that is a test's, since the file's plan is not met yet. */
  private frame(line: ProveLine): boolean {
    const { tests, problems } = this.results
    const check = this.levels[0]?.check
    if ('verdict' in line && line.verdict.startsWith('ok') && check?.fault()) return false
    // Outside prove, such a line may be anyone's.
    if (!this.proving && check) return false
    this.closeDownTo(0)
    const { file = '', firstTest = tests.length, firstProblem = 0 } = this.proving ?? {}
    const isExplained = (test: number, problem: number): boolean =>
      problems.length > problem || tests.slice(test).some(({ status }) => status === 'failed')
    if ('verdict' in line) {
      if (this.proving) this.proving.hasVerdict = true
      if (!line.verdict.startsWith('ok') && !isExplained(firstTest, firstProblem))
        this.problem(`failed: ${line.verdict}`)
      return true
    }
    this.nest(firstTest, file)
    for (const test of tests.slice(firstTest)) if (test.status === 'failed') test.file ??= file
    this.proving =
      'file' in line
        ? {
            file: line.file,
            firstTest: tests.length,
            firstProblem: problems.length,
            hasVerdict: this.proving?.hasVerdict,
          }
        : undefined
    if ('result' in line && line.result === 'FAIL' && !isExplained(0, 0))
      this.problem("ends with prove's Result: FAIL, though no test failed")
    return true
  }

  /** Returns whether the line belongs to the YAML block. */
  private yamlLine(line: string, indent: string): boolean {
    // Vitest breaks a quoted value into lines without indenting them.
    const opensQuote = !this.inQuote && this.levels.at(-1)?.parent && /^ +\w{1,20}: "/.test(line)
    if (opensQuote || this.inQuote) {
      const text = opensQuote ? line.slice(indent.length) : line
      this.inQuote = !endsQuote(opensQuote ? text.slice(text.indexOf('"') + 1) : text)
      this.open?.yaml?.add(text + (this.inQuote ? '\\n' : '\n'))
      return true
    }
    const inside = line.startsWith(indent) || !line.trim()
    if (!inside || line.trimEnd() === `${indent}...`) this.yamlIndent = undefined
    else this.open?.yaml?.add(`${line.slice(indent.length)}\n`)
    return inside
  }

  private comment(line: string, indent: number): void {
    const text = commentText(line)
    if (/^Subtest(?::|$)/.test(text)) {
      if (!this.open?.point.opensBrace) this.settle()
      this.subtestNames[Math.min(indent >> 2, MAX_DEPTH)] = text.slice('Subtest:'.length).trim()
      return
    }
    this.preamble ??= new Excerpt()
    this.preamble.add(`${text}\n`)
    if (this.open && !this.open.point.ok && !/^(?:tests|pass|fail) +\d+$/.test(text)) {
      this.open.comments ??= new Excerpt()
      this.open.comments.add(`${text}\n`)
    }
  }

  /** Returns whether the line is TAP. */
  private statement(text: string, depth: number): boolean {
    const point = parsePoint(text)
    const [type, found] = point ? [] : (lineType(`${text.replace(/[\u2028\u2029]/g, ' ')}\n`) ?? [])
    if ((point || type === 'plan') && depth >= MAX_DEPTH) this.stop(`nests subtests more than ${MAX_DEPTH} deep`)
    else if (point) this.point(point, text, depth)
    else if (type === 'plan') this.plan(Number(found?.[1]), Number(found?.[2]), depth)
    else if (type === 'bailout') this.stop(`bailed out: ${found?.[1]?.trim() || 'no reason given'}`)
    else if (type === 'version' && depth === 0) {
      if (this.levels[0]?.check.points || this.levels[0]?.check.planned) this.closeDownTo(0)
      this.levelAt(0)
    } else if (text === '}' && this.levels[depth + 1]?.parent) this.closeDownTo(depth + 1)
    else if (text === '{' && this.open) this.open.point.opensBrace = true
    else return false
    return true
  }

  private plan(first: number, last: number, depth: number): void {
    this.closeDownTo(this.levels[depth]?.check.planned && this.levels.length === depth + 1 ? depth : depth + 1)
    this.levelAt(depth).check.plan(first, last)
  }

  private point(point: Point, line: string, depth: number): void {
    const child = this.levels[depth + 1]
    const firstChild = child && !child.parent ? this.closeChild(depth, point.name) : undefined
    this.closeDownTo(depth === 0 && !child && this.levels[0]?.check.endsBefore(point.id) ? 0 : depth + 1)
    const { check } = this.levelAt(depth)
    check.point(point.id)
    this.open = { point, line, position: check.points, firstChild, preamble: this.preamble }
    this.preamble = undefined
    if (this.subtestNames.length > depth) this.subtestNames.length = depth
  }

  private levelAt(depth: number): Level {
    this.sawTap = true
    while (this.levels.length <= depth) {
      const name = this.subtestNames[this.levels.length - 1]
      this.levels.push({ check: new PlanCheck(), firstTest: this.results.tests.length, name })
    }
    return this.levels[depth] as Level
  }

  /** Ends the subtest that the point called `name` closes, and returns where its tests start. */
  private closeChild(depth: number, name: string): number {
    this.closeDownTo(depth + 2)
    const child = this.levels.pop() as Level
    this.checkPlan(child, name)
    return child.firstTest
  }

  /** Settles the open point and ends levels until `size` are left. */
  private closeDownTo(size: number): void {
    const parent = this.open
    if (parent?.point.opensBrace && size > this.levels.length) {
      this.open = undefined
      this.levels.push({ check: new PlanCheck(), firstTest: this.results.tests.length, parent })
    }
    this.settle()
    while (this.levels.length > size) {
      const level = this.levels.pop() as Level
      if (level.parent) {
        this.checkPlan(level, level.parent.point.name)
        this.record({ ...level.parent, firstChild: level.firstTest })
      } else if (this.levels.length === 0) this.checkPlan(level)
      else {
        this.nest(level.firstTest, level.name ?? '')
        this.problem(`has a subtest${level.name ? ` "${level.name}"` : ''} that never ends, so it is cut short`)
      }
    }
  }

  private checkPlan({ check }: Level, subtest?: string): void {
    const fault = check.fault()
    if (fault) this.problem(subtest === undefined ? fault : `has a subtest "${subtest}" that ${fault}`)
  }

  private settle(): void {
    if (this.open) this.record(this.open)
    this.open = undefined
  }

  private record(open: OpenPoint): void {
    const { tests } = this.results
    const { point, firstChild = tests.length } = open
    const yaml = open.yaml?.text()
    if (firstChild < tests.length) {
      const childFailed = this.nest(firstChild, point.name, point)
      // Only leaves count, unless the parent failed for a reason of its own, such as a hook.
      const ownReason = /^failureType: '(?!subtestsFailed)/m.test(yaml ?? '')
      if (point.ok || (childFailed && !ownReason)) return
    } else if (point.ok && !point.directive && yaml && /^type: 'suite'$/m.test(yaml)) return
    const test = testOf(open, yaml)
    tests.push(test)
    if (test.status === 'failed' && test.kind === 'crash' && /^exitCode: /m.test(yaml ?? ''))
      this.results.stoppedEarly = [
        ...(this.results.stoppedEarly ?? []),
        `${test.name} failed as a whole, so some of its tests may not have run.`,
      ]
  }

  /** Puts the tests from `first` on under their parent, and returns whether any of them failed. */
  private nest(first: number, name: string, parent?: Point): boolean {
    const { tests } = this.results
    let failed = false
    // Neighbours share one string.
    let inner: string | undefined
    let outer = nestedName(name, inner)
    for (let index = first; index < tests.length; index++) {
      const test = tests[index] as TestResult
      if (name && test.suite !== inner) [inner, outer] = [test.suite, nestedName(name, test.suite)]
      if (name) test.suite = outer
      if (test.status !== 'failed') continue
      failed = true
      if (parent?.directive) test.status = parent.directive === 'todo' ? 'todo' : 'skipped'
    }
    return failed
  }

  /** Ends the stream early. Unmet plans follow from that, and are not reported as well. */
  private stop(reason: string): void {
    this.problem(reason)
    this.sawTap = true
    this.stopped = true
  }

  private problem(predicate: string): void {
    const file = this.proving?.file
    const subject = file ? `${this.source.name}, at ${file},` : this.source.name
    if (!this.stopped) this.results.problems.push({ message: `${subject} ${predicate}.`, file })
  }
}

function endsQuote(text: string): boolean {
  let backslashes = 0
  while (text.at(-2 - backslashes) === '\\') backslashes++
  return text.endsWith('"') && backslashes % 2 === 0
}
