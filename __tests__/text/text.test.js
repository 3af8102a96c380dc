import fc from 'fast-check'
import { split } from 'shlex'
import { expect, test } from 'vitest'
import { clip, clipMiddle, Excerpt } from '../../src/text/clip.js'
import { sanitize } from '../../src/text/sanitize.js'
import { redactor } from '../../src/text/secrets.js'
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

test('secrets are masked in their usual spellings, and ordinary values are not', () => {
  const env = {
    DB_PASSWORD: 'p@ss "word" 1',
    SSH_PRIVATE_KEY: 'first-key-line\nsecond-key-line',
    USE_TOKEN: 'true',
    TOKEN_FILE: '/run/token',
    TOKENIZER: 'whitespace',
  }
  const redact = redactor(env, 'job-token-123')
  const secrets = [
    'job-token-123',
    btoa('x-access-token:job-token-123'),
    env.DB_PASSWORD,
    'p@ss \\"word\\" 1',
    encodeURIComponent(env.DB_PASSWORD),
    'second-key-line',
    `ghp_${'a1'.repeat(18)}`,
    `AKIA${'A2'.repeat(8)}`,
  ]
  for (const secret of secrets) expect(redact(`+ ${secret} end`)).toBe('+ *** end')
  expect(redact('true /run/token whitespace')).toBe('true /run/token whitespace')
})

test('a secret is masked before the text is cut', () => {
  const secret = 'S3CR3T-'.repeat(20)
  const results = {
    tests: [{ name: secret.repeat(40), status: 'failed', output: secret.repeat(2000) + 'x'.repeat(70_000) }],
    problems: [],
  }
  expect(JSON.stringify(sanitize(results, redactor({ MY_SECRET: secret })))).not.toContain('S3C')
})

test('one name among many is cleaned, wherever it stands', () => {
  const unclean = fc.constantFrom('a hunter2hunter2', '\x1b[31mred', 'x'.repeat(5000), `ghp_${'a'.repeat(36)}`)
  const redact = redactor({ MY_SECRET: 'hunter2hunter2' })
  const cleaned = (names) =>
    sanitize({ tests: names.map((name) => ({ name, status: 'passed' })), problems: [] }, redact).tests
  fc.assert(
    fc.property(fc.nat(599), unclean, (place, name) => {
      const tests = cleaned(Array(600).fill('plain').with(place, name))
      expect(tests.filter((own) => own.name !== 'plain')).toEqual(cleaned([name]))
      expect(tests[place].name).not.toBe(name)
    }),
  )
})
