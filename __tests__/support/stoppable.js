// One suite for each real tool: two files of three tests. Variables tell a test to fail, or to stop its process.
import { JOB } from './desk.js'
import { repository } from './project.js'
import { rustEnv, rustPackage } from './rust.js'
import { scripted } from './scripts.js'
import { pathWith, pytest, turnt } from './tools.js'

export const TESTS = ['t0', 't1', 't2', 't3', 't4', 't5']

/** The two files, from a function that gives a file's path and text. */
const filesBy = (fileOf) => Object.fromEntries([fileOf('a', TESTS.slice(0, 3)), fileOf('b', TESTS.slice(3))])

const STEP_JS = `const step = async (name) => {
  await new Promise((resolve) => setTimeout(resolve, 5))
  if (process.env.EXIT === name) (process.reallyExit ?? process.exit)(0)
  if (process.env.KILL === name) process.kill(process.pid, 'SIGKILL')
  if (process.env.FAIL.includes(name)) throw new Error('no')
}`

function javascript(folder, header, declare = (name) => `test('${name}', () => step('${name}'))`) {
  const fileOf = (file, names) => [`${folder}${file}.test.mjs`, [header, STEP_JS, ...names.map(declare)].join('\n')]
  return () => {
    const { dir, options } = scripted({ 'package.json': '{}', ...filesBy(fileOf) })
    return { dir, env: { ...options.env, PATH: `${dir}/node_modules/.bin:${options.env.PATH}` } }
  }
}

const STEP_PY = `import os
def step(name):
    if os.environ.get('EXIT') == name: os._exit(0)
    if os.environ.get('KILL') == name: os.kill(os.getpid(), 9)
    assert name not in os.environ['FAIL']
`
const STEP_GO = `package m
import ("os"; "strings"; "syscall"; "testing")
func step(t *testing.T, name string) {
  if os.Getenv("EXIT") == name { syscall.Exit(0) }
  if os.Getenv("KILL") == name { syscall.Kill(os.Getpid(), 9) }
  if strings.Contains(os.Getenv("FAIL"), name) { t.Error("no") }
}
`
const STEP_RS = `fn step(name: &str) {
  let has = |variable| std::env::var(variable).unwrap_or_default().contains(name);
  if has("EXIT") { std::process::exit(0) }
  if has("KILL") { std::process::abort() }
  assert!(!has("FAIL"));
}
`
const rust = () => ({
  dir: rustPackage({
    'src/lib.rs': '',
    ...filesBy((file, names) => [
      `tests/${file}.rs`,
      STEP_RS + names.map((name) => `#[test]\nfn ${name}() { step("${name}") }\n`).join(''),
    ]),
  }),
  env: { ...rustEnv('stops'), RUST_TEST_THREADS: '1' },
})

/** `victim` is the shell's word for the process to stop. */
const scripts = (victim, ending) =>
  Object.fromEntries(
    TESTS.flatMap((name) => [
      [
        `${name}.t`,
        `[ "$EXIT" = ${name} ] && kill -INT ${victim}
[ "$KILL" = ${name} ] && kill -KILL ${victim}
case $FAIL in *${name}*) echo no;; *) echo yes;; esac\n`,
      ],
      [`${name}.${ending}`, 'yes\n'],
    ]),
  )

/**
 * `ways` are the arguments that start it, as a runner, as a command that is heard, and as one that writes a file.
 * `bail` has the files and variables that make the tool stop at its first failure.
 */
