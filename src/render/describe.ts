import { isNewFailure } from '../model/gate.js'
import { withoutSharing } from '../model/snapshots.js'
import type { Diff, Report, TestResult } from '../model/types.js'
import { hasFault } from '../review/faults.js'
import type { Review } from '../review/review.js'
import { clip, firstLine } from '../text/clip.js'
import { withoutKnockOns } from '../text/error-line.js'
import { count, nanoseconds, number, placeOf } from '../text/words.js'

// The wording that the comment, the annotations and the terminal share.

const MAX_REASON = 200
const MAX_HUNG_LINES = 10
const CHAINED = /^(?:During handling of the above exception|The above exception was the direct cause)/m

export function tally({ report, remarkable: tests, committed }: Review): string {
  const { counts, problems, baseline } = report
  const fresh = baseline && counts.failed > 0 ? ` (${number(tests.filter(isNewFailure).length)} new)` : ''
  if (report.reviewOnly && problems.length === 0)
    return committed
      ? `${count(committed.snapshots.length + committed.metadataOnly.length, 'snapshot')} changed`
      : '0 snapshots compared'
  const slower = tests.filter((test) => test.slower).length
  const parts = [
    problems.length > 0 && count(problems.length, 'problem'),
    counts.failed > 0 && `${number(counts.failed)} failed${fresh}`,
    `${number(counts.passed)} passed${counts.flaky > 0 ? ` (${number(counts.flaky)} flaky)` : ''}`,
    counts.todo > 0 && `${number(counts.todo)} todo`,
    counts.skipped > 0 && `${number(counts.skipped)} skipped`,
    slower > 0 && `${number(slower)} slower`,
  ]
  return parts.filter(Boolean).join(', ')
}

/** Which baseline it was, and what changed besides failures. */
export function comparison({ report, remarkable: tests }: Review): string {
  const { baseline } = report
  if (!baseline) return ''
  const amounts: [number, string][] = [
    [tests.filter((test) => test.change === 'fixed').length, 'fixed'],
    [tests.filter((test) => test.change === 'added').length, 'added'],
    [baseline.removed.length, 'removed'],
    [tests.filter((test) => test.was && test.status === 'skipped').length, 'newly skipped'],
    [tests.filter((test) => test.was && test.status !== 'skipped').length, 'newly todo'],
  ]
  const changes = amounts.flatMap(([amount, what]) => (amount > 0 ? `${number(amount)} ${what}` : []))
  return `Compared with ${baseline.source}${changes.length > 0 ? `: ${changes.join(', ')}` : ''}.`
}

/** Explains a verdict that the counts alone would contradict. */
export function verdictNote({ conclusion, counts, problems }: Report): string {
  const clean = counts.failed === 0 && problems.length === 0
  if (conclusion === 'success') return clean ? '' : ' — allowed by fail-on'
  return clean ? ' — red by fail-on' : ''
}

export function titleOf({ name, suite }: Pick<TestResult, 'name' | 'suite'>): string {
  return suite && suite !== name ? `${name} (${suite})` : name
}

export function reasonOf({ message }: TestResult): string {
  return clip(firstLine(message ?? ''), MAX_REASON)
}

export const endedBadly = ({ kind }: TestResult): boolean =>
  kind === 'exit-code' || kind === 'crash' || kind === 'timeout'

/** The one-line reason, unless it only says that a snapshot file differs. */
export function reasonBeyondDiff(test: TestResult): string {
  const hasSnapshotFile = test.diffs?.some(({ path }) => path)
  return endedBadly(test) || !hasSnapshotFile ? reasonOf(test) : ''
}

/** The message, if its one-line reason does not say all of it, and the output. */
export function detailsOf(test: TestResult): string[] {
  const { message, output } = test
  const more = message && message.trim() !== reasonOf(test) && !output?.includes(message)
  // A lone line such as "panicked at FILE:LINE" only repeats the test's place.
  const redundant =
    test.line &&
    !output?.includes('\n') &&
    output?.endsWith(':') &&
    output.includes(`${placeOf(test).split('/').at(-1)}:`)
  return [more ? message : undefined, redundant ? undefined : output].filter((text): text is string => Boolean(text))
}

