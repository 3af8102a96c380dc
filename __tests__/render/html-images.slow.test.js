import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { PNG } from 'pngjs'
import { expect, test } from 'vitest'
import { isInView, pages } from '../support/page.js'
import { drawn, png } from '../support/pictures.js'
import { repository, write } from '../support/project.js'

const { ofCommand, newPage } = pages()
const changed = (name, before, after, options) =>
  ofCommand(
    write(repository({ [`__snapshots__/${name}`]: before }), { [`__snapshots__/${name}`]: after }),
    ['diff', 'HEAD'],
    options,
  )
const positionsIn = (page) =>
  page.locator('.pane').evaluateAll((panes) => panes.map(({ scrollLeft, scrollTop }) => [scrollLeft, scrollTop]))

test('a tall screenshot opens at its change, in every view, and its sides scroll together', async () => {
  const { page, press, events } = await changed(
    'a.png',
    drawn(1280, 2400),
    drawn(1280, 2400, [[1100, 2200, 60, 12, '000000']]),
  )
  const frame = page.locator('.region').last()
  const showsChange = () =>
    frame.evaluate((own) => {
      const [inner, outer] = [own, own.closest('.pane')].map((element) => element.getBoundingClientRect())
      return (
        inner.top > outer.top && inner.bottom < outer.bottom && inner.left > outer.left && inner.right < outer.right
      )
    })
  await expect.poll(showsChange).toBe(true)
  await press('i')
  await page.getByLabel('Slide between old and new').fill('25')
  expect([await page.locator('.pane').count(), await showsChange()]).toEqual([1, true])
  await page.getByRole('button', { name: 'Difference' }).click()
  expect([await page.locator('.pane canvas').count(), await showsChange()]).toEqual([1, true])
  await press('i')
  await page
    .locator('.pane')
    .first()
    .evaluate((pane) => pane.scrollTo(30, 500))
  await expect
    .poll(() => positionsIn(page))
    .toEqual([
      [30, 500],
      [30, 500],
    ])
  await page.getByText('Whole image').click()
  await expect
    .poll(() =>
      page
        .locator('.pane')
        .first()
        .evaluate((pane) => pane.scrollHeight - pane.clientHeight),
    )
    .toBeLessThan(2)
  expect(events).toEqual(['report.html'])
})

test('a white logo can be seen on its transparent ground', async () => {
  const logo = (x) => drawn(64, 64, [[x, 20, 10, 10, 'ffffff']], '00000000')
  const { page } = await changed('a.png', logo(5), logo(40))
  const { data } = PNG.sync.read(await page.locator('.sheet img').first().screenshot())
  const greyAt = (x, y) => data[4 * (y * 64 + x)]
  expect([greyAt(10, 25), greyAt(3, 51) < 200, greyAt(11, 51) < 200]).toEqual([255, true, true])
  expect(greyAt(3, 51)).not.toBe(greyAt(11, 51))
})

test('a deleted picture is shown, and marked so', async () => {
  const dir = repository({ '__snapshots__/a.png': png(40, 20) })
  rmSync(join(dir, '__snapshots__/a.png'))
  const { page } = await ofCommand(dir, ['diff', 'HEAD'])
  await page.getByText('Deleted, 40 × 20').waitFor()
  expect(await isInView(page.locator('.sheet'))).toBe(true)
})

test('a JPEG opens at its change too, and an SVG stays inert', async () => {
  const shot = await newPage({ viewport: { width: 200, height: 2000 } })
  const jpeg = (text) =>
    shot.setContent(`<h1 style="margin-top:1800px">${text}</h1>`).then(() => shot.screenshot({ type: 'jpeg' }))
  const photo = await changed('a.jpg', await jpeg('old'), await jpeg('new'))
  await expect.poll(async () => (await positionsIn(photo.page))[1]?.[1]).toBeGreaterThan(1400)

  const svg = (fill) =>
    `<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20" onload="alert(1)"><script>alert(2)</script><image href="other.png"/><rect width="20" height="20" fill="${fill}"/></svg>\n`
  const { page, events } = await changed('a.svg', svg('red'), svg('blue'))
  await expect
    .poll(() => page.locator('.images img').evaluateAll((all) => all.map((own) => own.naturalWidth)))
    .toEqual([40, 40])
  expect(events).toEqual(['report.html'])
})

test('pictures of unlike sizes keep them, and only the pixels that differ light up', async () => {
  const { page } = await changed(
    'a.png',
    png(40, 20),
    png(900, 10, (x) => x === 7),
    { viewport: { width: 600, height: 800 } },
  )
  const sizes = () =>
    page
      .locator('.images :is(img, canvas)')
      .evaluateAll((all) => all.map((one) => `${one.offsetWidth}×${one.offsetHeight}`))
  await expect.poll(sizes).toEqual(['40×20', '900×10'])
  expect(await page.locator('figcaption').allTextContents()).toContain('New, 900 × 10')
  await page.getByRole('button', { name: 'Difference' }).click()

  const colorAt = (x, y) =>
    page.locator('canvas').evaluate(
      (canvas, at) =>
        canvas
          .getContext('2d')
          .getImageData(...at, 1, 1)
          .data.join(),
      [x, y],
    )
  expect([await colorAt(6, 3), await colorAt(7, 3)]).toEqual(['0,0,0,255', '255,255,255,255'])
  expect([await colorAt(6, 15), await colorAt(500, 3)]).toEqual(['255,0,255,255', '255,0,255,255'])
  expect(await colorAt(500, 15)).toBe('0,0,0,0')
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(600)
})
