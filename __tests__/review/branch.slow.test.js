import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { cli, commitAll, exec, folder, read, report, write } from '../support/project.js'
import { flagsIn } from '../support/review.js'
import { rustEnv } from '../support/rust.js'
import { javascriptTools, node24, pathWith, pytest, turnt } from '../support/tools.js'

// What a branch does to its tests and inline snapshots, as the real tools see and write it.

const cargo = (dependency = '') => ({
  'Cargo.toml': `[package]\nname = "sample"\nversion = "0.1.0"\nedition = "2021"\n[dev-dependencies]\n${dependency}\n`,
})
const script = (command) => ({ 'package.json': JSON.stringify({ scripts: { test: command } }) })
const pythonEnv = () => ({ PATH: pathWith(pytest()), PYTHONDONTWRITEBYTECODE: '1' })

function project(files) {
  const dir = folder({ ...files, '.gitignore': 'node_modules\nCargo.lock\ntarget\n.pytest_cache\n' })
  if (files['package.json']) symlinkSync(javascriptTools(), join(dir, 'node_modules'))
  return dir
}

// `«…»` is what the branch adds. Each suite also has a test that was skipped before, and one that runs.
const JAVASCRIPT = `describe('cart', () => {
  it.skip('old', () => {})
  it«.skip»('adds', () => {})
  it('runs', () => {})
})
`
const SWITCHED = {
  Jest: () => ({ ...script('jest'), 'a.test.js': JAVASCRIPT }),
  Vitest: () => ({ ...script('vitest run --globals'), 'a.test.js': JAVASCRIPT }),
  Mocha: () => ({ ...script('mocha'), 'test/a.js': JAVASCRIPT }),
  Bun: () => ({ ...script('bun test'), 'a.test.js': JAVASCRIPT }),
  AVA: () => ({
    ...script('ava'),
    'test/a.mjs': `import test from 'ava'
test.skip('old', (t) => t.pass())
test«.failing»('adds', (t) => t.true(1 «> 2 && 1 »=== 1))
test('runs', (t) => t.pass())
`,
  }),
  'node:test': () => ({
    ...script(`${node24()} --test`),
    'a.test.js': `const { describe, it } = require('node:test')\n${JAVASCRIPT.replace('«.skip»', '«.todo»')}`,
  }),
  pytest: () => ({
    'test_a.py': `import pytest
@pytest.mark.skip
def test_old(): pass
class TestCart:
«    @pytest.mark.xfail(reason="later")
»    def test_adds(self): assert 1« > 2»
def test_runs(): pass
`,
  }),
  cargo: () => ({
    ...cargo(),
    'src/lib.rs':
      '#[test]\n#[ignore]\nfn old() {}\n#[test]\n«#[ignore = "later"]\n»fn adds() {}\n#[test]\nfn runs() {}\n',
  }),
  Go: () => ({
    'go.mod': 'module example.invalid/m\ngo 1.23\n',
    'a_test.go': `package m
import "testing"
func TestOld(t *testing.T) { t.Skip() }
func Test_adds(t *testing.T) {
«	t.Skip("later")
»}
func TestRuns(t *testing.T) {}
`,
  }),
  Turnt: () => ({
    'turnt.toml': 'command = "echo a"',
    ...{ 'old.t': 'TODO: true\n', 'adds.t': '«CMD: cat adds.out»\n', 'old.out': 'b\n', 'adds.out': 'a\n' },
  }),
}

test.each(Object.keys(SWITCHED))('a test that a branch switches off under %s is a warning', async (tool) => {
  const side = (gone) =>
    Object.fromEntries(Object.entries(SWITCHED[tool]()).map(([path, text]) => [path, text.replace(gone, '')]))
  const dir = write(commitAll(project(side(/«[^»]*»/g))), side(/[«»]/g))
  const envs = { pytest: pythonEnv, cargo: () => rustEnv('branch'), Turnt: () => ({ PATH: pathWith(turnt()) }) }
  const args = tool === 'Turnt' ? ['--runner=turnt', '*.t'] : []
  const { tests, code } = await report(dir, ['run', ...args], { env: envs[tool]?.() })
  const off = tests.filter(({ switchedOff }) => switchedOff)
  expect([code, off.map(({ name }) => name)]).toEqual([0, [expect.stringContaining('adds')]])
  const { file, line, text } = off[0].switchedOff
  expect(read(dir, file).split('\n')[line - 1].trim()).toBe(text)
})

