import { causeOf } from '../errors.js'
import type { Results } from '../report/model.js'
import { noResults } from '../report/results.js'
import { stripAnsi } from '../text/ansi.js'
import { clip, firstLine } from '../text/clip.js'
import { Decoder } from './decode.js'
import type { Format, Reader } from './format.js'
import { FORMATS, type FormatName } from './table.js'

const SNIFFED_LENGTH = 4096
const MAX_UNRECOGNISED = 256 * 1024 * 1024

/** Bytes in, results out: decodes, detects the format and feeds its reader. */
export class ResultStream {
  readonly results: Results = noResults()
  private readonly decoder = new Decoder()
  private reader?: Reader
  /** Everything read before the format is known, which the reader then gets as well. */
  private held: string[] = []
  private heldLength = 0
  private lineStart = ''
  /** Whether nothing but white space has come. */
  blank = true

  constructor(
    private readonly source: string,
    format: FormatName | 'auto',
  ) {
    if (format !== 'auto') this.start(FORMATS[format])
  }

  write(chunk: Uint8Array | string): void {
    this.take(this.decoder.write(chunk))
  }

  end(stderr = ''): Results {
    this.take(this.decoder.end())
    if (this.blank) return this.results
    if (!this.reader) this.sniff(this.lineStart)
    if (this.reader) this.reader.end(stderr)
    else this.refuse()
    return this.results
  }

  private take(text: string): void {
    this.blank &&= text.trim() === ''
    if (this.reader) {
      this.reader.write(text)
      return
    }
    this.heldLength += text.length
    if (this.heldLength > MAX_UNRECOGNISED) return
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
    const format = Object.values(FORMATS).find((candidate) => candidate.recognises(plain))
    if (format) this.start(format)
  }

  private start(format: Format): void {
    this.reader = format.reader(this.results, this.source)
    for (const text of this.held.splice(0)) this.reader.write(text)
  }

  private refuse(): void {
    const start = clip(firstLine(this.held.join('')), 200)
    const known = Object.keys(FORMATS).join(', ')
    this.results.problems.push({
      message: `${this.source} holds no test results in a known format (${known}). It starts with: ${start}`,
    })
  }
}

/** Reads a whole stream. One that breaks off yields what came before, and a problem. */
export async function readStream(
  stream: AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>,
  source: string,
  format: FormatName | 'auto',
): Promise<Results> {
  const reader = new ResultStream(source, format)
  try {
    for await (const chunk of stream) reader.write(chunk)
  } catch (error) {
    reader.results.problems.push({ message: `${source} could not be read: ${causeOf(error)}.` })
  }
  const results = reader.end()
  if (reader.blank && results.problems.length === 0) {
    results.problems.push({ message: `${source} is empty. Whatever should have written it did not finish.` })
  }
  return results
}
