import { isUtf8 } from 'node:buffer'
import { DecodeStream, decodeBuffer } from 'encoding-sniffer'

// XML's declaration fits in 64 bytes. Further on, a <meta charset> that a test printed would be taken for the file's.
const OPTIONS = { defaultEncoding: 'utf-8', maxBytes: 64 }

/** What stands in the text for bytes that are not valid in its encoding. */
export const UNREADABLE = '\ufffd'
// o\0k\0 and \0\0\0o\0\0\0k
const SPACED_WITH_NUL = /^\0{0,3}(?:[^\0]{1,4}\0{1,3}){2}/

export const isText = (content: Buffer): boolean => isUtf8(content) && !content.includes(0)

const withLf = (text: string): string => (text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text)

/** In UTF-8, unless a byte order mark or XML's declaration says otherwise. Lines end in LF. */
export function decodeText(bytes: Buffer): string {
  try {
    return withLf(decodeBuffer(bytes, OPTIONS))
  } catch {
    // The library refuses a few encodings that XML may declare, such as ISO-2022-KR.
    return UNREADABLE
  }
}

/** Why none of a decoded text can be read, as the end of a sentence. */
export function encodingFault(text: string): string | undefined {
  if (!SPACED_WITH_NUL.test(text)) return undefined
  return 'has NUL bytes between its characters, as in UTF-32, or UTF-16 with no byte order mark. Save it as UTF-8'
}

/** `decodeText`, for bytes that come in chunks. */
export class Decoder {
  /** As from `encodingFault`. */
  fault?: string
  // Its one error is a refused encoding, which `decoded` sees before the event comes.
  private readonly stream = new DecodeStream(OPTIONS).on('error', () => {})
  private last?: string

  write(chunk: Uint8Array | string): string {
    return this.next(typeof chunk === 'string' ? chunk : this.decoded(() => this.stream.write(chunk)))
  }

  end(): string {
    return this.next(this.decoded(() => this.stream.end()))
  }

  private decoded(feed: () => void): string {
    if (this.fault) return ''
    try {
      feed()
      if (this.stream.errored) throw this.stream.errored
      return this.stream.read() ?? ''
    } catch {
      this.fault = 'declares an encoding that goldgate cannot read. Save it as UTF-8'
      return ''
    }
  }

  private next(text: string): string {
    if (text === '') return ''
    const isFirst = this.last === undefined
    if (isFirst) this.fault ??= encodingFault(text)
    // A string may still have its byte order mark, and a chunk may end between CR and LF.
    const skipsOne = isFirst ? text[0] === '\ufeff' : this.last === '\r' && text[0] === '\n'
    this.last = text.at(-1)
    return withLf(skipsOne ? text.slice(1) : text)
  }
}
