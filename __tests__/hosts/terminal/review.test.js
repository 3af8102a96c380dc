import { join } from 'node:path'
import { expect, test } from 'vitest'
import { CLI, cli, exec, folder, git, ROOT, repository } from '../../support/project.js'
import { word } from '../../support/read.js'
import { pypi } from '../../support/tools.js'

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

/** Each step waits for a text, and then types keys or resizes. */
async function review(dir, args, steps, env) {
  const python = join(pypi('pyte', '0.8.2', 'python'), 'python')
  const words = [
    join(ROOT, '__tests__/support/terminal.py'),
    JSON.stringify(steps),
    process.execPath,
    CLI,
    'review',
    ...args,
  ]
  const { stdout, stderr } = await exec(python, words, { cwd: dir, env: { TERM: 'xterm', ...env } })
  if (!stdout) throw new Error(stderr)
  return JSON.parse(stdout)
}

test('the odd change comes first, and a snapshot is written only when all its changes are accepted', async () => {
  const dir = renamed()
  const steps = [
    ['1/2', 'a'],
    ['2/2', 'o'],
    ['t1.out', 'b'],
    ['(accepted)', 's'],
    ['2/2', 'a'],
  ]
  const { screens, raw, code, restored } = await review(dir, ['*.t'], steps)
  expect(screens[0]).toMatch(/^1\/2 Check: `t3.t`: `add` → `sub`[\s\S]*\+return sub x y/)
  expect(screens[1]).toMatch(/^2\/2 6 tests: `i32` → `int`[\s\S]*The same edit is in 5 more files/)
  expect(raw).toContain('\x1b[7msub\x1b[27m')
  expect(raw).toContain('Only some of the changes were accepted in t3.out')
  expect([code, restored, written(dir)]).toEqual([0, true, 't0.out t1.out t2.out t4.out t5.out'])
})

test('Ctrl-C writes nothing and restores the terminal', async () => {
  const dir = renamed()
  const { raw, code, restored } = await review(
    dir,
    ['*.t'],
    [
      ['1/2', 'a'],
      ['2/2', '\x03'],
    ],
  )
  expect([code, restored, written(dir), raw.includes('\x1b[?1049l')]).toEqual([130, true, '', true])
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
  ]
  const { screens, raw, code } = await review(dir, [join(out, 'results.json')], steps, { NO_COLOR: '1' })
  expect(screens[0]).toMatch(/^1\/2 a.t\n[\s\S]*\+say \{\+new\+\}[\s\S]*q quit\n$/)
  expect(screens[2]).toMatch(/^1\/2 a.t\n[\s\S]*q quit\n$/)
  expect(raw).not.toMatch(/\x1b\[\d+m/)
  expect([code, git(dir, 'status', '--short')]).toEqual([0, ' M a.out\n'])
})

test('without a terminal it says to use --save, which prints what it wrote', async () => {
  const dir = renamed()
  expect(await cli(dir, ['review', '*.t'])).toMatchObject({ code: 2, stderr: expect.stringContaining('--save') })
  expect((await cli(dir, ['run', '--save', '*.t'])).stdout).toMatch(
    /--save wrote 6 snapshots[\s\S]*\+return sub x y[\s\S]*`i32` → `int`[\s\S]*6 passed/,
  )
})
