import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { cli, exec, folder, git, read, report, write } from '../../support/project.js'
import { changes, outline } from '../../support/read.js'
import { redRun, roundTrip } from '../../support/round-trip.js'
import { rustEnv, rustPackage } from '../../support/rust.js'

const options = (extra) => ({ env: { ...rustEnv('update'), ...extra } })
const uses = (...crates) => `[dev-dependencies]\n${crates.join('\n')}\n`
const INSTA = 'insta = "=1.49.0"'

describe.each(['cargo', 'nextest'])('%s', (runner) => {
  const args = [`--runner=${runner}`]

  test('inline snapshots, and several in one test, take one round', async () => {
    const source = String.raw`#[test]
fn several() {
    insta::assert_snapshot!("one", @"1");
    insta::assert_snapshot!("two\n  \"quoted\" \\", @"2");
    insta::assert_snapshot!("in_file", "three");
}
#[test]
fn expects() {
    expect_test::expect!["a"].assert_eq("b");
    expect_test::expect![[""]].assert_eq("c\nd\n");
}
#[test]
fn steady() { insta::assert_snapshot!("same", @"same") }
`
    const red = await roundTrip(
      rustPackage({ 'src/lib.rs': source }, uses(INSTA, 'expect-test = "=1.5.1"')),
      args,
      options(),
    )
    expect(
      red
        .test('several')
        .diffs.map(({ path }) => path)
        .sort(),
    ).toEqual(['src/lib.rs', 'src/lib.rs', 'src/snapshots/sample__in_file.snap'])
    expect(red.test('expects').diffs).toMatchObject(
      [9, 10].map((line) => ({ path: 'src/lib.rs', line, note: 'inline snapshot' })),
    )
  })

  test('trybuild gives a test for each case', async () => {
    const files = {
      'src/lib.rs': '',
      'tests/ui.rs':
        '#[test] fn ui() { let t = trybuild::TestCases::new(); t.compile_fail("tests/ui/bad.rs"); t.pass("tests/ui/good.rs") }',
      'tests/ui/bad.rs': 'compile_error!("new words");\nfn main() {}\n',
      'tests/ui/bad.stderr': 'error: old words\n',
      'tests/ui/good.rs': 'fn main() {}\n',
    }
    const red = await roundTrip(rustPackage(files, uses('trybuild = "1"')), args, options())
    const failed = red.tests.filter(({ status }) => status === 'failed')
    expect(failed).toMatchObject([
      { name: expect.stringContaining('tests/ui/bad.rs'), diffs: [{ path: 'tests/ui/bad.stderr' }] },
    ])
    expect(changes(failed[0]).slice(0, 2)).toEqual(['-error: old words', '+error: new words'])
  })

  test('trycmd, snapbox and goldenfile can be accepted', async () => {
    const files = {
      'src/main.rs': 'fn main() { println!("new") }',
      'tests/cli.rs': `use std::io::Write;
#[test] fn cli() { trycmd::TestCases::new().case("tests/cmd/*.trycmd"); }
#[test] fn boxed() { snapbox::assert_data_eq!("new\\n", snapbox::file!["boxed.txt"]); }
#[test] fn minted() { let mut mint = goldenfile::Mint::new("tests/golden"); writeln!(mint.new_goldenfile("minted.txt").unwrap(), "new").unwrap(); }`,
      'tests/cmd/stale.trycmd': '```\n$ sample\nold\n\n```\n',
      'tests/cmd/fine.trycmd': '```\n$ sample\nnew\n\n```\n',
      'tests/boxed.txt': 'old\n',
      'tests/golden/minted.txt': 'old\n',
    }
    const red = await roundTrip(
      rustPackage(files, uses('trycmd = "0.15"', 'snapbox = "0.6"', 'goldenfile = "1"')),
      args,
      options(),
    )
    const failed = red.tests.filter(({ status }) => status === 'failed')
    expect(failed.map((own) => [own.diffs[0].path, ...changes(own)]).sort()).toEqual(
      ['tests/boxed.txt', 'tests/cmd/stale.trycmd', 'tests/golden/minted.txt'].map((path) => [path, '-old', '+new']),
    )
  })

  test('libtest-mimic and datatest-stable give messages, diffs and names without padding', async () => {
    const files = {
      'src/lib.rs': '',
      'tests/mimic.rs': `use libtest_mimic::*;
fn main() { run(&Arguments::from_args(), vec![
  Trial::test("short", || Err("went wrong".into())).with_kind("ui"),
  Trial::test("a longer name", || Ok(())).with_kind("codegen"),
]).exit() }`,
      'tests/data.rs': `fn check(_: &std::path::Path, text: String) -> datatest_stable::Result<()> { assert_eq!(text, "a\\nb\\n"); Ok(()) }
datatest_stable::harness! { { test = check, root = "tests/files" } }`,
      'tests/files/x.txt': 'a\nc\n',
    }
    const targets = ['mimic', 'data'].map((name) => `[[test]]\nname = "${name}"\nharness = false\n`).join('')
    const red = await redRun(
      rustPackage(files, targets + uses('libtest-mimic = "0.8"', 'datatest-stable = "0.3"')),
      args,
      options(),
    )
    expect([red.problems, red.tests.map(({ name }) => name).sort()]).toEqual([
      [],
      ['[codegen] a longer name', '[ui] short', 'check::x.txt'],
    ])
    expect(red.test('[ui] short').message).toContain('went wrong')
    expect(
      changes(red.test('check::x.txt'))
        .map((line) => line.slice(1))
        .sort(),
    ).toEqual(['b', 'c'])
  })
})

