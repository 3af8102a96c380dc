import { expect, test } from 'vitest'
import { readFailures } from '../../src/review/failures.js'
import { png } from '../support/pictures.js'
import { read, repository } from '../support/project.js'
import { redRun } from '../support/round-trip.js'

const differing = (before, after) =>
  redRun(
    repository({ 'turnt.toml': 'command = "cat {filename}"\noutput.png = "-"\n', 'a.in': after, 'a.png': before }),
    ['--runner=builtin', 'a.in'],
  )

test.each([
  [
    png(20, 10),
    png(20, 10, (x, y) => x >= 3 && x < 6 && y >= 7 && y < 9),
    '6 of 200 pixels differ (3%), within x 3–5 and y 7–8 of 20 × 10',
  ],
  [png(20, 10), png(20, 11), 'expected 20 × 10 pixels, got 20 × 11'],
  [png(20, 10), png(20, 10, undefined, { deflateLevel: 0 }), 'The pixels are the same'],
  [png(20, 10), png(20, 10).subarray(0, 40), 'bytes'],
])('a PNG that differs, case %#', async (before, after, words) => {
  const red = await differing(before, after)
  expect(red.tests[0].diffs[0].patch).toContain(words)
  expect(read(red.out, 'report.html')).toContain(after.toString('base64'))
})

test('many pictures that differ are one row', async () => {
  const pictures = [0, 1, 2, 3, 4, 5].flatMap((index) => [
    [`${index}.in`, png(8, 8, (x) => x === index)],
    [`${index}.png`, png(8, 8)],
  ])
  const config = { 'turnt.toml': 'command = "cat {filename}"\noutput.png = "-"\n' }
  const red = await redRun(repository({ ...config, ...Object.fromEntries(pictures) }), ['*.in'])
  expect(readFailures(red.tests).items).toMatchObject([{ kind: 'batch', what: 'binary', snapshots: { length: 6 } }])
})
