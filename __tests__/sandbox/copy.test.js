import { execFileSync } from 'node:child_process'
import { chmodSync, existsSync, readdirSync, renameSync, rmSync, statSync, symlinkSync, utimesSync } from 'node:fs'
import { basename, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { Mirror } from '../../src/sandbox/mirror.js'
import { changeTimes, goldenProject, updating } from '../support/desk.js'
import { commitAll, folder, git, read, repository, write } from '../support/project.js'
import { changes } from '../support/read.js'
import { report } from '../support/resident.js'
import { redRun, roundTrip } from '../support/round-trip.js'

const GREEN = '--run=echo 1..1; echo ok'

/** What a command prints where the update runs. */
async function saidInCopy(dir, command, env) {
  const out = folder()
  const found = await report(dir, ['run', ...updating(`{ ${command}; } > ${out}/said`)], { env })
  expect(String(found.notes)).not.toMatch(/exited|could not/)
  return read(out, 'said').trim()
}

describe('the copy', () => {
  test('has one place for each checkout, which only its user can read, and is synced', async () => {
    const [dir, env] = [goldenProject('a.golden', { 'gone/x': '', shape: '' }), { XDG_CACHE_HOME: folder() }]
    const identity = 'pwd -P; ls -i check.sh; stat -c %y check.sh'
    const first = await saidInCopy(dir, `${identity}; mkdir -p made/deep; touch made/deep/x; echo bad > a.golden`, env)
    expect(first.split('\n')[0]).toMatch(new RegExp(`^${env.XDG_CACHE_HOME}/goldgate/copies/\\w+/fs${dir}$`))
    expect(statSync(join(env.XDG_CACHE_HOME, 'goldgate/copies')).mode & 0o777).toBe(0o700)

    for (const path of ['gone', 'shape']) rmSync(join(dir, path), { recursive: true })
    write(dir, { notes: 'two\n', 'shape/now': '#!/bin/sh\necho a folder' })
    const second = await saidInCopy(dir, `${identity}; ls; cat notes a.golden; shape/now`, env)
    expect(second).toBe(`${first}\na.golden\ncheck.sh\nnotes\nshape\ntwo\nold\na folder`)
  })

  test('gets a changed file with a new time, so that a build there sees it', async () => {
    const dir = goldenProject()
    const built = await saidInCopy(dir, 'date +%s.%N')
    utimesSync(join(write(dir, { notes: 'two\n' }), 'notes'), 1000, 1000)
    expect(Number(await saidInCopy(dir, 'stat -c %.3Y notes'))).toBeGreaterThan(Number(built))
  })

  test("builds anew a program that has the checkout's path, and keeps that until the checkout's changes", async () => {
    const dir = goldenProject('a.golden', { Makefile: 'main.o: notes\n\t@echo built; printf "\\0$(CURDIR)" > $@' })
    execFileSync('make', { cwd: dir })
    await sleep(2100)
    const builds = async () => (await saidInCopy(dir, 'make -s')) === 'built'
    expect([await builds(), await builds()]).toEqual([true, false])
    execFileSync('make', ['-B'], { cwd: dir })
    expect(await builds()).toBe(true)
  })

  test('is removed once its checkout is gone, or after two weeks without use', async () => {
    const env = { XDG_CACHE_HOME: folder() }
    const dirs = [goldenProject(), goldenProject(), goldenProject()]
    const copies = []
    for (const dir of dirs) copies.push(await saidInCopy(dir, 'pwd -P', env))
    rmSync(dirs[0], { recursive: true })
    const longAgo = Date.now() / 1000 - 15 * 24 * 3600
    utimesSync(join(copies[1].slice(0, -`/fs${dirs[1]}`.length), 'checkout'), longAgo, longAgo)
    await saidInCopy(goldenProject(), 'true', env)
    expect(copies.map(existsSync)).toEqual([false, false, true])
    expect(readdirSync(join(env.XDG_CACHE_HOME, 'goldgate/copies/locks'))).toEqual([])
  })

  test('is not below a dot folder that the checkout lacks, nor in the checkout', async () => {
    const [dir, home] = [goldenProject(), folder({ '.tmp/x': '' })]
    for (const cache of [join(home, '.cache'), join(dir, 'cache')]) {
      const place = await saidInCopy(dir, 'pwd -P', { XDG_CACHE_HOME: cache, TMPDIR: join(home, '.tmp') })
      expect(place).toMatch(new RegExp(`^[^.]*/goldgate-copies-\\d+/\\w+/fs${dir}$`))
    }
  })

  test('that is below one is removed by the next run, wherever that is', async () => {
    const [dir, home] = [goldenProject(), folder()]
    await saidInCopy(dir, 'true', { XDG_CACHE_HOME: join(home, 'cache') })
    renameSync(join(home, 'cache'), join(home, '.cache'))
    await report(folder(), ['run', GREEN], { env: { XDG_CACHE_HOME: join(home, '.cache') } })
    expect(readdirSync(join(home, '.cache/goldgate/copies'))).toEqual(['locks'])
  })

  test('has the modes of files and folders, also after they change', async () => {
    const dir = goldenProject('a.golden', { 'keys/id': '', 'fixed/x': '' })
    const modes = async (wanted) => {
      for (const [path, mode] of Object.entries(wanted)) chmodSync(join(dir, path), Number.parseInt(mode, 8))
      const said = await saidInCopy(dir, `stat -c %a ${Object.keys(wanted).join(' ')}; chmod 777 keys`)
      expect(said.split('\n')).toEqual(Object.values(wanted))
    }
    await modes({ keys: '700', 'keys/id': '600', fixed: '555' })
    await modes({ keys: '700', 'keys/id': '444', fixed: '775' })
  })

  test('loses at a green run what was deleted, emptied or made of those, and keeps the rest', async () => {
    const [dir, env] = [goldenProject(), { XDG_CACHE_HOME: folder() }]
    write(dir, { '.env': 'hidden', 'keys/id': 'hidden', emptied: 'hidden', replaced: 'hidden' })
    const copy = await saidInCopy(dir, 'git add .env; cat .env | tee made > a.golden; pwd -P', env)
    for (const path of ['.env', 'keys']) rmSync(join(dir, path), { recursive: true })
    write(dir, { emptied: '', replaced: 'public' })
    expect((await report(dir, ['run', GREEN], { env })).code).toBe(0)
    expect(readdirSync(copy, { recursive: true }).sort()).toEqual(['check.sh', 'keys', 'notes'])
  })

  test.each(['my cache', "my'cache"])('is not in %s, where a shell would split its path', async (name) => {
    const [dir, home] = [goldenProject('a.golden', { 'out/x': '' }), folder({ 'my/work': 'mine' })]
    const env = { XDG_CACHE_HOME: join(home, name), TMPDIR: folder() }
    const red = await redRun(dir, updating(`rm -rf ${dir}/out; echo new > ${dir}/a.golden`), { env })
    expect([read(home, 'my/work'), changes(red.test('a'))]).toEqual(['mine', ['-old', '+new']])
  })

  test('has what a manifest or the command names outside the checkout', async () => {
    const around = folder({ 'lib/word': 'new\n', 'tools/bless': 'cat ../lib/word > a.golden; echo x > ../lib/word' })
    const files = {
      'check.sh': read(goldenProject(), 'check.sh'),
      'a.golden': 'old\n',
      'go.mod': 'replace x => ../lib\n',
    }
    await roundTrip(commitAll(write(join(around, 'app'), files)), updating('sh ../tools/bless'))
    expect(read(around, 'lib/word')).toBe('new\n')
  })
})

describe('nothing leads the update out of the copy:', () => {
  test.each([
    ['an absolute link into the checkout', (dir) => join(dir, 'data/a.golden')],
    ['a link by way of the parent', (dir) => `../${basename(dir)}/data/a.golden`],
    ['a link through one outside', (dir) => join(withLink(folder(), 'back', dir), 'back/data/a.golden')],
  ])('%s', async (_, targetIn) => {
    const dir = goldenProject('data/a.golden')
    await roundTrip(withLink(dir, 'link', targetIn(dir)), updating('echo new > link'))
  })

  test.each(['', '/a.golden', '/missing'])('a link to a place outside (%s)', async (path) => {
    const outside = folder({ 'a.golden': 'old\n' })
    const [dir, before] = [withLink(goldenProject(), 'link', outside + path), changeTimes(outside)]
    const red = await redRun(
      dir,
      updating(path ? 'echo new > link' : 'grep old link/a.golden && echo new > link/a.golden'),
    )
    expect(changeTimes(outside)).toEqual(before)
    expect([red.patch, red.notes]).toEqual(['', [expect.stringContaining(`outside the repository: ${outside}/`)]])
  })

  test('a link into /dev/shm, where files are not devices', async () => {
    const outside = folder({ 'a.golden': 'old\n' }, existsSync('/dev/shm') ? '/dev/shm' : undefined)
    await redRun(withLink(goldenProject(), 'link', outside), updating('echo new > link/a.golden'))
    expect(read(outside, 'a.golden')).toBe('old\n')
  })

  test("the checkout's path in the command, a variable or a script, also spelled through a link", async () => {
    const dir = goldenProject()
    const alias = join(withLink(folder(), 'alias', dir), 'alias')
    write(dir, { 'bless.sh': `echo new > ${dir}/a.golden` })
    const update = `sh bless.sh; echo 1 > ${dir}/b.golden; echo 2 > $PLACE/c.golden; echo 3 > ${alias}/d.golden`
    const red = await redRun(dir, updating(update), { env: { PLACE: dir, PWD: alias } })
    expect(red.patch.match(/(?<=^\+\+\+ b\/).*/gm).sort()).toEqual(['a.golden', 'b.golden', 'c.golden', 'd.golden'])
  })

  test('links and wrappers outside, whether PATH, a variable, the command or a script names them', async () => {
    const bless = '#!/bin/sh\ncd "$(dirname "$(realpath "$0")")/.."; echo new > $1.golden'
    const dir = goldenProject('a.golden', { 'bin/bless': bless, 'more.sh': '"$HOME"/links/last h' })
    const home = folder({
      'bin/wrapper': `#!/bin/sh\nexec ${dir}/bin/bless "$@"`,
      'bin/shim': '#!/bin/sh\nbasedir=$(dirname "$0")\n. "$basedir/word"\nexec "$basedir/../app/bin/bless" $word',
      'bin/word': 'word=d',
      'links/keep': '',
    })
    withLink(withLink(home, 'app', dir), 'linked', join(dir, 'bin'))
    withLink(withLink(home, 'links/last', join(dir, 'bin/bless')), 'bin/chain', '../links/last')
    withLink(dir, 'bin/outer', join(home, 'bin/wrapper'))
    const env = { HOME: home, PATH: `${home}/bin:${home}/linked/:${process.env.PATH}`, TOOL: `${home}/links/last` }
    const update = `chain a; bless b; wrapper c; shim; $TOOL e; ${home}/links/last f; ~/app/bin/bless g; sh more.sh`
    const red = await redRun(dir, updating(`${update}; PATH=~/links:$PATH last i; bin/outer j`), { env })
    expect(
      red.patch
        .match(/(?<=^\+\+\+ b\/)./gm)
        .sort()
        .join(''),
    ).toBe('abcdefghij')
  })

  test("a worktree's or a submodule's .git, or the variables of a hook", async () => {
    const [main, inner] = [goldenProject('sub/a.golden'), repository({ 'a.golden': 'old\n' })]
    git(main, 'rm', '-rq', 'sub')
    git(main, '-c', 'protocol.file.allow=always', 'submodule', 'add', inner, 'sub')
    const dir = join(folder(), 'tree')
    git(commitAll(main), 'worktree', 'add', '-b', 'topic', dir)
    git(dir, '-c', 'protocol.file.allow=always', 'submodule', 'update', '--init')
    const before = changeTimes(main)
    const update =
      'echo new > sub/a.golden; git -C sub add a.golden; git rm -q --cached notes; git branch --show-current; git status -s'
    expect(await saidInCopy(dir, update)).toBe('topic\nD  notes\n m sub\n?? notes')
    await saidInCopy(dir, 'git rm -q --cached notes', { GIT_INDEX_FILE: join(main, '.git/worktrees/tree/index') })
    expect(changeTimes(main)).toEqual(before)
  })
})

describe("the copy's path", () => {
  test("is the checkout's in a snapshot, and one that has only that stays as it is", async () => {
    const dir = goldenProject()
    write(dir, { 'steady.golden': `${dir}\n` })
    const red = await redRun(dir, updating('echo "at $(pwd -P)/a.c" > a.golden; pwd -P > steady.golden'))
    expect([changes(red.test('a')), red.unowned]).toEqual([['-old', `+at ${dir}/a.c`], undefined])
  })

  test.each([`sed 's,/,%2F,g'`, `tr '\\n' '\\0'`])('is not offered after | %s', async (filter) => {
    const red = await redRun(goldenProject(), updating(`pwd -P | ${filter} > a.golden`))
    expect([red.patch, red.notes]).toEqual(['', [expect.stringContaining("goldgate's copy of the checkout: a.golden")]])
  })

  test('goes into any text and out again without a trace', () => {
    const mirror = new Mirror('/cache/0123456789abcdef/fs', '/a/b', new Map([['/a/b', '/a/b']]))
    const text = fc.array(
      fc.oneof(fc.constantFrom('/a/b', '/a/b/', '/a', ' ', '"', '\n', 'file://', '$&'), fc.string()),
    )
    fc.assert(
      fc.property(text, (pieces) => {
        const inward = mirror.inwardFile(Buffer.from(pieces.join('')))
        expect(String(mirror.outwardFile(inward))).toBe(pieces.join(''))
        expect(mirror.inward(String(inward))).toBe(String(inward))
      }),
    )
    expect(mirror.inward('/a/b:/x/a/b:/a/bc')).toBe('/cache/0123456789abcdef/fs/a/b:/x/a/b:/a/bc')
  })
})

function withLink(dir, name, target) {
  symlinkSync(target, join(dir, name))
  return dir
}
