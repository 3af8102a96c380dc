import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { wrapped } from '../../../src/hosts/terminal/review-frame.js'
import { folder, git, read, repository, write } from '../../support/project.js'
import { word } from '../../support/read.js'
import { cli } from '../../support/resident.js'
import { onTerminal } from '../../support/terminal.js'

const CAT = { 'turnt.toml': 'command = "cat {filename}"\n' }
/** Six tests rename a type, and one of them also computes something else. */
const renamed = () =>
  repository({
    ...CAT,
    ...Object.fromEntries(
      [0, 1, 2, 3, 4, 5].flatMap((index) => {
        const program = (type, op) =>
          `fn ${word(index)}(x: ${type})\n\nlet y: ${type}\nlet z: ${type}\n\n\nreturn ${op} x y\n`
        return [
          [`t${index}.t`, program('int', index === 3 ? 'sub' : 'add')],
          [`t${index}.out`, program('i32', 'add')],
        ]
      }),
    ),
  })
const written = (dir) => git(dir, 'diff', '--name-only').trim().split('\n').join(' ')

const review = (dir, args, steps, env) => onTerminal(dir, ['review', ...args], steps, env)

test('the odd change comes first, and a snapshot is written only when all its changes are accepted', async () => {
  const dir = renamed()
  const steps = [
    ['1/2', 'a'],
    ['2/2', 'o'],
    ['t1.out', 'b'],
    ['(accepted)', 's'],
    ['2/2', 'a'],
    ['Write 5 snapshots?', 'y'],
  ]
  const { screens, raw, code, restored } = await review(dir, ['*.t'], steps)
  expect(screens[0]).toMatch(/^1\/2 Check: `t3.t`: `add` → `sub`[\s\S]*\+return sub x y/)
  expect(screens[1]).toMatch(/^2\/2 6 snapshots: `i32` → `int`[\s\S]*The same edit is in 5 more snapshots/)
  expect(screens[4]).toContain('0 accepted, 1 skipped, 1 to go, 0 snapshots to write')
  expect(screens[5]).toContain('only some of the changes are accepted: t3.out')
  expect(raw).toContain('\x1b[7msub\x1b[27m')
  expect([code, restored, written(dir)]).toEqual([0, true, 't0.out t1.out t2.out t4.out t5.out'])
})

test('help, the rest, one file less, the test, and answers that outlast Esc and an edit', async () => {
  const dir = renamed()
  write(dir, { 'turnt.toml': 'command = "echo careful >&2; cat {filename}"\n' })
  const steps = [
    ['1/2', '?'],
    ['Nothing is written until', '\x1b'],
    ['1/2', 'A'],
    ['1 change without seeing it', '\x1b'],
    ['1/2 (accepted)', '\x1b[C'],
    ['x leave out t0.out', 'n'],
    ['x leave out t1.out', 'x'],
    ['Left out: t1.out', 't'],
    ['The test t1.t', '\x1b'],
    ['2/2', '\x1b'],
    ['Write 5 snapshots?', { 't2.out': 'mine\n' }],
    ['Write 5 snapshots?', 'y'],
    ['Write 4 snapshots?', 'y'],
  ]
  const { screens, code } = await review(dir, ['*.t'], steps)
  expect(screens[8]).toMatch(/Its stderr:\ncareful\n\nIts source, t1.t:\n +1 fn \w+\(x: int\)/)
  expect(screens[12]).toMatch(/changed during the review[\s\S]*Left out: t1.out, t2.out/)
  expect([code, read(dir, 't2.out')]).toEqual([0, 'mine\n'])
  expect(written(dir)).toBe('t0.out t2.out t3.out t4.out t5.out turnt.toml')
})

test.each([
  ['Ctrl-C', '\x03', 130],
  ['n', 'n', 0],
])('%s at the last question writes nothing, and restores the terminal', async (_, key, exitCode) => {
  const dir = renamed()
  const steps = [
    ['1/2', 'A'],
    ['Write 6 snapshots?', key],
  ]
  const { raw, code, restored } = await review(dir, ['*.t'], steps)
  expect([code, restored, written(dir), raw.includes('\x1b[?1049l')]).toEqual([exitCode, true, '', true])
})