export const STOPPABLE = {
  jest: {
    make: () => {
      const made = javascript('', '')()
      return { ...made, env: { ...made.env, NODE_OPTIONS: '--experimental-vm-modules' } }
    },
    ways: [['--runner=jest'], ['--run=jest -i'], ['--run=jest -i --json --outputFile=r.json', '--results=r.json']],
    bail: { files: { 'jest.config.json': '{"bail": 1}' } },
  },
  vitest: {
    make: javascript('', "import { test } from 'vitest'"),
    ways: [
      ['--runner=vitest'],
      ['--run=vitest run'],
      ['--run=vitest run --reporter=json --outputFile=r.json', '--results=r.json'],
      ['--run=vitest run --reporter=junit --outputFile=r.xml', '--results=r.xml'],
    ],
    bail: { files: { 'vitest.config.mjs': 'export default { test: { bail: 1, fileParallelism: false } }' } },
  },
  ava: {
    make: javascript(
      '',
      "import test from 'ava'",
      (name) => `test.serial('${name}', async (t) => { await step('${name}'); t.pass() })`,
    ),
    ways: [['--runner=ava'], ['--run=ava'], ['--run=ava --tap > r.tap', '--results=r.tap']],
    bail: { files: { 'ava.config.mjs': 'export default { failFast: true, concurrency: 1 }' } },
  },
  mocha: {
    make: javascript('test/', 'const test = it'),
    ways: [['--runner=mocha'], ['--run=mocha'], ['--run=mocha -R xunit -O output=r.xml', '--results=r.xml']],
    bail: { files: { '.mocharc.json': '{"bail": true}' } },
  },
  node: {
    make: javascript('', "import { test } from 'node:test'"),
    ways: [
      ['--runner=node'],
      ['--run=node --test'],
      ['--run=node --test --test-reporter=tap > r.tap', '--results=r.tap'],
    ],
  },
  bun: {
    make: javascript('', "import { test } from 'bun:test'"),
    ways: [
      ['--runner=bun'],
      ['--run=bun test $FLAGS'],
      ['--run=bun test $FLAGS --reporter=junit --reporter-outfile=r.xml', '--results=r.xml'],
    ],
    bail: { env: { FLAGS: '--bail' } },
  },
  pytest: {
    make: () => ({
      dir: repository(
        filesBy((file, names) => [
          `test_${file}.py`,
          STEP_PY + names.map((name) => `def test_${name}(): step('${name}')\n`).join(''),
        ]),
      ),
      env: { PATH: pathWith(pytest()), PYTHONDONTWRITEBYTECODE: '1' },
    }),
    ways: [['--runner=pytest'], ['--run=pytest'], ['--run=pytest -qq --junitxml=r.xml >/dev/null', '--results=r.xml']],
    bail: { files: { 'pytest.ini': '[pytest]\naddopts = -x\n' } },
  },
  go: {
    make: () => ({
      dir: repository({
        'go.mod': 'module example.invalid/m\ngo 1.20\n',
        'step_test.go': STEP_GO,
        ...filesBy((file, names) => [
          `${file}_test.go`,
          `package m\nimport "testing"\n${names.map((name) => `func Test_${name}(t *testing.T) { step(t, "${name}") }\n`).join('')}`,
        ]),
      }),
      env: {},
    }),
    ways: [['--runner=go'], ['--run=go test -json ./...']],
    bail: { env: { GOFLAGS: '-failfast' } },
  },
  cargo: {
    make: rust,
    ways: [['--runner=cargo'], ['--run=cargo test ${FLAGS---no-fail-fast}']],
    bail: { env: { FLAGS: '' } },
  },
  nextest: {
    make: rust,
    ways: [['--runner=nextest', '--jobs=1']],
    bail: { files: { '.config/nextest.toml': '[profile.default]\nfail-fast = true\n' } },
  },
  turnt: {
    make: () => ({
      dir: repository({ 'turnt.toml': 'command = ". ./{filename}"\n', ...scripts('$PPID', 'out') }),
      env: { PATH: pathWith(turnt()), ...JOB },
    }),
    ways: [['--runner=turnt', '*.t'], ['--run=turnt *.t']],
  },
  runt: {
    make: () => ({
      dir: repository({
        'runt.toml': 'ver = "0.4.1"\n[[tests]]\nname = "all"\npaths = ["*.t"]\ncmd = ". ./{}"\n',
        ...scripts('$$', 'expect'),
      }),
      env: {},
    }),
    ways: [['--runner=builtin']],
  },
}
