import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { folder, read, sampleProject, write } from '../support/project.js'
import { changes, figures, problemsOf, readText, recorded } from '../support/read.js'
import { report } from '../support/resident.js'

const RUST = String(recorded('cargo/criterion-divan.txt'))
const times = ({ tests }) => tests.map(({ name, bench }) => `${name} ${bench ? bench.ns > 0 : 'skipped'}`)

test('criterion and divan, with or without what cargo prints on stderr', () => {
  const names = [
    'sum 10 true',
    'a group with a rather long name/sum/1000 true',
    'slow skipped',
    'small true',
    'sizes::sum::100 true',
    'sizes::sum::1000 true',
  ]
  for (const text of [RUST, RUST.replace(/^(?: +Running|Benchmarking).*\n/gm, '')])
    expect([times(readText(text)), readText(text).problems]).toEqual([names, []])
  expect(readText('a  time:   [1.5 µs 2.0000 ms 3 s]\n').tests[0].bench).toEqual({ ns: 2e6, deviationNs: 3e9 })
})

test('go test -bench, which is red when cut short or failing', () => {
  const text = String(recorded('go-bench.txt'))
  expect([times(readText(text)), readText(text).conclusion]).toEqual([['BenchmarkSign/positive true'], 'success'])
  expect(problemsOf(readText(text.split('PASS')[0]))).toContain('cut short')
  const failed = readText(
    `${text.split('PASS')[0]}--- FAIL: BenchmarkB\n    a_test.go:5: no fixture\nFAIL\nFAIL\tp\t0.1s\n`,
  )
  expect([failed.counts.failed, failed.problems]).toEqual([1, []])
})

test('fail-on: slower is red for a slower bench, and for no bench at all', async () => {
  const dir = folder({ before: RUST, after: RUST.replaceAll(' µs', ' ms'), none: '1..1\nok 1\n' })
  await report(dir, ['report', 'before', '--output-dir=base'])
  const gate = (file) => report(dir, ['report', file, '--baseline=base', '--fail-on=slower'])
  const [same, slower, none] = await Promise.all(['before', 'after', 'none'].map(gate))
  expect([same.code, slower.code, slower.tests.filter((own) => own.slower).length]).toEqual([0, 1, 3])
  expect(problemsOf(none)).toContain('the run has no bench')
})

describe('a Rust bench that prints', () => {
  test('under criterion and divan', () => {
    expect(times(readText(recorded('cargo/noisy-benches.txt')))).toEqual(
      ['sum 10', 'dots', 'lines::100', 'lines::1000'].map((name) => `${name} true`),
    )
  })

  test("in criterion's bencher format", () => {
    expect(times(readText(recorded('cargo/noisy-bencher.txt')))).toEqual(['sum 10 true'])
  })

  test.each(['cache miss\n', 'ok so far\n..', '..'])('under libtest: %j', (printed) => {
    const text = String(recorded('cargo/bench.txt'))
    const found = readText(text.replace('... bench:', `... ${printed}bench:`))
    expect([found.tests, found.problems]).toEqual([readText(text).tests, []])
  })

  test('keeps its name and its median, whatever it prints', () => {
    const text = String(recorded('cargo/criterion-divan.txt'))
    const printed = fc.string({ unit: fc.constantFrom('.', '7', ' x', '\n', 'miss'), maxLength: 6 })
    fc.assert(
      fc.property(printed, (own) => {
        const noisy = text.replace(/^(?=sum 10 +time|a group.*\n +time)|(?<=─ \w+ {2,})(?=\d)/gm, own)
        expect(figures(readText(noisy))).toEqual(figures(readText(text)))
      }),
    )
  })

  test("digits that run into divan's first figure leave the median", () => {
    const text = 'd     fastest │ slowest │ median │ mean\n╰─ a  771.5 µs │ 3 µs │ 2 µs │ 2 µs\n'
    expect(readText(text).tests).toMatchObject([{ name: 'a', bench: { ns: 2000, deviationNs: 0 } }])
  })
})

describe("the number at the end of a Go bench's name", () => {
  const log = (ns, names) =>
    `goos: linux\n${names.map((name) => `${name} \t 10\t ${ns} ns/op\n`).join('')}PASS\nok  \tp\t1s\n`

  async function compared(before, now, edit = (stored) => stored) {
    const dir = folder({ before: log(100, before), now: log(200, now) })
    await report(dir, ['report', 'before', '--output-dir=base'])
    write(dir, { 'base/results.json': edit(read(dir, 'base/results.json')) })
    const { tests } = await report(dir, ['report', 'now', '--baseline=base'])
    return tests.filter(({ slower }) => slower).map(({ name }) => name)
  }

  test('is found again when a sibling is added', async () => {
    const names = ['BenchmarkA/n-256', 'BenchmarkA/n-512']
    expect(await compared(names.slice(0, 1), names)).toEqual(names.slice(0, 1))
  })

  test('is not made up for a bench that never had one', async () => {
    expect(await compared(['BenchmarkA/n-4'], ['BenchmarkA/n-256-4'])).toEqual([])
  })

  test('is found again in a baseline of an earlier release', async () => {
    const withoutSuffix = (stored) =>
      JSON.stringify(JSON.parse(stored), (key, own) => (key === 'nameSuffix' ? undefined : own))
    expect(await compared(['BenchmarkA/n-256'], ['BenchmarkA/n-256-4'], withoutSuffix)).toEqual(['BenchmarkA/n-256'])
  })

  test('tells the runs of -cpu 1,2 apart', () => {
    const names = ['BenchmarkA/n-256', 'BenchmarkA/n-256-2']
    expect(Object.keys(figures(readText(log(1, names))))).toEqual(names)
  })

  test('and the figures survive any output, on any number of processors', () => {
    const printed = fc.string({
      unit: fc.constantFrom('.', '7', ' ', '\n', '\t', 'miss', 'Benchmarking '),
      maxLength: 8,
    })
    const name = fc.stringMatching(/^BenchmarkA\/[a-z]{1,3}(?:-[1-9]\d{0,2}){0,2}$/)
    const bench = fc.record({ name, ns: fc.integer({ min: 1, max: 1e9 }), before: printed, between: printed })
    const benches = fc.uniqueArray(bench, { selector: (own) => own.name, maxLength: 4 })
    fc.assert(
      fc.property(benches, fc.constantFrom('', '-2', '-64'), (some, processors) => {
        const all = [...some, { name: 'BenchmarkPlain', ns: 1, before: '', between: '' }]
        const lines = all.map(
          (own) => `${own.before}${own.name}${processors}  \t${own.between}      10\t ${own.ns} ns/op\n`,
        )
        const found = readText(`goos: linux\n${lines.join('')}PASS\nok  \tp\t1s\n`)
        expect(figures(found)).toEqual(Object.fromEntries(all.map((own) => [own.name, own.ns])))
      }),
    )
  })
})

test('Necessist: what a test does not miss is a failure, on its line', async () => {
  const text = String(recorded('necessist.txt'))
  const found = await report(write(sampleProject('necessist'), { out: text }), ['report', 'out', '--format=necessist'])
  const failed = found.tests.filter(({ status }) => status === 'failed')
  expect([found.problems, found.counts.passed, failed]).toMatchObject([[], 2, [{ file: 'src/lib.rs', line: 5 }]])
  expect(changes(failed[0])).toHaveLength(3)
  for (const end of ['src/lib.rs:5:5', '        10', 'src/lib.rs:4:5'])
    expect(readText(text.split(end)[0]).conclusion).toBe('failure')
})
