import { lineType } from 'tap-parser'
import type { Results } from '../../model/types.js'
import { stripAnsi } from '../../text/ansi.js'
import { Excerpt } from '../../text/clip.js'
import { LineSplitter } from '../../text/lines.js'
import type { Ending, Reader, Source, StreamFormat } from '../format.js'
import { applyPerlStderr, commentText } from './comments.js'
import { Nesting } from './nesting.js'
import { readPasses } from './passes.js'
import { type Point, parsePlainPoint, parsePoint } from './point.js'
import { PrintedDiffs } from './printed-diffs.js'
import { ProveRun } from './prove.js'

const MAX_DEPTH = 100
/** A passing point starts with it, and no line of a diff does. */
const LETTER_O = 0x6f
const DOT = 0x2e
// `TAP version 14`, `1..3`, `not ok 1 - adds` or `Bail out!`
const OPENING = /^\ufeff?(?:TAP version \d+\s*$|\d+\.\.\d+\s*(?:#|$)|(?:not )?ok(?: \d+(?: |$)| - |$)|Bail out!)/
// `    message: "expected`
const QUOTED_VALUE = /^ +\w{1,20}: "/
// tape ends with `# tests 3`, `# pass  2` and `# fail  1`.
const TALLY = /^(?:tests|pass|fail) +\d+$/

export const tap: StreamFormat = {
  recognises: (line) => OPENING.test(line),
  reader: (results, source) => new TapReader(results, source),
}

/** What the next line is part of. In braces, a quoted value of the YAML may go on in lines that are not indented. */
type LineState = 'tap' | 'yaml' | 'quoted value' | 'stopped'

/**
 * Sorts the lines of a stream. tap-parser supplies the grammar of each, but its Parser calls empty,
 * joined and interrupted streams a success, and keeps every point in memory.
 */
class TapReader implements Reader {
  private readonly lines = new LineSplitter(
    (line) => this.line(line),
    (text, start) => this.passes(text, start),
  )
  private readonly diffs = new PrintedDiffs()
  private readonly nesting: Nesting
  private readonly prove: ProveRun
  private state: LineState = 'tap'
  private yamlIndent = ''
  /** The comments since the last point. */
  private preamble?: Excerpt

  constructor(
    private readonly results: Results,
    private readonly source: Source,
  ) {
    this.nesting = new Nesting(results, this.problem)
    this.prove = new ProveRun(results, this.nesting, this.problem)
  }

  write(text: string): void {
    this.lines.write(text)
  }

  end(ending?: Ending): void {
    this.lines.end()
    if (this.state !== 'tap' && !this.nesting.isWhole) this.problem('ends inside a YAML block, so it is cut short')
    this.nesting.endDocument()
    if (this.prove.owesResult) this.problem('ends before prove gives its result, so it is cut short')
    if (!this.nesting.hasBegun) this.problem('holds no TAP: there is no plan and no test point')
    this.diffs.attach(this.results, ending?.stderr ?? '')
    applyPerlStderr(this.results.tests, ending?.stderr ?? '')
  }

  private passes(text: string, start: number): number {
    if (this.state !== 'tap' || this.diffs.isOpen) return start
    const end = readPasses(text, start, this.nesting)
    if (end > start) this.preamble = undefined
    return end
  }

  private line(raw: string): void {
    if (this.state === 'stopped') return
    if (this.state !== 'tap') {
      const line = stripAnsi(raw)
      if (!this.yamlLine(line)) this.tapLine(line)
      return
    }
    const mayBeDiff = this.diffs.isOpen || raw.charCodeAt(0) !== LETTER_O
    if (mayBeDiff && this.diffs.line(raw)) return
    const point = this.prove.running ? undefined : parsePlainPoint(raw)
    if (point) this.point(point, raw, 0)
    else this.tapLine(stripAnsi(raw))
  }

  private tapLine(line: string): void {
    const text = line.trim()
    const indent = line.length - line.trimStart().length
    if (!text || (indent === 0 && this.prove.line(text))) return
    const { open } = this.nesting
    if (text === '---' && indent > 0 && open && !open.yaml) {
      open.yaml = new Excerpt()
      this.yamlIndent = line.slice(0, indent)
      this.state = 'yaml'
    } else if (text.startsWith('#')) this.comment(commentText(line), Math.floor(indent / 4))
    else if (indent % 4 !== 0 || !this.statement(text, indent / 4)) this.source.skipped?.(`${line}\n`)
  }

  /** Returns whether the line belongs to the YAML block. */
  private yamlLine(line: string): boolean {
    const { yamlIndent: indent, nesting } = this
    const opensQuote = this.state === 'yaml' && nesting.isBraced() && QUOTED_VALUE.test(line)
    if (opensQuote || this.state === 'quoted value') {
      const text = opensQuote ? line.slice(indent.length) : line
      const isClosed = endsQuote(opensQuote ? text.slice(text.indexOf('"') + 1) : text)
      this.state = isClosed ? 'yaml' : 'quoted value'
      nesting.open?.yaml?.add(text + (isClosed ? '\n' : '\\n'))
      return true
    }
    const isInside = line.startsWith(indent) || !line.trim()
    if (!isInside || endsYaml(line, indent)) this.state = 'tap'
    else nesting.open?.yaml?.add(`${line.slice(indent.length)}\n`)
    return isInside
  }

  private comment(text: string, depth: number): void {
    if (/^Subtest(?::|$)/.test(text)) {
      this.nesting.subtestName(text.slice('Subtest:'.length).trim(), Math.min(depth, MAX_DEPTH))
      return
    }
    this.preamble ??= new Excerpt()
    this.preamble.add(`${text}\n`)
    const { open } = this.nesting
    if (!open || open.point.ok || TALLY.test(text)) return
    open.comments ??= new Excerpt()
    open.comments.add(`${text}\n`)
  }

  /** Returns whether the line is TAP. */
  private statement(text: string, depth: number): boolean {
    const { nesting } = this
    const point = parsePlainPoint(text) ?? parsePoint(text)
    const [type, found] = point ? [] : (lineType(`${text.replace(/[\u2028\u2029]/g, ' ')}\n`) ?? [])
    if ((point || type === 'plan') && depth >= MAX_DEPTH) this.stop(`nests subtests more than ${MAX_DEPTH} deep`)
    else if (point) this.point(point, text, depth)
    else if (type === 'plan') nesting.plan(Number(found?.[1]), Number(found?.[2]), depth)
    else if (type === 'bailout') this.stop(`bailed out: ${found?.[1]?.trim() || 'no reason given'}`)
    else if (type === 'version' && depth === 0) nesting.version()
    else if (text === '}' && nesting.isBraced(depth + 1)) nesting.endLevelsFrom(depth + 1)
    else if (text === '{' && nesting.open) nesting.open.point.opensBrace = true
    else return false
    return true
  }

  private point(point: Point, line: string, depth: number): void {
    this.nesting.point(point, line, depth, this.preamble)
    this.preamble = undefined
  }

  /** Ends the stream early. Unmet plans follow from that, and are not reported as well. */
  private stop(reason: string): void {
    this.problem(reason)
    this.state = 'stopped'
  }

  private readonly problem = (predicate: string): void => {
    const file = this.prove.running?.file
    const subject = file ? `${this.source.name}, at ${file},` : this.source.name
    if (this.state !== 'stopped') this.results.problems.push({ message: `${subject} ${predicate}.`, file })
  }
}

/** One character rules out most lines, and saves making two strings for each. */
const endsYaml = (line: string, indent: string): boolean =>
  line.charCodeAt(indent.length) === DOT && line.trimEnd() === `${indent}...`

function endsQuote(text: string): boolean {
  let backslashes = 0
  while (text.at(-2 - backslashes) === '\\') backslashes++
  return text.endsWith('"') && backslashes % 2 === 0
}
