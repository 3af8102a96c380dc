import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { globSync } from 'tinyglobby'
import { describe, expect, test } from 'vitest'
import { cli, commitAll, exec, folder, read, report, write } from '../../support/project.js'
import { problemsOf } from '../../support/read.js'
import { javascriptProject, modulesOf, RELEASES } from '../../support/releases.js'
import { redRun, roundTrip } from '../../support/round-trip.js'

/** `test` takes a function of `t` under each. `update` records the snapshots. */
const TOOLS = {
  jest: { file: 'a.test.js', header: '', snap: 'expect(WORD).toMatchSnapshot()', update: 'npx jest -u' },
  vitest: {
    file: 'a.test.mjs',
    header: "import { expect, test } from 'vitest'",
    snap: 'expect(WORD).toMatchSnapshot()',
    update: 'npx vitest run -u',
  },
  ava: {
    file: 'a.test.mjs',
    header: "import test from 'ava'",
    pass: '(t) => t.pass()',
    snap: 't.snapshot(WORD)',
    update: 'npx ava -u',
  },
  mocha: { file: 'test/a.js', header: 'const test = it' },
  node: { file: 'a.test.mjs', header: "import test from 'node:test'", focusing: ['--args=--test-only'] },
  bun: {
    file: 'a.test.js',
    header: "import { expect, test } from 'bun:test'",
    snap: 'expect(WORD).toMatchSnapshot()',
    update: 'bun test -u',
  },
}
const FAILS = "test('fails', () => { throw new Error('no') })"

describe.each(RELEASES)('the %s release of', (release) => {
  describe.each(Object.entries(TOOLS))(
    '%s',
    (tool, { file, header, pass = '() => {}', snap, update, focusing = [] }) => {
      const source = (...lines) => ({ [file]: [header, ...lines].join('\n') })
      const project = (...lines) => javascriptProject(tool, release, source(...lines))
      const run = ({ dir, options }, flags = [], env = {}) =>
        report(dir, ['run', `--runner=${tool}`, ...flags], { env: { ...options.env, ...env } })

      test('is heard whole, and a mark that is no call focuses nothing', async () => {
        const found = await run(
          project(`test('passes', ${pass})`, FAILS, "test.skip('test.only(', () => {}) // test.only('a')"),
          [],
          { CI: 'true' },
        )
        expect(found).toMatchObject({ complete: true, problems: [], counts: { passed: 1, failed: 1, skipped: 1 } })
        expect([found.notes, found.test('fails').file]).toEqual([undefined, file])
      })

      test('has a .only as a problem in CI, and as a note at a desk', async () => {
        const own = project(FAILS, `test.only('passes', ${pass})`)
        const inCi = await run(own, focusing, { CI: 'true' })
        expect([inCi.code, problemsOf(inCi)]).toEqual([1, expect.stringMatching(`\\.only[^]*${file}:3`)])
        const atDesk = await run(own, focusing)
        expect([atDesk.code, atDesk.notes]).toEqual([0, [expect.stringMatching(`\\.only .* ${file}:3`)]])
      })

      if (!snap) return

      test('gives a snapshot that can be accepted', async () => {
        const taking = (word) => `test('shows', (${tool === 'ava' ? 't' : ''}) => { ${snap.replace('WORD', word)} })`
        const { dir, options } = project(taking("'old'"))
        await exec('sh', ['-c', update], options)
        const red = await roundTrip(write(commitAll(dir), source(taking("'new'"))), [`--runner=${tool}`], options)
        expect(red.notes).toBeUndefined()
      })

      test('offers no removal of the snapshots that a .only has passed over', async () => {
        const taking = (call, name, word) =>
          `${call}('${name}', (${tool === 'ava' ? 't' : ''}) => { ${snap.replace('WORD', word)} })`
        const kept = taking('test', 'kept', "'precious'")
        const { dir, options } = project(kept, taking('test', 'shows', "'old'"))
        await exec('sh', ['-c', update], options)
        write(commitAll(dir), source(kept, taking('test.only', 'shows', "'new'")))
        expect((await redRun(dir, [`--runner=${tool}`], options)).patch).not.toMatch(/^-.*precious/m)
      })
    },
  )

  describe.each(['jest', 'vitest'])("%s's projects", (tool) => {
    const sides = ['server', 'client']
    const CONFIG = {
      jest: {
        'jest.config.json': JSON.stringify({
          projects: sides.map((SIDE) => ({ displayName: SIDE, globals: { SIDE } })),
        }),
      },
      vitest: {
        'vitest.config.mjs': `export default { test: { projects: ${JSON.stringify(sides.map((SIDE) => ({ test: { name: SIDE, env: { SIDE } } })))} } }`,
        // Where Vitest 1 has them.
        'vitest.workspace.json': JSON.stringify(sides.map((SIDE) => ({ test: { name: SIDE, env: { SIDE } } }))),
      },
    }
    const { file, header } = TOOLS[tool]
    const side = tool === 'jest' ? 'SIDE' : 'process.env.SIDE'
    const brokenIn = (name) => ({
      [file]: `${header}\ntest('renders', () => { expect(${side} === '${name}').toBe(false) })`,
    })

    test('are told apart, also by the rerun line, and a baseline that does not name them still matches', async () => {
      const { dir, options } = javascriptProject(tool, release, { ...CONFIG[tool], ...brokenIn('server') })
      const out = folder()
      const run = (...flags) => report(dir, ['run', `--runner=${tool}`, ...flags], options)
      await run(`--output-dir=${out}`)
      const unnamed = folder({ 'results.json': read(out, 'results.json').replace(/ \[(?:server|client)\]/g, '') })
      expect(await run(`--baseline=${unnamed}`, '--fail-on=new')).toMatchObject({ code: 0, baseline: { removed: [] } })

      const shard = await run('--shard=1/2')
      if (tool === 'jest' && release === 'old') expect(problemsOf(shard)).toContain('Jest has shards from version 28')
      else expect(shard.tests).toMatchObject([{ suite: expect.stringContaining(`${file} [`) }])

      write(dir, brokenIn('client'))
      const moved = await run(`--baseline=${out}`, '--fail-on=new')
      const failure = moved.test('renders', `${file} [client]`)
      expect([moved.code, failure.change]).toEqual([1, 'new-failure'])
      const rerun = await exec('sh', ['-c', failure.reproduce], { ...options, env: { ...options.env, NO_COLOR: '1' } })
      expect(rerun.stdout + rerun.stderr).toMatch(/Tests:? +1 failed(?:, 1 total| \(1\))/)
    })
  })

  test("Jest's workers tell of a focus that no source shows, and of projects without names", async () => {
    const { dir, options } = javascriptProject('jest', release, {
      'jest.config.json': JSON.stringify({ projects: [{ globals: { SIDE: 1 } }, { globals: { SIDE: 2 } }] }),
      'cases.js':
        'module.exports = (cases) => cases.forEach((own) => (own.only ? test.only : test)(own.name, () => {}))',
      'a.test.js': "require('./cases.js')(require('./a.json'))",
      'a.json': '[{ "name": "one", "only": true }, { "name": "two" }]',
      'b.test.js': "require('./cases.js')([{ name: 'three' }])\ntest.skip('four', () => {})",
      'c.test.js': "test('flags', () => expect(process.execArgv).toEqual([]))",
    })
    const found = await report(dir, ['run', '--runner=jest', '--jobs=2', '--args=--no-cache'], {
      env: { ...options.env, CI: 'true' },
    })
    expect([found.counts.failed, problemsOf(found)]).toEqual([0, expect.stringMatching(/^A \.only .* a\.test\.js\.$/)])
    expect(found.test('three', 'b.test.js [#2]').status).toBe('passed')
  })

  test("Vitest's allowOnly does not let a .only through", async () => {
    const { dir, options } = javascriptProject('vitest', release, {
      'a.test.mjs': `${TOOLS.vitest.header}\n${FAILS}\ntest.only.each([1])('passes', () => {})`,
    })
    const found = await report(dir, ['run', '--runner=vitest', '--args=--allowOnly'], {
      env: { ...options.env, CI: '1' },
    })
    expect(found).toMatchObject({ code: 1, problems: [{ file: 'a.test.mjs', line: 3 }] })
  })
})

