import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { launchChromium } from '../support/browser.js'
import { HOSTILE, reportWith } from '../support/hostile.js'
import { png } from '../support/pictures.js'
import { cli, folder, repository, write } from '../support/project.js'
import { showcase } from '../support/showcase.js'

let browser
beforeAll(async () => {
  browser = await launchChromium()
})
afterAll(() => browser.close())

async function open(report, options) {
  const dir = folder({ 'in.json': JSON.stringify(report) })
  await cli(dir, ['report', 'in.json', '--output-dir=out'])
  return show(join(dir, 'out'), options)
}

async function show(dir, options = { viewport: { width: 1200, height: 800 } }) {
  const page = await browser.newPage(options)
  page.setDefaultTimeout(20_000)
  const events = []
  page.on('request', (request) => events.push(request.url().split('/').at(-1)))
  for (const name of ['pageerror', 'dialog', 'console']) page.on(name, (event) => events.push(`${name} ${event}`))
  await page.goto(pathToFileURL(join(dir, 'report.html')).href)
  return { page, events, names: () => page.locator('main > .card > :first-child .name').allTextContents() }
}

test('groups, word highlights, both views, keys, filters and search, with no request', async () => {
  const { page, events, names } = await open(showcase())
  expect(await names()).toEqual(['test/opt/fold.t', '298 snapshots: “i32” → “int”', 'test/run/divide.t'])
  const first = page.locator('.card').first()
  expect(await first.locator('.added mark').allTextContents()).toEqual(['sub'])
  const linesInRow = () => first.locator('.row:has(.removed)').first().locator('.line').count()
  expect(await linesInRow()).toBe(2)

  for (const key of 'jjkjjv') await page.keyboard.press(key)
  expect(await page.locator(':focus .name').textContent()).toBe('test/run/divide.t')
  expect(await linesInRow()).toBe(1)
  await page.keyboard.press('o')
  expect(await page.locator('.card[open]').count()).toBe(2)

  await page.getByText('298 tests', { exact: true }).click()
  await page.getByText('Show more (98 tests left)').click()
  await page.getByText('test/ir/case-296.t').click()
  await page.getByText('@f296').first().waitFor()

  await page.keyboard.press('/')
  await page.keyboard.type('DIVISION zero')
  await expect.poll(names).toEqual(['test/run/divide.t'])
  await page.getByRole('searchbox').fill('')
  await page.locator('[data-filter=todo]').click()
  await expect.poll(names).toEqual(['test/opt/inline.t'])
  expect(events).toEqual(['report.html'])
})

test('follows the colour scheme, can switch it, and fits a phone', async () => {
  const { page } = await open(showcase(), { viewport: { width: 360, height: 700 }, colorScheme: 'dark' })
  const red = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)))
  expect(await red()).toBeLessThan(50)
  await page.getByLabel('Switch between light and dark').click()
  expect(await red()).toBeGreaterThan(200)
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360)
})

test('with 100,000 tests and 1,000 diffs it builds only what is in view, and finds the rest', async () => {
  const { page, names } = await open(showcase({ lone: 1000, passed: 100_000 }))
  expect((await names()).length).toBeLessThan(100)
  for (let step = 0; step < 45; step++) await page.keyboard.press('j')
  expect(await page.locator(':focus .name').textContent()).toBe('test/gen/42.t')
  await page.locator('[data-filter=all]').click()
  await page.getByRole('searchbox').fill('case-99999')
  await expect.poll(names).toEqual(['test/parse/case-99999.t'])
})

test('text stays text', async () => {
  const shapeOf = async (text) => {
    const { page, events } = await open(reportWith(text))
    expect(events).toEqual(['report.html'])
    expect(await page.locator('main').textContent()).not.toContain('\u202e')
    return page.evaluate(() =>
      [...new Set([...document.querySelectorAll('*')].map((element) => element.tagName))]
        .sort()
        .concat(document.scripts.length),
    )
  }
  expect(await shapeOf(`<!--<script></title>${HOSTILE.join('')}`)).toEqual(await shapeOf('plain'))
})

test('pictures are shown old, new, as a difference and under a slider, and an SVG stays inert', async () => {
  const svg = (fill) =>
    `<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20" onload="alert(1)"><script>alert(2)</script><image href="other.png"/><rect width="20" height="20" fill="${fill}"/></svg>\n`
  const shot = await browser.newPage({ viewport: { width: 40, height: 20 } })
  const jpeg = (color) => shot.setContent(`<body bgcolor=${color}>`).then(() => shot.screenshot({ type: 'jpeg' }))
  const sides = {
    png: [png(40, 20), png(40, 20, (x) => x < 5)],
    jpg: [await jpeg('red'), await jpeg('blue')],
    svg: [svg('red'), svg('blue')],
  }
  const files = (side) =>
    Object.fromEntries(Object.entries(sides).map(([type, both]) => [`__snapshots__/a.${type}`, both[side]]))
  const dir = write(repository(files(0)), files(1))
  const { page, events } = await show(
    write(dir, { 'report.html': (await cli(dir, ['diff', 'main', '--reporter=html'])).stdout }),
  )
  const widths = () => page.locator('.images img').evaluateAll((images) => images.map((image) => image.naturalWidth))
  await expect.poll(widths).toEqual(Array(12).fill(40))
  await page.getByLabel('Slide between old and new').first().fill('25')

  expect(await page.locator('.stack .layer').first().getAttribute('style')).toContain('25%')
  expect(events).toEqual(['report.html'])
})

test('pictures of unlike sizes keep them, and only the pixels that differ light up', async () => {
  const dir = repository({ '__snapshots__/a.png': png(40, 20) })
  write(dir, { '__snapshots__/a.png': png(900, 10, (x) => x === 7) })
  write(dir, { 'report.html': (await cli(dir, ['diff', 'main', '--reporter=html'])).stdout })
  const { page } = await show(dir, { viewport: { width: 600, height: 800 } })
  const sizes = () =>
    page
      .locator('.images :is(img, canvas)')
      .evaluateAll((all) => all.map((one) => `${one.offsetWidth}×${one.offsetHeight}`))
  await expect.poll(sizes).toEqual(['40×20', '900×10', '900×20', '40×20', '900×10'])
  expect(await page.locator('figcaption').allTextContents()).toContain('New, 900 × 10')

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
