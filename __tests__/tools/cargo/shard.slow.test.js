import { describe, expect, test } from 'vitest'
import { folder, read, report, sampleProject } from '../../support/project.js'
import { changes, outline, problemsOf } from '../../support/read.js'
import { rustEnv, rustPackage, rustRunner } from '../../support/rust.js'

const run = rustRunner(() => rustEnv('shards'))

describe.each(['cargo', 'nextest'])('runner: %s', (runner) => {
  test('shards run each test, doctest and own harness exactly once', async () => {
    const [dir, out] = [sampleProject('rust-workspace'), folder()]
    const whole = await run(runner, dir)
    const shards = []
    for (const index of [1, 2, 3])
      shards.push(await run(runner, dir, [`--shard=${index}/3`, `--output-dir=${out}/${index}`]))
    expect(shards.flatMap(outline).sort()).toEqual(outline(whole).sort())
    expect(Math.max(...shards.map(({ tests }) => tests.length))).toBeLessThan(whole.tests.length - 4)
    expect(await report(out, ['report', '*/results.json'])).toMatchObject({ counts: whole.counts, problems: [] })
  })

  test('shards keep to the filter, may be empty, and report a compile error', async () => {
    const dir = rustPackage({
      'src/main.rs': 'fn main() {}\n#[test] fn lex() {}\n#[test] fn lex_slow() {}\n#[test] fn parse() {}',
    })
    const shards = []
    for (const index of [1, 2]) shards.push(await run(runner, dir, ['lex', '!slow', `--shard=${index}/2`]))
    expect([shards.flatMap(outline), shards.map(({ code }) => code)]).toEqual([
      ['passed sample src/main.rs / lex'],
      [0, 0],
    ])
    expect(problemsOf(await run(runner, rustPackage({ 'src/lib.rs': 'broken' }), ['--shard=1/2']))).toContain('error')
  })

  test('retries rerun only what failed, and tell flaky from non-deterministic', async () => {
    const source = `
pub fn attempt(name: &str) -> u64 {
    use std::io::Write;
    let mut log = std::fs::OpenOptions::new().create(true).append(true).open(name).unwrap();
    log.write_all(b".").unwrap();
    log.metadata().unwrap().len()
}
/// ${'```'}
/// assert_eq!(sample::attempt("doc"), 2);
/// ${'```'}
pub fn documented() {}
#[test] fn good() { attempt("good"); }
#[test] fn flaky() { assert_eq!(attempt("flaky"), 2) }
#[test] fn random() { insta::assert_snapshot!(attempt("random")) }
#[test] fn wrong() { attempt("wrong"); insta::assert_snapshot!("same") }`
    const dir = rustPackage({ 'src/lib.rs': source }, '[dev-dependencies]\ninsta = "=1.49.0"\n')
    const found = await run(runner, dir, ['--retries=2', '--output-dir=out'])
    expect(['good', 'flaky', 'random', 'wrong'].map((name) => read(dir, name).length)).toEqual([1, 2, 3, 4])
    expect(found.counts).toMatchObject({ failed: 2, flaky: runner === 'cargo' ? 2 : 1 })
    expect(changes(found.test('flaky'))).toEqual(['-1', '+2'])
    expect(found.test('random').diffs).toMatchObject([
      { withheld: 'non-deterministic', patch: expect.stringContaining('+1\n') },
    ])
    expect(read(dir, 'out/accept.patch').match(/^\+\+\+ .*/gm)).toEqual(['+++ b/src/snapshots/sample__wrong.snap'])
  })
})
