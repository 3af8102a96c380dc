import fc from 'fast-check'
import { expect, test } from 'vitest'
import { pngComparer } from '../../src/diff/pixels/png.js'
import { drawn, png } from '../support/pictures.js'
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

const box = fc.tuple(
  fc.nat(70),
  fc.nat(70),
  fc.integer({ min: 1, max: 9 }),
  fc.integer({ min: 1, max: 9 }),
  fc.constantFrom('000000', 'ff0000', '0000ff'),
)
const within = ([x, y], region) =>
  x >= region.x && x < region.x + region.width && y >= region.y && y < region.y + region.height

test('every box that is drawn lies in a region, and every region has one', () => {
  fc.assert(
    fc.property(fc.array(box, { minLength: 1, maxLength: 6 }), (boxes) => {
      const { regions } = pngComparer()(drawn(80, 80), drawn(80, 80, boxes))
      expect(boxes.filter((own) => !regions.some((region) => within(own, region)))).toEqual([])
      expect(regions.filter((region) => !boxes.some((own) => within(own, region)))).toEqual([])
    }),
  )
})

test('a change has the same looks wherever it lies, on a page of any size', () => {
  fc.assert(
    fc.property(fc.array(box, { minLength: 1, maxLength: 4 }), fc.nat(40), fc.nat(40), (boxes, right, down) => {
      const compare = pngComparer()
      const looksAt = (dx, dy) => {
        const moved = boxes.map(([x, y, ...rest]) => [x + dx, y + dy, ...rest])
        return compare(drawn(90 + dx, 90 + 2 * dy), drawn(90 + dx, 90 + 2 * dy, moved)).regions.map(({ look }) => look)
      }
      expect(looksAt(5 + right, 5 + down)).toEqual(looksAt(5, 5))
    }),
    { numRuns: 40 },
  )
})

test('two images of any sizes have a region if their sizes differ', () => {
  const side = fc.tuple(
    fc.integer({ min: 1, max: 90 }),
    fc.integer({ min: 1, max: 90 }),
    fc.array(box, { maxLength: 3 }),
  )
  const imageOf = ([width, height, boxes]) =>
    drawn(
      width,
      height,
      boxes.filter(([x]) => x < width),
    )
  fc.assert(
    fc.property(side, side, (before, after) => {
      const { regions, signs } = pngComparer()(imageOf(before), imageOf(after))
      if (!signs && before.slice(0, 2).join() !== after.slice(0, 2).join()) expect(regions).not.toEqual([])
      for (const { x, y, width, height } of regions ?? [])
        expect(Math.min(x, y, width - 1, height - 1)).toBeGreaterThanOrEqual(0)
    }),
  )
})

test('a secret in a PNG, outside its pixels, keeps it from being shown or offered', async () => {
  const red = await differing(png(2, 2), Buffer.concat([png(3, 3), Buffer.from(`token ghp_${'a1B2'.repeat(9)} `)]))
  expect([red.patch, red.tests[0].diffs[0].image]).toEqual(['', undefined])
})