test('a crash has a screen, and a stored report is asked about only where it can still be written', async () => {
  const turnt = '[envs.main]\ncommand = "sh {filename}"\n[envs.other]\ndefault = false\ncommand = "sh {filename}"\n'
  const tests = ['done', 'edited', 'taken', 'skipped'].flatMap((name) => [
    [`${name}.t`, `echo ${name} now\n`],
    [`${name}.out`, 'old\n'],
  ])
  const dir = repository({
    'turnt.toml': turnt,
    'crash.t': 'echo boom >&2; kill -SEGV $$\n',
    ...Object.fromEntries(tests),
  })
  const out = folder()
  await cli(dir, ['run', '*.t', `--output-dir=${out}`])
  write(dir, { 'done.out': 'done now\n', 'edited.out': 'mine\n' })
  const steps = [
    ['1/3', '\r'],
    ['2/3 skipped.t', 's'],
    ['3/3 taken.t', 'a'],
    ['Write 1 snapshot?', 'y'],
  ]
  const { screens, last } = await review(dir, [out], steps)
  expect(screens[0]).toMatch(/Nothing to accept: crash.t[\s\S]*SIGSEGV[\s\S]*boom/)
  expect(last.replaceAll('\n', '')).toMatch(/Check first: taken.out is also used by other, which did not run\. /)
  expect(last).toMatch(/Already written: 1 snapshot\.\nCannot write edited.out: it is not the snapshot/)
  expect([read(dir, 'taken.out'), read(dir, 'edited.out')]).toEqual(['taken now\n', 'mine\n'])
})

test('a stored report with a long, wide diff, resized and without colour', async () => {
  const long = Array.from({ length: 60 }, (_, index) => `${word(index)} ${'宽'.repeat(50)}\n`).join('')
  const dir = repository({ ...CAT, 'a.t': `say new\n${long}the end\n`, 'a.out': 'say old\n', 'b.t': 'other\n' })
  const out = folder()
  await cli(dir, ['run', '*.t', `--output-dir=${out}`])
  const steps = [
    ['more lines', [40, 12]],
    [`\n${'─'.repeat(39)}\na.out`, '\x1b[F'],
    ['the end', 'a'],
    ['2/2', 'q'],
    ['Write 1 snapshot?', 'y'],
  ]
  const { screens, raw, code } = await review(dir, [join(out, 'results.json')], steps, { NO_COLOR: '1' })
  expect(screens[0]).toMatch(/^1\/2 a.t · \w{6}\n[\s\S]*\+say \{\+new\+\}[\s\S]*q finish\n$/)
  expect(screens[2]).toMatch(/^1\/2 a.t · \w{6}\n[\s\S]*q finish\n$/)
  expect(raw).not.toMatch(/\x1b\[\d+m/)
  expect([code, git(dir, 'status', '--short')]).toEqual([0, ' M a.out\n'])
})

test('a line wraps between words, fits, and loses nothing', () => {
  const words = fc.array(fc.stringMatching(/^[a-z]{1,8}$/), { minLength: 1, maxLength: 40 })
  fc.assert(
    fc.property(words, fc.integer({ min: 12, max: 60 }), (all, width) => {
      const rows = wrapped(all.join(' '), width)
      expect(Math.max(...rows.map((row) => row.length))).toBeLessThanOrEqual(width)
      expect(rows.flatMap((row) => row.match(/[a-z]+/g) ?? [])).toEqual(all)
    }),
  )
})

test('--save prints what it wrote, and ends with what has a flag', async () => {
  const dir = renamed()
  expect((await cli(dir, ['run', '--save', '*.t'])).stdout).toMatch(
    /--save wrote 6 snapshots[\s\S]*\+return sub x y[\s\S]*`i32` → `int`[\s\S]*have a flag:\n {2}\w{6} {2}Check: .*`sub`.*\n\n.*6 passed/,
  )
})
