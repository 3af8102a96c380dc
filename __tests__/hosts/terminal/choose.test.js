// Deciding change by change, from a script.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import Ajv from 'ajv/dist/2020.js'
import { describe, expect, test } from 'vitest'
import { listChanges } from '../../../dist/library.js'
import { paste } from '../../support/paste.js'
import { commitAll, folder, git, ROOT, read, repository, write } from '../../support/project.js'
import { word } from '../../support/read.js'
import { RECEIPTS, RENAMED, receipt, receipts } from '../../support/receipts.js'
import { cli } from '../../support/resident.js'

const isValid = new Ajv().compile(JSON.parse(read(ROOT, 'docs/changes.schema.json')))

function desk(edit = RENAMED, files = RECEIPTS) {
  const dir = write(repository(files), edit)
  const env = { XDG_CACHE_HOME: folder() }
  const run = (...args) => cli(dir, args, { env })
  const list = async (...args) => {
    const listed = JSON.parse((await run(...(args.length > 0 ? args : ['run', '*.t']), '--reporter=changes')).stdout)
    expect(isValid(listed), JSON.stringify(isValid.errors)).toBe(true)
    return { ...listed, with: (text) => listed.changes.find(({ example }) => example.includes(text)) }
  }
  const written = () => git(dir, 'diff', '--name-only', '--', '*.out').split('\n').filter(Boolean)
  return { dir, env, run, list, written }
}

test('the list has each change once, and the library, the terminal, the summary and the page agree with it', async () => {
  const { run, list } = desk()
  const out = folder()
  const { changes, conclusion } = await list()
  expect([conclusion, changes]).toEqual([
    'failure',
    [
      expect.objectContaining({ flag: 'exception', count: 1, tests: ['r7.t'], canAccept: true }),
      {
        id: expect.stringMatching(/^\w{6}$/),
        title: '`Total` → `Amount`',
        flag: null,
        count: 11,
        tests: [0, 1, 2, 3, 4, 5, 6, 8, 9, 10].map((index) => `r${index}.t`),
        example: expect.stringMatching(/^@@ .*\n.*\n-Total: 0\n\+Amount: 0\n/),
        canAccept: true,
        causes: [],
      },
    ],
  ])
  const { stdout } = await run('run', '*.t', `--output-dir=${out}`)
  expect(listChanges(JSON.parse(read(out, 'results.json'))).changes).toEqual(changes)
  for (const text of [stdout, read(out, 'summary.md'), read(out, 'report.html')])
    for (const { id } of changes) expect(text).toContain(id)
})

test('an id outlasts other changes, other members, moved lines and a commit', async () => {
  const { dir, run, list } = desk()
  const idsOf = (listed) => ['+Amount', '+Amont'].map((text) => listed.with(text).id)
  const ids = idsOf(await list())
  const padded = Object.entries({ ...receipts('out', 'Total'), ...RENAMED }).map(([path, text]) => [
    path,
    `Shop\n\n${text}`,
  ])
  write(dir, { ...Object.fromEntries(padded), 'r0.t': 'else\n', 'r1.t': `Shop\n\n${receipt(1, 'Total')}` })
  commitAll(dir)
  expect(idsOf(await list())).toEqual(ids)
  await run('accept')
  expect(idsOf(await list('diff', 'HEAD'))).toEqual(ids)
  write(dir, { 'r7.out': `Shop\n\n${receipt(7, 'Amunt')}` })
  expect((await list('diff', 'HEAD')).with('+Amunt').id).not.toBe(ids[1])
})

test('--unflagged takes the last run, says what it left, and leaves it again after the next run', async () => {
  const { dir, run, list, written } = desk()
  const odd = (await list()).with('+Amont')
  const { code, stdout } = await run('accept', '--unflagged')
  expect([code, written().length, written().includes('r7.out')]).toEqual([0, 11, false])
  expect(stdout).toMatch(
    new RegExp(`Wrote 11 snapshots.\nTaken:\n.*\`Amount\`\nLeft:\n  ${odd.id}  Exception: \`r7.t\``),
  )

  git(dir, 'switch', '--quiet', '--create', 'rename')
  for (const before of [() => {}, () => commitAll(dir)]) {
    before()
    expect((await list()).changes).toMatchObject([{ id: odd.id, flag: 'exception', title: odd.title }])
    expect((await run('accept', '--unflagged')).stdout).toContain('Wrote 0 snapshots')
  }
  expect((await run('accept')).stdout).toMatch(new RegExp(`have a flag:\n  ${odd.id}  Exception: .*\n$`))
})

