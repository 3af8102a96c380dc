import { existsSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { cli, commitAll, exec, folder, read, report, write } from '../support/project.js'
import { changes, outline, problemsOf } from '../support/read.js'
import { acceptsLikeOwnUpdate, redRun, roundTrip, stateOf } from '../support/round-trip.js'
import { javascriptTools, node24, npmBin, npmModules, pathWith } from '../support/tools.js'

const TOOLS = {
  jest: {
    modules: () => npmModules('jest', '30.2.0'),
    manifest: { devDependencies: { jest: '30' } },
    header: "const { readFileSync, existsSync, writeFileSync } = require('node:fs')\n",
    snap: (value) => `expect(${value}).toMatchSnapshot()`,
    record: 'npx jest -u',
    file: '__snapshots__/a.test.js.snap',
  },
  vitest: {
    modules: () => npmModules('vitest', '4.0.18'),
    manifest: { type: 'module', scripts: { test: 'vitest' } },
    header:
      "import { readFileSync, existsSync, writeFileSync } from 'node:fs'; import { describe, expect, test } from 'vitest'\n",
    snap: (value) => `expect(${value}).toMatchSnapshot()`,
    record: 'npx vitest run -u',
    file: '__snapshots__/a.test.js.snap',
  },
  node: {
    manifest: { type: 'module', scripts: { test: 'node --test' } },
    header:
      "import { readFileSync, existsSync, writeFileSync } from 'node:fs'; import { describe, test } from 'node:test'\n",
    snap: (value) => `t.assert.snapshot(${value})`,
    record: 'node --test --test-update-snapshots',
    file: 'a.test.js.snapshot',
  },
  mocha: {
    modules: javascriptTools,
    manifest: {
      devDependencies: { mocha: '11' },
      scripts: { test: 'mocha "*.test.js"' },
    },
    header: `const { readFileSync, existsSync, writeFileSync } = require('node:fs'); const test = it
const { expect } = require('chai').use(require('mocha-chai-jest-snapshot').jestSnapshotPlugin())\n`,
    snap: (value) => `expect(${value}).toMatchSnapshot()`,
    record: 'npm test -- --update',
    file: '__snapshots__/a.test.js.snap',
  },
  bun: {
    modules: javascriptTools,
    manifest: { scripts: { test: 'bun test' } },
    header:
      "import { readFileSync, existsSync, writeFileSync } from 'node:fs'; import { describe, expect, test } from 'bun:test'\n",
    snap: (value) => `expect(${value}).toMatchSnapshot()`,
    record: 'npx bun test -u',
    file: '__snapshots__/a.test.js.snap',
  },
}
const env = () => ({ PATH: pathWith(dirname(node24()), npmBin('bun', '1.3.5')), npm_config_offline: 'true' })
const WORD = "readFileSync('word.txt', 'utf8')"

/** A project whose snapshots the tool itself recorded, before `word.txt` changed. */
async function recorded(tool, files) {
  const sources = Object.entries(files).map(([path, text]) => [path, tool.header + text])
  const dir = folder({
    'package.json': JSON.stringify(tool.manifest),
    '.gitignore': 'node_modules\n',
    'word.txt': 'old',
    ...Object.fromEntries(sources),
  })
  if (tool.modules) symlinkSync(tool.modules(), join(dir, 'node_modules'))
  await exec('sh', ['-c', tool.record], { cwd: dir, env: env() })
  return write(commitAll(dir), { 'word.txt': 'new' })
}

describe.each(Object.entries(TOOLS))('%s', (name, tool) => {
  const body = (code) => `(${name === 'node' ? 't' : ''}) => { ${code} }`
  const find = (found, leaf) => found.tests.find((own) => own.name.endsWith(leaf))

  test('with no inputs, each test gets its own diff, and one patch mends them', async () => {
    const dir = await recorded(tool, {
      'a.test.js': `describe('group (x)', () => {
  test('twice', ${body(`${tool.snap(`'first ' + ${WORD}`)}; ${tool.snap(`'second ' + ${WORD}`)}`)})
  test('steady', ${body(tool.snap("'same'"))})
})
test('once', ${body(tool.snap(`({ word: ${WORD} })`))})`,
    })
    const red = await redRun(dir, [], { env: env() })
    expect([red.problems, red.counts.failed, red.counts.passed]).toEqual([[], 2, 1])
    expect(changes(find(red, 'twice'))).toEqual(
      ['-"first old"', '+"first new"', '-"second old"', '+"second new"'].map((line) =>
        expect.stringContaining(line.slice(1)),
      ),
    )
    const [{ path, line }] = find(red, 'once').diffs
    expect([path, read(dir, path).split('\n')[line - 1]]).toEqual([tool.file, expect.stringContaining('"word": "old"')])

    const rerun = () => exec('sh', ['-c', find(red, 'once').reproduce], { cwd: dir, env: env() })
    const alone = await rerun()
    expect([alone.code, alone.stdout + alone.stderr]).toEqual([1, expect.not.stringContaining('first new')])
    red.accept()
    expect([(await report(dir, ['run'], { env: env() })).code, (await rerun()).code]).toEqual([0, 0])
  })

  test("accepting writes the bytes of the tool's own update", async () => {
    const source = ['zebra', 'é `tick` ${x}', 'apple']
      .map((title) => `test(${JSON.stringify(title)}, ${body(tool.snap(`[${WORD}, 'a\\nb \\\\ \`']`))})`)
      .join('\n')
    const dir = await recorded(tool, { 'a.test.js': source, 'b.test.js': source })
    await acceptsLikeOwnUpdate(dir, [], { env: env() }, tool.record)
  })

  test('an obsolete entry is shown as such, and a test that throws keeps its snapshots', async () => {
    const tests = `test('kept', ${body(tool.snap(WORD))})
test('throws', ${body(`if (${WORD} === 'new') null.x; ${tool.snap("'precious'")}`)})\n`
    const dir = await recorded(tool, { 'a.test.js': `${tests}test('dropped', ${body(tool.snap("'unused'"))})` })
    const red = await redRun(write(dir, { 'a.test.js': tool.header + tests }), [], { env: env() })
    expect(red.unowned).toMatchObject([{ name: tool.file, message: 'obsolete snapshots' }])
    red.accept()
    expect(read(dir, tool.file).match(/new|old|precious|unused/g)).toEqual(['new', 'precious'])
  })

  test('a name filter does not cost the other tests their snapshots', async () => {
    const dir = await recorded(tool, {
      'a.test.js': `test('one', ${body(tool.snap(WORD))})\ntest('two', ${body(tool.snap("'precious'"))})`,
    })
    await roundTrip(dir, [`--args=${{ node: '--test-name-pattern=', mocha: '-g ' }[name] ?? '-t '}one`], { env: env() })
    expect(read(dir, tool.file)).toContain('precious')
  })

  test('a missing snapshot fails, and is in the patch', async () => {
    const dir = await recorded(tool, { 'a.test.js': "test('plain', () => {})" })
    write(dir, { 'a.test.js': `${tool.header}test('fresh', ${body(tool.snap(WORD))})` })
    const [before, out] = [stateOf(dir), folder()]
    const red = await report(dir, ['run', `--output-dir=${out}`], { env: env() })
    // Bun itself leaves a file with only its header.
    if (name !== 'bun') expect(stateOf(dir)).toEqual(before)
    expect([red.code, red.problems, read(out, 'accept.patch')]).toEqual([1, [], expect.stringContaining('new file')])
    await cli(dir, ['accept', out])
    expect((await report(dir, ['run'], { env: env() })).code).toBe(0)
    expect(red.test('fresh').diffs).toMatchObject([{ path: tool.file }])
  })

  test('tests, shard, jobs and retries', async () => {
    const marker = JSON.stringify(join(folder(), 'tried'))
    const dir = await recorded(tool, { 'a.test.js': "test('a', () => {})", 'b.test.js': "test('b', () => {})" })
    const run = (...args) => report(dir, ['run', `--runner=${name}`, ...args], { env: env() })
    expect(outline(await run('b.*.js', '--jobs=1'))).toEqual([expect.stringMatching(/^passed .*\bb$/)])
    const shards = [await run('--shard=1/2'), await run('--shard=2/2')]
    // That version of Bun has no shards.
    if (name === 'bun') expect(problemsOf(shards[0])).toMatch(/cannot take shard.*Upgrade Bun/)
    else expect(shards.map(({ tests }) => tests.map((own) => own.name)).sort()).toEqual([['a'], ['b']])
    write(dir, {
      'a.test.js': `${tool.header}test('a', () => { if (!existsSync(${marker})) { writeFileSync(${marker}, ''); throw new Error('not yet') } })`,
    })
    expect(await run('--retries=1')).toMatchObject({ code: 0, counts: { passed: 2, flaky: 1 } })
  })

  test('a file that does not load is red, with its reason', async () => {
    const dir = await recorded(tool, { 'a.test.js': "test('a', () => {})" })
    const red = await redRun(write(dir, { 'b.test.js': "throw new Error('no such helper')" }), [], { env: env() })
    expect(JSON.stringify([red.problems, red.tests])).toContain('no such helper')
  })
})

test.each(['jest', 'vitest'])('%s: inline snapshots are edits to the source, and say so', async (name) => {
  const source = ['one', 'two'].map(
    (own) => `test('${own}', () => {\n  expect('fn main ${own} ' + ${WORD}).toMatchInlineSnapshot()\n})\n`,
  )
  const red = await roundTrip(await recorded(TOOLS[name], { 'a.test.js': source.join('') }), [], { env: env() })
  expect(red.test('two').diffs).toMatchObject([{ path: 'a.test.js', note: 'inline snapshot' }])
  expect(changes(red.test('two'))).toEqual([expect.stringContaining('two old'), expect.stringContaining('two new')])
})

test('a snapshot file with no entry left is removed by the patch', async () => {
  const { jest } = TOOLS
  const dir = await recorded(jest, { 'a.test.js': `test('a', () => { ${jest.snap(WORD)} })` })
  await roundTrip(write(dir, { 'a.test.js': "test('b', () => {})" }), [], {
    env: env(),
  })
  expect(existsSync(join(dir, jest.file))).toBe(false)
})

test('a tool that is not installed says how to install it', async () => {
  const dir = commitAll(folder({ 'package.json': '{"devDependencies": {"jest": "30"}}' }))
  expect(problemsOf(await report(dir, ['run']))).toContain('npm ci')
})
