import { ownLeg } from './part.js'
import { isOffer, mapDiffs } from './snapshots.js'
import type { ChangedFile, Diff, FailureKind, Leg, Problem, Report, TestResult } from './types.js'

// All that it takes for the reports of earlier releases to open. Those had sentences where there now are codes, so
// only this file reads goldgate's own words.

/** Tells a tool's own report of a timeout. */
type IsTimeout = (test: TestResult) => boolean

/** The report as this release would have written it. */
export function migrated(report: Report, isTimeout: IsTimeout = () => false): Report {
  if (report.revision !== undefined) return report
  return withCodes(report.complete === undefined ? withKindsAndLegs(report, isTimeout) : report)
}

/** The first release had neither. */
function withKindsAndLegs(report: Report, isTimeout: IsTimeout): Report {
  const kindOf = (test: TestResult): FailureKind | undefined => {
    if (test.diffs?.some(isOffer)) return 'snapshot'
    if (/^exit code -?\d+ \(SIG/.test(test.message ?? '')) return 'crash'
    if (/^exit code /.test(test.message ?? '')) return 'exit-code'
    return /^timed out /.test(test.message ?? '') || isTimeout(test) ? 'timeout' : undefined
  }
  const tests = report.tests.map((test) => {
    const kind = test.status === 'failed' && !test.kind ? kindOf(test) : undefined
    return kind ? { ...test, kind } : test
  })
  const labels = [...new Set(report.tests.flatMap(({ legs = [] }) => legs))]
  // Its name may be that of the job that merged its shards.
  const own = { ...ownLeg(report.name, report.part), name: undefined }
  return { ...report, tests, legs: labels.length > 0 ? labels.map((label) => ({ label })) : [own] }
}

/** Up to 0.1.0. */
function withCodes(report: Report): Report {
  const { problems, stoppedEarly = [], snapshots = [], changes } = report
  const sharings = new Map(snapshots.flatMap(({ path, uses, note }) => uses.map(({ link }) => [link ?? path, note])))
  const withFields = (diff: Diff, test: TestResult): Diff => {
    const sharing = sharings.get(diff.path ?? '')
    const isShared = sharing !== undefined && diff.note?.startsWith(sharing)
    return { ...diff, kind: kindOfDiff(diff), outcome: outcomeOf(diff, test), sharing: isShared ? sharing : undefined }
  }
  const withKind = (file: ChangedFile): ChangedFile => ({ ...file, kind: kindOfDiff(file) })
  return {
    ...mapDiffs({ ...report, tests: report.tests.map(withoutPadding) }, withFields),
    problems: problems.map((problem) => ({ ...problem, code: codeOf(problem, stoppedEarly) })),
    changes: changes && { ...changes, files: changes.files.map(withKind) },
  }
}

function codeOf({ message }: Problem, stops: string[]): Problem['code'] {
  if (stops.some((stop) => message.includes(stop))) return 'stopped-early'
  // "coverage: lcov.info is empty", or in a merged report "shard 1/2: coverage: …"
  return /(?:^|: )coverage: /.test(message) ? 'coverage-file' : undefined
}

function kindOfDiff({ patch, note, accept, image }: Diff): Diff['kind'] {
  if (accept?.removes || note?.startsWith('obsolete')) return 'obsolete'
  const isPixels = image !== undefined && image.type !== 'svg+xml'
  return isPixels || /^(?:New binary|Binary) output/.test(patch) ? 'binary' : undefined
}

function outcomeOf({ accept, withheld }: Diff, { mended }: TestResult): Diff['outcome'] {
  if (withheld === 'output that differs on every run' || withheld === 'non-deterministic') return 'unsteady'
  if (withheld === 'its test still fails with it') return 'still-failing'
  return accept && mended ? 'proved' : undefined
}

/** libtest-mimic's padding after `[kind]` was part of a name. */
function withoutPadding(test: TestResult): TestResult {
  const name = test.name[0] === '[' ? test.name.replace(/^(\[[^\]]*\]) {2,}/, '$1 ') : test.name
  return name === test.name ? test : { ...test, name }
}

// These two need the run that the old report is compared with.

/** A merge by the first release kept only each leg's label. Undefined for a leg of which more is known. */
export function fitsBareLabel(leg: Leg, old: Leg): boolean | undefined {
  if (!old.label || [old.name, old.job, old.matrix].some((trait) => trait !== undefined)) return undefined
  const subsets = [leg.name, leg.job, leg.matrix].reduce<string[][]>(
    (some, trait) => some.flatMap((own) => (trait ? [own, [...own, trait]] : [own])),
    [[]],
  )
  return leg.label === old.label || subsets.some((own) => own.join(', ') === old.label)
}

/** What was taken off a Go bench's name went unrecorded. It is one of the other run's `numbers`, if that has only one. */
export function nameSuffixOf({ bench }: TestResult, numbers: string[]): string | undefined {
  return bench?.nameSuffix ?? (numbers.length === 1 ? numbers[0] : undefined)
}
