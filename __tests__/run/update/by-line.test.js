import fc from 'fast-check'
import { expect, test } from 'vitest'
import { splitByLine } from '../../../src/run/update/by-line.js'

/** A test of one line or of several, with its snapshot before and after the update. */
const values = fc.array(fc.stringMatching(/^[a-cé]{1,3}$/), { minLength: 1, maxLength: 4 })
const tests = fc.array(fc.record({ old: values, next: values, isTaken: fc.boolean() }), { minLength: 1, maxLength: 6 })

test('taking some tests’ edits changes their lines, and no other byte', () => {
  const property = fc.property(tests, fc.constantFrom('\n', '\r\n'), fc.boolean(), (all, lineEnd, endsOpen) => {
    const linesOf = (index, value) => [
      `test('number ${index}', () => {`,
      ...value.map((own) => `  ${own}`),
      `}) // ${index}`,
    ]
    const sourceBy = (choose) =>
      Buffer.from(all.flatMap((own, index) => linesOf(index, choose(own))).join(lineEnd) + (endsOpen ? '' : lineEnd))
    const owners = all.flatMap((own, index) => {
      const owner = { name: String(index), isTaken: own.isTaken }
      return linesOf(index, own.old).map(() => owner)
    })
    const evidence = { owners: { ofLine: (_path, _lines, line) => owners[line - 1] } }
    const [before, after] = [sourceBy(({ old }) => old), sourceBy(({ next }) => next)]
    const { parts, changesWith } = splitByLine('a.js', before, after, evidence)

    expect(changesWith(parts)[0].after).toEqual(after)
    expect(changesWith([])[0].after).toEqual(before)
    const [some] = changesWith(parts.filter(({ owner }) => owner.isTaken))
    expect(String(some.after)).toBe(String(sourceBy(({ old, next, isTaken }) => (isTaken ? next : old))))
  })
  fc.assert(property)
})