interface ShownOutput {
  shown: string[]
  /** What a reader is unlikely to need, and a few words for it. */
  aside?: { title: string; texts: string[] }
}

/** A failure's details, with those set aside that do not say why it failed. */
export function outputOf(test: TestResult, hasDiff: boolean): ShownOutput {
  const texts = detailsOf(test)
  if (texts.length === 0) return { shown: [] }
  if (hasDiff && !hasFault(test)) return { shown: [], aside: { title: 'Output', texts } }
  const { output } = test
  if (!output || !texts.includes(output)) return { shown: texts }
  const message = texts.slice(0, -1)
  if (test.kind === 'timeout' && output.split('\n').length > MAX_HUNG_LINES)
    return { shown: message, aside: { title: 'What it printed before it was stopped', texts: [output] } }
  // Python's own chains of exceptions are one story, and the last of them is what failed the test.
  const { main, knockOns } = CHAINED.test(output) ? { main: output, knockOns: '' } : withoutKnockOns(output)
  if (!knockOns || !main) return { shown: texts }
  return { shown: [...message, main], aside: { title: 'Errors that probably follow from it', texts: [knockOns] } }
}

/** What a diff needs said beyond the test's reason. */
export function captionOf(diff: Diff, test: TestResult): string {
  const reason = reasonOf(test)
  const fileName = diff.path?.split('/').at(-1) ?? ''
  const isNamed =
    test.diffs?.length === 1 && (diff.path === test.name || diff.path === test.suite || reason.includes(fileName))
  // The advice on accepting says once who else uses the snapshots.
  const { note } = diff.accept ? withoutSharing(diff) : diff
  return [isNamed ? undefined : diff.path, reason.includes(note ?? '') ? undefined : note].filter(Boolean).join(': ')
}

/** Short labels for what the status does not say. */
export function badgesOf({ change, failsDifferently, was, status, slower, legs, past }: TestResult): string[] {
  const badges = [
    failsDifferently ? 'still failing, with a different diff' : change?.replace('-', ' '),
    was && `newly ${status === 'skipped' ? status : 'todo'}, was ${was}`,
    slower && 'slower',
    past && clip(past, 200),
    legs &&
      `on ${legs
        .slice(0, MAX_LEGS)
        .map((leg) => clip(leg, 60))
        .join('; ')}${legs.length > MAX_LEGS ? ` and ${legs.length - MAX_LEGS} more` : ''}`,
  ]
  return badges.filter((badge) => badge !== undefined)
}

const MAX_LEGS = 12

export const BENCH_HEADINGS = ['Bench', 'Time', '±', 'Throughput', 'Change']

export function benchFigures({ bench, slower }: TestResult): string[] {
  if (!bench) return []
  const { ns, deviationNs, mbPerSecond, baselineNs } = bench
  const percent = baselineNs ? (ns / baselineNs - 1) * 100 : undefined
  const change =
    percent === undefined ? '' : `${percent < 0 ? '−' : '+'}${Math.abs(percent).toFixed(1)}%${slower ? ', slower' : ''}`
  return [nanoseconds(ns), nanoseconds(deviationNs), mbPerSecond ? `${number(mbPerSecond)} MB/s` : '', change]
}

/** The first of several tests, without the badges that are only its own. */
export function sharedBy(tests: readonly TestResult[]): TestResult {
  const first = tests[0] as TestResult
  const shared = <Key extends keyof TestResult>(key: Key): TestResult[Key] | undefined =>
    tests.every((test) => String(test[key]) === String(first[key])) ? first[key] : undefined
  return {
    ...first,
    past: shared('past'),
    legs: shared('legs'),
    change: shared('change'),
    failsDifferently: shared('failsDifferently'),
  }
}
