import { blocks, type FailOn } from '../model/gate.js'
import type { Diff, TestResult } from '../model/types.js'
import type { Grouped } from '../review/group.js'
import type { Review } from '../review/review.js'
import { clip } from '../text/clip.js'
import { visibleLine } from '../text/visible.js'
import { number } from '../text/words.js'
import { badgesOf, benchFigures, detailsOf, reasonOf, titleOf } from './describe.js'
import { patchExcerpt, textExcerpt } from './excerpt.js'

export type Level = 'error' | 'warning' | 'notice'

export interface Annotation {
  level: Level
  title: string
  /** Rendered on demand, since most of a large run's annotations are never sent. */
  message(): string
  file?: string
  line?: number
}

// The runner cuts a message at 4,096 units, and the Checks API refuses a title above 255.
const MAX_MESSAGE = 4000
const MAX_TITLE = 250
const LINE_LIMITS = [60, 20, 6]

/** Every annotation of a report, the most useful first. */
export function annotationsOf({ report, notable, fresh, old }: Review, failOn: readonly FailOn[]): Annotation[] {
  const { todoPassed, flaky, benches } = notable
  const levelOf = (test: TestResult, otherwise: Level): Level => (blocks(test, failOn) ? 'error' : otherwise)
  const problems = report.problems.map(
    ({ message, file, line }): Annotation => ({
      level: report.conclusion === 'failure' ? 'error' : 'warning',
      title: titled(`${report.name}: problem with the run`),
      message: () => fitted((maxLines) => textExcerpt(message, maxLines)),
      file,
      line,
    }),
  )
  const unmarked = todoPassed.map(
    (test): Annotation => ({
      ...onTest(test, levelOf(test, 'notice')),
      message: () => 'This test is marked todo but passes. Remove the mark.',
    }),
  )
  const annotate = (test: TestResult): Annotation[] => failureAnnotations(test, levelOf(test, 'warning'))
  const inOrder = ({ lone, groups }: Grouped): Annotation[] => {
    const examples = groups.flatMap(({ tests: [example, ...others] }) =>
      annotate(example as TestResult).map((annotation) => ({
        ...annotation,
        title: `${clip(annotation.title, 200)}, and ${number(others.length)} more like it`,
      })),
    )
    return [
      ...lone.flatMap(annotate),
      ...examples,
      ...groups.flatMap((group) => group.tests.slice(1).flatMap(annotate)),
    ]
  }
  const flakes = flaky.map(
    (test): Annotation => ({
      ...onTest(test, levelOf(test, 'warning')),
      message: () => `Flaky: it passed on a retry.\n${messageOf(test, test.diffs ?? [])}`,
    }),
  )
  const slow = benches
    .filter((test) => test.slower)
    .map(
      (test): Annotation => ({
        ...onTest(test, levelOf(test, 'warning')),
        message: () => benchFigures(test).filter(Boolean).join(' · '),
      }),
    )
  return [...problems, ...inOrder(fresh), ...slow, ...flakes, ...unmarked, ...inOrder(old)]
}

function onTest(test: TestResult, level: Level): Omit<Annotation, 'message'> {
  return { level, title: titled([titleOf(test), ...badgesOf(test)].join(' · ')), file: test.file, line: test.line }
}

/** One on each snapshot that differs, and one on the test for whatever has no snapshot. */
function failureAnnotations(test: TestResult, level: Level): Annotation[] {
  const diffs = test.diffs ?? []
  const isAnchored = (diff: Diff): boolean =>
    diff.line !== undefined && diff.path !== undefined && !diff.path.startsWith('../')
  const annotations = diffs.filter(isAnchored).map(
    (diff): Annotation => ({
      ...onTest(test, level),
      file: diff.path,
      line: diff.line,
      message: () => messageOf(test, [diff]),
    }),
  )
  const loose = diffs.filter((diff) => !isAnchored(diff))
  if (loose.length > 0 || diffs.length === 0)
    annotations.push({ ...onTest(test, level), message: () => messageOf(test, loose) })
  return annotations
}

function messageOf(test: TestResult, diffs: Diff[]): string {
  const details = diffs.length > 0 ? [] : detailsOf(test)
  const reason =
    details.length > 0 && details[0] === test.message ? [] : [visibleLine(reasonOf(test) || 'The test failed.')]
  return fitted((maxLines) => [
    ...reason,
    ...diffs.flatMap((diff) => patchExcerpt(diff.patch, maxLines)),
    ...details.flatMap((text) => textExcerpt(text, maxLines)),
  ])
}

function fitted(lines: (maxLines: number) => string[]): string {
  let text = ''
  for (const maxLines of LINE_LIMITS) {
    text = lines(maxLines).join('\n')
    if (text.length <= MAX_MESSAGE) break
  }
  return clip(text, MAX_MESSAGE)
}

function titled(text: string): string {
  return clip(visibleLine(text), MAX_TITLE)
}
