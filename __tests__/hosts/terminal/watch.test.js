import { join } from 'node:path'
import { expect, test } from 'vitest'
import { UserWrites } from '../../../src/hosts/terminal/watch-edits.js'
import { folder, read, repository, until, write } from '../../support/project.js'
import { cli } from '../../support/resident.js'
import { onTerminal } from '../../support/terminal.js'

/** Each test notes its start outside the checkout. */
function suite(more = {}) {
  const log = join(folder({ ran: '' }), 'ran')
  const dir = repository({
    'turnt.toml': `command = "echo {base} >> ${log}; sh {filename}"\n`,
    ...{ 'a.t': 'echo a\n', 'a.out': 'a\n', 'z.t': 'echo new\n', 'z.out': 'old\n' },
    ...more,
  })
  return { dir, ran: () => read(log).trim().split('\n').join(' ') }
}

test('keys that do not fit in one row are not cut in mid-word', async () => {
  const { dir } = suite(Object.fromEntries(Array.from({ length: 99 }, (_, index) => [`${index}.t`, 'echo new\n'])))
  const { screens } = await onTerminal(dir, ['run', '--watch', '*.t'], [['q quit', 'q']])
  expect(screens[0]).toMatch(/r review 100 snapshots.*f only failed\nv show output {3}q quit/)
})

test('a change runs the failed tests first, r opens the review, and accepting runs them again', async () => {
  const { dir, ran } = suite()
  const steps = [
    ['r review 1 snapshot', { 'z.t': 'echo newer\n' }],
    [/\+newer[\s\S]*r review/, 'r'],
    ['1/1 z.t', 'a'],
    ['Write 1 snapshot?', 'y'],
    [/2 passed[\s\S]*q quit/, 'q'],
  ]
  const { code, restored } = await onTerminal(dir, ['run', '--watch', '*.t', '--output-dir=reports'], steps)
  // A whole run confirms new output by running its test again.
  expect(ran()).toBe('a z z' + ' z a z z' + ' z a z')
  expect([code, restored, read(dir, 'z.out')]).toEqual([0, true, 'newer\n'])
})

test('progress names the failures and a test that hangs, an edit stops that run, and f keeps to the failures', async () => {
  const { dir, ran } = suite({ 'zz.t': 'sleep 100\n', 'zz.out': '' })
  const steps = [
    [/\[2\/3\] 0:0\d Run 3 tests\n1 failed: z.t\nRunning for 0:0\d: zz.t/, { 'zz.t': '' }],
    ['f only failed', 'f'],
    [/Only what failed[\s\S]*f all tests/, '\x03'],
  ]
  const { code, restored } = await onTerminal(dir, ['run', '--watch', '*.t'], steps)
  expect([code, restored, ran()]).toEqual([1, true, 'a z zz' + ' z a z zz z' + ' z z'])
})

test('without a terminal it goes on until a signal, and what tests write does not keep it running', async () => {
  const noisy = 'date +%N > stamp.txt; mkdir -p cache; date +%N > cache/x\n'
  const { dir, ran } = suite({ 'z.t': noisy, 'z.out': '', '.gitignore': 'cache\n' })
  const watching = cli(dir, ['run', '--watch', '*.t'], { ownProcess: true })
  let said = ''
  watching.child.stderr.on('data', (chunk) => {
    said += chunk
  })
  await until(() => said.includes('Waiting'))
  expect([ran(), said]).toEqual(['a z a z', expect.stringContaining('stamp.txt changed during the run')])
  write(dir, { 'new.t': 'echo it\n' })
  await until(() => said.split('Waiting').length > 2)
  watching.child.kill('SIGTERM')
  expect(await watching).toMatchObject({ code: 1, stdout: expect.stringContaining('FAIL new.t') })
})

test("a tracked file that changes in every run is soon taken for the tests', unless the user has edited it", () => {
  const runsStopped = (isEdited) => {
    const dir = repository({ 'a.txt': '' })
    const edits = new UserWrites(dir)
    if (isEdited) edits.betweenRuns(['a.txt'])
    return [1, 2, 3, 4, 5].filter((content) => {
      write(dir, { 'a.txt': `${content}` })
      const isStopped = edits.duringRun(['a.txt'])
      expect(edits.afterRun().tests).toEqual(isStopped ? [] : ['a.txt'])
      return isStopped
    }).length
  }
  expect([runsStopped(false), runsStopped(true)]).toEqual([3, 5])
})
