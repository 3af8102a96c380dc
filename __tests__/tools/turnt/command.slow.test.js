import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { globSync } from 'tinyglobby'
import { describe, expect, test } from 'vitest'
import { CLI, cli, exec, folder, read } from '../../support/project.js'
import { turnt } from '../../support/tools.js'

/** Runs both on copies of one suite, and requires the same stdout, exit code and files after each command line. */
async function compare(files, ...commandLines) {
  const outcomes = await Promise.all(
    [[join(turnt(), 'turnt')], [process.execPath, CLI, 'turnt']].map(async ([program, ...lead]) => {
      const dir = folder(files)
      const steps = []
      for (const args of commandLines) {
        const { code, stdout, stderr } = await exec(program, [...lead, ...args], { cwd: dir, input: '' })
        expect(stderr).not.toContain('Traceback')
        const tree = globSync('**', { cwd: dir, dot: true })
          .sort()
          .map((path) => [path, readFileSync(join(dir, path), 'latin1')])
        steps.push({ args, code, stdout: stdout.replaceAll(dir, ''), tree })
      }
      return steps
    }),
  )
  expect(outcomes[1]).toEqual(outcomes[0])
  return outcomes[0]
}

const cycle = (...args) => [args, ['--save', ...args], ['--diff', ...args]]
const command = (text) => `command = '''${text}'''\n`

test.each([
  [
    'a configuration above, which sets the folder',
    { 'p/turnt.toml': command('echo {filename} {base} ${{PWD##*/}} ${{OLDPWD-none}}'), 'p/q/r/a.b.t': '' },
    ['p/q/r/a.b.t', './p//q/../q/r/a.b.t'],
  ],
  [
    'quoting',
    {
      'turnt.toml': command('cat {filename}; echo {base}'),
      "it's $a #1.t": 'x',
      'größe.t': 'y',
      '.t': 'z',
      '..x': 'w',
    },
    ["it's $a #1.t", 'größe.t', '.t', '..x'],
  ],
  [
    'format specifications',
    { 'turnt.toml': command('echo "{base!r}|{base:*>6}|{filename:.2}|{base[0]}|{{}}"'), 'abc.t': '' },
    ['abc.t'],
  ],
  [
    'streams and side files',
    {
      'turnt.toml': `${command('echo o; echo e >&2; echo s > {base}.tmp')}output.2 = "2"\noutput.out = "-"\noutput.1 = "{base}.tmp"`,
      'a.t': '',
    },
    ['a.t'],
  ],
  [
    'an inline table with numeric keys',
    { 'turnt.toml': `${command('echo o')}output = { b = "-", 7 = "2", a = "-" }`, 'a.t': '' },
    ['a.t'],
  ],
  [
    'directory tests',
    {
      'turnt.toml': `${command('echo {filename} {args}')}out_base = "want"\nopts_file = "opts"\nout_dir = "snap"`,
      'd/opts': 'ARGS: x',
      'e/f': '',
    },
    ['d', 'e/'],
  ],
  ['no configuration', { 's/a.t': 'CMD: echo {filename} ${{PWD##*/}}' }, ['s/a.t']],
  [
    'overrides in odd places',
    {
      'turnt.toml': command('echo {args}'),
      'a.t': 'xARGS: no\néARGS: no\n//ARGS:\n\n next\nARGS: late',
      'b.t': 'ARGS: a\r\nRETURN: +0_0 \r\nTODO: true\r\n',
      'c.t': 'TODO: true \rOUT: x -\rOUT: x 2',
      'd.t': 'ARGS:x RETURN: ',
    },
    ['a.t', 'b.t', 'c.t', 'd.t'],
  ],
  [
    'files that are not text',
    {
      'turnt.toml': `[envs.a]\n${command('cat {filename}')}[envs.b]\n${command('cat {filename}')}binary = true`,
      'a.t': Buffer.from('CMD: x\xff\0', 'latin1'),
      'b.t': '\ufeffCMD: echo bom',
    },
    ['a.t', 'b.t'],
  ],
  [
    'exit codes and signals',
    {
      'turnt.toml': command('sh {filename}'),
      'a.t': 'exit 3',
      'b.t': 'exit 3 # RETURN: 3',
      'c.t': 'RETURN: 2',
      'd.t': 'kill -SEGV $$ # OUT: e 2',
      'e.t': 'CMD: kill -9 $$',
      'f.t': 'CMD: exit 137',
      'g.t': 'CMD: kill -TERM $$\nRETURN: -15',
      'h.t': 'kill -SEGV $$\n# RETURN: 139\n# OUT: e 2',
    },
    [...'abcdefgh'].map((name) => `${name}.t`),
  ],
  [
    "the shell's own errors",
    {
      'a.t': 'CMD: no-such-program x\nRETURN: 127\nOUT: e 2',
      'b.t': 'CMD: if (\nRETURN: 2\nOUT: e 2',
      'c.t': 'CMD: ./c.t\nRETURN: 126\nOUT: e 2',
      'd.t': 'CMD: cat gone\nRETURN: 1\nOUT: e 2',
    },
    ['a.t', 'b.t', 'c.t', 'd.t'],
  ],
  [
    'todo',
    { 'turnt.toml': `${command('echo new')}todo = "a reason"`, 'a.t': '', 'a.out': 'old', 'b.t': 'TODO: false' },
    ['a.t', 'b.t'],
  ],
  [
    '-a, -c and -v',
    { 'my.toml': command('echo {args}; printf "a\\r\\nb" >&2'), 'a.t': 'ARGS: own' },
    ['-vc', 'my.toml', '-a', '-x', 'a.t'],
  ],
  [
    '-e',
    {
      'turnt.toml': `[envs.z]\n${command('echo z')}default = false\n[envs.a]\n${command('echo a')}output.a = "-"`,
      'a.t': '',
    },
    ['-e', 'a', '--env=z', '-e', 'unknown', 'a.t'],
  ],
  [
    'a formatter that edits in place',
    { 'turnt.toml': `${command('true')}output.out = "{filename}"`, 'a.t': 'x' },
    ['a.t'],
  ],
  [
    'a command that skips a file which is up to date',
    { 'turnt.toml': `${command('test -e side || echo s > side')}output.out = "side"`, 'a.t': '' },
    ['a.t'],
  ],
])('%s', async (_, files, args) => {
  const [first] = await compare(files, ...cycle(...args))
  expect(first.stdout).toContain('not ok 1')
})