test('--save names an exception that was left earlier', async () => {
  const { run, list } = desk()
  const { id } = (await list()).with('+Amont')
  await run('accept', '--unflagged')
  expect((await run('run', '--save', '*.t')).stdout).toMatch(
    new RegExp(`have a flag:\n  ${id}  Exception: .*\n\n✓ .*\n$`),
  )
})

test('exceptions that also have a common change keep their flag and their id, though they are then a pattern', async () => {
  const own = (index, label, closing) => [`r${index}.t`, receipt(index, label, closing)]
  const { dir, run, list } = desk(
    Object.fromEntries(
      [...Array(40).keys()].map((index) =>
        own(index, index < 3 ? 'Amont' : 'Amount', index === 1 || index > 20 ? 'Goodbye' : undefined),
      ),
    ),
    { ...RECEIPTS, ...receipts('out', 'Total', 'Total', 40) },
  )
  write(dir, Object.fromEntries([...'abc'].map((name) => [`${name}.t`, 'RETURN: 3\n'])))
  const { id } = (await list()).with('+Amont')
  await run('accept', '--unflagged')
  expect((await list()).changes.filter(({ canAccept }) => canAccept)).toMatchObject([
    { id, flag: 'exception', count: 3 },
  ])
})

test('a snapshot with two changes is written only when both are taken, and is named otherwise', async () => {
  const both = Object.fromEntries(
    [0, 1, 2, 3, 4, 5].map((index) => [`r${index}.t`, receipt(index, 'Amount', 'Goodbye')]),
  )
  const { run, list, written } = desk({ ...receipts('t', 'Amount'), ...both })
  const listed = await list()
  const [label, closing] = ['+Amount', '+Goodbye'].map((text) => listed.with(text).id)
  expect((await run('accept', '--change', closing)).stdout).toMatch(
    /Wrote 0 [\s\S]*6 snapshots also have a change that was left \(r0.t, r1.t/,
  )
  expect((await run('accept', '--except', closing, '--dry-run')).stdout).toContain('Would write 6 snapshots')
  expect(written()).toEqual([])
  await run('accept', '--change', label, '--only', 'r1*')
  expect(written()).toEqual(['r10.out', 'r11.out'])
  await run('accept', '--change', label, '--change', closing)
  expect(written()).toHaveLength(12)
})

test('a snapshot that still has the old form somewhere is no unflagged one', async () => {
  const twice = (index, first, second = first) => `${receipt(index, first)}\n\n\n\n${second}: due\n`
  const suite = (extension, make) =>
    Object.fromEntries([...Array(12).keys()].map((index) => [`r${index}.${extension}`, make(index)]))
  const { run, list, written } = desk(
    suite('t', (index) => twice(index, 'Amount', index === 7 ? 'Subtotal' : 'Amount')),
    { ...RECEIPTS, ...suite('out', (index) => twice(index, 'Subtotal')) },
  )
  expect((await list()).changes[0]).toMatchObject({ flag: 'exception', title: expect.stringContaining('still has') })
  for (const round of [1, 2]) {
    await run('accept', '--unflagged')
    expect([written().length, written().includes('r7.out')], `round ${round}`).toEqual([11, false])
    expect((await list()).changes[0].title).toContain('`r7.t (r7.out)` still has `Subtotal`')
  }
})

test('known failures have the ids that were shown, also in a stored report', async () => {
  const { dir, run, list, written } = desk({ 'r0.t': RENAMED['r0.t'] })
  const [base, out] = [folder(), folder()]
  await run('run', '*.t', `--output-dir=${base}`)
  write(dir, RENAMED)
  const { changes } = await list('run', '*.t', `--baseline=${base}/results.json`, `--output-dir=${out}`)
  await run('accept', out, '--change', changes.find(({ tests }) => tests[0] === 'r0.t').id)
  expect(written()).toEqual(['r0.out'])
})

test('wrong requests write nothing, and say why', async () => {
  const { run, list, written } = desk({ ...RENAMED, 'crash.t': 'RETURN: 3\n' })
  expect(await run('accept')).toMatchObject({ code: 2, stderr: expect.stringContaining('No run in this folder') })
  const { changes } = await list()
  for (const flag of ['--change', '--except'])
    expect(await run('accept', '--unflagged', flag, 'z9zzzz')).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(new RegExp(`no change called z9zzzz[\\s\\S]*${changes[0].id}`)),
    })
  const crash = changes.find(({ canAccept }) => !canAccept)
  expect(await run('accept', '--change', changes[0].id, '--change', crash.id)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('wrong exit code'),
  })
  expect(written()).toEqual([])
})

