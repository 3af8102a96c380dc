import { stableName } from './id.js'
import type { History, Report, Results, TestResult } from './types.js'

const MAX_RUNS = 30
const MAX_TESTS = 500
/** Under other events, a run's branch and commit need not be what it tested. */
export const TRUSTED_EVENTS = ['push', 'schedule', 'workflow_dispatch']

const letterOf = ({ status, flaky }: TestResult): string => (status === 'failed' ? 'f' : flaky ? 'k' : '.')
export const timesOf = (letter: string, outcomes: string): number => outcomes.split(letter).length - 1

/** The results with the baseline's history, which the baseline itself now ends. It has no part in the verdict. */
export function withHistory(results: Results, { history: earlier, tests, part }: Report): Results {
  if (part?.event && !TRUSTED_EVENTS.includes(part.event)) return results
  const commits = [...(earlier?.commits ?? []), part?.commit?.slice(0, 64) ?? ''].slice(-MAX_RUNS)
  const rows = new Map(earlier?.tests.map((row) => [stableName(row), row]))
  const latest = new Map<string, string>()
  for (const test of tests.filter((own) => letterOf(own) !== '.')) {
    const id = stableName(test)
    if (latest.get(id) !== 'f') latest.set(id, letterOf(test))
    if (!rows.has(id)) rows.set(id, { name: test.name, suite: test.suite, outcomes: '' })
  }
  const weight = (outcomes: string): number => 2 * timesOf('k', outcomes) + timesOf('f', outcomes)
  const carried = [...rows]
    .map(([id, row]) => ({
      ...row,
      outcomes: (row.outcomes + (latest.get(id) ?? '.')).padStart(commits.length, '.').slice(-commits.length),
    }))
    .filter(({ outcomes }) => weight(outcomes) > 0)
    .sort((a, b) => weight(b.outcomes) - weight(a.outcomes))
  const history = { branch: part?.branch?.slice(0, 255), commits, tests: carried.slice(0, MAX_TESTS) }
  const known = new Map(carried.map((row) => [stableName(row), row.outcomes]))
  const withPast = (test: TestResult): TestResult => {
    const outcomes = letterOf(test) === '.' ? undefined : known.get(stableName(test))
    const past = outcomes && pastOf(outcomes, history)
    return past ? { ...test, past } : test
  }
  return { ...results, history, tests: known.size > 0 ? results.tests.map(withPast) : results.tests }
}

export function lastRuns({ commits: { length }, branch }: History): string {
  return `the last ${length === 1 ? 'run' : `${length} runs`}${branch ? ` on ${branch}` : ''}`
}

function pastOf(outcomes: string, history: History): string | undefined {
  const start = outcomes.search(/f+$/)
  const commit = history.commits[start]?.slice(0, 7)
  const [flaky, failed] = [timesOf('k', outcomes), timesOf('f', outcomes)]
  const isOld = start === 0 && outcomes.length === MAX_RUNS
  if (commit)
    return `failing since ${commit}${isOld ? ' or earlier' : ''}${history.branch ? ` on ${history.branch}` : ''}`
  // Of a single run, the mark "still failing" says it all.
  if (outcomes === 'f') return undefined
  const counts = [flaky > 0 && `flaky in ${flaky}`, failed > 0 && `failed in ${failed}`].filter(Boolean)
  return `${counts.join(' and ')} of ${lastRuns(history)}`
}

/** The history of a baseline that is several reports. Each has seen its own leg's runs. */
export function joinHistories(reports: readonly Report[]): History | undefined {
  const all = reports.flatMap(({ history }) => history ?? []).sort((a, b) => b.commits.length - a.commits.length)
  const [longest] = all
  const rows = new Map<string, History['tests'][number]>()
  for (const row of all.flatMap(({ commits, tests }) => (commits.join() === longest?.commits.join() ? tests : []))) {
    const other = rows.get(stableName(row))?.outcomes ?? ''
    const outcomes = row.outcomes.replace(/[k.]/g, (letter, index: number) =>
      /[fk]/.test(other[index] ?? '') ? (other[index] as string) : letter,
    )
    rows.set(stableName(row), { ...row, outcomes })
  }
  return longest && { ...longest, tests: [...rows.values()] }
}
