import { cpSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { commitAll, exec, folder, git, ROOT, read, report, write } from '../../support/project.js'
import { changes, outline, problemsOf } from '../../support/read.js'
import { nextestBin, rustEnv, rustPackage, rustRunner } from '../../support/rust.js'
import { pathWith } from '../../support/tools.js'

const env = () => rustEnv('cargo')
const run = rustRunner(env)
const place = ({ file, line }) => `${file}:${line}`

describe.each(['cargo', 'nextest'])('runner: %s', (runner) => {
  test('a workspace in a subfolder, started from a member, with variables that would bless', async () => {
    const dir = folder({
      '.gitignore': 'Cargo.lock\ntarget\n',
      'rust/crates/code-gen/tests/snapshots/integ__insta_file.snap.new': 'from before',
    })
    cpSync(join(ROOT, '__tests__/fixtures/projects/rust-workspace'), join(dir, 'rust'), { recursive: true })
    commitAll(dir)
    const blessing = {
      UPDATE_EXPECT: '0',
      INSTA_UPDATE: 'always',
      INSTA_FORCE_PASS: '1',
      INSTA_FORCE_UPDATE: '1',
      INSTA_OUTPUT: 'none',
    }
    const found = await run(runner, dir, ['--working-directory=rust/crates/lexer', '--args=--workspace -q'], blessing)
    expect(git(dir, 'status', '--porcelain')).toBe('')
    expect(found.problems).toEqual([])
    expect(found.counts).toMatchObject(
      runner === 'cargo' ? { passed: 5, failed: 15, skipped: 1 } : { passed: 2, failed: 13, skipped: 1 },
    )
    expect(found.test('same_name', 'code-gen tests/integ.rs').status).toBe('passed')
    expect(place(found.test('same_name', 'lexer tests/integ.rs'))).toBe('rust/crates/lexer/tests/integ.rs:5')
    expect(place(found.test('tests::errs'))).toBe('rust/crates/lexer/src/lib.rs:37')
    expect(
      ['insta_file', 'insta_inline', 'expect_inline', 'expect_data', 'property'].map((name) => place(found.test(name))),
    ).toEqual([9, 19, 28, 39, 51].map((line) => `rust/crates/code-gen/tests/integ.rs:${line}`))
    expect(found.test('insta_file').diffs).toMatchObject([
      {
        path: 'rust/crates/code-gen/tests/snapshots/integ__insta_file.snap',
        patch: '@@ -5,3 +5,3 @@\n start\n-push 1\n+push 2\n ret\n',
      },
    ])
    expect(found.test('expect_data').diffs[0].path).toBe('rust/crates/code-gen/tests/data/emit.txt')
    expect(changes(found.test('tests::lines'))).toEqual(['-"x"', '+"y"'])
    expect(found.test('property').reproduce).toContain('value = 100')

    for (const { reproduce } of found.tests.filter(({ name }) => /errs|property|width \(line 5/.test(name))) {
      const { stdout, stderr } = await exec('sh', ['-c', reproduce], { cwd: dir, env: env() })
      expect(stdout + stderr).toContain('running 1 test')
      expect(stdout + stderr).not.toMatch(/running [2-9] tests|test result: ok\. [1-9]/)
    }
  })

  test('the patch makes insta and expect-test files pass, byte for byte', async () => {
    const source = String.raw`#[cfg(test)] use expect_test::expect_file;
#[test] fn odd() { expect_file!["odd.txt"].assert_eq("\ta\x1b[31mb\rc \n----\n\u{e9}") }
#[test] fn fresh() { expect_file!["../data/fresh.txt"].assert_eq("new\n") }
#[test] fn changed() { insta::assert_snapshot!("new  \nend") }
#[test] fn created() { insta::assert_debug_snapshot!(vec![1]) }
#[test] fn inline() { expect_test::expect!["a"].assert_eq("b") }`
    const files = {
      'src/lib.rs': source,
      'src/odd.txt': '\ta\r\n',
      'data/.keep': '',
      'src/snapshots/sample__changed.snap': '---\nsource: src/lib.rs\n---\nold\n',
    }
    const dir = rustPackage(files, '[dev-dependencies]\ninsta = "=1.49.0"\nexpect-test = "=1.5.1"\n')
    const out = folder()
    const first = await run(runner, dir, [`--output-dir=${out}`])
    expect([first.problems, first.counts.failed]).toEqual([[], 5])
    git(dir, 'apply', '--whitespace=nowarn', join(out, 'accept.patch'))
    expect(read(dir, 'src/snapshots/sample__changed.snap')).not.toContain('assertion_line')

    expect((await run(runner, dir)).code).toBe(0)
  })

  test('a passing insta test with `..` in its snapshot path stays green', async () => {
    const test =
      '#[test] fn up() { insta::with_settings!({snapshot_path => "../snaps"}, { insta::assert_snapshot!("a") }); }'
    const dir = rustPackage(
      { 'src/lib.rs': test, 'snaps/sample__up.snap': '---\nsource: src/lib.rs\n---\na\n' },
      '[dev-dependencies]\ninsta = "=1.49.0"\n',
    )
    expect(await run(runner, dir)).toMatchObject({ code: 0, counts: { passed: 1 } })
  })

  test('a compile error is one problem, on its line', async () => {
    const found = await run(runner, rustPackage({ 'src/lib.rs': 'fn unused() {}\npub fn f() -> u8 {\n    "no"\n}\n' }))
    expect(found.problems).toMatchObject([
      { message: expect.stringMatching(/^error\[E0308\]: mismatched types/), file: 'src/lib.rs', line: 3 },
    ])
  })

  test('filters select, and one that matches nothing is red', async () => {
    const files = {
      'src/lib.rs': '#[test] fn lex_a() {}\n#[test] fn lex_b() {}\n#[test] fn parse() {}',
      'tests/own.rs': 'fn main() {}',
    }
    const dir = rustPackage(files, '[[test]]\nname = "own"\nharness = false\n')
    expect(outline(await run(runner, dir, ['lex', '!lex_b', '--args=--lib', '--jobs=1']))).toEqual([
      'passed sample src/lib.rs / lex_a',
    ])
    expect(problemsOf(await run(runner, dir, ['typo']))).toContain('No tests ran')
    expect((await run(runner, dir, ['typo', '--allow-empty'])).code).toBe(0)
  })

  test('a broken manifest is a problem that quotes cargo', async () => {
    expect(problemsOf(await run(runner, rustPackage({ 'src/lib.rs': '' }, '[dependencies\n')))).toContain('Cargo.toml')
  })
})

describe.each([1, 4])('a binary that dies, with %i threads', (jobs) => {
  test.each([
    ['std::process::abort()', 'SIGABRT'],
    ['std::process::exit(0)', 'exited with code 0'],
    ['deep(0);', 'stack overflow'],
  ])('%s fails the test that was running', async (body, reason) => {
    const dir = rustPackage({
      'src/lib.rs': `#![allow(unconditional_recursion, dead_code)]
fn deep(n: u64) -> u64 { deep(std::hint::black_box(n + 1)) + 1 }
fn wait(ms: u64) { std::thread::sleep(std::time::Duration::from_millis(ms)) }
#[test] fn a_fails() { assert_eq!(1, 2) }
#[test] fn b_dies() { wait(1000); ${body} }
#[test] fn c_slow() { wait(60_000) }`,
      'tests/later.rs': '#[test] fn still_runs() {}',
    })
    const found = await run('cargo', dir, [`--jobs=${jobs}`])
    expect(found.tests.map(({ name, status }) => `${status} ${name}`)).toEqual([
      'failed a_fails',
      'failed b_dies',
      'passed still_runs',
    ])
    expect(found.test('b_dies')).toMatchObject({
      message: expect.stringContaining(reason),
      file: 'src/lib.rs',
      line: 5,
    })
    expect(changes(found.test('a_fails'))).toEqual(['-1', '+2'])
    expect(problemsOf(found)).toMatch(/^sample src\/lib.rs ended before its summary.*: 1 test of 3 never ran.$/)
  })
})

test("auto picks cargo; args reach cargo and the harness; a target's own harness runs; the build is not changed", async () => {
  const dir = rustPackage(
    {
      'build.rs': 'fn main() { assert!(std::env::var_os("RUSTC_BOOTSTRAP").is_none()) }',
      'src/lib.rs': 'mod deep;\n#[cfg(feature = "x")] #[test] #[ignore] fn gated() {}',
      'src/deep.rs':
        '\n#[test] #[ignore]\nfn in_std() { let _ = std::time::Duration::MAX + std::time::Duration::MAX; }',
      'tests/own.rs': 'fn main() { println!("3 cases differ"); std::process::exit(2) }',
    },
    '[features]\nx = []\n[[test]]\nname = "own"\nharness = false\n',
  )
  const found = await run('auto', dir, ['--args=--features x -- --ignored'])
  expect(outline(found).sort()).toEqual([
    'failed sample src/lib.rs / deep::in_std',
    'failed sample tests/own.rs / own',
    'passed sample src/lib.rs / gated',
  ])
  expect(place(found.test('deep::in_std'))).toBe('src/deep.rs:3')
  expect(found.test('own')).toMatchObject({
    output: '3 cases differ',
    reproduce: 'cargo test --features x -p sample --test own',
  })
  expect(found.stderr).not.toContain('"reason"')
  const rerun = await exec('sh', ['-c', found.test('deep::in_std').reproduce], { cwd: dir, env: env() })
  expect(rerun.stdout).toContain('1 failed')
})

test('cargo through `run` keeps its headings', async () => {
  const found = await report(rustPackage({ 'src/lib.rs': '#[test] fn a() {}' }), ['run', '--run=cargo test'], {
    env: env(),
  })
  expect([found.code, ...outline(found)]).toEqual([0, 'passed sample src/lib.rs / a'])
})

describe('nextest', () => {
  const FLAKY = '#[test] fn flaky() { assert_eq!(std::env::var("NEXTEST_ATTEMPT").unwrap(), "2") }'
  const CONFIG = '[profile.ci]\nretries = 1\n[profile.ci.junit]\npath = "mine.xml"\n'

  test("keeps the project's profile and JUnit path, reports flaky tests, and never reads a stale file", async () => {
    const dir = rustPackage({ 'src/lib.rs': FLAKY, '.config/nextest.toml': CONFIG })
    const found = await run('nextest', dir, ['--args=-P ci'])
    expect(found).toMatchObject({ code: 0, counts: { passed: 1, flaky: 1 } })
    expect(changes(found.test('flaky'))).toEqual(['-1', '+2'])
    expect(read(dir, 'target/nextest/ci/mine.xml')).toContain('flakyFailure')
    expect(await run('nextest', dir, ['--args=-P ci --no-run'])).toMatchObject({ code: 1, tests: [] })
    write(dir, { 'src/lib.rs': 'broken' })
    expect(await run('nextest', dir, [], { NEXTEST_PROFILE: 'ci' })).toMatchObject({ code: 1, tests: [] })
  })

  test('an abort fails its test', async () => {
    const found = await run('nextest', rustPackage({ 'src/lib.rs': '\n#[test] fn dies() { std::process::abort() }' }))
    expect(found.test('dies')).toMatchObject({ status: 'failed', line: 2, message: expect.stringMatching(/abort/i) })
  })

  // cargo-binstall fetches from GitHub, so a script stands in for it and hands over the real nextest.
  test('is installed with cargo-binstall when that is present, once', async () => {
    const bin = folder({
      'cargo-binstall': `#!/bin/sh\nmkdir -p "$4/bin" && ln -s ${nextestBin()}/cargo-nextest "$4/bin/"\n`,
    })
    const extra = { PATH: pathWith(bin), RUNNER_TOOL_CACHE: folder() }
    const dir = rustPackage({ 'src/lib.rs': '#[test] fn a() {}' })
    expect(await run('nextest', dir, [], extra)).toMatchObject({
      code: 0,
      stderr: expect.stringContaining('cargo-nextest@0.9.152'),
    })
    expect(await run('nextest', dir, [], extra)).toMatchObject({
      code: 0,
      stderr: expect.not.stringContaining('Install'),
    })
  })

  test('a failed `cargo install` says why', async () => {
    const cache = folder()
    const found = await run('nextest', rustPackage({ 'src/lib.rs': '' }), ['--runner-version=0.0.99'], {
      RUNNER_TOOL_CACHE: cache,
    })
    expect(problemsOf(found)).toMatch(/Could not install cargo-nextest 0.0.99[\s\S]*could not find/)
    expect(readdirSync(join(cache, 'goldgate-cargo-nextest/0.0.99'))).toEqual([])
  })
})

test.each([
  ['no configuration', {}],
  [
    'its own JUnit file',
    { '.config/nextest.toml': '[profile.default.junit]\npath = "r.xml"\nstore-success-output = false\n' },
  ],
])('under nextest with %s, a test that exits with 0 before its end fails', async (_, files) => {
  const source = `#[test] fn exits() { println!("usage"); if true { std::process::exit(0) } assert_eq!(1, 2) }
#[test] fn ends() { print!("no line end") }
#[test] #[should_panic] fn panics() { panic!() }`
  const found = await run('nextest', rustPackage({ 'src/lib.rs': source, ...files }))
  expect(found.counts).toMatchObject({ failed: 1, passed: 2 })
  expect(found.test('exits')).toMatchObject({ message: expect.stringContaining('exited with code 0'), line: 1 })
})
