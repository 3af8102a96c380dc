import { lastRuns, timesOf } from '../../model/history.js'
import type { TestResult } from '../../model/types.js'
import type { Review } from '../../review/review.js'
import { duration, number } from '../../text/words.js'
import { type CoverageList, coverageLine, coverageLists } from '../coverage.js'
import { BENCH_HEADINGS, benchFigures, titleOf } from '../describe.js'
import { code, folded, link, prose, urlOf } from './escape.js'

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

export function suiteLabel(name: string, amount: number): string {
  if (name) return prose(name)
  return amount > 1 ? '(no suite)' : 'All tests'
}

export function suiteTable(suites: Review['suites'], maxBytes: number): string {
  const rows = suites
    .slice(0, maxBytes / SHORTEST_ROW)
    .map(([name, totals]) => [
      `${totals.failed ? '❌' : '✅'} ${suiteLabel(name, suites.length)}`,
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

/** For the job summary: the tests that cost the most patience. */
export function patienceTables({ report: { history }, slowest }: Review, maxBytes: number): string[] {
  const flaky = (history?.tests ?? [])
    .filter(({ outcomes }) => timesOf('k', outcomes) > 0 || /f\.+f/.test(outcomes))
    .slice(0, 10)
  const rows = flaky.map((row) => [
    prose(titleOf(row)),
    ...['k', 'f'].map((letter) => number(timesOf(letter, row.outcomes))),
  ])
  const times = slowest.map((test) => [prose(titleOf(test)), duration(test.durationMs ?? 0)])
  return [
    history && rows.length > 0
      ? folded(
          `The flakiest tests in ${prose(lastRuns(history))}`,
          table(['Test', 'Flaky', 'Failed'], rows, maxBytes / 2),
        )
      : '',
    times.length > 1 ? folded('The slowest tests', table(['Test', 'Time'], times, maxBytes / 2)) : '',
  ]
}

/** One line, which unfolds to the changed lines that never ran and the files that are not measured. */
export function coverageSection({ coverage }: Review, maxBytes: number, sourceUrl: string | undefined): string {
  if (!coverage) return ''
  const lists = coverageLists(coverage)
  if (lists.length === 0) return `<p>${coverageLine(coverage)}</p>`
  const body = lists.map((list) => placeList(list, (maxBytes - 300) / lists.length, sourceUrl))
  return folded(coverageLine(coverage), body.join('\n'), coverage.isTooLow)
}

function placeList({ heading, places }: CoverageList, maxBytes: number, sourceUrl: string | undefined): string {
  const items: string[] = []
  let size = 130
  for (const place of places) {
    const item = `<li>${link(code(place.label), urlOf(place, sourceUrl))}</li>`
    size += Buffer.byteLength(item) + 1
    if (size > maxBytes) break
    items.push(item)
  }
  if (places.length > items.length)
    items.push(`<li>and ${number(places.length - items.length)} more, in report.html</li>`)
  return `<p>${heading}:</p>\n<ul>\n${items.join('\n')}\n</ul>`
}
