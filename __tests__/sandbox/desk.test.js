import { existsSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { changeTimes, goldenProject, stop, updating } from '../support/desk.js'
import { git, isRunning, read, repository, until, write } from '../support/project.js'
import { changes } from '../support/read.js'
import { cli, report } from '../support/resident.js'
import { redRun, stateOf } from '../support/round-trip.js'

const BLESS = 'echo new > a.golden'

/** Starts a run, and does `work` while it waits at the stop. */
async function during(waiting, dir, args, work) {
  const running = report(dir, ['run', ...args])
  await waiting.reached()
  work()
  const state = stateOf(dir)
  waiting.open()
  const found = await running
  expect(stateOf(dir)).toEqual(state)
  return found
}

test('a red run writes nothing in the checkout, whatever the update does', async () => {
  const dir = goldenProject()
  const before = changeTimes(dir)
  const commit = 'git -c user.name=a -c user.email=a@example.invalid commit -qam blessed'
  const red = await redRun(dir, updating(`${BLESS}; ${commit}; git tag v1; git push || true; rm -rf .git`))
  expect([changes(red.test('a')), red.notes ?? []]).toEqual([['-old', '+new'], []])
  expect(changeTimes(dir)).toEqual(before)
})

test('a file that is added to a folder which has long been unchanged is noticed, in the copy and in the checkout', async () => {
  const [dir, waiting] = [goldenProject('a.golden', { 'quiet/deep/x': '' }), stop()]
  await report(dir, ['run', ...updating('true')])
  await sleep(2100)
  const args = updating(`echo new > quiet/deep/b.golden; ${waiting.command}`)
  const found = await during(waiting, dir, args, () => write(dir, { 'quiet/deep/more/draft': '' }))
  expect(found.notes).toEqual([expect.stringContaining('while the update ran: quiet/deep/more/draft.')])
  expect(found.snapshots.map(({ path }) => path)).toEqual(['quiet/deep/b.golden'])
})

test('work done while the update runs stays, is named, and is not taken for a snapshot', async () => {
  const [dir, waiting] = [goldenProject('a.golden', { doomed: 'x' }), stop()]
  write(dir, { notes: 'stashed\n' })
  git(dir, 'stash')
  const found = await during(waiting, dir, updating(`${BLESS}; ${waiting.command}`), () => {
    git(dir, 'stash', 'pop')
    write(dir, { 'src/feature.c': 'an hour of work\n' })
    rmSync(join(dir, 'doomed'))
  })
  expect(found.notes).toEqual([expect.stringContaining('changed while the update ran: doomed, notes, src/feature.c.')])
  expect(found.snapshots.map(({ path }) => path)).toEqual(['a.golden'])
})

describe.each(['a.golden', 'expected.txt'])('--save keeps an edit to %s', (golden) => {
  test.each(['the tests', 'the update'])('that is made during %s', async (phase) => {
    const [dir, waiting] = [goldenProject(golden), stop()]
    const [inTests, inUpdate] = phase === 'the tests' ? [waiting.command, ':'] : [':', waiting.command]
    const args = [`--run=sh check.sh || true; ${inTests}`, `--update=echo new > ${golden}; ${inUpdate}`, '--save']
    const found = await during(waiting, dir, args, () => write(dir, { [golden]: 'by hand\n' }))
    expect(found.code).toBe(1)
    expect(JSON.stringify([found.notes, found.tests.map(({ name }) => name)])).toContain(golden)
  })
})

test('--save writes none of the snapshots if one has changed since its test saw it', async () => {
  const waiting = stop(`[ -e first ]`)
  const files = { 'turnt.toml': 'command = "sh {filename}"', 'a.t': 'echo new', 'a.out': 'old\n' }
  // The test that writes its own snapshot runs again in the copy, after all the others have been compared.
  const own = `echo new | tee b.out; ${waiting.command}; rm -f first`
  const dir = repository({ ...files, 'b.t': own, 'b.out': 'old\n', first: '' })
  const running = report(dir, ['run', '*.t', '--save'])
  await waiting.reached()
  write(dir, { 'a.out': 'by hand\n' })
  waiting.open()
  const { problems } = await running
  expect(problems.at(-1).message).toBe('No snapshot was saved: a.out has changed since the tests saw it.')
  expect([read(dir, 'a.out'), read(dir, 'b.out')]).toEqual(['by hand\n', 'old\n'])
})

test('a kill ends the update too, and the next run leaves later work alone', async () => {
  const [dir, waiting] = [goldenProject(), stop()]
  const running = cli(dir, ['run', ...updating(`${BLESS}; echo half > notes; echo x > stray; ${waiting.command}`)], {
    ownProcess: true,
  })
  await waiting.reached()
  running.child.kill('SIGKILL')
  await running
  await until(() => !isRunning(waiting.pid()))
  write(dir, { 'feature.c': 'draft\n' })
  const red = await redRun(dir, updating(`test ! -e stray && cat notes feature.c > a.golden`))
  expect([changes(red.test('a')), red.notes ?? []]).toEqual([['-old', '+one', '+draft'], []])
})

test('two runs take turns at the copy, and both get the patch', async () => {
  const [dir, waiting] = [goldenProject(), stop()]
  const args = updating(`grep -q old a.golden && ${BLESS}; ${waiting.command}`)
  const first = report(dir, ['run', ...args])
  await waiting.reached()
  const second = cli(dir, ['run', '--reporter=json', ...args], { ownProcess: true })
  await new Promise((told) => second.child.stderr.on('data', (text) => String(text).includes('Waiting for') && told()))
  expect(waiting.arrivals()).toBe(1)
  write(dir, { notes: 'while waiting\n' })
  waiting.open()
  const reports = [await first, JSON.parse((await second).stdout)]
  expect(reports.map(({ tests }) => changes(tests[0]))).toEqual([
    ['-old', '+new'],
    ['-old', '+new'],
  ])
  for (const { notes } of reports) expect(notes).toEqual([expect.stringContaining(': notes.')])
  expect(read(dir, 'a.golden')).toBe('old\n')
})

test('every edit that is made at any moment of a run is there afterwards', async () => {
  const paths = ['a.golden', 'b.txt', 'notes', 'made/by/update', 'src/new.c', 'ignored/x', 'side', 't.out']
  const edit = fc.record({
    path: fc.constantFrom(...paths),
    removes: fc.boolean(),
    afterMs: fc.integer({ min: 0, max: 60 }),
  })
  const vandal = 'sleep 0.1; rm -rf notes ignored; mkdir -p made/by; echo x | tee b.txt made/by/update; sleep 0.1'
  const commands = [updating(`${BLESS}; ${vandal}`), ['t.t']]
  const property = fc.asyncProperty(
    fc.constantFrom(...commands),
    fc.array(edit, { minLength: 15, maxLength: 25 }),
    async (args, edits) => {
      const turnt = { 'turnt.toml': 'command = "sleep 0.2; cat {filename}"', 't.t': 'new\n', 't.out': 'old\n' }
      const dir = goldenProject('a.golden', { '.gitignore': 'ignored\n', 'ignored/x': '', 'b.txt': '', ...turnt })
      const contentOf = (path) => (existsSync(join(dir, path)) ? read(dir, path) : undefined)
      const expected = Object.fromEntries(paths.map((path) => [path, contentOf(path)]))
      const running = cli(dir, ['run', ...args])
      for (const [index, { path, removes, afterMs }] of edits.entries()) {
        await sleep(afterMs)
        // An edit that a later one replaces must have lasted until then.
        expect(contentOf(path)).toBe(expected[path])
        expected[path] = removes ? undefined : `edit ${index}\n`
        if (removes) rmSync(join(dir, path), { force: true })
        else write(dir, { [path]: expected[path] })
      }
      expect((await running).code).toBe(1)
      expect(Object.fromEntries(paths.map((path) => [path, contentOf(path)]))).toEqual(expected)
    },
  )
  await fc.assert(property, { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 20), endOnFailure: true })
})

