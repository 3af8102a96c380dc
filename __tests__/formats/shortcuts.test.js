// The readers take shortcuts through what is common in large files. Each must give what the long way gives.
import fc from 'fast-check'
import { CORE_SCHEMA, load } from 'js-yaml'
import { expect, test } from 'vitest'
import { plainFields } from '../../src/formats/tap/plain-yaml.js'
import { numberOf } from '../../src/text/number.js'
import { folder, read } from '../support/project.js'
import { readChunks, readText } from '../support/read.js'
import { report } from '../support/resident.js'

const RUNS = { numRuns: Number(process.env.FUZZ_RUNS ?? 1000) }
const madeOf = (pieces, maxLength) => fc.array(fc.constantFrom(...pieces), { maxLength }).map((parts) => parts.join(''))

test('runs of TAP passes read as they do one line at a time', () => {
  const name = madeOf(['a', 'a', 'a', ' ', '-', '- ', '#', '\\', '{', '1', 'ms', '\t', 'é', '\u2028', '\x1b[0m'], 4)
  const indent = fc.constantFrom('', '', '', '', '    ', '  ')
  const passes = fc
    .tuple(indent, fc.constantFrom(' ', ' - '), fc.nat(3), fc.array(name, { minLength: 1, maxLength: 4 }))
    .map(([spaces, dash, first, names]) => names.map((own, index) => `${spaces}ok ${first + index}${dash}${own}`))
  const other = fc.constantFrom(
    ...['1..3', '    1..2', 'TAP version 14', 'not ok 2 - b', 'ok 1 - c {', '}', '# Subtest: d', '# note', 'Bail out!'],
    ...['  ---', '  message: m', '  ...', 't/a.t .. ', 'ok', 'Result: PASS', '--- a.out', '+++ b', '@@ -1 +1 @@', '-x'],
  )
  fc.assert(
    fc.property(fc.array(fc.oneof(passes, other), { maxLength: 8 }), (parts) => {
      const lines = ['1..4', ...parts.flat()].map((line) => `${line}\n`)
      expect(readText(lines.join(''))).toEqual(readChunks(lines))
    }),
    RUNS,
  )
})

test('a run of TAP passes with numbers too large to hold reads as it does one line at a time', () => {
  const lines = ['1..4', 'ok 1 - a', 'ok 2 - b', 'ok 123456789012345678 - c', 'ok 4 - d'].map((line) => `${line}\n`)
  expect(readText(lines.join(''))).toEqual(readChunks(lines))
})

test('plain YAML reads as js-yaml reads it', () => {
  const key = fc.constantFrom('message', 'stack', 'stack', 'duration_ms', 'null', 'constructor')
  const value = madeOf(['a', 'a', 'True', ' ', "'", '"', ':', '#', '0', '1', '.', '-', ',', '[', '\t', 'é', '\x85'], 4)
  const indented = fc
    .tuple(fc.constantFrom('  ', '  ', '  ', ' ', '    ', ''), value)
    .map((parts) => `${parts.join('')}\n`)
  const entry = fc.oneof(
    fc.tuple(key, value).map(([name, text]) => `${name}: ${text}\n`),
    fc.tuple(key, value).map(([name, text]) => `${name}: '${text}'\n`),
    fc
      .tuple(key, fc.constantFrom('|', '|-', '|+', '>', 'a'), fc.array(indented, { maxLength: 3 }))
      .map(([name, header, lines]) => `${name}: ${header}\n${lines.join('')}`),
  )
  let taken = 0
  fc.assert(
    fc.property(fc.array(entry, { minLength: 1, maxLength: 2 }), (entries) => {
      const fields = plainFields(entries.join(''))
      if (!fields) return
      taken++
      expect(fields).toEqual(load(entries.join(''), { schema: CORE_SCHEMA, json: true }))
    }),
    RUNS,
  )
  expect(taken).toBeGreaterThan(50)
})

test('JUnit cases of a common shape read as those of a rare one', () => {
  const attributes = fc.record({
    classname: fc.constantFrom('c', 'n', 'test', '', 'a &amp; b'),
    name: fc.constantFrom('n', ' n ', '', '&lt;', '試'),
    time: fc.constantFrom('0', '0.012', '1,5', ''),
    file: fc.constantFrom('a.py', ''),
    line: fc.constantFrom('0', '7', 'x'),
    status: fc.constantFrom('run', 'run', 'notrun', 'failed'),
    result: fc.constantFrom('completed', 'skipped'),
  })
  const ending = fc.constantFrom('/>', ' />', '>\n  </testcase>', '><failure/></testcase>', '><failure>', '>')
  const keys = fc.subarray(['classname', 'name', 'time', 'file', 'line', 'status', 'result'], { minLength: 1 })
  const writer = fc.constantFrom('pytest', 'vitest tests', 'nextest-run')
  const usual = { classname: 'c', name: 'n', time: '1', file: 'a.py', line: '1', status: 'run', result: 'completed' }
  fc.assert(
    fc.property(writer, keys, fc.array(fc.tuple(attributes, ending), { maxLength: 4 }), (name, used, cases) => {
      // The scanner learns a shape from 50 cases, and only with double quotes.
      const all = [...Array(60).fill([usual, '/>']), ...cases]
      const tags = all.map(([own, end]) => `<testcase${used.map((key) => ` ${key}="${own[key]}"`).join('')}${end}`)
      const xml = `<testsuites name="${name}" time="0.123456"><testsuite name="${name}">${tags.join('')}</testsuite></testsuites>`
      expect(readText(xml)).toEqual(readText(xml.replaceAll('"', "'")))
    }),
    { numRuns: Number(process.env.FUZZ_RUNS ?? 150) },
  )
})

test('figures read as Number reads them', () => {
  fc.assert(
    fc.property(madeOf([...'00123456789..', ' ', '-', 'e', 'x'], 18), (text) =>
      Object.is(numberOf(text), Number(text)),
    ),
    { numRuns: 5 * RUNS.numRuns },
  )
})

test('a file of several buffers is read whole, and stored whole', async () => {
  const names = Array.from({ length: 12_000 }, (_, index) => `${index} ${'試é"😀'.repeat(40)}`)
  const dir = folder({ 'r.tap': `1..${names.length}\n${names.map((name, at) => `ok ${at + 1} - ${name}\n`).join('')}` })
  const printed = await report(dir, ['report', 'r.tap', '--output-dir=out'])
  const stored = JSON.parse(read(dir, 'out/results.json'))
  for (const { tests } of [printed, stored]) expect(tests.map(({ name }) => name).join('\n')).toBe(names.join('\n'))
})
