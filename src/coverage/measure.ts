import { resolve } from 'node:path'
import { matcher } from '../checkout/globs.js'
import { repositoryPath } from '../checkout/paths.js'
import { type NoRevisions, type Revisions, type WithRevisions, workTreeSince } from '../checkout/revisions.js'
import { coveredFile, joinCoverage } from '../model/coverage.js'
import { formatRanges } from '../model/ranges.js'
import { groupBy, withRemarks } from '../model/results.js'
import type { Coverage, CoveredFile, Problem } from '../model/types.js'
import type { Settings } from '../settings/options.js'
import { some } from '../text/words.js'
import type { Context, RunnerResults } from '../tools/context.js'
import { type ChangedSource, changedSources } from './change.js'
import { continuedLines } from './continued.js'
import { ambiguous, changedAmong, matchesNothing, olderThanSources, pastTheEnd, unplaced } from './doubts.js'
import { isSource, languageOf } from './languages.js'
import { partlyRun, type SourceRecord } from './records.js'
import { type CoverageReport, notWritten, readReports } from './reports.js'
import { sourceLines } from './statements.js'
import { unmentionedAmong } from './unmentioned.js'

type Changed = Map<string, ChangedSource>

interface Measured {
  coverage?: Coverage
  problems: string[]
  notes: string[]
}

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
    const compared = 'missing' in revisions ? undefined : changedSources(revisions, mayMatter(reports))
    const changed: Changed = compared ?? new Map()
    const { coverage, problems, notes } = measure(reports, changed, root, exclusionsIn(settings, context))
    const doubts = reports.flatMap((report) => [
      ...(results.startedMs === undefined ? olderThanSources(report, changed, root) : []),
      ...pastTheEnd(report, changed),
    ])
    const own = coverage && { ...coverage, doubts, compared: compared && (true as const) }

    const why = 'missing' in revisions ? revisions.missing : "git could not read the pull request's base."
    const unknown = own && !compared ? [`The changed lines are unknown, so their coverage is too. ${why}`] : []
    // Outside a pull request there may be no change to measure. In one, not knowing must not pass.
    const isDemanded = settings.minCoverage !== undefined
    const isPullRequest = withRevisions !== undefined
    if (isDemanded && isPullRequest) problems.push(...unknown)
    else if (isDemanded || isPullRequest) notes.push(...unknown)
    return withRemarks(
      { ...read, coverage: joinCoverage([results.coverage ?? [], own ?? []].flat()) },
      { problems: problems.map(asProblem), notes: [...notes, ...doubts] },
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
  // Gradle leaves the reports of up-to-date modules as they are. That does no harm unless they speak for the change.
  const stale = all.filter(({ isOld, placements }) => isOld && changedAmong(placements, changed).length > 0)
  const reports = all.filter((report) => !stale.includes(report))
  const placements = reports.flatMap((report) => report.placements)
  const placed = groupBy(
    placements.filter(({ file }) => file),
    ({ file }) => file as string,
  )
  const isAtStake = (path: string): boolean => changed.has(path) && !placed.has(path) && !isExcluded(path)

  const problems = notWritten(stale)
  const old = reports.filter(({ isOld }) => isOld).map(({ name }) => name)
  const notes = old.length > 0 ? [`This coverage is from before the tests ran: ${some(old)}.`] : []
  for (const report of reports) {
    const [problem] = [...unplaced(report, isAtStake), ...matchesNothing(report)]
    if (problem) problems.push(problem)
    else notes.push(...ambiguous(report))
  }
  if (placed.size === 0 && problems.length > 0) return { problems, notes }

  const files = [...placed].map(([path, own]) =>
    fileOf(
      path,
      own.map(({ record }) => record),
      changed.get(path),
    ),
  )
  // A problem already names these.
  const named = new Set(placements.flatMap(({ file, candidates }) => (file ? [] : candidates.filter(isAtStake))))
  const others = [...changed].filter(([path]) => !placed.has(path) && !named.has(path))
  const unmentioned = unmentionedAmong(others, [...placed.keys()], root, isExcluded)
  return { coverage: { files, unmentioned }, problems, notes }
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
  return { ...file, changed: formatRanges(source.lines), continued }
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

const asProblem = (message: string): Problem => ({ message, testsRan: true })
