import { expect, test } from 'vitest'
import { shellProject } from '../support/explain.js'
import { HOSTILE, reportWith } from '../support/hostile.js'
import { isInView, pages } from '../support/page.js'
import { CLI, commitAll, exec, git, repository, write } from '../support/project.js'
import { filesOf } from '../support/review.js'
import { showcase } from '../support/showcase.js'

const { open, ofCommand } = pages()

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

test('follows the colour scheme, remembers a switch, and fits a phone', async () => {
  const { page } = await open(showcase(), { viewport: { width: 360, height: 700 }, colorScheme: 'dark' })
  const red = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)))
  expect(await red()).toBeLessThan(50)
  await page.getByLabel('Switch between light and dark').click()
  await page.reload()
  expect(await red()).toBeGreaterThan(200)
  expect((await page.locator('.overview').boundingBox()).width).toBeGreaterThan(330)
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

test('a test and a search each have an address, which survives a reload and Back', async () => {
  const { page, names, focused } = await open(showcase())
  await page.getByText('298 tests', { exact: true }).click()
  await page.getByText('Show more (98 tests left)').click()
  await page.getByText('test/ir/case-296.t').click()
  await page.getByRole('searchbox').fill('divide')
  await expect.poll(names).toEqual(['test/run/divide.t'])
  await page.reload()
  expect([await page.getByRole('searchbox').inputValue(), await names()]).toEqual(['divide', ['test/run/divide.t']])
  for (const step of [
    () => page.goBack(),
    () => page.reload(),
    () => page.goto('about:blank').then(() => page.goBack()),
  ]) {
    await step()
    await expect.poll(focused).toBe('test/ir/case-296.t')
    expect([
      await page.getByRole('searchbox').inputValue(),
      await isInView(page.locator('.member[open] .added').first()),
    ]).toEqual(['', true])
  }
})

test('an address leads to its test under any filter and far down, and a wrong one to the top', async () => {
  const { page, focused, names, events } = await open(showcase({ passed: 50_000 }))
  const goTo = (hash) => page.goto(`${page.url().split('#')[0]}#${hash}`)
  await goTo('test=test/parse/case-49000.t')
  await expect.poll(focused).toBe('test/parse/case-49000.t')
  expect((await names()).length).toBeLessThan(200)
  await goTo('change=none&filter=constructor&test=%')
  await expect.poll(async () => (await names())[0]).toBe('test/opt/fold.t')
  expect(events.filter((event) => event.includes('error'))).toEqual([])
})

