import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { cli, commitAll, exec, folder, read, report, write } from '../../support/project.js'
import { changes } from '../../support/read.js'
import { javascriptProject, pythonProject, RELEASES } from '../../support/releases.js'
import { redRun, roundTrip } from '../../support/round-trip.js'
import { rustPackage } from '../../support/rust.js'
import { CACHE, npmPackages } from '../../support/tools.js'

const DISAGREES = { outcome: 'unsteady', withheld: 'output that depends on the run or the place' }

/** `next` gives the word, notes the run in $RUNS, and under $ONCE gives another from the second run on. */
const NEXT_JS = `const next = () => {
  const isLater = fs.existsSync(process.env.RUNS)
  fs.appendFileSync(process.env.RUNS, '.')
  return 'a \`line\` with \\\\ and \${it}\\n  ' + (isLater && process.env.ONCE ? 'later' : fs.readFileSync('word', 'utf8'))
}\n`
const NEXT_PY = `import os
def next():
    is_later = os.path.exists(os.environ['RUNS'])
    open(os.environ['RUNS'], 'a').write('.')
    return 'a "line" with \\\\\\n  ' + ('later' if is_later and os.environ.get('ONCE') else open('word').read())\n`
const jest = (body) => ({
  'a.test.js': `const fs = require('fs')\n${NEXT_JS}describe('till', () => {\n  test('prints', () => {\n    ${body}\n  })\n})\n`,
})
const vitest = (body) => ({
  'a.test.mjs': `import fs from 'fs'\nimport { describe, expect, test } from 'vitest'\n${NEXT_JS}describe('till', () => {\n  test('prints', async () => {\n    ${body}\n  })\n})\n`,
})
const python = (fixture, body) => ({
  'test_a.py': `${NEXT_PY}class TestTill:\n    def test_prints(self, ${fixture}):\n        ${body}\n`,
})
const NODE = {
  'a.test.js': `const fs = require('fs')\nconst { describe, it } = require('node:test')\n${NEXT_JS}describe('till', () => it('prints', (t) => t.assert.snapshot(next())))`,
}
const CHAI = "const { expect } = require('chai').use(require('mocha-chai-jest-snapshot').jestSnapshotPlugin())\n"
const MOCHA = {
  'test/a.js': `const fs = require('fs')\n${CHAI}${NEXT_JS}describe('till', () => it('prints', () => { expect(next()).toMatchSnapshot() }))`,
}

const CASES = [
  ['jest', 'an entry', jest('expect(next()).toMatchSnapshot()'), 'npx jest -u'],
  ['jest', 'an inline value', jest('expect(next()).toMatchInlineSnapshot()'), 'npx jest -u'],
  ['vitest', 'an entry', vitest('expect(next()).toMatchSnapshot()'), 'npx vitest run -u'],
  ['vitest', 'an inline value', vitest('expect(next()).toMatchInlineSnapshot()'), 'npx vitest run -u'],
  ['vitest', 'a file', vitest("await expect(next()).toMatchFileSnapshot('out/page.txt')"), 'npx vitest run -u'],
  ['node', 'an entry', NODE, 'node --test --test-update-snapshots'],
  ['mocha', 'an entry', MOCHA, 'npx mocha --update'],
  ['pytest', "syrupy's entry", python('snapshot', 'assert next() == snapshot'), 'pytest --snapshot-update'],
  [
    'pytest',
    "pytest-regressions' file",
    python('file_regression', 'file_regression.check(next())'),
    'pytest --regen-all',
  ],
]

async function recorded({ dir, options }, command) {
  const runs = join(folder(), 'runs')
  const env = { ...options.env, RUNS: runs }
  write(dir, { word: 'old' })
  const { code, stdout, stderr } = await exec('sh', ['-c', `${command} && rm ${runs}`], { cwd: dir, env })
  expect(code, stdout + stderr).toBe(0)
  return { dir: write(commitAll(dir), { word: 'new' }), env, runs: () => read(runs).length }
}

