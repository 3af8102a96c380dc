import { causeOf } from '../model/errors.js'
import type { Finding, Findings } from '../model/findings.js'
import { addNote, MAX_TESTS, noResults } from '../model/results.js'
import type { Problem } from '../model/types.js'
import type { FormatName } from '../settings/names.js'
import { stripAnsi } from '../text/ansi.js'
import { clipAtWord, firstLine } from '../text/clip.js'
import { Decoder, UNREADABLE } from '../text/decode.js'
import type { JsonObject } from '../text/json.js'
import { number } from '../text/words.js'
import { documentsIn } from './documents.js'
import { kindIn } from './failure-kind.js'
import { foreignJson, foreignXml, reportForeign } from './foreign.js'
import type { Ending, Format, Reader, Source, StreamFormat } from './format.js'
import { StrayFailures } from './stray.js'
import { FORMATS } from './table.js'

const SNIFFED_LENGTH = 4096
export const MAX_STREAM_BYTES = 2 * 1024 ** 3
export const TOO_LARGE = 'is larger than 2 GiB. Split it'
const MAX_HELD = 256 * 1024 * 1024
/** How many failures are kept of a stream that has too many tests. */
const MAX_REFUSED = 1000

/** Bytes in, results out: decodes, detects the format and feeds its reader. */
export class ResultStream {
  readonly findings: Findings = noResults()
  /** Whether nothing but white space has come. */
  blank = true
  /** Whether a limit was passed, so that there is no use in writing more. */
  stopped = false
  private hasTooMany = false
  private hasUnreadable = false
  private size = 0
  private readonly decoder = new Decoder()
  private readonly candidates: Format[]
  private readonly stray = new StrayFailures()
  private reader?: Reader
  /** Everything read before a streamed format is recognised: its start, or a JSON document. */
  private held: string[] = []
  private heldLength = 0
  private lineStart = ''

  constructor(
    private readonly source: Source,
    private readonly format: FormatName | 'auto' | StreamFormat,
  ) {
    const forced = format === 'auto' ? undefined : typeof format === 'string' ? FORMATS[format] : format
    this.candidates = forced ? [forced] : Object.values(FORMATS)
    if (forced && 'reader' in forced) this.start(forced)
  }

  write(chunk: Uint8Array | string): void {
    if (this.stopped) return
    this.size += chunk.length
    if (this.size > MAX_STREAM_BYTES) this.stop(TOO_LARGE)
    else this.take(this.decoder.write(chunk))
    this.hasTooMany = this.findings.tests.length + (this.reader?.held?.() ?? 0) > MAX_TESTS
    if (this.hasTooMany) this.stop(`has more than ${number(MAX_TESTS)} tests, and the rest was not read. Split it`)
    if (this.heldLength > MAX_HELD)
      this.stop('has no streamed format in its first 256 MiB, and JSON may be no larger. Split it, or use JUnit XML')
  }

  get hasFormat(): boolean {
    return this.reader !== undefined
  }

  private stop(predicate: string): void {
    this.stopped = true
    this.problem(predicate)
  }

  end(ending?: Ending): Findings {
    this.take(this.decoder.end())
    if (this.decoder.fault) {
      this.blank = false
      this.problem(this.decoder.fault)
      return this.findings
    }
    if (this.blank) return this.findings
    if (this.hasUnreadable)
      addNote(
        this.findings,
        `${this.source.name} has ${UNREADABLE} in place of bytes that are not UTF-8. If its text looks wrong, have it written as UTF-8.`,
      )
    if (!this.reader) this.sniff(this.lineStart)
    if (this.reader) this.reader.end(ending)
    else if (!this.stopped) this.readDocuments(this.held.splice(0).join(''))
    if (this.hasTooMany) this.dropLateFailures()
    finishAll(this.findings.tests)
    const other = this.stray.end()
    if (other)
      this.problem(
        `also shows a failure from ${other}, but a stream is read in one format. Give each format its own file, or set format if a test printed that text`,
      )
    return this.findings
  }

