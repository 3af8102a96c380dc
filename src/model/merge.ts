import { withoutReplaced } from './attempts.js'
import { areAllSkipped } from './gate.js'
import { changedLines } from './id.js'
import { mergeLegs } from './legs.js'
import { legTitle, ownLeg } from './part.js'
import { groupBy, joinResults, joinSelections } from './results.js'
import { diffsIn, mapDiffs, mergeSnapshots, snapshotFilesOf, withoutSharing } from './snapshots.js'
import type { Diff, Leg, Problem, Report, Results } from './types.js'

const MAX_NAMED = 20

/**
 * Joins stored reports: shards into whole runs, and matrix legs into one result for each test.
 * A job that was only numbered may read its own reports, and `ownJob` is then its name.
 */
export function mergeReports(all: readonly Report[], allowEmpty = false, ownJob?: string): Results {
  const reports = withImagesOpen(latestAttempts(all))
  const tested = reports.filter(({ reviewOnly, tests }) => !reviewOnly || tests.length > 0)
  const labelOf = labeller(tested)
  const problems: Problem[] = reports.flatMap((report) => {
    const shard = report.part?.shard && `shard ${report.part.shard.index}/${report.part.shard.count}`
    const label = reports.length > 1 ? [labelOf(report), shard].filter(Boolean).join(', ') : ''
    return report.problems.map((problem) => (label ? { ...problem, message: `${label}: ${problem.message}` } : problem))
  })
  const sharded = groupBy(
    reports.filter(({ part }) => part?.shard),
    ({ name, part }) =>
      JSON.stringify([
        part?.shard?.of ?? name,
        part?.leg,
        part?.variables,
        part?.run,
        part?.shard?.count,
        part?.shard?.plan,
      ]),
  )
  const isOwn = ({ part }: Report): boolean =>
    part?.shard?.of !== undefined && ownJob !== undefined && part.job === ownJob
  for (const shards of sharded.values())
    if (!shards.every(isOwn)) problems.push(...shardProblems(shards, sharded.size > 1, allowEmpty))

  const byLeg = groupBy(tested, labelOf)
  const legs = new Map([...byLeg].map(([label, own]) => [label, joinResults(own.map(asFound))]))
  const joined = joinResults(reports.map((report) => ({ ...report, tests: [], snapshots: undefined })))
  const once = (texts?: string[]): string[] | undefined => texts && [...new Set(texts)]
  const tests = new Map([...legs].map(([label, own]) => [label, own.tests]))
  const snapshots = mergeSnapshots(legs)
  return {
    ...joined,
    tests: legs.size > 1 ? mergeLegs(tests) : [...tests.values()].flat(),
    problems,
    unowned: joined.unowned && [
      ...new Map(joined.unowned.map((own) => [JSON.stringify([own.name, changedLines(own)]), own])).values(),
    ],
    notes: once(joined.notes),
    snapshots: snapshots.length > 0 ? snapshots : undefined,
    legs: [...byLeg].flatMap(([label, [first]]) => legsOf(first as Report, label)),
    reviewOnly: (reports.length > 0 && tested.length === 0) || undefined,
    stoppedEarly: once(joined.stoppedEarly),
    selection: joinSelections(reports),
  }
}

/** Each run has its own names for the looks of its images. So those of several runs are to be compared again. */
function withImagesOpen(reports: Report[]): Report[] {
  const hasRegions = (report: Report): boolean => diffsIn(report).some(({ image }) => image?.regions)
  if (reports.length < 2 || reports.filter(hasRegions).length < 2) return reports
  const open = <Own extends Diff>(own: Own): Own =>
    own.image ? { ...own, image: { ...own.image, size: undefined } } : own
  return reports.map(({ changes, ...report }) => ({
    ...mapDiffs(report, open),
    changes: changes && { ...changes, files: changes.files.map(open) },
  }))
}

function legsOf({ name, part, legs }: Report, label: string): Leg[] {
  if (!legs || (label && !legs[0]?.label)) return [{ ...ownLeg(name, part), label }]
  return legs.map((leg) => ({ ...leg, label: [label, leg.label].filter(Boolean).join(', ') }))
}

