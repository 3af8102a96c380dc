import { blocks, type FailOn } from '../model/gate.js'
import { groupBy } from '../model/results.js'
import type { Snapshot } from '../model/snapshots.js'
import type { Diff, Hunk, TestResult } from '../model/types.js'
import { diffsAt, everyDiffOf, exampleOf } from '../review/examples.js'
import { idOfHunk } from '../review/explained.js'
import { hasFault } from '../review/faults.js'
import { flagOf } from '../review/items.js'
import type { Review } from '../review/review.js'
import type { Exception, Item, Missed, Reading, SwitchedOff } from '../review/types.js'
import { clip } from '../text/clip.js'
import { visibleLine } from '../text/visible.js'
import { number } from '../text/words.js'
import { hunksOf } from './caused-by.js'
import { badgesOf, benchFigures, detailsOf, reasonOf, titleOf } from './describe.js'
import { exceptionSentence, missedLines } from './exceptions.js'
import { patchExcerpt, textExcerpt } from './excerpt.js'
import { headingOf, isOfOneTest } from './headings.js'
import { BACKTICKS, marked } from './markup.js'
import { countOf, titleOfItem } from './titles.js'
import { switchesOf } from './warnings.js'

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
/** For a pattern or a fault. One for each of its tests would bury the rest. */
const PER_ITEM = 3
const MAX_NOTICES = 5
const LINE_LIMITS = [60, 20, 6]

/** Every annotation of a report, the most useful first. */
export function annotationsOf(
  { report, notable, switchedOff, fresh, old, committed, coverage }: Review,
  failOn: readonly FailOn[],
): Annotation[] {
  const { todoPassed, flaky, benches } = notable
  const unowned = new Set(report.unowned)
  const levelOf = (test: TestResult, otherwise: Level): Level =>
    blocks(test, failOn) && !unowned.has(test) ? 'error' : otherwise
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
  const inOrder = ({ items }: Reading): Annotation[] => {
    const each = items.map((item) => itemAnnotations(item, (test) => levelOf(test, 'warning')))
    // Each thing gets one before anything gets a second.
    return [
      ...each.flatMap((own, index) => (items[index]?.kind === 'single' ? own : own.slice(0, 1))),
      ...each.flatMap((own, index) => (items[index]?.kind === 'single' ? [] : own.slice(1))),
    ]
  }
  // What is already committed fails no test, but its flags are worth a pointer among hundreds of files.
  const ofCommits = (committed?.items ?? [])
    .filter(flagOf)
    .slice(0, MAX_NOTICES)
    .flatMap((item) => {
      const [first] = itemAnnotations(item, () => (item.kind === 'warning' ? 'warning' : 'notice'))
      return first ? { ...first, title: titled(headingOf(item, BACKTICKS)) } : []
    })
  const switches = switchedOff.flatMap((item) => itemAnnotations(item, () => 'warning'))
  const gaps = (coverage?.uncovered ?? [])
    .toSorted((a, b) => b.last - b.line - (a.last - a.line))
    .slice(0, MAX_NOTICES)
    .map(
      ({ file, line, last }): Annotation => ({
        level: 'notice',
        title: 'Not covered',
        message: () =>
          last > line
            ? `Lines ${line} to ${last} changed, and no test ran them.`
            : 'This line changed, and no test ran it.',
        file,
        line,
      }),
    )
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
  const causes = causeAnnotations([fresh, old, committed].flatMap((reading) => reading?.items ?? []))
  return [problems, switches, inOrder(fresh), slow, flakes, unmarked, inOrder(old), ofCommits, causes, gaps].flat()
}

/** One on each hunk that is a cause, with all that it changes. */
function causeAnnotations(items: Item[]): Annotation[] {
  const effects = items.flatMap((item) => hunksOf(item).map((hunk) => ({ item, hunk })))
  return Array.from(groupBy(effects, ({ hunk }) => idOfHunk(hunk)).values(), (own): Annotation => {
    const [{ hunk }] = own as [{ item: Item; hunk: Hunk }]
    const { file, line, status } = hunk
    const verbOf = ({ explained }: Item): string => (explained?.causes.length === 1 ? 'changes' : 'helps to change')
    const lines = own.map(({ item }) => `${verbOf(item)} ${countOf(item)}: ${marked(titleOfItem(item), BACKTICKS)}`)
    const subject = status === 'removed' ? `Deleting ${visibleLine(file)}` : 'This edit'
    const more = lines.length > 1 ? `, and ${number(lines.length - 1)} more` : ''
    const message = (): string => fitted((maxLines) => lines.slice(0, maxLines).map((text) => `${subject} ${text}`))
    return {
      level: 'notice',
      title: titled(`${subject} ${lines[0]}${more}`),
      message,
      ...(status !== 'removed' && { file, line }),
    }
  })
}

