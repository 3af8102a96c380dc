import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { changeTimes, JOB, stop } from '../../support/desk.js'
import { explained, shellProject, spaced } from '../../support/explain.js'
import { commitAll, folder, git, read, repository, write } from '../../support/project.js'
import { word } from '../../support/read.js'
import { cli, report } from '../../support/resident.js'
import { onTerminal } from '../../support/terminal.js'

const many = (amount, text) =>
  Object.fromEntries(Array.from({ length: amount }, (_, index) => [`t${index}`, text(index)]))

/** A committed project, whose program then gets its `after` lines. */
async function edited(before, after, tests, files) {
  const project = await shellProject(spaced(before), tests, files)
  write(commitAll(project.dir), { 'prog.sh': spaced(after) })
  return project
}

/** Twelve tests get another type. One also gets `sub` from an edit of its own, and one `wide` from the same edit. */
const compiler = () =>
  edited(
    ['type=i32 size=narrow', 'unused=1', 'op=add'],
    ['type=int size=wide', 'unused=2', 'op=sub'],
    many(12, (index) => `echo "let ${word(index)}: $type"; seq 9; echo ${['is $size', 'do $op'][index] ?? 'end'}`),
  )

test('each change gets its own hunk, place by place, and only a few tests run for that', async () => {
  const { dir, ran } = await compiler()
  const times = changeTimes(dir)
  const { code, changes } = await explained(dir, ['HEAD', '*.t'])
  expect(changes.map(({ title, causes, facts }) => [title, causes, facts])).toEqual([
    [
      '`t1.t`: `add` → `sub` after `do`',
      [{ file: 'prog.sh', line: 5, endLine: 5 }],
      ['Caused by `prog.sh:5`. No common change has that cause.'],
    ],
    [
      '`t0.t`: `narrow` → `wide` after `is`',
      [{ file: 'prog.sh', line: 1, endLine: 1 }],
      ['Caused by `prog.sh:1`. A common change has the same cause.'],
    ],
    ['`i32` → `int`', [{ file: 'prog.sh', line: 1, endLine: 1 }], ['Caused by `prog.sh:1`, as seen in 2 of the 12.']],
  ])
  expect(new Set(ran().slice(24)).size).toBeLessThanOrEqual(4)
  expect([code, changeTimes(dir)]).toEqual([1, times])
})

test('without its cause, the odd change that shares one would rank first', async () => {
  const { dir } = await compiler()
  const { changes } = await explained(dir, ['HEAD', '*.t', '--explain=0'])
  expect(changes.map(({ tests: [first], causes }) => [first, causes]).slice(0, 2)).toEqual([
    ['t0.t', []],
    ['t1.t', []],
  ])
})

test('an exception is caused by the hunk without which it would have the common change', async () => {
  const tests = many(12, (index) => `echo "let ${word(index)}: ${index === 5 ? '$sign' : ''}$type"`)
  const { dir } = await edited(['type=i32', 'sign='], ['type=int', 'sign=u'], tests)
  const { withText, causesOf } = await explained(dir, ['HEAD', '*.t'])
  expect([withText('uint').flag, causesOf('uint'), causesOf(': int')]).toEqual([
    'exception',
    ['prog.sh:3'],
    ['prog.sh:1'],
  ])
})

test('two edits of one line, and a sum that has two causes, are told apart', async () => {
  const tests = {
    ...many(
      18,
      (index) =>
        `echo "${word(index)} is ${index % 3 ? '$colour' : 'grey'} and very ${index % 3 === 1 ? 'old' : '$size'} today"`,
    ),
    sum: 'echo "sum: $((a + b))"; seq 9; echo "first: $a"',
  }
  const { dir } = await edited(
    ['colour=red', 'size=small', 'a=10', 'b=100'],
    ['colour=blue', 'size=large', 'a=20', 'b=300'],
    tests,
  )
  const { changes } = await explained(dir, ['HEAD', '*.t'])
  const factsOf = (text) => changes.find(({ title, flag }) => title.includes(text) && flag !== 'exception').facts
  expect(['blue', 'large', 'sum.t'].map(factsOf)).toEqual([
    ['Caused by `prog.sh:1`, as seen in 2 of the 12.'],
    ['Caused by `prog.sh:3`, as seen in 2 of the 12.'],
    [expect.stringMatching(/^Caused by (?=.*`prog.sh:5` and `prog.sh:7` together)(?=.*`prog.sh:5`[.,])/)],
  ])
})

