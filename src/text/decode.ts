import { isAscii, isUtf8 } from 'node:buffer'
import { TextDecoder } from 'node:util'

type DecodeChunk = (bytes: Buffer, last: boolean) => string

const NO_BYTES = Buffer.alloc(0)
const LONGEST_DECLARATION = 200
// Windows-1252's 0x80 to 0x9f. Some Node versions decode that label as Latin-1, so TextDecoder will not do.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'

/** Turns bytes, in any chunking and encoding, into text whose lines end in LF. */
export class Decoder {
  /** Whether a byte was neither UTF-8 nor in a declared encoding. */
  guessed = false
  private head: Buffer = NO_BYTES
  private decode?: DecodeChunk
  private started = false
  private afterCr = false

  write(chunk: Uint8Array | string): string {
    if (typeof chunk === 'string') return this.normalize(chunk)
    return this.convert(Buffer.from(chunk.buffer, chunk.byteOffset, chunk.byteLength), false)
  }

  end(): string {
    return this.convert(NO_BYTES, true)
  }

  private convert(bytes: Buffer, last: boolean): string {
    if (this.decode) return this.normalize(this.decode(bytes, last))
    this.head = Buffer.concat([this.head, bytes])
    const needed = this.head[0] === 0x3c ? LONGEST_DECLARATION : 4
    if (this.head.length < needed && !last) return ''
    this.decode =
      decoderFor(this.head) ??
      utf8OrWindows1252(() => {
        this.guessed = true
      })
    return this.normalize(this.decode(this.head, last))
  }

  private normalize(decoded: string): string {
    if (decoded === '') return ''
    const skipFirst = this.started ? this.afterCr && decoded[0] === '\n' : decoded[0] === '\ufeff'
    const text = skipFirst ? decoded.slice(1) : decoded
    this.started = true
    this.afterCr = decoded.endsWith('\r')
    return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text
  }
}

export const isText = (content: Buffer): boolean => isUtf8(content) && !content.includes(0)

export function decodeText(bytes: Uint8Array): string {
  const decoder = new Decoder()
  return decoder.write(bytes) + decoder.end()
}

/** Undefined when the file marks no encoding but UTF-8. */
function decoderFor(head: Buffer): DecodeChunk | undefined {
  const [a, b, c, d] = head
  if ((a === 0xff && b === 0xfe && c === 0 && d === 0) || (a && b === 0 && c === 0 && d === 0)) return utf32('LE')
  if (a === 0 && b === 0 && d) return utf32('BE')
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && d === 0)) return labelled('utf-16le')
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0)) return labelled('utf-16be')
  const declared = /^<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)/.exec(
    head.toString('latin1', 0, LONGEST_DECLARATION),
  )?.[1]
  // A declaration that reads as ASCII is not in UTF-16, whatever it says.
  return declared && !/^utf/i.test(declared) ? labelled(declared) : undefined
}

function labelled(label: string): DecodeChunk | undefined {
  try {
    const decoder = new TextDecoder(label, { ignoreBOM: true })
    if (decoder.encoding === 'windows-1252') return utf8OrWindows1252(() => {})
    return (bytes, last) => decoder.decode(bytes, { stream: !last })
  } catch {
    // An unknown label still leaves the markup readable.
    return undefined
  }
}

function utf32(order: 'LE' | 'BE'): DecodeChunk {
  let rest: Buffer = NO_BYTES
  return (chunk) => {
    const bytes = Buffer.concat([rest, chunk])
    let text = ''
    let offset = 0
    for (; offset + 4 <= bytes.length; offset += 4) {
      const code = bytes[`readUInt32${order}`](offset)
      text += code > 0x10ffff ? '\ufffd' : String.fromCodePoint(code)
    }
    rest = bytes.subarray(offset)
    return text
  }
}

/** A byte that is not UTF-8 is read as Windows-1252, the usual source of one, rather than lost. */
function utf8OrWindows1252(onGuess: () => void): DecodeChunk {
  let rest: Buffer = NO_BYTES
  return (chunk, last) => {
    const all = rest.length ? Buffer.concat([rest, chunk]) : chunk
    const bytes = all.subarray(0, last ? all.length : wholeLength(all))
    rest = Buffer.from(all.subarray(bytes.length))
    // Latin-1 needs no decoding, only a copy.
    if (isAscii(bytes)) return bytes.toString('latin1')
    if (isUtf8(bytes)) return bytes.toString()
    onGuess()
    return bytes.toString('latin1').replace(SEQUENCE_OR_BYTE, (found) => {
      if (found.length === 1) return windows1252(found)
      const sequence = Buffer.from(found, 'latin1')
      return isUtf8(sequence) ? sequence.toString() : Array.from(found, windows1252).join('')
    })
  }
}

const SEQUENCE_OR_BYTE = /[\xc0-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf7][\x80-\xbf]{3}|[\x80-\x9f]/g

function windows1252(char: string): string {
  return WINDOWS_1252[char.charCodeAt(0) - 0x80] ?? char
}

/** The length without a final character that the next chunk may complete. */
function wholeLength(bytes: Buffer): number {
  for (let back = 1; back <= 3; back++) {
    const byte = bytes[bytes.length - back] ?? 0
    if (byte < 0x80) break
    if (byte >= 0xc0) return bytes.length - back
  }
  return bytes.length
}
