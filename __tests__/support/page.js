// report.html in Chromium.
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { afterAll, beforeAll } from 'vitest'
import { launchChromium } from './browser.js'
import { cli, folder } from './project.js'

/** Ways to open a page, in one browser for the calling file. `events` are its requests, errors and messages. */
export function pages() {
  let browser
  beforeAll(async () => {
    browser = await launchChromium()
  })
  afterAll(() => browser.close())

  async function ofCommand(dir, args, options) {
    const out = folder()
    await cli(dir, [...args, `--output-dir=${out}`])
    const context = await browser.newContext({ viewport: { width: 1200, height: 800 }, ...options })
    const page = await context.newPage()
    page.setDefaultTimeout(20_000)
    const events = []
    page.on('request', (request) => events.push(request.url().split('/').at(-1)))
    for (const name of ['pageerror', 'dialog', 'console']) page.on(name, (event) => events.push(`${name} ${event}`))
    await page.goto(pathToFileURL(join(out, 'report.html')).href)
    const names = () => page.locator('main > .card > :first-child .name').allTextContents()
    const press = async (keys) => {
      for (const key of keys) await page.keyboard.press(key)
    }
    return { page, events, names, press, focused: () => page.locator(':focus .name').textContent() }
  }
  const open = (report, options) =>
    ofCommand(folder({ 'in.json': JSON.stringify(report) }), ['report', 'in.json'], options)
  return { open, ofCommand, newPage: (options) => browser.newPage(options) }
}

export const isInView = (locator) =>
  locator.evaluate((element) => {
    const { top, left, height } = element.getBoundingClientRect()
    return element.contains(document.elementFromPoint(left + 5, top + Math.min(height / 2, 10)))
  })