test('each row of the overview leads to its change, and Back to the overview', async () => {
  const { page, focused } = await open(showcase({ lone: 1000 }))
  await page.locator('.overview').getByText('298', { exact: true }).click()
  await expect.poll(focused).toBe('298 snapshots: “i32” → “int”')
  await page.locator('.member').getByText('test/ir/case-0.t').waitFor()
  await page.goBack()
  await expect.poll(() => page.evaluate(() => scrollY)).toBe(0)
  await page.getByText(/^\d+ more changes$/).click()
  await expect.poll(focused).toMatch(/^test\//)
  expect(await page.locator('.overview').textContent()).not.toContain(await focused())
})

test('a search is of every test and change, puts the exact name first, and marks what it found', async () => {
  const report = showcase({ lone: 200, worse: 6 })
  report.tests.find(({ suite }) => suite === 'jit').origin = { file: 'src/vm.c', line: 88 }
  const { page, names, press } = await open(report)
  const firstFor = async (text, name) => {
    await page.getByRole('searchbox').fill(text)
    await expect.poll(async () => (await names())[0]).toEqual(name)
    expect(await isInView(page.locator('main > .card').first()), text).toBe(true)
  }
  await page.mouse.wheel(0, 4000)
  await firstFor('test/parse/case-12', 'test/parse/case-12.t')
  await firstFor('case-120.t', 'test/ir/case-120.t')
  await firstFor('“test/run/divide.t (jit)”:', 'test/run/divide.t')
  await firstFor('the output now has', expect.stringMatching(/^Warning/))
  await firstFor('src/vm.c:88', 'test/run/divide.t')
  expect(await page.locator('.hit').allTextContents()).toEqual(['src/vm.c:88'])
  await firstFor('mean-3.t', 'test/run/mean-3.t')
  expect(await page.locator('main .flag').allTextContents()).toEqual(['warning'])
  await press(['Escape'])
  expect([await page.getByRole('searchbox').inputValue(), (await names())[0]]).toEqual([
    '',
    expect.stringMatching(/^Warning/),
  ])
  await page.getByText('6 tests', { exact: true }).click()
  await expect.poll(() => page.locator('.member .flag').count()).toBe(6)
})

test('the keys work within a group, and the other layout closes nothing', async () => {
  const { page, press, focused } = await open(showcase())
  await page.getByText('298 tests', { exact: true }).click()
  await page.locator('.member > summary').nth(50).focus()
  await press('o')
  const member = page.locator('.member[open]')
  const topOf = async () => Math.round((await member.boundingBox()).y)
  const [name, top] = [await focused(), await topOf()]
  await press('v')
  expect([await focused(), await topOf(), await member.locator('.row:has(.removed) .line').count()]).toEqual([
    name,
    top,
    1,
  ])
  await press('j')
  expect(await focused()).toBe(await page.locator('.member .name').nth(51).textContent())
})

/** Nine snapshots get one change, one of them a second, and a tenth a change of its own. */
function suite() {
  const texts = (type, last) => ({
    ...filesOf(9, (index) => [`t/${index}.t`, `let v${index}: ${type}\n\n\n\nsum ${index === 4 ? last : 42}\n`]),
    't/own.t': `${type === 'int' ? 'tea' : 'jam'}\n`,
  })
  const outs = Object.fromEntries(
    Object.entries(texts('i32', 42)).map(([path, text]) => [path.replace(/t$/, 'out'), text]),
  )
  return write(
    repository({ 't/turnt.toml': 'command = "cat {filename}"\n', ...texts('i32', 42), ...outs }),
    texts('int', 41),
  )
}
const paste = (dir, line) => exec('sh', ['-c', `goldgate() { node ${CLI} "$@"; }; ${line}`], { cwd: dir })

test('choices by key and by click are counted and remembered, and their one command accepts just those', async () => {
  const dir = suite()
  const { page, press } = await ofCommand(dir, ['run', 't/*.t'])
  const counts = () => page.getByRole('status').textContent()
  expect([await counts(), await page.locator('.tally code').count()]).toEqual(['0 taken · 0 left out · 3 to decide', 0])
  await press('js')
  await page.locator('.card').nth(1).getByText('Leave').click()
  await page.locator('.card.group').getByText('Take', { exact: true }).click()
  await page.reload()
  expect(await counts()).toBe('1 taken · 2 left out · 0 to decide')
  expect(await page.locator('.tally').textContent()).toMatch(/To accept 8 snapshots.*1 snapshot stays/)
  await paste(dir, await page.locator('.tally code').textContent())
  expect(
    git(dir, 'diff', '--name-only', '*.out')
      .match(/\w+(?=\.out)/g)
      .join(''),
  ).toBe('01235678')
})

test("a card's first command says what it does, works at the root, and can be copied twice", async () => {
  const dir = suite()
  const { page } = await ofCommand(dir, ['run', 't/*.t'], { permissions: ['clipboard-read', 'clipboard-write'] })
  const first = page.locator('main .command').first()
  expect(await first.locator('.lead').textContent()).toContain('run it again')
  await first.getByText('Copy').click()
  await first.getByText('Copied').waitFor()
  expect((await paste(dir, await page.evaluate(() => navigator.clipboard.readText()))).stdout).toContain('1 failed')
  await first.getByText('Copy', { exact: true }).waitFor()
})

test('each missed place has a row, with its old word marked', async () => {
  const texts = (word) =>
    filesOf(40, (index) => [`__snapshots__/${index}.txt`, `call ${index < 2 ? 'oldName' : word}(${index})\n`])
  const { page } = await ofCommand(write(repository(texts('oldName')), texts('newName')), ['diff', 'HEAD'])
  expect(await page.locator('.kept .place').allTextContents()).toEqual([
    '__snapshots__/0.txt:1',
    '__snapshots__/1.txt:1',
  ])
  expect(await page.locator('.kept mark').allTextContents()).toEqual(['oldName', 'oldName'])
  expect(await page.locator('.tally').isVisible()).toBe(false)
})

test("a change's cause is in the table, and its hunk stands beside the example", async () => {
  const tests = Object.fromEntries([...'abcdefg'].map((name) => [name, `echo let ${name}: $type`]))
  const { dir } = await shellProject('type=i32\n', tests)
  const { page } = await ofCommand(write(commitAll(dir), { 'prog.sh': 'type=int\n' }), ['explain', 'HEAD', '*.t'])
  expect(await page.locator('td.caused-by').allTextContents()).toEqual(['prog.sh:1'])
  expect(await page.locator('.cause').textContent()).toMatch(/Caused by “prog.sh:1”.*type=i32.*type=int/)
})