test('-p, no files, and wrong usage', async () => {
  const steps = await compare(
    { 'turnt.toml': command('cat {filename}'), 'a.t': 'x', 'b.t': 'CMD: echo y; exit 1' },
    ['-p', 'a.t'],
    ['-p', 'b.t', 'a.t'],
    [],
    ['gone.t'],
    ['--frob', 'a.t'],
    ['a.t', '-e'],
  )
  expect(steps.map(({ code }) => code)).toEqual([0, 1, 0, 2, 2, 2])
})

test('generated suites', async () => {
  const maybe = (...lines) => fc.constantFrom('', '', ...lines)
  const joined = (...parts) => fc.tuple(...parts).map((lines) => lines.join('\n'))
  const env = joined(
    fc
      .constantFrom(
        'cat {filename}',
        'echo {base} {args}',
        'cat {filename} >&2',
        'cat < {filename} 2>&1 | sort',
        'printf "%s\\r\\n" {{a}} {args}',
        'wc -c < {filename} | tr -d " "',
      )
      .map(command),
    maybe('output.out = "2"', 'output.err = "2"\noutput.3 = "-"'),
    maybe('out_dir = "want"', 'out_dir = "x/../y/"'),
    maybe('binary = true', 'default = false', 'return_code = 1', 'todo = true'),
  )
  const config = fc.oneof(
    env,
    fc.tuple(env, env).map(([a, b]) => `[envs.b]\n${a}\n[envs.1]\n${b}`),
  )
  const text = fc
    .tuple(
      joined(
        maybe('ARGS: -n 1', '# ARGS:  two words '),
        maybe('CMD: echo {filename}', '; CMD: exit 1'),
        maybe('OUT: o -', 'OUT: e 2'),
        maybe('RETURN: 0', 'TODO: false', 'plain é'),
      ),
      fc.constantFrom('\n', '\r\n'),
    )
    .map(([lines, end]) => lines.replaceAll('\n', end))
  const suite = fc.record({
    config,
    tests: fc.dictionary(fc.constantFrom('a.t', 'b c.t', 's/d.x.t', "s/e'#.t", 'f'), text, { minKeys: 2 }),
    snapshots: fc.dictionary(
      fc.constantFrom('a.out', 'b c.out', 'want/a.out', 's/d.x.err'),
      fc.constantFrom('', 'a\n', '0\n'),
    ),
    flags: fc.subarray([['-v'], ['-e', '1'], ['-e', 'default'], ['--args', 'z']], { maxLength: 2 }),
  })
  const seen = new Set()
  await fc.assert(
    fc.asyncProperty(suite, async ({ config, tests, snapshots, flags }) => {
      // A todo test that fails by its exit code is the one intended difference.
      fc.pre(!config.includes('todo') || !/return_code|exit 1/.test(config + Object.values(tests)))
      const args = [...flags.flat(), ...Object.keys(tests)]
      const steps = await compare(
        { 'turnt.toml': config, ...tests, ...snapshots },
        args,
        ['--save', ...args],
        flags.length > 0 ? args : ['-j', ...args],
      )
      for (const [note] of steps
        .map(({ stdout }) => stdout)
        .join('')
        .matchAll(/differing|missing|updated|todo|exit code|^ok/gm))
        seen.add(note)
    }),
    { numRuns: Number(process.env.FUZZ_RUNS ?? 30) },
  )
  expect(seen.size).toBe(6)
})