test.each([0, 31])('one cause among 32 hunks takes at most 16 runs in all, as hunk %d', async (cause) => {
  const program = (factor) => Array.from({ length: 32 }, (_, index) => `v${index}=$((${factor} * 7))`)
  const { dir, ran } = await edited(program(2), program(30), { a: `echo $v${cause}` })
  expect((await explained(dir, ['HEAD', '*.t'])).causesOf('210')).toEqual([`prog.sh:${2 * cause + 1}`])
  expect(ran().length).toBeLessThanOrEqual(16)
})

test('an input, and files that are added, deleted or renamed, are causes too', async () => {
  const tests = {
    input: 'echo one',
    added: 'if [ -x plugin ]; then ./plugin; else echo plain; fi',
    deleted: 'if [ -x legacy ]; then ./legacy; else echo modern; fi',
    renamed: 'ls parts',
  }
  const { dir, save } = await shellProject(':\n', tests, {
    legacy: '#!/bin/sh\necho ancient\n',
    'parts/before': 'a\nb\n',
  })
  commitAll(dir)
  rmSync(join(dir, 'legacy'))
  git(dir, 'mv', 'parts/before', 'parts/after')
  write(dir, { 'input.t': 'echo two\n', plugin: '#!/bin/sh\necho fancy\n' })
  await save()
  const { code, causesOf, withText } = await explained(commitAll(dir), ['HEAD^', '*.t'])
  expect(['+two', '+fancy', '+modern', '+after'].map(causesOf)).toEqual([
    ['input.t:1'],
    ['plugin:1'],
    ['legacy:1'],
    ['parts/after:1'],
  ])
  expect([code, withText('+modern').facts]).toEqual([0, ['Caused by `legacy, deleted`.']])
})

test('a checkout with CRLF, a name with a space, and a start in a folder below give the same', async () => {
  const program = (a, b) => `a=${a}\r\n\r\nb=${b}\r\n`
  const suite = { 'my app/turnt.toml': `command = "grep b= 'é conf'"\n`, 'my app/a.t': '', 'my app/a.out': 'b=1\r\n' }
  const dir = repository({ ...suite, '.gitattributes': '*conf text eol=crlf\n', 'my app/é conf': program(1, 1) })
  write(dir, { 'my app/é conf': program(2, 2) })
  expect((await explained(join(dir, 'my app'), ['HEAD', '*.t'])).causesOf('b=2')).toEqual(['my app/é conf:3'])
})

test('it says when no edit is the cause, and does not explain unsteady output', async () => {
  const outside = folder({ version: '1\n' })
  const tests = { moved: `cat ${outside}/version`, random: 'echo $noise', fine: 'echo $word' }
  const { dir } = await edited(['word=old', 'noise=none'], ['word=new', 'noise=$$'], tests)
  write(outside, { version: 'next\n' })
  const { withText } = await explained(dir, ['HEAD', '*.t'])
  expect(withText('+next')).toMatchObject({
    causes: [],
    facts: [expect.stringMatching(/^No edit of this branch is the cause/)],
  })
  expect(withText('-none')).toMatchObject({
    causes: [],
    facts: [expect.stringContaining('not the same from run to run')],
  })
  expect(withText('+new').causes).toHaveLength(1)
})

test('snapshots whose tests do not run here are not explained, and others of their change stand in', async () => {
  const elsewhere = (type, last) => ({
    'a.snap': `let a: ${type}\n`,
    'z.snap': `let z: ${type}\n`,
    'zz.snap': `${last}\n`,
  })
  const { dir, save } = await edited(
    ['type=i32'],
    ['type=int'],
    many(6, (index) => `echo let ${word(index)}: $type`),
    elsewhere('i32', 'here'),
  )
  await save()
  const { causesOf, withText } = await explained(write(dir, elsewhere('int', 'there')), ['HEAD', '*.t'])
  expect(causesOf(': int')).toEqual(['prog.sh:1'])
  expect(withText('+there').facts).toEqual([expect.stringContaining('no test gave this output in the sandbox')])
})

test('a hunk without which the output is only cut short is no cause of what that loses', async () => {
  const before = ['go=false', 'extra=']
  const { dir } = await edited(before, ['go=true', 'extra=surprise'], {
    a: 'echo start; if $go || [ -z "$extra" ]; then echo one; [ -z "$extra" ] || echo $extra; echo two; fi',
  })
  expect((await explained(dir, ['HEAD', '*.t'])).causesOf('+surprise')).toEqual(['prog.sh:3'])
})