test('a later run replaces the last one, also if it ran nothing, and `diff` does not', async () => {
  const { run, written } = desk()
  await run('run', '*.t')
  await run('run', 'tset/*.t')
  expect(await run('accept')).toMatchObject({ code: 0, stdout: 'Wrote 0 snapshots.\n' })
  await run('run', 'r1.t')
  await run('diff')
  await run('accept')
  expect(written()).toEqual(['r1.out'])
})

test("a folder has its own last run, and not its neighbour's", async () => {
  const suite = (name) => ({
    [`${name}/turnt.toml`]: 'command = "echo new"',
    [`${name}/a.t`]: '',
    [`${name}/a.out`]: 'old\n',
  })
  const { dir, env, written } = desk({}, { ...suite('a'), ...suite('b'), ...suite('c') })
  for (const name of ['a', 'b']) await cli(join(dir, name), ['run', '*.t'], { env })
  expect((await cli(join(dir, 'c'), ['accept'], { env })).code).toBe(2)
  await cli(join(dir, 'a'), ['accept'], { env })
  expect(written()).toEqual(['a/a.out'])
})

describe('where there are flags, --unflagged is advised first', () => {
  const commandsIn = (text) => [...text.matchAll(/^ *(goldgate .*)/gm)].map(([, line]) => line)

  test.each([
    ['at a desk', ['run', '*.t'], {}],
    ["in a job's log", ['run', '*.t'], { CI: 'true' }],
    ['in Markdown', ['run', '*.t', '--reporter=markdown'], {}],
    ['for a stored report', ['run', '*.t', '--output-dir=out'], {}],
    ['by review without a terminal', ['review', '*.t'], { CI: 'true' }],
  ])('%s', async (_, args, more) => {
    const { dir, env, written } = desk()
    const { code, stdout } = await cli(dir, args, { env: { ...env, ...more } })
    const [first, second] = commandsIn(stdout)
    expect([code, first.endsWith(' --unflagged'), stdout.includes('--change ID')]).toEqual([1, true, true])
    if (args[0] === 'review') expect(stdout).not.toContain('--save')
    await paste(dir, first, env)
    expect(written()).toHaveLength(11)
    await paste(dir, second, env)
    expect(written()).toHaveLength(12)
  })

  test('by review of a stored report', async () => {
    const { run } = desk()
    await run('run', '*.t', '--output-dir=out')
    expect(commandsIn((await run('review', 'out')).stdout)).toEqual([
      'goldgate accept out --unflagged',
      'goldgate accept out',
    ])
  })
})

test('a long list stays under 20 kB, keeps its flags, and says what it leaves out', async () => {
  const own = (extension, make) =>
    Object.fromEntries([...Array(300).keys()].map((index) => [`é${index}.${extension}`, make(index)]))
  const { run } = desk(
    { ...own('snap', (index) => `${word(index + 900)}\n`.repeat(40)), 'z.snap': 'NaN\n' },
    { ...own('snap', (index) => `${word(index)} ${word(index)}\n`), 'z.snap': '1\n' },
  )
  const { stdout } = await run('diff', '--reporter=changes')
  const { changes, leftOut } = JSON.parse(stdout)
  expect(Buffer.byteLength(stdout)).toBeLessThan(20_000)
  expect([changes[0].flag, changes[0].committed, changes.length + leftOut.changes, leftOut.flagged]).toEqual([
    'warning',
    true,
    301,
    0,
  ])
})

