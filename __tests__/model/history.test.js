import { expect, test } from 'vitest'
import { gate } from '../../src/model/gate.js'
import { withHistory } from '../../src/model/history.js'
import { mergeReports } from '../../src/model/merge.js'
import { renderMarkdown } from '../../src/render/markdown/document.js'

const resultsOf = (outcomes) => ({
  problems: [],
  tests: Object.entries(outcomes).map(([name, letter], index) => ({
    name,
    durationMs: index + 1,
    status: letter === 'f' ? 'failed' : 'passed',
    flaky: letter === 'k' || undefined,
  })),
})

function chain(runs, outcomesAt, event = 'push') {
  let report
  for (let run = 0; run < runs; run++) {
    const results = resultsOf(outcomesAt(run))
    report = {
      ...gate(report ? withHistory(results, report) : results),
      part: { event, branch: 'main', commit: `commit${run % 10}000` },
    }
  }
  return report
}

test('a failure says how it has fared in the last 30 runs, and the summary lists the flakiest and slowest', () => {
  const base = chain(45, (run) => ({
    wobbly: run % 5 ? '.' : 'k',
    broken: run >= 42 ? 'f' : '.',
    mended: run < 10 ? 'f' : '.',
    fresh: '.',
  }))
  const report = gate(withHistory(resultsOf({ wobbly: 'f', broken: 'f', mended: '.', fresh: 'f' }), base))
  expect(report.tests.map(({ past }) => past)).toEqual([
    'flaky in 6 of the last 30 runs on main',
    'failing since commit2 on main',
    undefined,
    undefined,
  ])
  expect(report.history.tests.map(({ name, outcomes }) => `${name} ${outcomes.length}`)).toEqual([
    'wobbly 30',
    'broken 30',
  ])
  expect(renderMarkdown(report)).toMatch(/flaky in 6 of[\s\S]*The flakiest tests[\s\S]*wobbly[\s\S]*The slowest tests/)
  expect(renderMarkdown(report, { compact: true })).not.toContain('The slowest')
  const merged = mergeReports([report])
  expect([merged.history, merged.tests[0].past]).toEqual([undefined, undefined])
})

test("it is bounded, and a pull request's run starts none", () => {
  const many = (run) => Object.fromEntries(Array.from({ length: 400 }, (_, index) => [`t${run}-${index}`, 'k']))
  expect(chain(4, many).history.tests).toHaveLength(500)
  expect(chain(3, many, 'pull_request').history).toBeUndefined()
})