// Each suite has eight tests, which print a line of values.txt and have no snapshot yet.
const NAMES = [...'abcdefgh']
const each = (testOf) => NAMES.map(testOf).join('\n')
const values = (type, odd = {}) => ({ 'values.txt': each((name) => odd[name] ?? `${name}: ${type}`) })
const EXPECTS = `const lines = require('node:fs').readFileSync('values.txt', 'utf8').split('\\n')
${each((name, index) => `test('case_${name}', () => {\n  expect(lines[${index}]).toMatchInlineSnapshot()\n})`)}\n`
const rustTests = (assertion) => `pub fn line(index: usize) -> String {
    std::fs::read_to_string("values.txt").unwrap().split('\\n').nth(index).unwrap().to_string()
}
${each((name, index) => `#[test]\nfn case_${name}() {\n    ${assertion(`line(${index})`)};\n}`)}\n`

const INLINE = {
  Jest: () => [{ ...script('jest'), 'a.test.js': EXPECTS }, 'npm test -- -u'],
  Vitest: () => [{ ...script('vitest run --globals'), 'a.test.js': EXPECTS }, 'npm test -- -u'],
  'inline-snapshot': () => [
    {
      'test_a.py': `from inline_snapshot import snapshot
lines = open("values.txt").read().split("\\n")
${each((name, index) => `def test_case_${name}():\n    assert lines[${index}] == snapshot()`)}\n`,
    },
    'pytest --inline-snapshot=create,fix',
    pythonEnv(),
  ],
  'expect-test': () => [
    {
      ...cargo('expect-test = "=1.5.1"'),
      'src/lib.rs': rustTests((value) => `expect_test::expect![[""]].assert_eq(&${value})`),
    },
    'UPDATE_EXPECT=1 cargo test',
    rustEnv('branch'),
  ],
  // Only cargo-insta and goldgate write these.
  insta: () => [
    { ...cargo('insta = "=1.49.0"'), 'src/lib.rs': rustTests((value) => `insta::assert_snapshot!(${value}, @"")`) },
    undefined,
    rustEnv('branch'),
  ],
}

test.each(Object.keys(INLINE))("%s's inline snapshots get the same flags, failed and committed", async (tool) => {
  const [files, update, env] = INLINE[tool]()
  const dir = commitAll(project({ ...files, ...values('i32', { h: 'undefined' }) }))
  const save = () => (update ? exec('sh', ['-c', update], { cwd: dir, env }) : cli(dir, ['run', '--save'], { env }))
  const flagsOf = async (...args) => flagsIn((await cli(dir, [...args, '--reporter=markdown'], { env })).stdout)
  expect((await flagsOf('run')).filter((flag) => flag.startsWith('Warning'))).toEqual([])
  await save()
  write(commitAll(dir), values('int', { c: '', e: 'e: uint', h: 'undefined' }))
  const flags = [
    expect.stringMatching(/^Warning: .*case_c.*the output is now empty$/),
    expect.stringMatching(/^Exception: .*case_e.*got `uint`, where 5 others got `int`/),
  ]
  expect(await flagsOf('run')).toEqual(flags)
  await save()
  expect(await flagsOf('diff', 'HEAD')).toEqual(flags)
})

const CONFLICT = (ours, theirs) => `<<<<<<< HEAD\n${ours}\n=======\n${theirs}\n>>>>>>> 1a2b3c4 (change)`
const jestSnapshot = (body) => ({
  'a.test.js': "test('a', () => expect('new').toMatchSnapshot())\n",
  '__snapshots__/a.test.js.snap': `// Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing\n\n${body}\n`,
})
const ENTRIES = CONFLICT('exports[`a 1`] = `"ours"`;', 'exports[`a 1`] = `"theirs"`;')
const instaSnapshot = (header, body) => ({
  ...cargo('insta = "=1.49.0"'),
  'src/lib.rs': '#[test]\nfn a() {\n    insta::assert_snapshot!("new");\n}\n',
  'src/snapshots/sample__a.snap': `---\nsource: src/lib.rs\n${header}\n---\n${body}\n`,
})

test.each([
  ['a value of Jest', { ...script('jest'), ...jestSnapshot(`exports[\`a 1\`] = \`\n${CONFLICT('a', 'b')}\n\`;`) }],
  ['entries of Jest', { ...script('jest'), ...jestSnapshot(ENTRIES) }],
  ['entries of Vitest', { ...script('vitest run --globals'), ...jestSnapshot(ENTRIES) }],
  ['a value of insta', instaSnapshot('expression: a', CONFLICT('a', 'b'))],
  ['the header of insta', instaSnapshot(CONFLICT('expression: a', 'expression: b'), 'new')],
])('a run says that conflict markers are left in %s', async (_, files) => {
  const env = files['Cargo.toml'] && rustEnv('branch')
  const { stdout, code } = await cli(commitAll(project(files)), ['run', '--reporter=markdown'], { env })
  expect([code, flagsIn(stdout)], stdout).toEqual([1, [expect.stringContaining('conflict markers are left')]])
})
