// Machines unlike the one that runs the tests, made with Linux's namespaces.
import { execFileSync } from 'node:child_process'
import { chmodSync, existsSync, mkdirSync, readdirSync, rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { goldenProject, JOB, updating } from '../support/desk.js'
import { commitAll, exec, folder, git, read, report, write } from '../support/project.js'
import { changes } from '../support/read.js'

const BLESS = 'echo new > a.golden'

describe('for a user who is not root', () => {
  const start = (command, args, options) =>
    exec('unshare', ['--map-user=1000', '--map-group=1000', command, ...args], options)

  test('a copy with read-only folders is synced, tidied and removed', async () => {
    const dir = goldenProject('fixed/a.golden', { 'fixed/deep/gone': '' })
    const options = { start, env: { XDG_CACHE_HOME: folder() } }
    const home = join(options.env.XDG_CACHE_HOME, 'goldgate/copies')
    const setModes = (mode) => execFileSync('chmod', ['-R', mode, 'fixed'], { cwd: dir })
    const update = 'chmod u+w fixed/a.golden; echo new > fixed/a.golden; chmod u-w fixed/a.golden'
    const red = async () => {
      setModes('a-w')
      const found = await report(
        dir,
        ['run', ...updating(`test ! -w fixed && ${update}; mkdir -p shut/in; chmod 0 shut`)],
        options,
      )
      expect([changes(found.test('a')), found.snapshots.length]).toEqual([['-old', '+new'], 1])
      setModes('u+w')
    }
    await red()
    rmSync(join(dir, 'fixed/deep/gone'))
    write(dir, { 'fixed/deep/more': '' })
    await red()
    rmSync(dir, { recursive: true })
    await report(goldenProject(), ['run', '--run=echo 1..1; echo ok'], options)
    expect(readdirSync(home)).toEqual(['locks'])
  })

  test("a job's folder that the update made read-only comes back", async () => {
    const dir = goldenProject('data/a.golden')
    const update = 'echo new | tee data/a.golden data/b.golden; chmod 555 data'
    await report(dir, ['run', ...updating(update)], { start, env: { ...JOB, XDG_CACHE_HOME: folder() } })
    expect(git(dir, 'status', '--porcelain')).toBe('')
  })
})

describe('where /tmp is read-only', () => {
  const HOME = 'goldgate-copies-0'
  const MOUNTS = 'mount --bind "$SHARED" /var/tmp; mount --rbind /tmp /tmp; mount -o remount,bind,ro /tmp'
  const start = (command, args, options) =>
    exec('unshare', ['-rm', 'sh', '-ec', `${MOUNTS}; cd /var/tmp/app; exec "$@"`, 'sh', command, ...args], options)

  /** `shared` is that machine's /var/tmp, and has the checkout. No other folder can hold a copy. */
  function machine(files) {
    const shared = folder()
    const check = read(goldenProject(), 'check.sh')
    const dir = commitAll(write(join(shared, 'app'), { 'check.sh': check, 'a.golden': 'old\n', 'tmp/x': '', ...files }))
    const env = { SHARED: shared, XDG_CACHE_HOME: '/var/tmp/.cache', TMPDIR: '/var/tmp/app/tmp' }
    return { shared, dir, run: (...args) => report(dir, ['run', ...args], { start, env }) }
  }

  test.each([
    ['a link', (home) => symlinkSync('elsewhere', home)],
    ['a folder that is open to all', (home) => [mkdirSync(home), chmodSync(home, 0o777)]],
  ])('%s in the place of the copies is not used', async (_, plant) => {
    const { shared, run } = machine()
    mkdirSync(join(shared, 'elsewhere'), { mode: 0o700 })
    plant(join(shared, HOME))
    expect((await run(...updating(BLESS))).notes).toEqual([expect.stringContaining('Set XDG_CACHE_HOME')])
    expect(readdirSync(join(shared, HOME))).toEqual([])
  })

  test('without a place for the copy, a test that needs it fails and says why', async () => {
    const config = 'command = "true"\noutput.out = "side"'
    const { shared, run } = machine({ 'turnt.toml': config, 'a.t': '', side: 'x', 'a.out': 'x' })
    write(shared, { [HOME]: '' })
    const { tests } = await run('a.t')
    expect(tests).toMatchObject([{ status: 'failed', message: expect.stringContaining('Set XDG_CACHE_HOME') }])
  })

  test('a program that uses its compiled-in path is started only after a build', async () => {
    const source = (path) => `#include <assert.h>
#include <stdio.h>
int main(int count) { assert(count); return fputs("new\\n", fopen(${path}, "w")) < 0; }`
    const { dir, run } = machine({
      'bless.c': source('SRC "/a.golden"'),
      'plain.c': source('"a.golden"'),
      'bless.sh': './bless',
      Makefile: `all: bless plain\n%: %.c\n\tcc -g -DSRC='"$(CURDIR)"' $(CURDIR)/$< -o $@\n`,
    })
    const after = (update) => run('--run=sh check.sh', `--update=${update}`)
    await run('--run=make >&2; sh check.sh')
    expect(existsSync(join(dir, 'bless'))).toBe(true)
    expect((await after('sh bless.sh')).notes).toEqual([
      "The update could not be done: bless has the checkout's path compiled in, so it would write there. Set update to a command that builds it first.",
    ])
    // The second has the path only in its debug information and its assertion.
    for (const update of ['make && ./bless', './plain'])
      expect(changes((await after(update)).test('a'))).toEqual(['-old', '+new'])
    expect(read(dir, 'a.golden')).toBe('old\n')
  })
})
