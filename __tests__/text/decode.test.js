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
  ['UTF-16LE without a BOM', utf16(TEXT)],
  ['UTF-16BE without a BOM', utf16(TEXT).swap16()],
  ['UTF-32LE', utf32(`\ufeff${TEXT}`)],
  ['UTF-32BE', utf32(`\ufeff${TEXT}`).swap32()],
  ['Windows-1252', Buffer.from('1..1\nok 1 - gr\xf6\xdfe \x93\x80\x94\n', 'latin1')],
])('%s reads like the clean file', (_, bytes) => {
  expect(decodeText(bytes)).toBe(TEXT)
})

test('an XML declaration names the encoding', () => {
  const declaration = '<?xml version="1.0" encoding="Shift_JIS"?>'
  expect(decodeText(Buffer.concat([Buffer.from(declaration), Buffer.from([0x93, 0xfa])]))).toBe(`${declaration}日`)
})

test('the text never depends on the chunking', () => {
  const piece = fc.oneof(fc.uint8Array({ maxLength: 4 }), fc.constantFrom('\r', '\n', 'é', '€', '😀', '\ufeff', 'abcd'))
  fc.assert(
    fc.property(fc.array(piece), fc.integer({ min: 1, max: 5 }), (pieces, size) => {
      const bytes = Buffer.concat(pieces.map((part) => Buffer.from(part)))
      const decoder = new Decoder()
      let text = ''
      for (let start = 0; start < bytes.length; start += size)
        text += decoder.write(bytes.subarray(start, start + size))
      expect(text + decoder.end()).toBe(decodeText(bytes))
    }),
  )
})
