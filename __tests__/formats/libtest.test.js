import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { folder, ROOT, sampleProject } from '../support/project.js'
import { changes, outline, problemsOf, readText, recorded } from '../support/read.js'
import { cli, report } from '../support/resident.js'

const saved = (project, name) =>
  report(sampleProject(project), ['report', join(ROOT, '__tests__/fixtures/recorded', name)])
const place = ({ file, line }) => `${file}:${line}`
const summary = (passed, failed) =>
  `test result: ${failed ? 'FAILED' : 'ok'}. ${passed} passed; ${failed} failed; 0 ignored; 0 measured; 0 filtered out; finished in 0.00s\n`
const heading = (name) => `     Running tests/${name}.rs (target/debug/deps/${name}-0123456789abcdef)\n`

describe.each([
  ['pretty', { passed: 5, failed: 15 }],
  ['terse', { passed: 2, failed: 7 }],
  ['colour', { passed: 3, failed: 7 }],
  ['show-output', { passed: 3, failed: 7 }],
  ['backtrace', { passed: 3, failed: 7 }],
  ['json', { passed: 3, failed: 7 }],
  ['nocapture-serial', { passed: 1, failed: 5 }],
  ['nocapture', { passed: 1, failed: 5 }],
])('a saved log: %s', (name, counts) => {
  test('has the same results, places and diffs', async () => {
    const found = await saved('rust-workspace', `cargo/${name}.txt`)
    expect(found).toMatchObject({ counts: { ...counts, skipped: 1 }, problems: [] })
    expect(place(found.test('tests::lines'))).toBe('crates/lexer/src/lib.rs:27')
    expect(found.test('tests::lines').message).toBe('assertion `left == right` failed: tokens of a.src')
    expect(changes(found.test('tests::lines'))).toEqual(['-"x"', '+"y"'])
    expect(changes(found.test('tests::fields'))).toEqual(['-        16,', '+        17,'])
    expect(found.test('ghost')).toBeUndefined()
  })
})

test.each(['cargo/pretty.txt', 'nextest.xml'])(
  '%s gives the diffs of insta, expect-test and pretty_assertions',
  async (name) => {
    const found = await saved('rust-workspace', name)
    const expected = {
      insta_file: [9, '-push 1', '+push 2'],
      insta_new: [14, '+start', '+push 3', '+ret'],
      insta_inline: [19, '-push 1', '+push 4'],
      expect_inline: [28, '-push 1', '-----', '+push 5'],
      pretty: [44, '-    2,', '+    7,'],
    }
    for (const [test, [line, ...lines]] of Object.entries(expected)) {
      expect([place(found.test(test)), ...changes(found.test(test))]).toEqual([
        `crates/code-gen/tests/integ.rs:${line}`,
        ...lines,
      ])
    }
    expect(changes(found.test('expect_data'))).toEqual(['-push 1', '+push 6'])
    expect(found.test('property').message).toBe('too large (minimal failing input: value = 100)')
  },
)

test('suites name the crate and target, and failures say why', async () => {
  const found = await saved('rust-workspace', 'cargo/pretty.txt')
  expect(outline(found).filter((line) => /same_name|custom/.test(line))).toEqual([
    'passed code_gen tests/integ.rs / same_name',
    'passed lexer tests/custom.rs / custom',
    'failed lexer tests/integ.rs / same_name',
  ])
  expect(['ignored', 'errs', 'wrong_panic', 'no_panic'].map((name) => found.test(`tests::${name}`).message)).toEqual([
    'slow, very',
    'Error: "no input"',
    'expected a panic with "overflow", but got: underflow',
    'the test did not panic as expected',
  ])
  expect(place(found.test('tests::errs'))).toBe('crates/lexer/src/lib.rs:37')
  expect(place(found.test('crates/code-gen/src/lib.rs - emit (line 1)'))).toBe('crates/code-gen/src/lib.rs:1')
})

test('a shuffle seed above 2^53 is kept exactly', () => {
  const failed = readText(recorded('cargo/json.txt')).tests.find(({ name }) => name === 'tests::errs')
  expect(failed.reproduce).toMatch(
    /^cargo test -p lexer --lib -- --exact tests::errs # .* --shuffle-seed 9007199254740993 /,
  )
})

