import fc from 'fast-check'
import { split } from 'shlex'
import { expect, test } from 'vitest'
import { clip, clipMiddle, Excerpt } from '../../src/text/clip.js'
import { commandLine } from '../../src/text/shell.js'

const unicode = fc.string({ unit: 'binary', maxLength: 400, size: 'max' })

test('clipping keeps to its bound and never splits a character', () => {
  fc.assert(
    fc.property(unicode, fc.integer({ min: 80, max: 300 }), (text, max) => {
      for (const clipped of [clip(text, max), clipMiddle(text, max)]) {
        expect(clipped.length).toBeLessThanOrEqual(max)
        expect(clipped.isWellFormed()).toBe(true)
        expect(clipped === text).toBe(text.length <= max)
      }
    }),
  )
})

test('an excerpt does not depend on the chunking', () => {
  const excerptOf = (chunks) => {
    const excerpt = new Excerpt(10)
    for (const chunk of chunks) excerpt.add(chunk)
    return excerpt.text()
  }
  fc.assert(fc.property(fc.array(fc.string()), (chunks) => excerptOf(chunks) === excerptOf([chunks.join('')])))
  expect(excerptOf(['0123456789', 'gone', 'abcdefghij'])).toBe('0123456789\n… 4 characters left out …\nabcdefghij')
})

test('quoted words split back into the same words', () => {
  const word = fc
    .array(fc.constantFrom('a', ' ', "'", '"', '$(', '`', '\n', '#', ';', '*'))
    .map((parts) => parts.join(''))
  fc.assert(fc.property(fc.array(word), (words) => void expect(split(commandLine(words))).toEqual(words)))
})
