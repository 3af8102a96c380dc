// Causes with each real tool, for snapshots that fail and for those that are committed.
import { symlinkSync, utimesSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { describe, expect, test } from 'vitest'
import { JOB } from '../../support/desk.js'
import { explained, spaced } from '../../support/explain.js'
import { playwrightProject } from '../../support/playwright.js'
import { cli, commitAll, exec, folder, git, read, repository, write } from '../../support/project.js'
import { rustEnv, rustPackage } from '../../support/rust.js'
import { manifest, scripted } from '../../support/scripts.js'
import { npmModules, pathWith, pypi, pytest, turnt } from '../../support/tools.js'

// Each program has three lines, for `fruit`, `unused` and `tool`. One test prints the first and the last.

const VALUES = [
  ['apple', 'unused', 'hammer'],
  ['cherry', 'spare', 'wrench'],
]
const NAMES = ['fruit', 'unused', 'tool']
const programs = (lineOf) => VALUES.map((values) => spaced(NAMES.map((name, index) => lineOf(name, values[index]))))

/** The tests read only what the script has built. */
function javascript(tool, body, more = {}) {
  const [old, next] = programs((name, value) => `exports.${name} = '${value}'`)
  const script = `cp lib.src built.js && ${tool}`
  const { dir, options } = scripted({ 'package.json': manifest(script), 'lib.src': old, 'a.test.js': body, ...more })
  return { dir, env: options.env, edit: { 'lib.src': next } }
}

const BUILT = "const { fruit, tool } = require('./built.js')\n"
const expecting = (header, matcher) =>
  `${header}${BUILT}test('a', () => {\n  expect('eat ' + fruit).${matcher}()\n  expect('use ' + tool).${matcher}()\n})\n`
const importing = (tool) => `import { expect, test } from '${tool}'\n`

function python(body) {
  const [old, next] = programs((name, value) => `${name} = '${value}'`)
  const dir = repository({
    '.gitignore': '__pycache__\n.pytest_cache\n',
    'lib.py': old,
    'pytest.ini': '',
    'test_a.py': `from lib import *\n${body}`,
  })
  return { dir, env: { PATH: pathWith(pytest()) }, edit: { 'lib.py': next } }
}

const GO_TEST = `package m
import ("flag"; "os"; "testing")
var update = flag.Bool("update", false, "update golden files")
func TestA(t *testing.T) {
  for name, got := range map[string]string{"eat": "eat " + fruit + "\\n", "use": "use " + tool + "\\n"} {
    t.Run(name, func(t *testing.T) {
      if *update { os.WriteFile("testdata/" + name + ".golden", []byte(got), 0o644) }
      if want, _ := os.ReadFile("testdata/" + name + ".golden"); string(want) != got { t.Errorf("got %q, want %q", got, want) }
    })
  }
}`

function go() {
  const [old, next] = programs((name, value) => `${name === 'fruit' ? 'package m; ' : ''}const ${name} = "${value}"`)
  const golden = { 'testdata/eat.golden': 'eat\n', 'testdata/use.golden': 'use\n' }
  return {
    dir: repository({
      'go.mod': 'module example.invalid/m\ngo 1.22\n',
      'lib.go': old,
      'a_test.go': GO_TEST,
      ...golden,
    }),
    edit: { 'lib.go': next },
  }
}

/** The tests are in the file that has the hunks. */
function rust(assertion, runner = 'cargo') {
  const tests = `#[test]\nfn a() {\n    ${assertion('eat', 'fruit')};\n    ${assertion('use', 'tool')};\n}\n`
  const [old] = programs((name, value) => `pub fn ${name}() -> &'static str { "${value}" }`)
  const dir = rustPackage(
    { 'src/lib.rs': old + tests },
    '[dev-dependencies]\ninsta = "=1.49.0"\nexpect-test = "=1.5.1"\n',
  )
  // The hunks have other numbers of lines than the text that they replace.
  const edit = () => {
    const text = VALUES[0].reduce(
      (own, value, index) => own.replace(`"${value}"`, `"${VALUES[1][index]}"`),
      read(dir, 'src/lib.rs'),
    )
    return { 'src/lib.rs': text.replace('{ "wrench" }', '{\n    "wrench"\n}') }
  }
  return { dir, env: rustEnv('explain'), args: [`--runner=${runner}`], edit }
}

function turntItself() {
  const [old, next] = programs((name, value) => `${name}=${value}`)
  const dir = repository({
    'turnt.toml': 'command = "sh {filename}"',
    'lib.sh': old,
    'a.t': '. ./lib.sh; echo eat $fruit',
    'b.t': '. ./lib.sh; echo use $tool',
  })
  return { dir, env: { PATH: pathWith(turnt()) }, args: ['--runner=turnt', '*.t'], edit: { 'lib.sh': next } }
}

function runt() {
  const { dir, edit } = turntItself()
  write(dir, { 'runt.toml': 'ver = "0.4.1"\n[[tests]]\nname = "all"\npaths = ["*.t"]\ncmd = "sh {}"\n' })
  git(dir, 'rm', '--quiet', 'turnt.toml')
  return { dir, edit }
}

const PROJECTS = {
  Jest: () => javascript('jest', expecting('', 'toMatchSnapshot')),
  "Jest's inline snapshots": () => javascript('jest', expecting('', 'toMatchInlineSnapshot')),
  Vitest: () => javascript('vitest run', expecting(importing('vitest'), 'toMatchSnapshot')),
  Bun: () => javascript('bun test', expecting(importing('bun:test'), 'toMatchSnapshot')),
  AVA: () =>
    javascript('ava', `${BUILT}require('ava')('a', (t) => { t.snapshot('eat ' + fruit); t.snapshot('use ' + tool) })`),
  'node:test': () =>
    javascript(
      'node --test',
      `${BUILT}require('node:test')('a', (t) => { t.assert.snapshot('eat ' + fruit); t.assert.snapshot('use ' + tool) })`,
    ),
  Mocha: () =>
    javascript(
      'mocha --file setup.js a.test.js',
      `${BUILT}const { expect } = require('chai')\nit('a', () => { expect('eat ' + fruit).toMatchSnapshot(); expect('use ' + tool).toMatchSnapshot() })`,
      {
        'setup.js':
          "const plugin = require('mocha-chai-jest-snapshot')\nrequire('chai').use(plugin.jestSnapshotPlugin())",
      },
    ),
  syrupy: () =>
    python("def test_a(snapshot):\n    assert 'eat ' + fruit == snapshot\n    assert 'use ' + tool == snapshot\n"),
  'inline-snapshot': () =>
    python(
      "from inline_snapshot import snapshot\ndef test_a():\n    assert 'eat ' + fruit == snapshot('')\n    assert 'use ' + tool == snapshot('')\n",
    ),
  Go: go,
  insta: () => rust((verb, name) => `insta::assert_snapshot!("${verb}", format!("${verb} {}", ${name}()))`),
  "insta's inline snapshots, under nextest": () =>
    rust((verb, name) => `insta::assert_snapshot!(format!("${verb} {}", ${name}()), @"")`, 'nextest'),
  'expect-test': () =>
    rust((verb, name) => `expect_test::expect!["none"].assert_eq(&format!("${verb} {}", ${name}()))`),
  'trycmd and goldenfile'() {
    const [old, next] = programs((name, value) => `pub const ${name.toUpperCase()}: &str = "${value}";`)
    const files = {
      'src/lib.rs': old,
      'src/main.rs': 'fn main() { println!("eat {}", sample::FRUIT) }',
      'tests/cmd/a.trycmd': '```\n$ sample\nnothing\n\n```\n',
      'tests/golden/b.golden': 'nothing\n',
      'tests/cli.rs': `use std::io::Write;
#[test] fn cli() { trycmd::TestCases::new().case("tests/cmd/*.trycmd"); }
#[test] fn minted() { let mut mint = goldenfile::Mint::new("tests/golden"); writeln!(mint.new_goldenfile("b.golden").unwrap(), "use {}", sample::TOOL).unwrap(); }`,
    }
    const dir = rustPackage(files, '[dev-dependencies]\ntrycmd = "0.15"\ngoldenfile = "1"\n')
    return {
      dir,
      env: rustEnv('explain'),
      args: ['--changes=auto', '--changes=tests/cmd/**'],
      edit: { 'src/lib.rs': next },
    }
  },
  'node-tap'() {
    const [old, next] = programs((name, value) => `exports.${name} = '${value}'`)
    const source = (verb, name) =>
      `require('tap').test('a', async (t) => t.matchSnapshot('${verb} ' + require('../lib.js').${name}, 'is'))`
    const files = {
      'package.json': manifest('tap --no-coverage'),
      'lib.js': old,
      'test/a.js': source('eat', 'fruit'),
      'test/b.js': source('use', 'tool'),
    }
    const dir = folder({ '.gitignore': 'node_modules\n', ...files })
    symlinkSync(npmModules('tap', '16.3.10'), join(dir, 'node_modules'))
    return { dir: commitAll(dir), edit: { 'lib.js': next } }
  },
  ApprovalTests() {
    const check = (verb, name) =>
      `def test_${verb}(): verify('${verb} ' + ${name}, options=Options().with_reporter(PythonNativeReporter()))\n`
    const { dir, edit } = python(
      `from approvaltests import verify, Options\nfrom approvaltests.reporters import PythonNativeReporter\n${check('eat', 'fruit')}${check('use', 'tool')}`,
    )
    write(dir, {
      '.gitignore': '__pycache__\n.*_cache\n*.received.*\n.approval_tests_temp\n',
      'test_a.test_eat.approved.txt': 'eat\n',
      'test_a.test_use.approved.txt': 'use\n',
    })
    return { dir, env: { PATH: pathWith(pypi('approvaltests', '20.0.1', 'pytest')) }, edit }
  },
  Turnt: turntItself,
  Runt: runt,
}

/** Commits its first snapshots, and then edits its program. */
async function stale({ dir, env, args = [], edit }) {
  const save = async () => {
    const { code, stdout } = await cli(dir, ['run', '--save', ...args], { env })
    expect(code, stdout).toBe(0)
  }
  await save()
  write(commitAll(dir), typeof edit === 'function' ? edit() : edit)
  return { dir, save, explain: (...more) => explained(dir, ['HEAD', ...args, ...more], { env }) }
}

describe.each(Object.keys(PROJECTS))('%s', (name) => {
  test('failed, and then committed', async () => {
    const { dir, save, explain } = await stale(PROJECTS[name]())
    for (const expectedCode of [1, 0]) {
      const before = git(dir, 'diff')
      const { code, changes, log } = await explain()
      const linesOf = (text) =>
        changes.filter(({ example }) => example.includes(text)).flatMap(({ causes }) => causes.map(({ line }) => line))
      const [fruit, tool] = [linesOf('cherry'), linesOf('wrench')]
      // A test's two snapshots may be one row.
      expect([fruit, tool], log + JSON.stringify(changes)).toEqual(
        fruit.length > 1
          ? [
              [1, 5],
              [1, 5],
            ]
          : [[1], [5]],
      )
      expect([code, git(dir, 'diff')]).toEqual([expectedCode, before])
      await save()
    }
  })
})

const thirtyTwo = (lineOf) =>
  [2, 30].map((factor) => spaced(Array.from({ length: 32 }, (_, index) => lineOf(`v${index}`, `${factor} * 7`))))

/** Each has one test, which prints one of 32 values, and adds a dot to the `log`. */
const COUNTING = {
  Jest(log, name) {
    const [old, next] = thirtyTwo((own, value) => `exports.${own} = ${value}`)
    const body = `test('a', () => { require('fs').appendFileSync('${log}', '.'); expect('is ' + require('./lib').${name}).toMatchSnapshot() })`
    const { dir, options } = scripted({ 'package.json': manifest('jest'), 'lib.js': old, 'a.test.js': body })
    return { dir, env: options.env, edit: { 'lib.js': next } }
  },
  Go(log, name) {
    const [old, next] = thirtyTwo((own, value) => `${own === 'v0' ? 'package m; ' : ''}const ${own} = ${value}`)
    const body = `package m
import ("flag"; "fmt"; "os"; "testing")
var update = flag.Bool("update", false, "update golden files")
func TestA(t *testing.T) {
  log, _ := os.OpenFile("${log}", os.O_APPEND|os.O_WRONLY, 0); log.WriteString(".")
  got := fmt.Sprintln("is", ${name})
  if *update { os.WriteFile("testdata/a.golden", []byte(got), 0o644) }
  if want, _ := os.ReadFile("testdata/a.golden"); string(want) != got { t.Errorf("got %q, want %q", got, want) }
}`
    const files = {
      'go.mod': 'module example.invalid/m\ngo 1.22\n',
      'lib.go': old,
      'a_test.go': body,
      'testdata/a.golden': 'is\n',
    }
    return { dir: repository(files), edit: { 'lib.go': next } }
  },
}

describe.each(Object.keys(COUNTING))('under %s', (tool) => {
  test.each([0, 1, 31])('one cause among 32 hunks takes at most 16 runs, as hunk %d', async (cause) => {
    const log = join(folder({ ran: '' }), 'ran')
    const { save, explain } = await stale(COUNTING[tool](log, `v${cause}`))
    for (let round = 0; round < 2; round++) {
      const before = read(log).length
      expect((await explain()).withText('210').causes).toMatchObject([{ line: 2 * cause + 1 }])
      expect(read(log).length - before).toBeLessThanOrEqual(16)
      await save()
    }
  })
})

test("Python's bytecode of an edit as long as the old text is not taken for current", async () => {
  const files = {
    '.gitignore': '__pycache__\n',
    'turnt.toml': 'command = "env -u PYTHONDONTWRITEBYTECODE python3 {filename}"',
    'a.t': 'import lib; print(lib.d)',
  }
  const program = (value) => spaced([...'abcdefgh'].map((name) => `${name} = ${value} + 1`))
  const dir = repository({ ...files, 'lib.py': program(1) })
  utimesSync(join(dir, 'lib.py'), 1000, 1000)
  const { explain } = await stale({
    dir,
    env: { ...JOB, CI_PROJECT_DIR: dir },
    args: ['*.t'],
    edit: { 'lib.py': program(5) },
  })
  expect((await explain()).causesOf('+6')).toEqual(['lib.py:7'])
})

test('each region of a screenshot gets its own cause', async () => {
  const style = (top, bottom) =>
    spaced([`#top { background: ${top} }`, `#none { color: ${top} }`, `#bottom { background: ${bottom} }`])
  const page = (name, ids) => `test('${name}', async ({ page }) => {
    await page.setContent('<style>div { width: 60px; height: 20px; margin-bottom: 50px }' + css + '</style>${ids.map((id) => `<div id="${id}"></div>`).join('')}')
    await expect(page).toHaveScreenshot()
  })`
  const spec = `const { test, expect } = require('@playwright/test')
const css = require('fs').readFileSync(__dirname + '/../style.css', 'utf8')
${page('both', ['top', 'bottom'])}\n${page('one', ['top'])}`
  const { dir, options } = playwrightProject({ 'style.css': style('red', 'green'), 'e2e/a.spec.js': spec })
  await exec('playwright', ['test', '-u'], options)
  write(commitAll(dir), { 'style.css': style('blue', 'yellow') })
  for (let round = 0; round < 2; round++) {
    const { changes } = await explained(dir, ['HEAD'], options)
    expect(changes.map(({ count, causes }) => [count, causes.map(({ line }) => line)])).toEqual([
      [2, [1]],
      [1, [5]],
    ])
    await exec('playwright', ['test', '-u'], options)
  }
})

test('a program that a trial has built in the copy is not what a later update runs', async () => {
  const program = (word, unused) =>
    spaced([
      `#define WORD "${word}"`,
      `#define UNUSED ${unused}`,
      'int puts(const char *); const char *root = ROOT; int main() { return puts(WORD) < 0; }',
    ])
  const dir = repository({
    '.gitignore': 'app\n',
    Makefile: `app: app.c\n\tcc -DROOT='"$(CURDIR)/app.c"' -o app app.c\n`,
    'app.c': program('old', 1),
    'a.golden': 'old\n',
    'check.sh': "echo 1..1; ./app | cmp -s - a.golden && echo 'ok 1 - a' || echo 'not ok 1 - a'",
  })
  write(dir, { 'app.c': program('new', 2) })
  const args = ['--run=make -s && sh check.sh', '--update=./app > a.golden']
  await exec('make', [], { cwd: dir })
  // Only a file that has been left alone for a while is taken for unchanged.
  await sleep(3000)
  for (let round = 0; round < 2; round++)
    expect((await explained(dir, ['HEAD', ...args])).causesOf('+new')).toEqual(['app.c:1'])
})
