import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Decoder, decodeText } from '../../src/text/decode.js'

const TEXT = '1..1\nok 1 - größe “€”\n'
const utf16 = (text) => Buffer.from(text, 'utf16le')
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (char) => char.codePointAt(0)).buffer)

test.each([
  ['UTF-8 with a BOM', Buffer.from(`\ufeff${TEXT}`)],
  ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ['UTF-16LE', utf16(`\ufeff${TEXT}`)],
  ['UTF-16BE', utf16(`\ufeff${TEXT}`).swap16()],
])('%s reads like the clean file', (_, bytes) => {
  expect(decodeText(bytes)).toBe(TEXT)
})

function inChunks(bytes, size) {
  const decoder = new Decoder()
  let text = ''
  for (let start = 0; start < bytes.length; start += size) text += decoder.write(bytes.subarray(start, start + size))
  return { text: text + decoder.end(), fault: decoder.fault }
}

test.each([
  ['UTF-16LE without a BOM', utf16(TEXT)],
  ['UTF-16BE without a BOM', utf16(TEXT).swap16()],
  ['UTF-32LE', utf32(`\ufeff${TEXT}`)],
  ['UTF-32BE', utf32(`\ufeff${TEXT}`).swap32()],
  ['UTF-32LE without a BOM', utf32(TEXT)],
  ['UTF-32BE without a BOM', utf32(TEXT).swap32()],
])('%s is named as the cause', (_, bytes) => {
  expect(inChunks(bytes, 1).fault).toContain('UTF-32, or UTF-16 with no byte order mark')
})

test('a byte that is not UTF-8 spoils only itself', () => {
  expect(decodeText(Buffer.concat([Buffer.from('gr\xf6sse ', 'latin1'), Buffer.from('€')]))).toBe('gr\ufffdsse €')
})

test("a page that a test printed does not set the log's encoding", () => {
  const log = `${TEXT}# ${'-'.repeat(40)}\n# <meta charset="windows-1251">\n`
  expect(decodeText(Buffer.from(log))).toBe(log)
})

test('an encoding that the library refuses is a fault, not an exception', () => {
  const bytes = Buffer.from(`<?xml version="1.0" encoding="ISO-2022-KR"?>`)
  expect(decodeText(bytes)).toBe('\ufffd')
  for (const whole of [bytes, Buffer.concat([bytes, bytes, bytes])])
    expect(inChunks(whole, 10).fault).toContain('declares an encoding')
})

test('an XML declaration names the encoding', () => {
  const declaration = '<?xml version="1.0" encoding="Shift_JIS"?>'
  expect(decodeText(Buffer.concat([Buffer.from(declaration), Buffer.from([0x93, 0xfa])]))).toBe(`${declaration}日`)
})

test('the text never depends on the chunking', () => {
  const piece = fc.oneof(fc.uint8Array({ maxLength: 4 }), fc.constantFrom('\r', '\n', 'é', '€', '😀', '\ufeff', 'abcd'))
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 80, size: 'max' }), fc.integer({ min: 1, max: 5 }), (pieces, size) => {
      const bytes = Buffer.concat([TEXT, ...pieces].map((part) => Buffer.from(part)))
      expect(inChunks(bytes, size).text).toBe(decodeText(bytes))
    }),
  )
})