test("cargo-hack's runs keep one identity for each feature set", () => {
  const found = readText(recorded('cargo/hack.txt'))
  expect(outline(found).filter((line) => line.endsWith('is_narrow'))).toEqual([
    'passed limits src/lib.rs [--no-default-features] / is_narrow',
    'failed limits src/lib.rs [--no-default-features --features wide] / is_narrow',
  ])
  expect(found.tests.find(({ reproduce }) => reproduce).reproduce).toBe(
    'cargo test -p limits --lib --no-default-features --features wide -- --exact is_narrow',
  )
  expect(found.problems).toEqual([])
})

test('a missed mutant is a failed test with its diff and line', async () => {
  const found = await saved('rust-features', 'mutants.out/outcomes.json')
  const missed = found.tests.find(({ status }) => status === 'failed')
  expect(found.counts).toMatchObject({ passed: 5, failed: 1 })
  expect([place(missed), ...changes(missed)]).toEqual(['src/lib.rs:6', '-    value * 2', '+    value + 2'])
  expect(problemsOf(readText('{"outcomes":[{"scenario":"Baseline","summary":"Failure"}],"end_time":null}'))).toMatch(
    /before any mutation[\s\S]*did not finish/,
  )
})

test.each(['bench', 'bench-json'])('%s keeps times, deviation and throughput, and shows a table', async (name) => {
  const input = recorded(`cargo/${name}.txt`)
  const { bench } = readText(input).tests.find((found) => found.name === 'sums')
  expect(bench.ns).toBeGreaterThan(1000)
  expect(bench.deviationNs).toBeGreaterThan(0)
  expect((bench.mbPerSecond * bench.ns) / 80_000_000).toBeCloseTo(1, 1)
  expect((await cli(ROOT, ['report', '--reporter=markdown'], { input })).stdout).toMatch(/sums.*µs.*MB\/s/)
  expect((await cli(ROOT, ['report'], { input })).stdout).toMatch(/sums.*µs.*MB\/s/)
})

describe('a sanitizer', () => {
  test('fails the running test at its first frame in the repository', async () => {
    const found = await saved('rust-nightly', 'cargo/use-after-free.txt')
    expect(found.test('reads_freed')).toMatchObject({
      message: 'AddressSanitizer: heap-use-after-free',
      file: 'src/lib.rs',
      line: 14,
    })
    expect(problemsOf(found)).toContain('1 test of 3 never ran')
  })

  test('fails the gate for a leak after the summary', async () => {
    const found = await saved('rust-nightly', 'cargo/leak.txt')
    expect(found).toMatchObject({
      code: 1,
      counts: { failed: 0 },
      problems: [{ message: expect.stringContaining('LeakSanitizer'), file: 'src/lib.rs', line: 7 }],
    })
  })

  test("in Miri's style is read the same way", async () => {
    const input = `${heading('a')}running 2 tests\ntest reads_freed ... error: Undefined Behavior: memory access failed\n  --> /ci/.rustup/library/core/src/ptr/mod.rs:9:1\nnote: inside \`reads_freed\`\n  --> src/lib.rs:14:5\n`
    const found = await report(sampleProject('rust-nightly'), ['report'], { input })
    expect(found.test('reads_freed')).toMatchObject({
      message: 'Undefined Behavior: memory access failed',
      file: 'src/lib.rs',
      line: 14,
    })
  })
})

