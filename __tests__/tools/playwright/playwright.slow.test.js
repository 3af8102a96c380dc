import { cpSync, readdirSync, readFileSync, realpathSync, renameSync, rmSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { offered } from '../../support/offer.js'
import { png } from '../../support/pictures.js'
import { playwrightProject, spec, staleProject } from '../../support/playwright.js'
import { cli, commitAll, exec, folder, git, read, report, write } from '../../support/project.js'
import { changes, outline, problemsOf } from '../../support/read.js'
import { RELEASES } from '../../support/releases.js'
import { redRun, roundTrip } from '../../support/round-trip.js'

const SHOT = "test('shot', async ({ page }) => { await show(page); await expect(page).toHaveScreenshot() })"
const SHOTS = 'e2e/a.spec.js-snapshots'
const outcomes = ({ diffs = [] }) => diffs.map(({ path, outcome, withheld }) => `${withheld ?? outcome} ${path}`)
const changed = (dir) => git(dir, 'status', '--porcelain', '-uall').split('\n').filter(Boolean)

async function freePort() {
  const server = createServer()
  await new Promise((done) => server.listen(0, '127.0.0.1', done))
  const { port } = server.address()
  await new Promise((done) => server.close(done))
  return port
}

describe.each(RELEASES)('the %s release', (release) => {
  test('has its projects, retries and marks heard, beside its own reporter', async () => {
    const source = spec(
      "test.describe('cart', () => { test('adds (tax) @fast', () => expect(41).toBe(42)); test('adds', () => {}) })",
      "test('wobbles', () => expect(test.info().retry).toBe(1))",
      "test('known', () => { test.fail(); expect(1).toBe(2) })",
      "test('mended', () => { test.fail() })",
      "test.fixme('later', () => {})",
    )
    const config =
      "retries: 1, projects: [{ name: 'wide' }, { name: 'narrow' }], reporter: [['junit', { outputFile: 'test-results/own.xml' }]]"
    const { dir, options } = playwrightProject({ 'e2e/a.spec.js': source }, { config, release })
    const found = await report(dir, ['run'], options)
    expect(found).toMatchObject({
      complete: true,
      problems: [],
      counts: { failed: 4, passed: 4, flaky: 2, todo: 2, skipped: 2 },
    })
    const failed = found.test('cart > adds (tax) @fast', 'e2e/a.spec.js [narrow]')
    expect([failed.file, failed.line, changes(failed)]).toEqual(['e2e/a.spec.js', 4, ['-42', '+41']])
    expect(read(dir, 'test-results/own.xml')).toContain('wobbles')
    expect((await exec('sh', ['-c', `${failed.reproduce} --reporter=list`], options)).stdout).toContain(
      'Running 1 test',
    )
  })

  test('gives each screenshot and text to its test, wherever the template puts it', async () => {
    const source = spec(
      "test('two', async ({ page }) => { await show(page); await expect(page).toHaveScreenshot('x.png'); await expect(page.locator('h1')).toHaveScreenshot('y.png') })",
      "test('text', () => expect(word + '\\n').toMatchSnapshot('z.txt'))",
      "test('steady', async ({ page }) => { await show(page); await expect(page.locator('p')).toHaveScreenshot() })",
    )
    const config = "snapshotPathTemplate: 'art/{arg}{ext}'"
    const { dir, options } = await staleProject({ 'e2e/a.spec.js': source }, { config, release })
    const red = await redRun(dir, [], options)
    expect(red.tests.map(outcomes)).toEqual([['proved art/x.png', 'proved art/y.png'], ['proved art/z.txt'], []])
    const [own] = readdirSync(join(dir, 'test-results'), { recursive: true }).filter((path) =>
      path.endsWith('x-actual.png'),
    )
    red.accept()
    expect(read(dir, 'art/x.png')).toBe(read(dir, 'test-results', own))
    expect((await exec('npm', ['test'], options)).code).toBe(0)
  })
})

test('ARIA snapshots are accepted in their files and inline, and a missing one fails', async () => {
  const aria = (name, argument) =>
    `test('${name}', async ({ page }) => {\n  await show(page)\n  await expect(page.locator('h1')).toMatchAriaSnapshot(${argument})\n})`
  const source = spec(aria('file', ''), aria('inline', '`\n    - heading "old" [level=1]\n  `'))
  const { dir, options } = await staleProject({ 'e2e/a.spec.js': source })
  write(dir, { 'e2e/a.spec.js': `${source}\n${aria('fresh', '')}` })
  const red = await roundTrip(dir, [], options)
  expect(red.tests.map(outcomes)).toEqual([
    [`proved ${SHOTS}/file-1.aria.yml`],
    ['proved e2e/a.spec.js'],
    [`proved ${SHOTS}/fresh-1.aria.yml`],
  ])
  const { stdout } = await cli(dir, ['diff', 'HEAD', '--reporter=changes'])
  expect(JSON.parse(stdout).changes.flatMap(({ tests }) => tests)).toContain('inline')
})

test.each([
  ['the test script', []],
  ['run', ['--run=playwright test']],
  ['runner', ['--runner=playwright']],
])("under %s, a missing screenshot is accepted in another clone, beside macOS's", async (_, args) => {
  const { dir, options } = await staleProject({ 'e2e/a.spec.js': spec(SHOT) })
  renameSync(join(dir, SHOTS, `shot-1-${process.platform}.png`), join(dir, SHOTS, 'shot-1-other.png'))
  const [clone, out] = [folder(), folder()]
  cpSync(commitAll(dir), clone, { recursive: true, verbatimSymlinks: true })
  const red = await report(dir, ['run', `--output-dir=${out}`, ...args], { env: { ...options.env, CI: 'true' } })
  const path = `${SHOTS}/shot-1-${process.platform}.png`
  expect([red.problems, red.tests.map(outcomes), red.tests[0].kind]).toEqual([[], [[`proved ${path}`]], 'snapshot'])
  // Only a command of the user's own leaves what Playwright wrote.
  expect(changed(dir)).toEqual(args[0]?.startsWith('--run=') ? [`?? ${path}`] : [])
  await cli(clone, ['accept', out])
  expect(changed(clone)).toEqual([`?? ${path}`])
  expect((await exec('npm', ['test'], { ...options, cwd: clone })).code).toBe(0)
})

test('a missing screenshot is committed from the pull request', async () => {
  const { dir, options } = playwrightProject({ 'e2e/a.spec.js': spec(SHOT), [`${SHOTS}/shot-1-other.png`]: png(2, 2) })
  const files = Object.fromEntries(
    git(dir, 'ls-files')
      .trim()
      .split('\n')
      .map((path) => [path, readFileSync(join(dir, path))]),
  )
  // The checkout has no packages, so Playwright comes from PATH, and the tests find it by NODE_PATH.
  const env = { ...options.env, NODE_PATH: realpathSync(join(dir, 'node_modules')) }
  const { send, tick, gained } = await offered(files, { 'word.txt': 'new' }, {}, (start) =>
    start({ tests: '', runner: 'playwright' }, { env }),
  )
  await send(tick())
  expect(gained()).toBe(`A\t${SHOTS}/shot-1-${process.platform}.png\n`)
})

test("a retry of goldgate's does not pass on the screenshot that the first attempt wrote", async () => {
  const { dir, options } = playwrightProject({ 'e2e/a.spec.js': spec(SHOT) })
  expect((await redRun(dir, ['--retries=1'], options)).counts).toMatchObject({ failed: 1, flaky: 0 })
})

test("the tool's tolerance decides the proof", async () => {
  const noisy = (name, cells) =>
    `test('${name}', async ({ page }) => {
      const cell = () => '<i style="float:left;width:2px;height:2px;background:hsl(' + Math.random() * 360 + ' 99% 50%)"></i>'
      await page.setContent('<h1>' + word + '</h1>' + Array.from({ length: ${cells} }, cell).join(''))
      await expect(page).toHaveScreenshot({ maxDiffPixels: 30 })
    })`
  const { dir, options } = await staleProject({ 'e2e/a.spec.js': spec(noisy('slightly', 5), noisy('wildly', 400)) })
  const red = await redRun(dir, [], options)
  expect(red.tests.map(({ diffs: [{ outcome, image }] }) => [outcome, image.type])).toEqual([
    ['proved', 'png'],
    ['unsteady', 'png'],
  ])
})

test('an update in the script writes nothing, and one in run is no pass', async () => {
  const inline =
    "test('inline', async ({ page }) => { await show(page); await expect(page.locator('h1')).toMatchAriaSnapshot('- heading \"old\"') })"
  const more = { config: "snapshotPathTemplate: 'art/{arg}{ext}'", script: 'playwright test -u' }
  const { dir, options } = await staleProject({ 'e2e/a.spec.js': spec(SHOT), 'e2e/b.spec.js': spec(inline) }, more)
  expect((await redRun(dir, [], options)).counts.failed).toBe(2)
  const ofInline = await report(dir, ['run', '--run=playwright test b.spec -u'], options)
  expect([ofInline.code, problemsOf(ofInline)]).toEqual([1, expect.stringContaining('prove nothing')])
  const ofShot = await report(dir, ['run', '--run=playwright test a.spec -u'], options)
  expect([ofShot.code, ofShot.test('art/shot-1.png').message]).toEqual([1, expect.stringContaining('rewritten')])
  commitAll(dir)
  expect((await report(dir, ['run', '--run=playwright test a.spec -u'], options)).code).toBe(0)
})

test('a web server and a set-up project run again for the update', async () => {
  const port = await freePort()
  const config = `webServer: { command: 'node server.js', url: 'http://127.0.0.1:${port}' },
    projects: [{ name: 'setup', testMatch: /setup/ }, { name: 'main', dependencies: ['setup'] }]`
  const { dir, options } = await staleProject(
    {
      'server.js': `require('http').createServer((_, reply) => reply.end(require('fs').readFileSync('word.txt'))).listen(${port}, '127.0.0.1')`,
      'e2e/setup.js': spec(
        "test('signs in', () => require('fs').writeFileSync(test.info().project.outputDir + '/key', ''))",
      ),
      'e2e/a.spec.js': spec(
        `test('shot', async ({ page }) => { require('fs').statSync(test.info().project.outputDir + '/key'); await page.goto('http://127.0.0.1:${port}'); await expect(page).toHaveScreenshot() })`,
      ),
    },
    { config },
  )
  expect((await roundTrip(dir, [], options)).counts).toMatchObject({ failed: 1, passed: 1 })
})

test('where the command itself starts the server, the whole command proves the screenshot', async () => {
  const source = spec(`test.beforeEach(() => { require('fs').statSync(__dirname + '/../up') })`, SHOT)
  const { dir, options } = playwrightProject(
    { 'e2e/a.spec.js': source },
    { script: 'touch up; playwright test; code=$?; rm up; exit $code' },
  )
  await exec('sh', ['-c', 'touch up; playwright test -u; rm up'], options)
  const red = await roundTrip(write(commitAll(dir), { 'word.txt': 'new' }), [], options)
  expect(red.tests.map(outcomes)).toEqual([[`proved ${SHOTS}/shot-1-${process.platform}.png`]])
})

test.each([
  [
    'a global set-up throws',
    "globalSetup: './up.js'",
    { 'up.js': "module.exports = () => { throw new Error('no database') }" },
    'no database',
  ],
  [
    'a global teardown throws',
    "globalTeardown: './up.js'",
    { 'up.js': "module.exports = () => { throw new Error('no database') }" },
    'no database',
  ],
  ['the web server does not start', "webServer: { command: 'exit 3', url: 'http://127.0.0.1:9' }", {}, 'webServer'],
  ['a test file does not load', '', { 'e2e/b.spec.js': "require('./gone')" }, "'./gone'"],
  ['the configuration does not load', 'broken', {}, 'broken is not defined'],
  ['a test is focused', '', { 'e2e/b.spec.js': spec("test.only('b', () => {})") }, 'e2e/b.spec.js:4'],
])('is red when %s', async (_, config, files, words) => {
  const { dir, options } = playwrightProject({ 'e2e/a.spec.js': spec("test('a', () => {})"), ...files }, { config })
  const found = await report(dir, ['run'], { env: { ...options.env, CI: 'true' } })
  expect([found.code, problemsOf(found)]).toEqual([1, expect.stringContaining(words)])
})

test('a todo may also time out, and a failure that keeps tests from running leaves the run incomplete', async () => {
  const slow = "test('slow', async () => { test.fail(); test.setTimeout(200); await new Promise(() => {}) })"
  const { dir, options } = playwrightProject({ 'e2e/a.spec.js': spec(slow, "test('a', () => {})") })
  expect(await report(dir, ['run'], options)).toMatchObject({ code: 0, counts: { todo: 1, passed: 1 } })
  write(dir, {
    'e2e/a.spec.js': spec(
      "test.describe.serial('s', () => { test('a', () => expect(1).toBe(2)); test('b', () => {}) })",
    ),
  })
  const cut = await report(dir, ['run'], options)
  expect([cut.complete, cut.notes]).toEqual([false, [expect.stringContaining('did not run: s > b')]])
})

test('at the time limit it names the test that hung, and leaves no web server', async () => {
  const port = await freePort()
  const { dir, options } = playwrightProject(
    { 'e2e/a.spec.js': spec("test('a', () => {})", "test('hangs', () => new Promise(() => {}))") },
    {
      config: `webServer: { command: "node -e \\"require('net').createServer().listen(${port}, '127.0.0.1')\\"", port: ${port} }`,
    },
  )
  const found = await report(dir, ['run', '--timeout=15'], options)
  expect([found.code, outline(found)]).toEqual([1, ['passed e2e/a.spec.js / a', 'failed e2e/a.spec.js / hangs']])
  const server = createServer()
  await new Promise((done, fail) => server.on('error', fail).listen(port, '127.0.0.1', done))
  server.close()
})

test('shards share out the tests of one file, and each offers only its own', async () => {
  const each = "for (const name of 'abcd') test(name, () => expect(word + name).toMatchSnapshot())"
  const files = { 'e2e/a.spec.js': spec(each), 'e2e/b.spec.js': spec("test('e', () => {})") }
  const { dir, options } = await staleProject(files, { config: 'fullyParallel: true' })
  const parts = [await redRun(dir, ['--shard=1/2'], options), await redRun(dir, ['--shard=2/2'], options)]
  expect(parts.map(({ counts, unowned, snapshots }) => [counts.total, unowned, snapshots.length])).toEqual([
    [3, undefined, 3],
    [2, undefined, 1],
  ])
  const merged = await report(dir, ['report', ...parts.map(({ out }) => join(out, 'results.json'))])
  expect(merged).toMatchObject({ problems: [], counts: { failed: 4, passed: 1 } })
})

test('tests names files, also in folders that a pattern would misread', async () => {
  const files = { 'e2e/a.spec.js': spec("test('a', () => {})"), 'e2e/b(1)+.spec.js': spec("test('b', () => {})") }
  for (const script of ['playwright test', 'true && playwright test']) {
    const { dir, options } = playwrightProject(files, { script })
    expect(outline(await report(dir, ['run', 'e2e/b(1)+.spec.js'], options))).toEqual(['passed e2e/b(1)+.spec.js / b'])
  }
})

test('the JSON reports of its shards are read in another checkout, with their screenshots, and a lost one is missed', async () => {
  const { dir, options } = await staleProject({
    'e2e/a.spec.js': spec(SHOT),
    'e2e/b.spec.js': spec("test('b', () => {})"),
  })
  for (const index of [2, 1]) {
    const env = { ...options.env, PLAYWRIGHT_JSON_OUTPUT_NAME: `${index}.json` }
    await exec('playwright', ['test', `--shard=${index}/2`, '--reporter=json'], { cwd: dir, env })
  }
  const other = folder()
  cpSync(dir, other, { recursive: true, verbatimSymlinks: true })
  rmSync(join(dir, 'e2e'), { recursive: true })
  rmSync(join(dir, 'test-results'), { recursive: true })
  const both = await report(other, ['report', '1.json', '2.json'])
  expect([both.problems, both.tests.map(outcomes)]).toEqual([
    [],
    [[`unproved ${SHOTS}/shot-1-${process.platform}.png`], []],
  ])
  expect(problemsOf(await report(other, ['report', '2.json']))).toContain('only of shard 2 of 2')
  expect((await report(other, ['report', '2.json', '--shard=2/2'])).code).toBe(0)
})
