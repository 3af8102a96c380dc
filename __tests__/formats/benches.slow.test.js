import { describe, expect, test } from 'vitest'
import { folder, write } from '../support/project.js'
import { figures } from '../support/read.js'
import { report } from '../support/resident.js'

describe('go test -bench, for real', () => {
  const source = (prints, factor) => `package b
import ("fmt"; "log"; "strings"; "testing")
func bench(b *testing.B, ns float64, print func()) { if ${prints} { print() }; b.ReportMetric(${factor}*ns, "ns/op") }
func BenchmarkDots(b *testing.B) { bench(b, 100, func() { fmt.Print(strings.Repeat(".", 5000)) }) }
func BenchmarkLine(b *testing.B) { bench(b, 200, func() { log.Print("Benchmarking 3 12 ns/op") }) }
func BenchmarkHash(b *testing.B) {
  b.Run("sha-256", func(b *testing.B) { bench(b, 300, func() { fmt.Print(b.N) }) })
}
`
  const dir = folder({ 'go.mod': 'module example.com/b\ngo 1.21\n' })
  const run = (flags, ...args) =>
    report(dir, ['run', `--run=go test -run=NONE -benchtime=3x -bench=. ${flags}`, ...args])
  const slower = ({ tests }) => tests.filter((own) => own.slower).map(({ name }) => name)

  test.each([
    ['-cpu 1', '-cpu 2'],
    ['-cpu 4', '-cpu 1 -count 2'],
    ['-cpu 2', '-cpu 1 -v'],
    ['-cpu 1 -json', '-cpu 2 -json'],
  ])('benches that begin to print are compared: %s, then %s', async (before, after) => {
    write(dir, { 'b_test.go': source(false, 1) })
    await run(before, '--output-dir=base')
    write(dir, { 'b_test.go': source(true, 2) })
    const found = await run(after, '--baseline=base', '--fail-on=slower')
    expect(figures(found)).toEqual({ BenchmarkDots: 200, BenchmarkLine: 400, 'BenchmarkHash/sha-256': 600 })
    expect([found.code, found.problems, slower(found).length]).toEqual([1, [], 3])
  })

  test.each([
    ['-cpu 1', '-cpu 2'],
    ['-cpu 2', '-cpu 1'],
  ])('a lone bench whose name ends in a number is compared: %s, then %s', async (before, after) => {
    write(dir, { 'b_test.go': source(false, 1) })
    await run(`-bench=Hash ${before}`, '--output-dir=base')
    write(dir, { 'b_test.go': source(false, 2) })
    const found = await run(`-bench=Hash ${after}`, '--baseline=base', '--fail-on=slower')
    expect([found.code, slower(found), found.baseline.removed]).toEqual([1, ['BenchmarkHash/sha-256'], []])
  })

  test('a failure after an unfinished line is named', async () => {
    write(dir, { 'b_test.go': source(true, 1).replace('fmt.Print(b.N)', 'fmt.Print(b.N); if b.N > 1 { b.Fail() }') })
    const { tests } = await run('-cpu 1')
    expect(tests.filter(({ status }) => status === 'failed').map(({ name }) => name)).toContain('BenchmarkHash/sha-256')
  })
})