  /** The refusal has to be quick, and millions of failures would take minutes to describe. */
  private dropLateFailures(): void {
    let failures = 0
    this.findings.tests = this.findings.tests.filter(({ status }) => status !== 'failed' || ++failures <= MAX_REFUSED)
    if (failures > MAX_REFUSED)
      addNote(this.findings, `Only the first ${number(MAX_REFUSED)} of ${number(failures)} failures are reported.`)
  }

  private take(text: string): void {
    this.blank &&= text.trim() === ''
    this.hasUnreadable ||= text.includes(UNREADABLE)
    if (this.reader) {
      this.reader.write(text)
      return
    }
    this.heldLength += text.length
    this.held.push(text)
    for (let start = 0; start < text.length && !this.reader; ) {
      const newline = text.indexOf('\n', start)
      const end = newline < 0 ? text.length : newline
      const room = SNIFFED_LENGTH - this.lineStart.length
      this.lineStart += text.slice(start, Math.min(end, start + room))
      if (room > 0 && (newline >= 0 || this.lineStart.length === SNIFFED_LENGTH)) this.sniff(this.lineStart)
      if (newline >= 0) this.lineStart = ''
      start = end + 1
    }
  }

  private sniff(line: string): void {
    const plain = stripAnsi(line)
    for (const format of this.candidates) {
      if (!this.reader && 'reader' in format && format.recognises(plain)) this.start(format)
    }
  }

  private start(format: StreamFormat): void {
    const skipped = this.format === 'auto' ? this.stray.write : undefined
    this.reader = format.reader(this.findings, { ...this.source, skipped, forced: this.format !== 'auto' })
    for (const text of this.held.splice(0)) this.reader.write(text)
  }

  private readDocuments(text: string): void {
    let foreign: JsonObject | undefined
    let known = false
    let fault: string | undefined
    for (const { value, fault: own } of documentsIn(text, this.format === 'auto' ? this.stray.write : undefined)) {
      const format = this.candidates.find((candidate) => 'matches' in candidate && candidate.matches(value))
      if (format && 'read' in format) format.read(value, this.findings, this.source)
      else foreign ??= value
      known ||= format !== undefined
      fault ??= own
    }
    const xmlRoot = /^\s*<([\w:.-]{1,100})[\s/>]/.exec(text)?.[1]
    if (fault) this.problem(fault)
    else if (known) return
    else if (this.format === 'goldgate') this.problem("is not a report of goldgate's. Name the results.json of a run")
    else if (this.format !== 'auto')
      this.problem(`is not in the format ${this.format}. Check format, or leave it as auto`)
    else if (xmlRoot) reportForeign(foreignXml(xmlRoot, text.slice(0, 4 * SNIFFED_LENGTH)), this.findings, this.source)
    else if (foreign) reportForeign(foreignJson(foreign), this.findings, this.source)
    else {
      const start = clipAtWord(firstLine(text), 200)
      this.problem(
        `holds no test results in a known format (${Object.keys(FORMATS).join(', ')}). It starts with: ${start}`,
        '',
        'unknown-format',
      )
    }
  }

  private problem(predicate: string, stop = '.', code?: Problem['code']): void {
    this.findings.problems.push({ code, message: `${this.source.name} ${predicate}${stop}` })
  }
}

function finishAll(tests: Finding[]): void {
  for (let index = 0; index < tests.length; index++) {
    const test = tests[index] as Finding
    if (test.status === 'failed' || test.status === 'todo') test.kind ??= kindIn(test)
    // JSON cannot hold a time that has overflowed, and the stored report would not open.
    if (!Number.isFinite(test.durationMs ?? 0)) test.durationMs = undefined
  }
}

/** Reads a whole stream. One that breaks off yields what came before, and a problem. */
export async function readStream(
  stream: AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>,
  source: Source,
  format: FormatName | 'auto',
): Promise<Findings> {
  const reader = new ResultStream(source, format)
  const { problems } = reader.findings
  try {
    for await (const chunk of stream) {
      reader.write(chunk)
      if (reader.stopped) break
    }
  } catch (error) {
    problems.push({ message: `${source.name} could not be read: ${causeOf(error)}.` })
  }
  reader.end()
  if (reader.blank && problems.length === 0) {
    problems.push({ message: `${source.name} is empty. Whatever should have written it did not finish.` })
  }
  return reader.findings
}