test("at a desk, insta's snapshots take one round, and only the pending files that were asked for go", async () => {
  const source = `#[test] fn filed() { insta::assert_snapshot!("new") }
#[test] fn inline() { insta::assert_snapshot!("one", @"1") }
#[test] fn meanwhile() { if std::env::var("INSTA_FORCE_PASS").unwrap() == "0" { std::fs::write("theirs.snap.new", "theirs").unwrap() } }
`
  const [dir, desk] = [rustPackage({ 'src/lib.rs': source }, uses(INSTA)), options({ GITLAB_CI: undefined })]
  const first = await report(dir, ['run'], desk)
  expect([first.snapshots.length, git(dir, 'status', '--porcelain')]).toEqual([2, '?? theirs.snap.new\n'])

  // Now some await review, and insta would overwrite them.
  write(dir, {
    'src/snapshots/sample__filed.snap.new': 'mine',
    'src/.lib.rs.pending-snap': '{"line":2,"new":{"snapshot":"stale"}}\n',
  })
  const red = await redRun(dir, ['--runner=nextest'], desk)
  expect(red.patch).not.toContain('stale')
  red.accept()
  expect((await report(dir, ['run'], desk)).code).toBe(0)
})

test('accepting removes the pending files that cargo test has left, once all that they hold is written', async () => {
  const source = `#[test] fn filed() { insta::assert_snapshot!("new") }
#[test] fn other() { insta::assert_snapshot!("other") }
#[test] fn one() { insta::assert_snapshot!("one\\nline", @"1") }
#[test] fn two() { insta::assert_snapshot!("two", @"2") }
`
  const [dir, desk] = [
    rustPackage({ 'src/lib.rs': source }, uses(INSTA)),
    options({ GITLAB_CI: undefined, CI: undefined }),
  ]
  await exec('cargo', ['test'], { cwd: dir, ...desk })
  const pending = () => git(dir, 'ls-files', '--others').match(/[^/\n]+(?:\.new|pending-snap)$/gm) ?? []
  expect(pending()).toHaveLength(3)
  await report(dir, ['run'], desk)
  await cli(dir, ['accept', '--only=filed', '--only=one'], desk)
  expect(pending()).toEqual(['.lib.rs.pending-snap', 'sample__other.snap.new'])
  await cli(dir, ['accept'], desk)
  expect([pending(), (await report(dir, ['run'], desk)).code]).toEqual([[], 0])
})

test('with update: none, the tool’s own command accepts an inline snapshot', async () => {
  const dir = rustPackage(
    { 'src/lib.rs': '#[test] fn inline() { expect_test::expect!["a"].assert_eq("b") }' },
    uses('expect-test = "=1.5.1"'),
  )
  const red = await redRun(dir, ['--update=none'], options())
  expect(red.patch).toBe('')
  await exec('sh', ['-c', red.test('inline').acceptCommand], { cwd: dir, ...options() })
  expect(read(dir, 'src/lib.rs')).toContain('expect!["b"]')
})

test('the blank line that insta ignores is no diff', async () => {
  const files = {
    'src/lib.rs': '#[test] fn a() { insta::assert_snapshot!("new\\nend") }',
    'src/snapshots/sample__a.snap': '---\nsource: src/lib.rs\nexpression: "\\"new\\\\nend\\""\n---\nold\nend\n\n',
  }
  expect(changes((await roundTrip(rustPackage(files, uses(INSTA)), [], options())).test('a'))).toEqual(['-old', '+new'])
})

test('under CARGO_TERM_VERBOSE a failing example is filed under its own target', async () => {
  const dir = rustPackage(
    { 'src/lib.rs': '#[test] fn unit() {}', 'examples/demo.rs': 'fn main() {}\n#[test] fn shown() { panic!("no") }' },
    '[[example]]\nname = "demo"\ntest = true\n',
  )
  const found = await report(dir, ['run'], options({ CARGO_TERM_VERBOSE: 'true' }))
  expect([found.problems, outline(found)]).toEqual([
    [],
    ['passed sample src/lib.rs / unit', 'failed sample examples/demo.rs / shown'],
  ])
})

test("a test that ends in the middle of trybuild's line changes no case", async () => {
  const started = join(folder(), 'started')
  const sleep = (ms) => `std::thread::sleep(std::time::Duration::from_millis(${ms}))`
  const files = {
    'src/lib.rs': '',
    'tests/ui.rs': `#[test] fn ui() { let t = trybuild::TestCases::new(); t.compile_fail("tests/ui/bad.rs"); t.pass("tests/ui/good.rs") }
#[test] fn other() { while !std::path::Path::new("${started}").exists() { ${sleep(10)} } }`,
    'tests/ui/bad.rs': 'compile_error!("new words");\nfn main() {}\n',
    'tests/ui/bad.stderr': 'error: old words\n',
    'tests/ui/good.rs': `fn main() { std::fs::write("${started}", "").unwrap(); ${sleep(1000)} }`,
  }
  const dir = rustPackage(files, uses('trybuild = "1"'))
  const found = await report(dir, ['run', '--runner=cargo', '--jobs=2', '--update=none'], options())
  expect(outline(found).map((line) => line.replace(/ .* \/ /, ' '))).toEqual([
    'passed other',
    'failed tests/ui/bad.rs',
    'passed tests/ui/good.rs',
  ])
})
