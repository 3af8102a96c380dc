import { resolve } from 'node:path'
import { type AcceptPlan, narrowedTo, snapshotCount } from '../../accept/plan.js'
import { contentOf, isInside, realPathOf } from '../../checkout/paths.js'
import { onlyOne } from '../../model/results.js'
import type { Problem, TestResult } from '../../model/types.js'
import { leftOutSummary } from '../../render/accept-advice.js'
import { titleOf } from '../../render/describe.js'
import { textExcerpt } from '../../render/excerpt.js'
import type { Paint } from '../../render/terminal/paint.js'
import { causeLines, itemHeading, itemLines, itemTexts } from '../../render/terminal/reading.js'
import type { Choice } from '../../review/choices.js'
import type { Change, Item, Reading } from '../../review/types.js'
import { clip } from '../../text/clip.js'
import { decodeText } from '../../text/decode.js'
import { visible, visibleLine } from '../../text/visible.js'
import { count, placeOf, some } from '../../text/words.js'
import { lineFor } from './accept-command.js'
import type { Answers } from './review-answers.js'

// The texts of `goldgate review`, other than a change's own.

/** Something to read, which is not to be accepted. */
export interface Notice {
  title: string
  lines: string[]
  test?: TestResult
  change?: Change
}

export type Page = Choice | Notice

export const isChoice = (page: Page): page is Choice => 'offers' in page

const MAX_CRASH_PAGES = 10
const MAX_LINES = 2000
const LINES_ABOVE = 3

export const HELP: Notice = {
  title: 'Keys',
  lines: [
    'a      Accept this change, in every snapshot that has it.',
    's      Skip it. A snapshot is written only if all its changes are accepted.',
    'A      Accept this change and the rest that have no answer yet.',
    'b, ←   Go back. → goes on without an answer.',
    'o      Show every file of this change, or only its example.',
    'n, p   Go to its next or its previous file.',
    'x      Leave that file out, or take it back in.',
    "t      Show that file's test: its source, and what it printed.",
    'e      Explain this change: find the edit that caused it. Ctrl-C stops that.',
    '↑ ↓    Scroll. So do j, k, space, Page Up, Page Down, Home and End.',
    'q, Esc Finish, and keep the answers so far.',
    'Ctrl-C Quit, and write nothing.',
    '',
    'Nothing is written until you confirm it at the end.',
  ],
}

/** Problems and crashes come before the changes, which they may explain. The other failures come last. */
export function pagesOf(choices: Choice[], unmended: Reading, problems: Problem[], paint: Paint): Page[] {
  const isCrash = (item: Item): boolean => item.kind === 'fault' && item.what !== 'failure'
  const crashes = unmended.items.filter(isCrash).slice(0, MAX_CRASH_PAGES)
  const others = { ...unmended, items: unmended.items.filter((item) => !crashes.includes(item)) }
  const otherTests = new Set(others.items.flatMap(({ tests }): TestResult[] => tests))
  const pages: Page[] = []
  if (problems.length > 0) {
    const lines = problems.flatMap(({ message }) => [...textExcerpt(message, MAX_LINES), ''])
    pages.push({ title: `${count(problems.length, 'problem')} with the run itself`, lines })
  }
  for (const item of crashes) {
    const title = `Nothing to accept: ${itemHeading(item, unmended.isFew, paint)}`
    pages.push({ title, lines: itemLines(item, paint), test: item.tests[0], change: item })
  }
  if (otherTests.size === 0) return [...pages, ...choices]
  const lines = [...itemTexts(others, paint('red', 'FAIL'), paint)].join('').split('\n')
  const title = `Nothing to accept: ${count(otherTests.size, 'other failure')}`
  return [...pages, ...choices, { title, lines, test: onlyOne([...otherTests]), change: onlyOne(others.items) }]
}

export function causeNotice(change: Change, notes: string[], paint: Paint): Notice {
  const lines = [...causeLines(change, paint), ...notes.map(visibleLine)]
  return {
    title: `The cause of ${change.id}`,
    lines:
      lines.length > 0 ? lines : ['No trial can explain a snapshot that is only new or gone, or that did not change.'],
  }
}

export function testNotice(test: TestResult, root: string, paint: Paint): Notice {
  const { command, output } = test
  // A snapshot test's stdout is its diff.
  const stream = command && test.diffs ? 'Its stderr' : 'Its output'
  const printed = output ? [paint('bold', `${stream}:`), ...textExcerpt(output, MAX_LINES)] : [`${stream} is empty.`]
  const ran = command ? [`It ran: ${visibleLine(command)}`, ''] : []
  return {
    title: `The test ${visibleLine(titleOf(test))}`,
    lines: [...ran, ...printed, '', ...sourceOf(test, root, paint)],
  }
}

function sourceOf(test: TestResult, root: string, paint: Paint): string[] {
  // A stored report may name any path.
  const file = realPathOf(resolve(root, test.file ?? '.'))
  const content = isInside(root, file) ? contentOf(file) : undefined
  if (!content) return ['Its source is not a file in this checkout.']
  const text = decodeText(content)
  if (text.includes('\0')) return ['Its source is binary.']
  const all = text.trimEnd().split(/\r?\n/)
  const first = Math.max(0, (test.line ?? 0) - 1 - LINES_ABOVE)
  const shown = all.slice(first, first + MAX_LINES)
  const numbered = shown.map(
    (line, index) => `${paint('dim', String(first + index + 1).padStart(4))} ${visible(clip(line, MAX_LINES))}`,
  )
  const rest = all.length - first - shown.length
  const heading = paint('bold', `Its source, ${visibleLine(placeOf(test))}:`)
  return [heading, ...numbered, ...(rest > 0 ? [`… ${count(rest, 'more line')}`] : [])]
}

export function confirmation(answers: Answers, plan: AcceptPlan, paint: Paint): Notice {
  const { writes, partly } = answers.outcome()
  const [unseen, unanswered] = [answers.count('unseen'), answers.count(undefined)]
  const remarks = [
    unseen > 0 && `You have accepted ${count(unseen, 'change')} without seeing ${unseen === 1 ? 'it' : 'them'}.`,
    unanswered > 0 && `No answer, and so skipped: ${count(unanswered, 'change')}.`,
    partly.length > 0 && `Not written, since only some of the changes are accepted: ${some(partly, 10)}.`,
    answers.leftOut.size > 0 && `Left out: ${some([...answers.leftOut], 10)}.`,
    leftOutSummary({ ...narrowedTo(plan, writes), leftOut: new Map() }),
  ].flatMap((remark) => (remark ? paint('yellow', visibleLine(remark)) : []))
  const files = writes.map(lineFor)
  return {
    title: writes.length > 0 ? `Write ${count(snapshotCount(writes), 'snapshot')}?` : 'There is nothing to write.',
    lines: remarks.length > 0 ? [...remarks, '', ...files] : files,
  }
}