test('what the first run writes stays and is named, unless it is routine', async () => {
  const dir = goldenProject('a.golden', { '.gitignore': 'ignored\n' })
  const litter = 'mkdir -p build; echo x | tee a.actual notes ignored build/a.golden test.log >&2'
  const found = await report(dir, ['run', `--run=${litter}; sh check.sh`, `--update=${BLESS}; echo y > a.actual`])
  expect(found.notes).toEqual(['Written since the tests began, and left in the checkout: a.actual, notes.'])
  const green = await report(dir, ['run', `--run=rm -r build notes; ${litter}; echo more >> notes; echo 1..1; echo ok`])
  expect([green.code, green.notes]).toEqual([0, found.notes])
  expect([read(dir, 'a.actual'), found.snapshots.map(({ path }) => path)]).toEqual(['x\n', ['a.golden']])
})

test('under Runt too, only what its own test wrote is put back', async () => {
  const waiting = stop()
  const config = '[[tests]]\nname = "all"\npaths = ["*.t"]\ncmd = "sh {}"\n'
  const tests = { 'a.t': 'echo new | tee a.expect', 'b.t': `${waiting.command}; echo new` }
  const dir = repository({ 'runt.toml': config, ...tests, 'a.expect': 'old\n', 'b.expect': 'old\n' })
  const running = cli(dir, ['run'])
  await waiting.reached()
  write(dir, { 'b.expect': 'by hand\n' })
  waiting.open()
  expect([(await running).code, read(dir, 'a.expect'), read(dir, 'b.expect')]).toEqual([1, 'old\n', 'by hand\n'])
})
