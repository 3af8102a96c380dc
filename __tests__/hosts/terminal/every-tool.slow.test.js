// Progress, the rerun line and --failed, with each real tool.
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { paste } from '../../support/paste.js'
import { folder, read, report, repository, write } from '../../support/project.js'
import { rustEnv, rustPackage } from '../../support/rust.js'
import { manifest, scripted } from '../../support/scripts.js'
import { onTerminal } from '../../support/terminal.js'
import { crate, pathWith, turnt, venvWithPytest } from '../../support/tools.js'

// Every project has three tests, which note in $NOTES/ran that they have run. `wrong` fails until $NOTES/mended
// exists. `waits` comes after it, and goes on until $NOTES/seen does. `fine` passes, in a file of its own.

const JAVASCRIPT = `
const notes = (name) => process.env.NOTES + '/' + name
const note = (name) => fs.appendFileSync(notes('ran'), name + ' ')
const wrong = (t) => { t?.pass?.(); note('wrong'); if (!fs.existsSync(notes('mended'))) throw new Error('no') }
const fine = (t) => { t?.pass?.(); note('fine') }
const waits = async (t) => { t?.pass?.(); while (!fs.existsSync(notes('seen'))) await new Promise((go) => setTimeout(go, 50)) }
`

function javascript(script, header, { takes = '', call = 'test', apart = false } = {}) {
  const file = (...names) =>
    header + JAVASCRIPT + names.map((name) => `${call}('${name}', (${takes}) => ${name}(${takes}))\n`).join('')
  const files = apart
    ? { 'b.test.js': file('wrong'), 'c.test.js': file('waits') }
    : { 'b.test.js': file('wrong', 'waits') }
  const { dir, options } = scripted({ 'package.json': manifest(script), 'a.test.js': file('fine'), ...files })
  return { dir, env: options.env }
}

const REQUIRE = "const fs = require('node:fs')\n"
const importing = (tool) => `import fs from 'node:fs'\nimport { test } from '${tool}'\n`

// Vitest throttles its news, and the timer that sends the last of them can fire too soon. A hook's end sends them too.
const LATE_HOOK = "import { beforeEach } from 'vitest'\nbeforeEach(() => new Promise((go) => setTimeout(go, 300)))\n"

const PYTHON = `import os, time
def notes(name): return os.path.join(os.environ['NOTES'], name)
def note(name): open(notes('ran'), 'a').write(name + ' ')
`

function python() {
  const dir = repository({
    '.gitignore': '.venv\n',
    'test_a.py': `${PYTHON}def test_fine(): note('fine')\n`,
    'test_b.py': `${PYTHON}def test_wrong():
    note('wrong')
    assert os.path.exists(notes('mended'))
def test_beside(): note('fine')
def test_waits():
    while not os.path.exists(notes('seen')): time.sleep(0.05)
`,
  })
  venvWithPytest(join(dir, '.venv'))
  return { dir, args: ['--run=.venv/bin/python -m pytest'] }
}

const go = (name, tests) => `//go:build extra
package ${name}
import ("os"; "testing"; "time")
var _ = time.Second
func has(name string) bool { _, err := os.Stat(os.Getenv("NOTES") + "/" + name); return err == nil }
func note(name string) {
  file, _ := os.OpenFile(os.Getenv("NOTES") + "/ran", os.O_APPEND|os.O_WRONLY, 0)
  file.WriteString(name + " ")
}
func Test_fine(t *testing.T) { note("fine") }
${tests}`

const GO = {
  'go.mod': 'module example.invalid/m\ngo 1.20\n',
  'a/a_test.go': go('a', ''),
  'b/b_test.go': go(
    'b',
    `func Test_wrong(t *testing.T) { t.Run("inner", func(t *testing.T) { note("wrong"); if !has("mended") { t.Fail() } }) }
func Test_waits(t *testing.T) { for !has("seen") { time.Sleep(50 * time.Millisecond) } }`,
  ),
}