describe('where it differs from Turnt on purpose', () => {
  test('a todo test may fail by its exit code', async () => {
    const { code, stdout } = await cli(folder({ 'a.t': 'CMD: exit 3\nTODO: true' }), ['turnt', 'a.t'])
    expect([code, stdout]).toEqual([0, '1..1\nnot ok 1 - a.t # todo\n# exit code: 3\n'])
  })

  test('it names the file and the cause, and runs the other tests', async () => {
    const dir = folder({
      'bad/turnt.toml': '=',
      'bad/a.t': '',
      'b.t': '',
      'c.t': 'CMD: true\nOUT: log c.tmp',
      'd.t': 'CMD: true',
      'd.out': '',
    })
    const { code, stdout, stderr } = await cli(dir, ['turnt', 'bad/a.t', 'b.t', 'c.t', 'd.t'])
    expect(stdout.match(/^(not )?ok \d/gm)).toEqual(['not ok 1', 'not ok 2', 'not ok 3', 'ok 4'])
    expect(stderr).toMatch(
      /bad\/turnt.toml:1: not valid TOML.*\n.*b.t: no turnt.toml.*\n.*c.t: the command did not write c.tmp\n$/,
    )
    expect(code).toBe(1)
  })
})

test("--diff goes to stderr, through the environment's own command if it has one", async () => {
  const files = { 'a.t': 'new\n', 'a.out': 'old\n' }
  const stderrOf = async (extra) =>
    (await cli(folder({ ...files, 'turnt.toml': command('cat {filename}') + extra }), ['turnt', '--diff', 'a.t']))
      .stderr
  expect(await stderrOf('')).toBe('--- ./a.out\n+++ a.t (output)\n@@ -1 +1 @@\n-old\n+new\n')
  expect(await stderrOf('diff = "paste -d \':\'"')).toBe('old:new\n')
})

test('--save replaces a snapshot in one step, through a link and with its mode', async () => {
  const dir = folder({ 'a.t': 'CMD: echo new', 'real.txt': 'old' })
  symlinkSync('real.txt', join(dir, 'a.out'))
  chmodSync(join(dir, 'real.txt'), 0o750)
  const before = statSync(join(dir, 'real.txt'))
  await cli(dir, ['turnt', '--save', 'a.t'])
  const after = statSync(join(dir, 'real.txt'))
  expect([read(dir, 'real.txt'), lstatSync(join(dir, 'a.out')).isSymbolicLink(), after.mode]).toEqual([
    'new\n',
    true,
    before.mode,
  ])
  expect(after.ino).not.toBe(before.ino)
})
