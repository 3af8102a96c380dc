import fc from 'fast-check'
import { expect, test } from 'vitest'
import { withSpansLeft } from '../../../src/accept/spans.js'
import { inlineProposals } from '../../../src/run/update/by-line.js'

/** A snapshot of one line or of several, before and after the update. */
const lines = fc.array(fc.stringMatching(/^[a-cé]{1,3}$/), { minLength: 1, maxLength: 4 })
const snapshot = fc.record({ old: lines, next: lines, isTaken: fc.boolean() })
const tests = fc.array(fc.array(snapshot, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 5 })

function linesOf(own, index, value) {
  const call = `  expect(value${index}).toMatchInlineSnapshot(\``
  const body = value(own)
  return own.old.length === 1 && own.next.length === 1 ? [`${call}${body}\`)`] : [call, ...body, `  \`) // ${index}`]
}

test('taking some inline snapshots changes their lines, and no other byte', () => {
  const property = fc.property(tests, fc.constantFrom('\n', '\r\n'), fc.boolean(), (all, lineEnd, endsOpen) => {
    const rowsBy = (value) =>
      all.flatMap((snapshots, number) => {
        const test = { name: String(number) }
        const body = snapshots.flatMap((own, index) =>
          linesOf(own, `${number}_${index}`, value).map((text) => ({ text, test, own })),
        )
        return [{ text: `test('number ${number}', () => {`, test }, ...body, { text: `}) // ${number}`, test }]
      })
    const sourceBy = (value) =>
      rowsBy(value)
        .map(({ text }) => text)
        .join(lineEnd) + (endsOpen ? '' : lineEnd)
    const rows = rowsBy(({ old }) => old)
    const [before, after] = [sourceBy(({ old }) => old), sourceBy(({ next }) => next)]
    const proposals = inlineProposals('a.js', before, after, {
      ofLines: () => rows.map(({ test }) => ({ owners: [test] })),
    })
    const leaving = (isLeft) => {
      const spans = proposals.filter(isLeft).flatMap((proposal) => proposal.spans)
      return String(withSpansLeft(Buffer.from(before), Buffer.from(after), spans))
    }

    expect(proposals).toHaveLength(all.flat().filter(({ old, next }) => String(old) !== String(next)).length)
    expect(leaving(() => true)).toBe(before)
    expect(leaving(({ key }) => !rows[Number.parseInt(key, 10)].own.isTaken)).toBe(
      sourceBy(({ old, next, isTaken }) => (isTaken ? next : old)),
    )
  })
  fc.assert(property)
})