test.each([
  [
    'an exit, and the next heading on its line',
    `${heading('a')}running 2 tests\ntest x ... ${heading('b')}running 1 test\ntest y ... ok\n${summary(1, 0)}`,
    ['failed tests/a.rs / x', 'passed tests/b.rs / y'],
    '1 test of 2 never ran',
  ],
  [
    'a suite that starts before the last has ended',
    `running 2 tests\ntest x ... ok\nrunning 1 test\ntest y ... ok\n${summary(1, 0)}`,
    ['passed x', 'passed y'],
    '1 test of 2 never reported',
  ],
  ['a log that ends at a heading', heading('a'), [], 'ends inside tests/a.rs'],
  [
    'a log without its start',
    `${summary(0, 1)}running 1 test\ntest y ... ok\n${summary(1, 0)}`,
    ['passed y'],
    'but not its start',
  ],
  [
    'a printed summary that hides a failure',
    `running 1 test\ntest x ... FAILED\n${summary(1, 0)}`,
    ['failed x'],
    'ended before its summary',
  ],
  [
    "a child process's suite",
    `${heading('a')}running 1 test\nrunning 1 test\ntest inner ... FAILED\n${summary(0, 1)}test x ... ok\n${summary(1, 0)}`,
    ['passed tests/a.rs / x'],
    '',
  ],
  [
    'a test that prints "ok" and fails',
    `running 1 test\ntest x ... ok\nFAILED\n\nfailures:\n\nfailures:\n    x\n\n${summary(0, 1)}`,
    ['failed x'],
    '',
  ],
])('reads %s', (_, text, tests, problem) => {
  const found = readText(text)
  expect(outline(found)).toEqual(tests)
  expect(problemsOf(found)).toEqual(problem ? expect.stringContaining(problem) : '')
})

test('what another thread prints in the middle of a result changes no test', () => {
  // libtest writes a result in three pieces, and insta its uncaptured notice in two.
  const outcomes = { a: 'ok', b: 'FAILED', c: 'ignored', d: 'FAILED', e: 'ok' }
  const results = Object.entries(outcomes).flatMap(([name, outcome]) => [`test ${name} ... `, outcome, '\n'])
  const notices = ['b', 'd'].flatMap((name) => [`stored new snapshot src/${name}.snap.new`, '\n'])
  const block = (name) =>
    `---- ${name} stdout ----\n━━ Snapshot Summary ━━\nSnapshot: ${name}\n-old snapshot\n──┬──\n          1 │+new\n──┴──\n\n`
  const end = `\nfailures:\n\n${block('b')}${block('d')}\nfailures:\n    b\n    d\n\n${summary(2, 2).replace('0 ignored', '1 ignored')}`
  const read = (pieces) =>
    readText(`running 5 tests\n${pieces.join('')}${end}`)
      .tests.map(({ name, status, kind, diffs, output }) => ({ name, status, kind, diffs, output }))
      .sort((x, y) => x.name.localeCompare(y.name))
  expect(read(results).map(({ kind }) => kind)).toEqual([undefined, 'snapshot', undefined, 'snapshot', undefined])

  const places = fc.array(fc.nat(results.length), { minLength: notices.length, maxLength: notices.length })
  fc.assert(
    fc.property(places, (unsorted) => {
      const mixed = [...results]
      for (const [index, at] of unsorted.sort((x, y) => x - y).entries()) mixed.splice(at + index, 0, notices[index])
      expect(read(mixed)).toEqual(read(results))
    }),
  )
})

test('reads the panics of toolchains before 1.73', async () => {
  const block =
    "---- x stdout ----\nthread 'x' panicked at 'assertion failed: `(left == right)`\n  left: `1`,\n right: `2`', src/lib.rs:3:5\n"
  const log = `running 1 test\ntest x ... FAILED\n\nfailures:\n\n${block}\nfailures:\n    x\n\n${summary(0, 1)}`
  const [failed] = (await report(folder({ log, 'src/lib.rs': '\n\n\n' }), ['report', 'log'])).tests
  expect([...changes(failed), place(failed)]).toEqual(['-1', '+2', 'src/lib.rs:3'])
})

test('headings on a separate stderr name the suites, and its compile errors are problems', () => {
  const stdout = `running 1 test\ntest x ... ok\n${summary(1, 0)}`
  expect(outline(readText(stdout + stdout, { stderr: heading('a') + heading('b') }))).toEqual([
    'passed tests/a.rs / x',
    'passed tests/b.rs / x',
  ])
  const stderr = 'error[E0425]: no `y`\n --> src/lib.rs:2:5\n\nerror: could not compile `a` (lib)\n'
  expect(readText(stdout, { stderr }).problems).toMatchObject([{ file: 'src/lib.rs', line: 2 }])
})

test('a log whose lines are padded with spaces reads the same', () => {
  const log = String(recorded('cargo/nocapture-serial.txt')) + recorded('cargo/colour.txt')
  expect(readText(log.replaceAll('\n', '  \n'))).toEqual(readText(log))
})