test('a list without changes still says why the run failed', async () => {
  expect(await desk({}).list('run', 'tset/*.t')).toMatchObject({
    conclusion: 'failure',
    changes: [],
    problems: [expect.stringContaining('tset')],
  })
})

test('the log names no passing test and no failure twice, unless it is verbose', async () => {
  const { run } = desk({ 'r1.t': 'new\n' })
  expect((await run('run', '*.t')).stderr).toBe(
    'Run 12 tests\nfailed r1.t\nCheck that the new output of 1 test is the same each time\n',
  )
  expect((await run('run', '*.t', '--verbose')).stderr).toContain('passed r0.t')
})

test('a bare run names the command for the suites below, and that command runs them', async () => {
  const suite = {
    'turnt.toml': 'command = "cat {filename}"',
    'a.bril': 'a',
    'a.out': 'a',
    'x.sh': '',
    'y.sh': '',
    'z.sh': '',
  }
  const under = (prefix) => Object.entries(suite).map(([path, text]) => [prefix + path, text])
  const { dir, run } = desk(
    {},
    Object.fromEntries([
      ...under('test/parse/'),
      ...under('test/run/'),
      ['tool/turnt.toml', ''],
      ['tool/main.rs', ''],
      ['test/run/deep/b.bril', 'b'],
      ['test/run/deep/b.out', 'b'],
    ]),
  )
  const { code, stderr } = await run('run')
  const [command] = /goldgate run .*/.exec(stderr)
  expect([code, command]).toEqual([2, "goldgate run 'test/parse/*.bril' 'test/run/**/*.bril'"])
  expect((await paste(dir, command)).stdout).toContain('3 passed')
})

test('a bare diff compares with the default branch, and fills output-dir', async () => {
  const { dir, run } = desk({})
  git(dir, 'switch', '--quiet', '--create', 'rename')
  commitAll(write(dir, receipts('out', 'Amount')))
  expect((await run('diff', '--output-dir=out')).stdout).toContain('Since `main`, this work tree changes 12 snapshots')
  expect(existsSync(join(dir, 'out/report.html'))).toBe(true)
  git(dir, 'update-ref', 'refs/remotes/origin/next', 'HEAD')
  git(dir, 'symbolic-ref', 'refs/remotes/origin/HEAD', 'refs/remotes/origin/next')
  expect((await run('diff')).stdout).toContain('changes no snapshots')
  git(dir, 'symbolic-ref', '--delete', 'refs/remotes/origin/HEAD')
  git(dir, 'branch', '--move', 'main', 'other')
  expect(await run('diff')).toMatchObject({ code: 2, stderr: expect.stringContaining('Name a branch') })
})

test('a mistyped run does not replace what --failed remembers', async () => {
  const { run } = desk({ 'r1.t': 'new\n' })
  await run('run', '*.t')
  for (const typo of [['tset/*.t'], ['--run=mkae test']]) await run('run', ...typo)
  expect((await run('run', '--failed')).stdout).toContain('1 failed, 0 passed')
})

test.each(['accept', '--save'])('%s removes the received file that it has settled, and no other', async (how) => {
  const check = `echo 1..1; echo new > A.received.txt
if cmp -s A.received.txt A.approved.txt; then rm A.received.txt; echo 'ok 1 - a'; else echo 'not ok 1 - see A.received.txt'; echo '# A.received.txt differs'; exit 1; fi`
  const { dir, run } = desk(
    { 'A.Net4_8.received.txt': 'mine\n', 'B.received.txt': 'new\n' },
    { 'check.sh': check, 'A.approved.txt': 'old\n', 'B.approved.txt': 'old\n' },
  )
  await new Promise((done) => setTimeout(done, 20))
  await run('run', '--run=sh check.sh', ...(how === 'accept' ? [] : [how]))
  if (how === 'accept') expect((await run('accept')).stdout).toContain('remove  A.received.txt')
  expect(read(dir, 'A.approved.txt')).toBe('new\n')
  expect(git(dir, 'ls-files', '--others')).toBe('A.Net4_8.received.txt\nB.received.txt\n')
})
