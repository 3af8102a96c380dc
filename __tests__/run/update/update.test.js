import { chmodSync, existsSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { JOB } from '../../support/desk.js'
import { folder, git, read, repository, write } from '../../support/project.js'
import { changes } from '../../support/read.js'
import { cli, report } from '../../support/resident.js'
import { redRun, roundTrip } from '../../support/round-trip.js'

const CHECK = `#!/bin/sh
echo 1..2
for name in alpha beta; do
  if sh cases/$name.sh 2>&1 | cmp -s - cases/$name.golden; then echo "ok - $name"; else echo "not ok - $name"; fi
done
`
const BLESS = 'for name in alpha beta; do sh cases/$name.sh > cases/$name.golden 2>&1 || true; done'
const project = (files) =>
  repository({
    check: CHECK,
    'cases/alpha.sh': 'echo one; echo TWO',
    'cases/alpha.golden': 'one\ntwo\n',
    'cases/beta.sh': 'echo same',
    'cases/beta.golden': 'same\n',
    'notes.txt': 'committed\n',
    '.gitignore': 'ignored/\n',
    ...files,
  })
const using = (update) => ['--run=./check', `--update=${update}`]

describe.each([
  ['at a desk', {}],
  ['in a CI job', JOB],
])('update, with a script, %s', (_, env) => {
  test('its changes are the diffs of the test that they belong to, and the patch', async () => {
    const red = await roundTrip(project(), using(BLESS), { env })
    expect(red.test('alpha').diffs).toMatchObject([{ path: 'cases/alpha.golden', line: 2 }])
    expect(changes(red.test('alpha'))).toEqual(['-two', '+TWO'])
    expect(red.counts).toMatchObject({ failed: 1, passed: 1 })
  })

  test('output that differs on every run is shown, and not offered', async () => {
    const red = await redRun(project({ 'cases/beta.sh': 'echo $$' }), using(BLESS), { env })
    expect(red.test('beta').diffs).toMatchObject([{ withheld: 'output that differs on every run' }])
    expect([red.test('alpha').mended, red.patch.match(/^\+\+\+ .*/gm)]).toEqual([true, ['+++ b/cases/alpha.golden']])
  })

  test('a command that cannot run twice still gets its patch, with a note', async () => {
    const args = ['--run=mkdir ignored; ./check', `--update=${BLESS}`]
    const found = await report(project(), ['run', ...args], { env })
    expect(found.test('alpha')).toMatchObject({ diffs: [{ accept: {} }] })
    expect(found.notes).toEqual([expect.stringMatching(/not proved[\s\S]*mkdir/)])
  })

  test('a patch that keeps the tests from running is not offered', async () => {
    const red = await redRun(project(), using(`${BLESS}; echo 'exit 9' > check`), { env })
    expect([red.patch, red.notes]).toEqual(['', [expect.stringContaining('did not end well')]])
  })

  test('a dirty work tree comes back byte for byte', async () => {
    const dir = write(
      project({ 'gone.txt': 'x', 'staged.txt': 'a\n', 'crlf.txt': 'a\r\n', '.gitattributes': 'crlf.txt text\n' }),
      {
        'notes.txt': 'edited\r\n',
        'staged.txt': 'b\n',
        'draft/new file.txt': 'untracked\n',
        'cases/alpha.golden': 'one\nhalf done\n',
      },
    )
    git(dir, 'add', 'staged.txt')
    chmodSync(join(dir, 'notes.txt'), 0o755)
    const vandal =
      'rm -r draft gone.txt; echo x > staged.txt; echo y > crlf.txt; chmod 600 notes.txt; mkdir -p made/deep; echo z > made/deep/f'
    const red = await redRun(dir, using(`${BLESS}; ${vandal}`), { env })
    expect(changes(red.test('alpha'))).toEqual(['-half done', '+TWO'])
  })

  test('a change of no known test is shown under its file, and caches are not', async () => {
    const more =
      'echo new > index.golden; mkdir -p __pycache__ ignored; echo 1 > __pycache__/a.pyc; echo 1 > ignored/a.golden'
    const dir = project({ 'ignored/keep': '' })
    const out = folder()
    const { stdout } = await cli(
      dir,
      ['run', ...using(`${BLESS}; ${more}`), '--reporter=markdown', `--output-dir=${out}`],
      { env },
    )
    expect(stdout).toContain('index.golden')
    expect(stdout).toContain('1 failed, 1 passed')
    expect(read(out, 'accept.patch').match(/^\+\+\+ .*/gm)).toEqual(['+++ b/cases/alpha.golden', '+++ b/index.golden'])
  })

  test("a folder's name makes build output only where git tracks nothing, and never of a snapshot", async () => {
    const more = 'mkdir -p dist new/build; echo x | tee dist/app.js cases/out/b.txt new/build/a.golden'
    const red = await redRun(project({ 'cases/out/a.txt': '' }), using(more), { env })
    expect(red.patch.match(/(?<=^\+\+\+ b\/).*/gm).sort()).toEqual(['cases/out/b.txt', 'new/build/a.golden'])
  })

  test('a green run costs no second run', async () => {
    const marker = join(folder(), 'ran')
    const found = await report(project({ 'cases/alpha.golden': 'one\nTWO\n' }), ['run', ...using(`touch ${marker}`)], {
      env,
    })
    expect([found.code, existsSync(marker)]).toEqual([0, false])
  })

  test.each([
    ['echo half > cases/alpha.golden; no-such-tool', 'exited with code 127', []],
    ['echo half > cases/alpha.golden; sleep 60', 'timed out', ['--timeout=1']],
    ['true', 'changed no snapshot', []],
  ])('%s is a note, and offers nothing', async (update, note, args) => {
    const red = await redRun(project(), [...using(update), ...args], { env })
    expect([red.problems, red.patch]).toEqual([[], ''])
    expect(red.notes.join()).toContain(note)
  })

  test.each(['python3 -c "1/0"', 'exit 3'])('the crash of `%s` is not blessed', async (script) => {
    const red = await redRun(project({ 'cases/alpha.sh': script }), using(BLESS), { env })
    expect(red.patch).toBe('')
    expect(red.test('alpha').diffs[0].withheld).toMatch(/crash|empty/)
  })

  test('a script that prints no tests still gets its patch', async () => {
    const dir = project()
    const red = await redRun(dir, ['--run=sh cases/alpha.sh | cmp - cases/alpha.golden', `--update=${BLESS}`], { env })
    expect(red.patch).toContain('+TWO')
  })
})
