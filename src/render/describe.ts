import type { Diff, Report, TestResult } from '../report/model.js'
import { clip, firstLine } from '../text/clip.js'
import { count, nanoseconds, number } from '../text/words.js'

// The wording that the comment, the annotations and the terminal share.

const MAX_REASON = 200

export function tally({ counts, problems }: Report): string {
  const parts = [
    problems.length > 0 && count(problems.length, 'problem'),
    counts.failed > 0 && `${number(counts.failed)} failed`,
    `${number(counts.passed)} passed${counts.flaky > 0 ? ` (${number(counts.flaky)} flaky)` : ''}`,
    counts.todo > 0 && `${number(counts.todo)} todo`,
    counts.skipped > 0 && `${number(counts.skipped)} skipped`,
  ]
  return parts.filter(Boolean).join(', ')
}

/** Explains a verdict that the counts alone would contradict. */
export function verdictNote({ conclusion, counts, problems }: Report): string {
  const clean = counts.failed === 0 && problems.length === 0
  if (conclusion === 'success') return clean ? '' : ' — allowed by fail-on'
  return clean ? ' — red by fail-on' : ''
}

export function titleOf({ name, suite }: TestResult): string {
  return suite && suite !== name ? `${name} (${suite})` : name
}

export function reasonOf({ message }: TestResult): string {
  return clip(firstLine(message ?? ''), MAX_REASON)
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

/** What a diff needs said beyond the test's reason. */
export function captionOf(diff: Diff, test: TestResult): string {
  const reason = reasonOf(test)
  const named = test.diffs?.length === 1 && reason.includes(diff.path?.split('/').at(-1) ?? '')
  const path = named ? undefined : diff.path
  return [path, reason.includes(diff.note ?? '') ? undefined : diff.note].filter(Boolean).join(': ')
}

export function placeOf({ file, line }: { file?: string; line?: number }): string {
  return file ? `${file}${line ? `:${line}` : ''}` : ''
}

/** The tests that a report lists by name, by what became of them. */
export function notableTests({
  tests,
}: Report): Record<'failed' | 'todo' | 'todoPassed' | 'flaky' | 'skipped' | 'benches', TestResult[]> {
  const notable: ReturnType<typeof notableTests> = {
    failed: [],
    todo: [],
    todoPassed: [],
    flaky: [],
    skipped: [],
    benches: [],
  }
  for (const test of tests) {
    if (test.status !== 'passed') notable[test.status].push(test)
    else if (test.todoPassed) notable.todoPassed.push(test)
    if (test.bench) notable.benches.push(test)
    if (test.flaky) notable.flaky.push(test)
  }
  return notable
}

export function acceptCommands(failed: TestResult[]): string[] {
  return [...new Set(failed.flatMap((test) => test.acceptCommand ?? []))]
}

export const BENCH_HEADINGS = ['Bench', 'Time', '±', 'Throughput']

export function benchFigures({ bench }: TestResult): string[] {
  if (!bench) return []
  return [
    nanoseconds(bench.ns),
    nanoseconds(bench.deviationNs),
    bench.mbPerSecond ? `${number(bench.mbPerSecond)} MB/s` : '',
  ]
}
