import { applyPatch } from 'diff'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { snapshotDiff } from '../../src/diff/compare.js'
import { excerptOf } from '../../src/diff/excerpt.js'
import { isChange, rowsOf } from '../../src/diff/parse.js'
import { unifiedDiff } from '../../src/diff/unified.js'
import { patchExcerpt } from '../../src/render/excerpt.js'

const applied = (before, after) => applyPatch(before, unifiedDiff(before, after), { autoConvertLineEndings: false })
const diffOf = (before, after) => snapshotDiff('a.out', Buffer.from(before, 'latin1'), Buffer.from(after, 'latin1'))
const lines = (amount, line) => Array.from({ length: amount }, (_, index) => `${line(index)}\n`).join('')

test('a diff turns the expected text into the actual one', () => {
  const text = fc
    .array(fc.constantFrom('a\n', 'b\n', 'c\n', '\n', 'a\r\n', 'd'), { maxLength: 40 })
    .map((parts) => parts.join(''))
  fc.assert(fc.property(text, text, (before, after) => before === after || applied(before, after) === after))
})

test.each([
  ['unrelated', (index) => `old ${index}`, (index) => `new ${index}`],
  ['shuffled', (index) => `line ${index}`, (index) => `line ${(index * 7919) % 20_000}`],
  ['repetitive', (index) => (index * index) % 7, (index) => (index * index * index) % 11],
])('%s texts of 20,000 lines still give a correct patch', (_, oldLine, newLine) => {
  expect(applied(lines(20_000, oldLine), lines(20_000, newLine))).toBe(lines(20_000, newLine))
})

test('thousands of scattered changes each stay small', () => {
  const patch = unifiedDiff(
    lines(20_000, String),
    lines(20_000, (index) => (index % 10 ? index : 'x')),
  )
  expect(patch.match(/^-/gm)).toHaveLength(2000)
})

const signs = (patch) => patch.replace(/^[ @].*\n/gm, '').replace(/^([-+]).*\n/gm, '$1')

test('a long entry that is added among others like it is one block, and nothing is removed', () => {
  const entry = (id) =>
    `# entry ${id}\n${lines(400, (index) => `field${(index * id) % 1009} {\n  value ${index % 3}\n}`)}`
  const [before, after] = [`v1\n${[2, 3, 9].map(entry).join('')}v1\n`, `v2\n${[2, 3, 4, 5, 9].map(entry).join('')}v2\n`]
  const patch = unifiedDiff(before, after)
  expect(signs(patch)).toBe(`-+${'+'.repeat(2402)}-+`)
  expect(patch).toContain(' }\n+# entry 4\n')
})

test.each([
  ['a function', 'fn a() {\n  1\n}\n\n', 'fn b() {\n  1\n}\n\n', 'fn c() {\n  2\n}\n'],
  ['an item of a list', '[\n  {\n    "id": 1\n  },\n', '  {\n    "id": 2\n  },\n', '  {\n    "id": 3\n  },\n]\n'],
])('%s that is added starts and ends where a reader would say', (_, head, added, tail) => {
  expect(
    unifiedDiff(head + tail, head + added + tail)
      .match(/(?<=^\+).*\n/gm)
      .join(''),
  ).toBe(added)
})

test('one rare line that moves past many common ones is all that changes', () => {
  expect(signs(unifiedDiff(`rare\n${'x\ny\n'.repeat(20)}`, `${'x\ny\n'.repeat(20)}rare\n`))).toBe('-+')
})

test('each hunk of an excerpt stands in both texts at the lines that it names', () => {
  const text = fc.array(fc.constantFrom('a', 'b', 'c', 'd', '', '}'), { maxLength: 40, size: 'max' })
  const property = fc.property(text, text, fc.infiniteStream(fc.boolean()), (before, after, picks) => {
    const rows = rowsOf(unifiedDiff(...[before, after].map((own) => lines(own.length, (index) => own[index]))))
    const wanted = [...rows.keys()].filter((row) => isChange(rows[row]) && picks.next().value)
    fc.pre(wanted.length > 0)
    const { patch } = excerptOf(rows, wanted, 2, true)
    expect(patch.match(/^[-+]/gm)).toHaveLength(wanted.length)
    for (const [, old, next, body] of patch.matchAll(/^@@ -(\d+),\d+ \+(\d+).*\n((?:[-+ ].*\n)+)/gm)) {
      const side = (other) => rowsOf(body).flatMap((row) => (row[0] === other ? [] : row.slice(1)))
      expect(side('+')).toEqual(before.slice(old - 1, old - 1 + side('+').length))
      expect(side('-')).toEqual(after.slice(next - 1, next - 1 + side('-').length))
    }
  })
  fc.assert(property)
})

test.each([
  ['a\r\nb\r\n', 'a\nb\n', 'only line ends differ: expected CRLF, got LF', '-a␍'],
  ['a\n', 'a', 'only the final newline differs: the output has none', '\\ No newline at end of file'],
  ['a\n', 'a \t\n', 'only trailing space differs', '+a·→'],
  ['caf\xe9\n', 'caf\xe8\n', undefined, '+caf\\xe8'],
  ['\x1b[1Ka\n', '\x1b[2Ka\n', undefined, '+␛[2Ka'],
])('%j against %j is named and can be seen', (before, after, note, line) => {
  const diff = diffOf(before, after)
  expect(diff.note).toBe(note)
  expect(patchExcerpt(diff.patch, 20)).toContain(line)
})

test.each([
  ['a\nb\nc\n', 'a\nx\nc\n', 2],
  ['a\nb\n', 'a\nb\nc\n', 2],
  ['a\nb\n', 'a\n', 2],
  ['', 'a\n', 1],
])('the first line of %j that differs from %j is %i', (before, after, line) => {
  expect(diffOf(before, after).line).toBe(line)
})

test('an excerpt shows both sides of a long change, and the differing part of a long line', () => {
  const long = patchExcerpt(
    unifiedDiff(
      lines(500, (index) => `a${index}`),
      lines(500, (index) => `b${index}`),
    ),
    7,
  )
  expect(long).toEqual([
    '@@ -1,500 +1,500 @@',
    '-a0',
    '-a1',
    '-a2',
    '@@ 497 more removed lines',
    '+b0',
    '+b1',
    '+b2',
    '@@ 497 more added lines',
  ])
  const [, removed, added] = patchExcerpt(unifiedDiff(`${'x'.repeat(5000)}old\n`, `${'x'.repeat(5000)}new\n`), 7)
  expect([removed, added]).toEqual([`-…${'x'.repeat(60)}old`, `+…${'x'.repeat(60)}new`])
})
