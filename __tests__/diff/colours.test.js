import fc from 'fast-check'
import { expect, test } from 'vitest'
import { coloursIn, withoutColours } from '../../src/diff/colours.js'
import { snapshotDiff } from '../../src/diff/compare.js'
import { unifiedDiff } from '../../src/diff/unified.js'
import { flagsOf, titlesOf } from '../support/review.js'

const painted = (code, text) => `\x1b[${code}m${text}\x1b[0m`
const diffOf = (...sides) => snapshotDiff('a.out', ...sides.map((text) => Buffer.from(text)))
const rowsOf = (patch) => patch.split('\n').slice(1, -1)

test.each([
  ['other text', `${painted(31, 'bad')}: a`, `${painted(31, 'bad')}: b`, ['-bad: a', '+bad: b']],
  ['another colour', `${painted(31, 'bad')}: a`, `${painted(33, 'bad')}: a`, ['-‹red›bad‹/›: a', '+‹yellow›bad‹/›: a']],
  ['a colour that goes', painted('1;32', 'ok'), 'ok', ['-‹bold green›ok‹/›', '+‹plain›ok‹/›']],
  ['codes that look the same', painted('1;31', 'a'), painted('31;1', 'a'), ['-a', '+a‹other colour codes›']],
  ['codes that JSON spells', '"\\u001b[31ma\\u001b[0m"', '"\\u001b[34ma\\u001b[0m"', ['-"‹red›a‹/›"', '+"‹blue›a‹/›"']],
])('%s is shown as text', (_, before, after, rows) => {
  expect(rowsOf(diffOf(`${before}\n`, `${after}\n`).patch)).toEqual(rows)
})

test('a change of colour is one change, and another colour is its exception', () => {
  const tests = Array.from({ length: 20 }, (_, index) => ({
    name: `t${index}`,
    status: 'failed',
    diffs: [diffOf(...[31, index === 4 ? 34 : 33].map((code) => `${painted(code, 'note')}: x${index}\n`))],
  }))
  expect(titlesOf(tests)).toEqual(['19 snapshots: Colour changes from `red` to `yellow`'])
  expect(flagsOf(tests)).toEqual([expect.stringMatching(/^Exception: `t4`: colour changes from `red` to `blue`/)])
})

test('every row keeps its text, has no code left, and differs visibly from the row that it replaces', () => {
  const part = fc.constantFrom('a', 'b c', ' ', '\n', '\x1b[31m', '\x1b[1;34m', '\x1b[38;5;9m', '\x1b[0m', '\x1b[m')
  const text = fc.array(part, { maxLength: 12 }).map((parts) => `${parts.join('')}\n`)
  const property = fc.property(text, text, (before, after) => {
    fc.pre(before !== after)
    const rows = rowsOf(diffOf(before, after).patch)
    expect(rows.map((row) => coloursIn(row)?.text ?? row)).toEqual(rowsOf(withoutColours(unifiedDiff(before, after))))
    const side = (sign) => rows.flatMap((row) => (row[0] === sign ? row.slice(1) : []))
    if (side('-').length === 1) expect(side('+')).not.toEqual(side('-'))
  })
  fc.assert(property)
})