describe.each(RELEASES)('with the %s release', (release) => {
  // The old Node has no snapshots, and the old Jest needs Prettier for inline ones.
  const isPossible = ([tool, what]) =>
    release !== 'old' || (tool !== 'node' && `${tool} ${what}` !== 'jest an inline value')
  describe.each(CASES.filter(isPossible))('%s, %s', (tool, _, files, update) => {
    const project = () => (tool === 'pytest' ? pythonProject(release, files) : javascriptProject(tool, release, files))

    test('is proved by two runs that agree', async () => {
      const { dir, env, runs } = await recorded(project(), update)
      const red = await redRun(dir, [`--runner=${tool}`], { env })
      expect([red.tests.filter(({ diffs }) => diffs), red.notes, runs()]).toMatchObject([
        [{ mended: true, diffs: [{ outcome: 'proved' }] }],
        undefined,
        2,
      ])
      expect(read(red.out, 'results.json')).not.toContain('"values"')
      red.accept()
      expect((await report(dir, ['run', `--runner=${tool}`], { env })).code).toBe(0)
    })

    test('is shown as the first run gave it, where later runs give something else', async () => {
      const { dir, env } = await recorded(project(), update)
      const red = await redRun(dir, [`--runner=${tool}`], { env: { ...env, ONCE: '1' } })
      const failed = red.tests.find(({ diffs }) => diffs)
      expect([failed.diffs, failed.mended, red.patch]).toMatchObject([[DISAGREES], undefined, ''])
      expect(String(changes(failed))).toMatch(/^-.*old.*,\+.*new/)
    })
  })
})

test("xdist's workers hand their values over, also to a command that is only heard", async () => {
  const files = python('snapshot', 'assert next() == snapshot')
  for (const args of [['--runner=pytest', '--jobs=2'], ['--run=pytest']]) {
    const { dir, env, runs } = await recorded(pythonProject(RELEASES.at(-1), files), 'pytest --snapshot-update')
    expect([(await redRun(dir, args, { env })).patch, runs()]).toEqual([expect.stringContaining('new'), 2])
  }
})

test("a test's later snapshot, which the first run never reached, is checked by a third", async () => {
  const files = vitest("expect(next()).toMatchSnapshot(); expect(fs.readFileSync('word', 'utf8')).toMatchSnapshot()")
  const { dir, env, runs } = await recorded(javascriptProject('vitest', RELEASES.at(-1), files), 'npx vitest run -u')
  const red = await redRun(dir, ['--runner=vitest'], { env })
  expect([red.test('till > prints').diffs, runs()]).toMatchObject([[{ outcome: 'proved' }, { outcome: 'proved' }], 3])
})

test('one inline snapshot of a file is accepted, and then the other', async () => {
  const source = (price, owner) => `import { expect, test } from 'vitest'
test('price', () => { expect('EUR').toMatchInlineSnapshot(\`"${price}"\`) })
test('owner', () => { expect('Bob').toMatchInlineSnapshot(\`"${owner}"\`) })\n`
  const { dir, options } = javascriptProject('vitest', RELEASES.at(-1), { 'a.test.mjs': source('USD', 'Ada') })
  const { out } = await redRun(dir, ['--runner=vitest'], options)
  await cli(dir, ['accept', out, '--only=owner'])
  expect(read(dir, 'a.test.mjs')).toBe(source('USD', 'Bob'))
  await cli(dir, ['accept', out])
  expect(read(dir, 'a.test.mjs')).toBe(source('EUR', 'Bob'))
})

test('a file snapshot that its test does not wait for is in the patch', async () => {
  const files = vitest(
    "expect(next()).toMatchFileSnapshot('prints.txt'); await new Promise((done) => setTimeout(done, 500))",
  )
  const project = javascriptProject('vitest', 'old', files, npmPackages('vitest@2.1.9'))
  const { dir, env } = await recorded(project, 'npx vitest run -u')
  await roundTrip(dir, ['--runner=vitest'], { env })
})

test('a plain failure that speaks of snapshots gets no note on the update', async () => {
  const files = jest("expect('Snapshot of the till').toMatch('Regards')")
  const { dir, options } = javascriptProject('jest', RELEASES.at(-1), files)
  expect((await redRun(dir, ['--runner=jest'], options)).notes).toBeUndefined()
})

