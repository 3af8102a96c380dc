import type { Status, TestResult } from '../../report/model.js'
import { duration, number } from '../../text/words.js'
import { BENCH_HEADINGS, benchFigures, titleOf } from '../describe.js'
import { prose } from './escape.js'

/** An HTML table whose first column is text and whose others are figures, with as many rows as fit. */
function table(headings: string[], rows: string[][], maxBytes: number): string {
  const line = (tag: string, cells: string[]): string =>
    `<tr>${cells.map((cell, index) => `<${tag} align="${index ? 'right' : 'left'}">${cell}</${tag}>`).join('')}</tr>`
  const lines = [line('th', headings)]
  let size = Buffer.byteLength(lines[0] as string) + 100
  for (const row of rows) {
    const html = line('td', row)
    size += Buffer.byteLength(html) + 1
    if (size > maxBytes) break
    lines.push(html)
  }
  const omitted = rows.length + 1 - lines.length
  const note = omitted > 0 ? `\n<p>${number(omitted)} more rows are in results.json.</p>` : ''
  return `<table>\n${lines.join('\n')}\n</table>${note}`
}

type Totals = Record<Status, number> & { ms: number }

/** Suites with failures come first. */
export function suiteTotals(tests: TestResult[]): [string, Totals][] {
  const suites = new Map<string, Totals>()
  for (const { suite = '', status, durationMs = 0 } of tests) {
    let totals = suites.get(suite)
    if (!totals) {
      totals = { passed: 0, failed: 0, todo: 0, skipped: 0, ms: 0 }
      suites.set(suite, totals)
    }
    totals[status]++
    totals.ms += durationMs
  }
  return [...suites].sort(([, a], [, b]) => Math.sign(b.failed) - Math.sign(a.failed))
}

export function suiteTable(suites: [string, Totals][], maxBytes: number): string {
  const rows = suites.map(([name, totals]) => [
    `${totals.failed ? '❌' : '✅'} ${name ? prose(name) : suites.length > 1 ? '(no suite)' : 'All tests'}`,
    ...[totals.passed, totals.failed, totals.todo, totals.skipped].map((amount) => (amount ? number(amount) : '')),
    totals.ms ? duration(totals.ms) : '',
  ])
  return table(['Suite', 'Passed', 'Failed', 'Todo', 'Skipped', 'Time'], rows, maxBytes)
}

export function benchTable(benches: TestResult[], maxBytes: number): string {
  return table(
    BENCH_HEADINGS,
    benches.map((test) => [prose(titleOf(test)), ...benchFigures(test)]),
    maxBytes,
  )
}
