import { expect, test } from 'vitest'
import { folder, report, sampleProject, write } from '../support/project.js'
import { changes, problemsOf, readText, recorded } from '../support/read.js'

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

test('Necessist: what a test does not miss is a failure, on its line', async () => {
  const text = String(recorded('necessist.txt'))
  const found = await report(write(sampleProject('necessist'), { out: text }), ['report', 'out', '--format=necessist'])
  const failed = found.tests.filter(({ status }) => status === 'failed')
  expect([found.problems, found.counts.passed, failed]).toMatchObject([[], 2, [{ file: 'src/lib.rs', line: 5 }]])
  expect(changes(failed[0])).toHaveLength(3)
  for (const end of ['src/lib.rs:5:5', '        10', 'src/lib.rs:4:5'])
    expect(readText(text.split(end)[0]).conclusion).toBe('failure')
})