const RUST = `use std::io::Write;
fn notes(name: &str) -> std::path::PathBuf { std::path::Path::new(&std::env::var("NOTES").unwrap()).join(name) }
fn note(name: &str) { write!(std::fs::OpenOptions::new().append(true).open(notes("ran")).unwrap(), "{name} ").unwrap() }
#[test] fn a_fine() { note("fine") }
#[test] fn b_wrong() { note("wrong"); assert!(notes("mended").exists()) }
#[test] fn c_waits() { while !notes("seen").exists() { std::thread::sleep(std::time::Duration::from_millis(50)) } }
`

const TURNT = {
  'turnt.toml': 'command = "sh {filename}"\n',
  'a.t': 'printf "fine " >> $NOTES/ran\n',
  'b-wrong.t': 'printf "wrong " >> $NOTES/ran; test -e $NOTES/mended\n',
  'c-waits.t': 'until [ -e $NOTES/seen ]; do sleep 0.05; done\n',
  ...{ 'a.out': '', 'b-wrong.out': '', 'c-waits.out': '' },
}

const rust = (runner, ...bin) => ({
  dir: rustPackage({ 'src/lib.rs': RUST }),
  args: [`--runner=${runner}`, '--jobs=1'],
  env: { ...rustEnv('desk'), PATH: pathWith(...bin) },
})

test.each([
  ['Jest', 'c.test.js', () => javascript('jest -w 3 --testTimeout 60000', REQUIRE, { apart: true })],
  ['Vitest', 'waits', () => javascript('vitest run --testTimeout 60000', importing('vitest') + LATE_HOOK)],
  ['Mocha', 'waits', () => javascript('mocha --timeout 0 *.test.js', REQUIRE, { call: 'it' })],
  ['AVA', 'b.test.js', () => javascript('ava --timeout 1m', `${REQUIRE}const test = require('ava')\n`, { takes: 't' })],
  ['node:test', 'waits', () => javascript('node --test', `${REQUIRE}const test = require('node:test')\n`)],
  ['Bun', undefined, () => javascript('bun test --timeout 60000', importing('bun:test'))],
  ['pytest', 'test_waits', python],
  ['Go', 'Test_waits', () => ({ dir: repository(GO), args: ['--args=-tags extra -count=1'] })],
  ['cargo', '', () => rust('cargo')],
  ['nextest', '', () => rust('nextest', crate('cargo-nextest', '0.9.152'))],
  [
    'Turnt',
    'c-waits.t',
    () => ({ dir: repository(TURNT), args: ['--runner=turnt', '*.t'], env: { PATH: pathWith(turnt()) } }),
  ],
])('%s', async (_, longest, make) => {
  const { dir, args = [], env: own } = make()
  const notes = folder({ ran: '' })
  const env = { ...own, NOTES: notes, XDG_CACHE_HOME: folder() }
  const ranSince = () => {
    const ran = read(notes, 'ran').trim()
    write(notes, { ran: '' })
    return ran
  }
  // Bun tells nothing of its tests until it ends, and the Rust tools nothing of one that has run for under a minute.
  const running = longest ? `\\nRunning for .*${longest}` : ''
  const shown = longest === undefined ? /0:\d\d Run/ : RegExp(`\\n1 failed: .*wrong.*${running}`)
  const { code } = await onTerminal(dir, ['run', ...args], [[shown, { [join(notes, 'seen')]: '' }]], env)
  expect([code, ranSince()]).toEqual([1, expect.stringContaining('fine')])

  const again = await report(dir, ['run', '--failed'], { env })
  expect([again.counts.failed, again.problems, ranSince()]).toEqual([1, [], 'wrong'])
  const rerun = await paste(dir, again.tests.find(({ status }) => status === 'failed').reproduce, env)
  expect([rerun.code > 0, ranSince()]).toEqual([true, 'wrong'])

  write(notes, { mended: '' })
  expect([(await report(dir, ['run', '--failed'], { env })).code, ranSince()]).toEqual([0, 'wrong'])
})
