import type { TestResult } from '../../model/types.js'
import type { Review } from '../../review/review.js'
import { duration, number } from '../../text/words.js'
import { BENCH_HEADINGS, benchFigures, titleOf } from '../describe.js'
import { prose } from './escape.js'

const SHORTEST_ROW = 100

/** An HTML table whose first column is text and whose others are figures, with as many rows as fit. */
function table(headings: string[], rows: string[][], maxBytes: number, total = rows.length): string {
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
  const omitted = total + 1 - lines.length
  const note = omitted > 0 ? `\n<p>${number(omitted)} more rows are in results.json.</p>` : ''
  return `<table>\n${lines.join('\n')}\n</table>${note}`
}

export function suiteTable(suites: Review['suites'], maxBytes: number): string {
  const rows = suites
    .slice(0, maxBytes / SHORTEST_ROW)
    .map(([name, totals]) => [
      `${totals.failed ? '❌' : '✅'} ${name ? prose(name) : suites.length > 1 ? '(no suite)' : 'All tests'}`,
      ...[totals.passed, totals.failed, totals.todo, totals.skipped].map((amount) => (amount ? number(amount) : '')),
      totals.ms ? duration(totals.ms) : '',
    ])
  return table(['Suite', 'Passed', 'Failed', 'Todo', 'Skipped', 'Time'], rows, maxBytes, suites.length)
}

export function benchTable(benches: TestResult[], maxBytes: number): string {
  return table(
    BENCH_HEADINGS,
    benches.map((test) => [prose(titleOf(test)), ...benchFigures(test)]),
    maxBytes,
  )
}
