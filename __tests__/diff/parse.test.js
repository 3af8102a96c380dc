import fc from 'fast-check'
import { expect, test } from 'vitest'
import { linesAt, parsePatch, rowsOf } from '../../src/diff/parse.js'
import { unifiedDiff } from '../../src/diff/unified.js'

const anyLines = fc.array(fc.constantFrom('a', 'b', 'c', '', '-', '+', '@@', '\\'), { maxLength: 30, size: 'max' })
const anyRows = fc.array(fc.constantFrom('-a', '+b', ' c', '', '\\ No newline', '@@', '@@ -3,0 +4,2 @@'))

test('each stretch has the lines that its numbers name', () => {
  fc.assert(
    fc.property(anyLines, anyLines, (old, next) => {
      const rows = rowsOf(unifiedDiff(old.join('\n'), next.join('\n')))
      for (const { kind, start, oldLine, newLine, minus = [start], plus = [start] } of parsePatch(rows)) {
        if (kind !== 'block' && kind !== 'context') continue
        expect([linesAt(rows, minus), linesAt(rows, plus)]).toEqual([
          old.slice(oldLine - 1, oldLine - 1 + minus.length),
          next.slice(newLine - 1, newLine - 1 + plus.length),
        ])
      }
    }),
  )
})

test('whatever a tool printed, each row is in one stretch', () => {
  fc.assert(
    fc.property(anyRows, fc.boolean(), (rows, keepsOrder) => {
      const indices = [...parsePatch(rows, { keepsOrder })].flatMap(({ kind, start, minus, remarks, plus }) =>
        kind === 'block' ? [...minus, ...remarks, ...plus] : start,
      )
      expect(indices.sort((a, b) => a - b)).toEqual([...rows.keys()])
    }),
  )
})

test('mixed rows are one block, unless their order is to be kept', () => {
  const sidesOf = (options) => Array.from(parsePatch(['+a', '-b', '+c'], options), ({ minus, plus }) => [minus, plus])
  expect(sidesOf()).toEqual([[[1], [0, 2]]])
  expect(sidesOf({ keepsOrder: true })).toEqual([
    [[], [0]],
    [[1], [2]],
  ])
})

test('a header gives the first line and the length of each side', () => {
  expect([...parsePatch(['@@ -3,0 +4 @@'])]).toMatchObject([{ oldLine: 4, oldLength: 0, newLine: 4, newLength: 1 }])
})