function onTest(test: TestResult, level: Level): Omit<Annotation, 'message'> {
  return { level, title: titled([titleOf(test), ...badgesOf(test)].join(' · ')), file: test.file, line: test.line }
}

/** A place that was missed fails no test, so it is only ever a notice. */
function exceptionAnnotation(exception: Exception | Missed, levelOf: (test: TestResult) => Level): Annotation {
  const sentence = marked(exceptionSentence(exception), BACKTICKS)
  const title = titled(headingOf(exception, BACKTICKS))
  if (exception.kind === 'missed') {
    const { file, line } = exception.places[0] ?? {}
    const message = (): string =>
      fitted((maxLines) => [sentence, ...textExcerpt(missedLines(exception).join('\n'), maxLines)])
    return { level: 'notice', title, file, line, message }
  }
  const { test } = exception.edit.place
  const diffs = exampleOf(exception)
  const [annotation] = failureAnnotations(test, diffs, levelOf(test)) as [Annotation]
  const message = (): string =>
    fitted((maxLines) => [sentence, ...diffs.flatMap(({ patch }) => patchExcerpt(patch, maxLines))])
  return { ...annotation, title, message }
}

function itemAnnotations(item: Item, levelOf: (test: TestResult) => Level): Annotation[] {
  if (item.kind === 'exception' || item.kind === 'missed') return [exceptionAnnotation(item, levelOf)]
  if (item.kind === 'switched-off') return switchAnnotations(item)
  const [first] = item.tests as [TestResult]
  if (isOfOneTest(item)) return failureAnnotations(first, everyDiffOf(item), levelOf(first))
  const title = titled(headingOf(item, BACKTICKS))
  if (item.kind === 'fault' && item.origin)
    return [{ level: levelOf(first), title, ...item.origin, message: () => messageOf(first, []) }]
  const diffsOf = ({ diff }: Snapshot, index: number): Diff[] => {
    if (!('places' in item)) return [diff]
    const place = item.places.find((own) => own.diff === diff)
    return index === 0 ? exampleOf(item) : place ? diffsAt([place]) : [diff]
  }
  const shown: [TestResult, Diff[]][] =
    item.kind === 'fault'
      ? item.tests.slice(0, PER_ITEM).map((test) => [test, []])
      : item.snapshots.slice(0, PER_ITEM).map((snapshot, index) => [snapshot.test, diffsOf(snapshot, index)])
  return shown.flatMap(([test, diffs]) =>
    failureAnnotations(test, diffs, levelOf(test))
      .slice(0, 1)
      .map((annotation) => ({ ...annotation, title: titled(`${clip(annotation.title, 120)} · ${title}`) })),
  )
}

/** One on each line that switches tests off. */
function switchAnnotations(item: SwitchedOff): Annotation[] {
  return switchesOf(item)
    .slice(0, MAX_NOTICES)
    .map(([{ file, line }, tests]): Annotation => {
      const title = titled(headingOf({ ...item, tests }, BACKTICKS))
      const message = (): string => fitted((maxLines) => textExcerpt(tests.map(titleOf).join('\n'), maxLines))
      return { level: 'warning', title, file, line, message }
    })
}

/** Whether the diff has a line of the repository to point at. */
export const isAnchored = (diff: Diff): boolean =>
  diff.line !== undefined && diff.path !== undefined && !diff.path.startsWith('../')

/** One on each snapshot that differs, and one on the test for whatever has no snapshot. */
function failureAnnotations(test: TestResult, diffs: Diff[], level: Level): Annotation[] {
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
    annotations.push({ ...onTest(test, level), ...(!test.line && test.origin), message: () => messageOf(test, loose) })
  return annotations
}

function messageOf(test: TestResult, diffs: Diff[]): string {
  const details = diffs.length > 0 && !hasFault(test) ? [] : detailsOf(test)
  const reason =
    details.length > 0 && details[0] === test.message
      ? []
      : [
          visibleLine(
            reasonOf(test) || (test.status === 'passed' ? 'This change is worth a look.' : 'The test failed.'),
          ),
        ]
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