test('a crash gets its cause, and so does a failure that has only printed its diff', async () => {
  const { dir } = await edited(['a=1', 'name=x'], ['a=2', 'other=x'], { crash: 'echo $name', fine: 'echo $a' })
  const { changes } = await explained(dir, ['HEAD', '*.t'])
  expect(changes.find(({ tests }) => tests[0] === 'crash.t').causes).toMatchObject([{ line: 3 }])

  const harness = `. ./prog.sh; echo 1..1; [ $a = 1 ] && echo 'ok 1 - a' && exit
printf 'not ok 1 - a\\n  ---\\n  expected: is 1\\n  actual: is %s\\n  ...\\n' $a; exit 1`
  const plain = write(repository({ 'check.sh': harness, 'prog.sh': spaced(['b=1', 'a=1']) }), {
    'prog.sh': spaced(['b=2', 'a=2']),
  })
  expect((await explained(plain, ['HEAD', '--run=sh check.sh'])).causesOf('+is 2')).toEqual(['prog.sh:3'])
})

test('a snapshot of no known test is explained, and so is one beside a hunk without which nothing runs', async () => {
  const check = `. ./prog.sh; echo 1..2; echo 'ok 1 - x'; [ "is $a" = "$(cat a.golden)" ] && echo 'ok 2 - y' || echo 'not ok 2 - y'`
  const dir = repository({ 'check.sh': check, 'prog.sh': spaced(['b=1', 'a=1']), 'a.golden': 'is 1\n' })
  write(dir, { 'prog.sh': spaced(['b=2', 'a=2']) })
  const update = '--update=. ./prog.sh; echo is $a > a.golden'
  expect((await explained(dir, ['HEAD', '--run=sh check.sh', update])).causesOf('+is 2')).toEqual(['prog.sh:3'])

  const fresh = repository({ 'prog.sh': 'echo old\n', 'a.t': '' })
  write(fresh, {
    'prog.sh': 'echo new\n',
    'runt.toml': 'ver = "0.4.1"\n[[tests]]\nname = "all"\npaths = ["*.t"]\ncmd = "sh prog.sh"\n',
    'a.expect': 'old\n',
  })
  expect((await explained(fresh, ['HEAD'])).causesOf('+new')).toEqual(['prog.sh:1'])
})

/** The build makes target/debug/app, which no sandbox puts back. */
function built() {
  const dir = repository({
    '.gitignore': 'target\n',
    'a.src': 'old\n',
    'b.src': '1\n',
    'a.golden': 'old\n',
    'build.sh': 'mkdir -p target/debug; cp a.src target/debug/app\n',
    'check.sh':
      "echo 1..1; if cmp -s target/debug/app a.golden; then echo 'ok 1 - a'; else echo 'not ok 1 - a'; exit 1; fi",
  })
  write(dir, { 'a.src': 'new\n', 'b.src': '2\n' })
  return { dir, args: ['HEAD', '--run=sh build.sh && sh check.sh', '--update=cp target/debug/app a.golden'] }
}

test("a job's checkout is put back, and what the trials have built is built again", async () => {
  const { dir, args } = built()
  const before = git(dir, 'diff')
  const { causesOf, log } = await explained(dir, args, { env: { ...JOB, CI_PROJECT_DIR: dir } })
  expect(log).not.toContain('Sync the copy')
  expect([causesOf('+new'), git(dir, 'diff'), read(dir, 'target/debug/app')]).toEqual([['a.src:1'], before, 'new\n'])
})

/** The program waits whenever only one of its two hunks is undone. */
async function stuck() {
  const waiting = stop('[ "$1" = "$2" ]')
  const project = await edited(['a=1', 'b=1'], ['a=2', 'b=2'], { a: `${waiting.command} $a $b; echo is $a` })
  return { ...project, waiting }
}

test('when the time runs out it gives the file, and says so', async () => {
  const { dir } = await stuck()
  const { code, stdout } = await cli(dir, ['explain', 'HEAD', '*.t', '--explain=4'])
  expect(stdout).toContain('The search for its cause did not finish. Undoing edits of `prog.sh` undoes it.')
  expect([code, stdout]).toEqual([1, expect.stringContaining('ran out of time after 4 s')])
})