function latestAttempts(reports: readonly Report[]): Report[] {
  const parts = groupBy(reports, (report) => {
    const { name, part } = report
    return part?.attempt
      ? JSON.stringify([name, part.run, part.job, part.leg, part.variables, part.shard?.index, part.shard?.count])
      : report
  })
  const latest = [...parts.values()].flatMap((own) => withoutReplaced(own, ({ part }) => part?.attempt ?? 0))
  // The order in which jobs finish must not show in the report.
  return latest.sort(
    (a, b) =>
      `${a.part?.leg ?? ''} ${a.part?.variables}`.localeCompare(`${b.part?.leg ?? ''} ${b.part?.variables}`, 'en') ||
      (a.part?.shard?.index ?? 0) - (b.part?.shard?.index ?? 0),
  )
}

/** Names each report's leg by what sets it apart from the others. Shards of one run get the same label. */
function labeller(reports: Report[]): (report: Report) => string {
  const jobOf = ({ part }: Report): string | undefined => (part?.shard ? undefined : part?.job)
  const byTitle = groupBy(reports, ({ part }) => legTitle(part))
  const legOf = ({ part }: Report): string | undefined =>
    byTitle
      .get(legTitle(part))
      ?.some((other) => part?.variables && other.part?.variables && other.part.variables !== part.variables)
      ? part?.variables
      : legTitle(part)
  const traits = [(report: Report) => report.name, jobOf, legOf]
  const telling = traits.filter((trait) => new Set(reports.map(trait)).size > 1)
  return (report) =>
    telling
      .map((trait) => trait(report))
      .filter(Boolean)
      .join(', ')
}

function shardProblems(shards: Report[], oneOfSeveral: boolean, allowEmpty: boolean): Problem[] {
  const { name, part } = shards[0] as Report
  const count = part?.shard?.count ?? 0
  const subject = part?.leg ? `${name} (${legTitle(part)})` : name
  const byIndex = groupBy(shards, (report) => report.part?.shard?.index)
  const indexes = Array.from({ length: count }, (_, index) => index + 1)
  const listed = (some: number[]): string =>
    `${some.slice(0, MAX_NAMED).join(', ')}${some.length > MAX_NAMED ? ' and more' : ''} of ${count}`
  const missing = indexes.filter((index) => !byIndex.has(index))
  if (missing.length > 0) {
    const hint = oneOfSeveral
      ? ' Shards belong together only if they have the same name, run, matrix leg, list of tests and baseline.'
      : ''
    return [
      {
        message: `${subject}: ${missing.length === 1 ? 'shard' : 'shards'} ${listed(missing)} stored no report. Rerun the missing jobs.${hint}`,
      },
    ]
  }
  // Such a job may make any number of reports, and has judged each itself.
  if (part?.shard?.of !== undefined) return []
  const fewest = Math.min(...indexes.map((index) => byIndex.get(index)?.length ?? 0))
  const repeated = indexes.filter((index) => byIndex.get(index)?.length !== fewest)
  if (repeated.length > 0) {
    return [
      {
        message: `${subject}: shard ${listed(repeated)} has more reports than the others, and none is a later attempt. Remove the extra ones, or give each set of shards its own name.`,
      },
    ]
  }
  const tests = shards.flatMap((shard) => shard.tests)
  const hasSkippedAll = shards.every(({ selection }) => selection) && areAllSkipped(tests)
  const empty = (tests.length === 0 || hasSkippedAll) && shards.every(({ problems }) => problems.length === 0)
  return empty && !allowEmpty
    ? [{ message: `${subject}: no tests ran in any shard. If that is expected, set allow-empty.` }]
    : []
}

/** A report's results without what it concluded from them, which is no evidence for this gate or this plan. */
function asFound(report: Report): Results {
  const tests = report.tests.map((test) => {
    const { change, was, slower, bench, diffs, past } = test
    if (!(change || was || slower || bench || past || diffs?.some(({ sharing }) => sharing))) return test
    const marks = { change: undefined, failsDifferently: undefined, was: undefined, slower: undefined, past: undefined }
    return { ...test, ...marks, bench: bench && { ...bench, baselineNs: undefined }, diffs: diffs?.map(withoutSharing) }
  })
  return { tests, problems: [], snapshots: snapshotFilesOf(report) }
}