describe('insta, at a desk', () => {
  const project = (body) => {
    const next = `fn next() -> String {
      let runs = std::env::var("RUNS").unwrap();
      let earlier = std::fs::read_to_string(&runs).unwrap_or_default();
      std::fs::write(&runs, earlier.clone() + ".").unwrap();
      (if std::env::var("ONCE").is_ok() && !earlier.is_empty() { "later" } else { "new" }).into()
    }`
    const files = { 'src/lib.rs': `#![cfg(test)]\n${next}\n#[test]\nfn prints() {\n${body}\n}\n` }
    const [runs, cache] = [join(folder(), 'runs'), folder()]
    const env = { CARGO_TARGET_DIR: join(CACHE, 'target-update'), XDG_CACHE_HOME: cache, RUNS: runs }
    const dir = rustPackage(files, '[lib]\ndoctest = false\n[dev-dependencies]\ninsta = "=1.49.0"\n')
    return {
      dir,
      env,
      runs: () => read(runs).length,
      hasCopy: () => readdirSync(cache, { recursive: true }).some((path) => path.endsWith('lib.rs')),
    }
  }
  const [FILE, INLINE] = ['insta::assert_snapshot!(next());', 'insta::assert_snapshot!(next(), @"old");']

  test.each([
    [FILE, 2],
    [INLINE, 2],
    [String.raw`insta::assert_snapshot!(format!("\x1b[1m{}\n\"it\"", next()), @"old");`, 2],
    [String.raw`insta::assert_snapshot!(format!("  {}\n  indented\n", next()), @"old");`, 2],
    [String.raw`insta::assert_snapshot!(format!("\n{}\n\n  below", next()), @"old");`, 2],
    [`${INLINE}\ninsta::assert_snapshot!("second", "two");`, 3],
  ])('%s needs no copy, and %i runs', async (body, amount) => {
    const { dir, env, runs, hasCopy } = project(body)
    const red = await redRun(dir, [], { env })
    expect([red.test('prints').mended, runs(), hasCopy()]).toEqual([true, amount, false])
    red.accept()
    expect((await report(dir, ['run'], { env })).code).toBe(0)
  })

  test.each([FILE, INLINE])('%s is not offered if the second run gives something else', async (body) => {
    const { dir, env } = project(body)
    const red = await redRun(dir, [], { env: { ...env, ONCE: '1' } })
    expect([red.test('prints').diffs, red.patch]).toMatchObject([[DISAGREES], ''])
    expect(changes(red.test('prints'))).toContain('+new')
  })

  test('a test that goes on to fail gets no patch', async () => {
    const { dir, env } = project(`${FILE}\nassert_eq!(1, 2);`)
    const red = await redRun(dir, [], { env })
    expect([red.test('prints').diffs, red.patch]).toMatchObject([[{ outcome: 'still-failing' }], ''])
  })
})

describe('values find their tests, whatever those are called', () => {
  const TITLES = JSON.stringify(['a > b', 'ü "q" `t` \\', '  padded  ', 'two\nlines', 'a.b::c[1]'])
  const nested = (check, it = 'test') =>
    `
describe('till', () => describe('in > out', () => { for (const title of ${TITLES}) ${it}(title, (t) => { ${check} }) }))
${it}('alone', (t) => { ${check} })\n`.replaceAll('(t) =>', check.startsWith('t.') ? '(t) =>' : '() =>')
  const [EXPECT, FS] = ['expect(next()).toMatchSnapshot()', `const fs = require('fs')\n${NEXT_JS}`]
  const PYTEST = `${NEXT_PY}import pytest
class TestTill:
    class TestInner:
        @pytest.mark.parametrize('title', ${TITLES})
        def test_prints(self, snapshot, title):
            assert next() == snapshot
def test_alone(snapshot):
    assert next() == snapshot\n`
  const projects = { projects: [{ displayName: 'client', testMatch: ['**/a.test.js'] }] }

  test.each([
    ['jest', { 'a.test.js': FS + nested(EXPECT), 'jest.config.json': JSON.stringify(projects) }, 'npx jest -u'],
    [
      'vitest',
      {
        'a.test.mjs': `import fs from 'fs'\nimport { describe, expect, test } from 'vitest'\n${NEXT_JS}${nested(EXPECT)}`,
        'vitest.config.mjs': "export default { test: { projects: [{ test: { name: 'client' } }] } }",
      },
      'npx vitest run -u',
    ],
    [
      'node',
      { 'a.test.js': `${FS}const { describe, test } = require('node:test')${nested('t.assert.snapshot(next())')}` },
      'node --test --test-update-snapshots',
    ],
    ['mocha', { 'test/a.js': FS + CHAI + nested(EXPECT, 'it') }, 'npx mocha --update'],
    ['pytest', { 'tests/unit/test_a.py': PYTEST }, 'pytest --snapshot-update'],
  ])('%s', async (tool, files, update) => {
    const release = RELEASES.at(-1)
    const project = tool === 'pytest' ? pythonProject(release, files) : javascriptProject(tool, release, files)
    const { dir, env, runs } = await recorded(project, update)
    const red = await redRun(dir, [`--runner=${tool}`], { env })
    const outcomes = red.tests.map(({ diffs }) => diffs?.map(({ outcome }) => outcome))
    expect([outcomes, runs()]).toEqual([Array(6).fill(['proved']), 2 * 6])
  })
})