test('Ctrl-C keeps what was found, and a green run stays green', async () => {
  const { dir, save, waiting } = await stuck()
  await save()
  const running = cli(dir, ['explain', 'HEAD', '*.t'], { ownProcess: true })
  await waiting.reached()
  running.child.kill('SIGINT')
  const { code, stdout } = await running
  expect([code, stdout]).toEqual([0, expect.stringMatching(/edits of `prog.sh` undoes it/)])
  expect(stdout).toContain('The search for causes was stopped')
})

test('a merge of shards keeps their causes, and the report has no secret of a hunk', async () => {
  const { dir } = await edited(
    ['type=i32'],
    ['type=int key=hunter2-hunter2'],
    many(8, (index) => `echo let ${word(index)}: $type`),
  )
  const out = folder()
  const env = { API_TOKEN: 'hunter2-hunter2' }
  for (const shard of [1, 2])
    await cli(dir, ['run', '*.t', '--explain=60', `--shard=${shard}/2`, `--output-dir=${out}/${shard}`], { env })
  const { stdout } = await cli(dir, ['report', `${out}/*/results.json`, '--reporter=markdown'])
  expect(stdout).toMatch(
    /<th align="left">Caused by<\/th>[\s\S]*>8<\/td><td align="left"><code>prog.sh:1<\/code><\/td>/,
  )
  expect(stdout).toContain('```diff\n-type=i32\n+type=int key=***')
  expect(read(out, '1/results.json')).not.toContain('hunter2')
})

test('wrong usage names the cure, and a missing base is only a note', async () => {
  const { dir } = await compiler()
  const refusal = async (...args) => (await cli(dir, args)).stderr
  expect(await refusal('explain', '*.t')).toContain('*.t is not a commit here')
  expect(await refusal('explain', 'HEAD', '--explain=soon')).toContain('explain: "soon" is not a number of seconds')
  expect(await refusal('explain', 'HEAD', '--save')).toContain('Explain first, and then run goldgate accept')
  expect(await refusal('explain', 'HEAD', '--results=a.xml')).toContain('explain has no effect where no tests are run')
  rmSync(join(dir, '.git'), { recursive: true })
  const { code, notes } = await report(dir, ['run', '*.t', '--explain=9'])
  expect([code, notes]).toEqual([1, ['No causes could be looked for. This folder is not in a git repository.']])
})

test('a branch past the limit of hunks gets a note, and keeps its verdict', async () => {
  const program = (value) => Array.from({ length: 2001 }, (_, index) => `v${index}=${value}`)
  const { dir, save } = await edited(program(1), program(2), { a: 'echo $v0' })
  await save()
  const { code, notes } = await report(dir, ['explain', 'HEAD', '*.t'])
  expect([code, notes]).toEqual([0, [expect.stringContaining('the branch has 2,001 hunks, and the limit is 2,000')]])
})

test('in the review, e explains the current change, and Ctrl-C goes back with the answers kept', async () => {
  const { dir } = await compiler()
  const steps = [
    ['1/3', 's'],
    ['2/3', 'e'],
    ['The cause of', '\x1b'],
    [/2\/3[\s\S]*Caused by/, 'q'],
  ]
  const { screens, restored } = await onTerminal(dir, ['review', '*.t'], steps)
  expect(screens[2]).toMatch(/Caused by `prog.sh:5`[\s\S]*-op=add\n\+op=sub/)
  expect([screens[3], restored]).toEqual([expect.stringContaining('1 skipped'), true])

  const stopped = [
    ['1/1', 'e'],
    ['1 of 2 hunks undone', '\x03'],
    ['Undoing edits of', 'a'],
    ['Write 1 snapshot?', 'y'],
  ]
  const other = await stuck()
  expect((await onTerminal(other.dir, ['review', '*.t'], stopped)).code).toBe(0)
  expect(read(other.dir, 'a.out')).toBe('is 2\n')
})

test('under --watch, e prints the report again with its causes', async () => {
  const { dir } = await edited(['a=1', 'b=1'], ['a=2', 'b=2'], { a: 'echo is $b' })
  const steps = [
    ['e explain', 'e'],
    [/Caused by `prog.sh:3`[\s\S]*q quit/, 'q'],
  ]
  expect((await onTerminal(dir, ['run', '--watch', '*.t'], steps)).code).toBe(1)
})
