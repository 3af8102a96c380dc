import { resolve } from 'node:path'
import { matcher } from '../checkout/globs.js'
import { repositoryPath } from '../checkout/paths.js'
import { type NoRevisions, type Revisions, type WithRevisions, workTreeSince } from '../checkout/revisions.js'
import { coveredFile, joinCoverage } from '../model/coverage.js'
import { formatRanges } from '../model/ranges.js'
import { groupBy, withRemarks } from '../model/results.js'
import type { Coverage, CoveredFile, Problem } from '../model/types.js'
import type { Settings } from '../settings/options.js'
import { isSource, languageOf } from '../text/languages.js'
import { someOf } from '../text/words.js'
import type { Context, RunnerResults } from '../tools/context.js'
import { type ChangedSource, changedSources } from './change.js'
import { continuedLines } from './continued.js'
import { ambiguous, changedAmong, matchesNothing, olderThanSources, pastTheEnd, unplaced } from './doubts.js'
import type { Placement } from './place.js'
import { partlyRun, type SourceRecord } from './records.js'
import { type CoverageReport, notWritten, readReports } from './reports.js'
import { sourceLines } from './statements.js'
import { unmentionedAmong } from './unmentioned.js'

type Changed = Map<string, ChangedSource>

interface Remarks {
  problems: string[]
  notes: string[]
}

type Measured = Remarks & { coverage?: Coverage }

/** The results with what the `coverage` files say, and which of those lines the pull request changes. */
export async function withCoverage(
  results: RunnerResults,
  settings: Settings,
  context: Context,
  withRevisions?: WithRevisions,
): Promise<RunnerResults> {
  const { root } = context
  const { reports, messages } = await readReports(settings.coverage, context, results.startedMs)
  const read = withRemarks(results, { problems: messages.map(asProblem) })
  if (reports.length === 0) return read

  const finish = (revisions: Revisions | NoRevisions): RunnerResults => {
    const changed = 'missing' in revisions ? undefined : changedSources(revisions, mayMatter(reports))
    const { coverage, problems, notes } = measure(reports, changed ?? new Map(), root, exclusionsIn(settings, context))
    if (coverage && changed) coverage.compared = true
    if (coverage && !changed) {
      const why = 'missing' in revisions ? revisions.missing : "git could not read the pull request's base."
      const unknown = `The changed lines are unknown, so their coverage is too. ${why}`
      // Outside a pull request there may be no change to measure. In one, not knowing must not pass.
      const isDemanded = settings.minCoverage !== undefined
      const isPullRequest = withRevisions !== undefined
      if (isDemanded && isPullRequest) problems.push(unknown)
      else if (isDemanded || isPullRequest) notes.push(unknown)
    }
    return withRemarks(
      { ...read, coverage: joinCoverage([results.coverage ?? [], coverage ?? []].flat()) },
      { problems: problems.map(asProblem), notes },
    )
  }
  return withRevisions ? withRevisions(root, finish) : finish(workTreeSince(root, 'origin/HEAD'))
}

function measure(
  all: CoverageReport[],
  changed: Changed,
  root: string,
  isExcluded: (path: string) => boolean,
): Measured {
  const { reports, problems, notes } = withoutStale(all, changed)
  const placements = reports.flatMap((report) => report.placements)
  const placed = recordsByFile(placements)
  const isAtStake = (path: string): boolean => changed.has(path) && !placed.has(path) && !isExcluded(path)
  for (const report of reports) {
    const problem = unplaced(report, isAtStake) ?? matchesNothing(report)
    const note = ambiguous(report)
    if (problem) problems.push(problem)
    else if (note) notes.push(note)
  }
  if (placed.size === 0 && problems.length > 0) return { problems, notes }

  const files = [...placed].map(([path, records]) => fileOf(path, records, changed.get(path)))
  const namedInProblems = new Set(placements.flatMap(({ candidates }) => candidates.filter(isAtStake)))
  const others = [...changed].filter(([path]) => !placed.has(path) && !namedInProblems.has(path))
  const unmentioned = unmentionedAmong(others, [...placed.keys()], root, isExcluded)
  const doubts = reports.flatMap(
    (report) => olderThanSources(report, changed, root) ?? pastTheEnd(report, changed) ?? [],
  )
  return { coverage: { files, unmentioned, doubts }, problems, notes: [...notes, ...doubts] }
}

/** Gradle leaves the reports of up-to-date modules as they are. That does no harm unless they speak for the change. */
function withoutStale(all: CoverageReport[], changed: Changed): Remarks & { reports: CoverageReport[] } {
  const changedIn = ({ placements }: CoverageReport): string[] => changedAmong(placements, changed)
  const old = all.filter(({ age }) => age === 'old')
  const stale = old.filter((report) => changedIn(report).length > 0)
  const measuredAfresh = new Set(all.filter(({ age }) => age !== 'old').flatMap(changedIn))
  const replaced = stale.filter((report) => changedIn(report).every((path) => measuredAfresh.has(path)))
  const harmless = old.filter((report) => !stale.includes(report))
  const noteOn = (reports: CoverageReport[], words: string): string[] =>
    reports.length > 0 ? [`${words}: ${someOf(reports, ({ name }) => name)}.`] : []
  return {
    reports: all.filter((report) => !stale.includes(report)),
    problems: notWritten(stale.filter((report) => !replaced.includes(report))),
    notes: [
      ...noteOn(replaced, 'This coverage is from before the tests ran, and is not counted'),
      ...noteOn(harmless, 'This coverage is from before the tests ran, and counts only in the total'),
    ],
  }
}

function recordsByFile(placements: Placement[]): Map<string, SourceRecord[]> {
  const records = new Map<string, SourceRecord[]>()
  for (const [file, own] of groupBy(placements, (placement) => placement.file)) {
    const found = own.map(({ record }) => record)
    if (file) records.set(file, found)
  }
  return records
}

function fileOf(path: string, records: SourceRecord[], source: ChangedSource | undefined): CoveredFile {
  const file = coveredFile(
    path,
    records.flatMap(({ hit }) => hit),
    records.flatMap(({ missed }) => missed),
  )
  if (!source) return file
  const lines = sourceLines(source.text ?? '', languageOf(path))
  const continued = continuedLines(file, lines, source.lines, partlyRun(records))
  return { ...file, changed: formatRanges(source.lines), ...continued }
}

/** Source in a known language, or in one that is measured. */
function mayMatter(reports: CoverageReport[]): (path: string) => boolean {
  const named = new Set(reports.flatMap(({ placements }) => placements.flatMap(({ candidates }) => candidates)))
  const languages = new Set([...named].map((path) => languageOf(path).name).filter(Boolean))
  return (path) => named.has(path) || isSource(path) || languages.has(languageOf(path).name)
}

/** A pattern that starts with `!` also names source files that are not meant to be measured. */
function exclusionsIn({ coverage }: Settings, { root, cwd }: Context): (path: string) => boolean {
  const excluding = coverage.filter((pattern) => pattern.startsWith('!'))
  const matches = matcher(excluding.map((pattern) => pattern.replace(/^!(?:\.\/)?|\/$/g, '')))
  // The advice names a file from the root, since a job that merges reports knows no working directory.
  return (path) => matches(path) || matches(repositoryPath(cwd, resolve(root, path)))
}

const asProblem = (message: string): Problem => ({ code: 'coverage-file', message, testsRan: true })