describe('a release that has renamed', () => {
  test.each([
    ['jest', '_setError', 'stopped early'],
    ['jest', 'getTestPaths', 'which tests to run'],
    ['vitest', 'cancelCurrentRun', 'stopped early'],
    ['vitest', 'runFiles', 'which tests to run'],
    ['mocha', 'grepTotal', 'stopped early'],
    ['mocha', '_onlyTests', 'look for a .only'],
  ])("%s's %s runs as it would, and the report says what goldgate could not do", async (tool, name, task) => {
    const modules = join(folder(), 'node_modules')
    cpSync(modulesOf(tool, RELEASES.at(-1)), modules, { recursive: true, verbatimSymlinks: true })
    for (const path of globSync('**/*.{js,cjs,mjs}', { cwd: modules })) {
      const text = read(modules, path)
      if (text.includes(name)) write(modules, { [path]: text.replaceAll(name, `${name}Now`) })
    }
    const { file, header } = TOOLS[tool]
    const { dir, options } = javascriptProject(
      tool,
      RELEASES.at(-1),
      { [file]: `${header}\ntest('a', () => {})` },
      modules,
    )
    const run = (...flags) => report(dir, ['run', `--runner=${tool}`, ...flags], options)
    expect(await run()).toMatchObject({ code: 0, counts: { passed: 1 }, notes: [expect.stringContaining(task)] })

    // Beside a known failure, nothing then shows that the run was whole.
    const out = folder()
    await cli(
      write(dir, { [file]: `${header}\n${FAILS}` }),
      ['run', `--runner=${tool}`, `--output-dir=${out}`],
      options,
    )
    expect((await run(`--baseline=${out}`, '--fail-on=new')).code).toBe(1)
  })
})
