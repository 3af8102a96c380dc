import type { Diff, TestResult } from '../../model/types.js'
import { clip } from '../../text/clip.js'
import { visibleLine } from '../../text/visible.js'
import { count, number, placeOf } from '../../text/words.js'
import { badgesOf, captionOf, outputOf, reasonOf, titleOf } from '../describe.js'
import { patchExcerpt, textExcerpt } from '../excerpt.js'
import { diffLine, indented, type Paint } from './paint.js'

export const MAX_DETAILED = 200
export const MAX_LISTED = 2000
export const MAX_OUTPUT_LINES = 40
const MAX_DIFF_LINES = 200
const MAX_ASIDE_LINES = 6

export function testHeading(test: TestResult, paint: Paint): string {
  const titleHasPlace = test.file === test.name || placeOf(test) === test.suite
  const place = titleHasPlace ? '' : paint('dim', visibleLine(placeOf(test)))
  return [paint('bold', visibleLine(clip(titleOf(test), 1000))), place, badgeText(test, paint)]
    .filter(Boolean)
    .join(' ')
}

export function* listed(tests: TestResult[], label: string, paint: Paint): Generator<string> {
  for (const [index, test] of tests.slice(0, MAX_LISTED).entries()) {
    yield `${label} ${testHeading(test, paint)}\n`
    if (index < MAX_DETAILED) yield `${indented(bodyOf(test, test.diffs ?? [], paint))}\n`
  }
  yield* leftOutNote(tests.length - MAX_DETAILED, tests.length - MAX_LISTED, 'test')
}

export function badgeText(test: TestResult, paint: Paint): string {
  const badges = badgesOf(test).map((badge) => `[${badge}]`)
  return paint('yellow', visibleLine(badges.join(' ')))
}

/** `unlisted` are among the `undetailed`. */
export function* leftOutNote(undetailed: number, unlisted: number, noun: string): Generator<string> {
  if (undetailed <= 0) return
  const rest = unlisted > 0 ? `, and ${number(unlisted)} are not listed` : ''
  yield `\n${count(undetailed, noun)} had no room for details${rest}. --reporter json has all.\n\n`
}

export function bodyOf(test: TestResult, diffs: Diff[], paint: Paint): string[] {
  const { shown, aside } = outputOf(test, false)
  const lines = shown[0] === test.message ? [] : [visibleLine(reasonOf(test))].filter(Boolean)
  const quoted = (text: string, maxLines: number): string[] =>
    textExcerpt(text, maxLines).map((line) => paint('dim', `│ ${line}`))
  for (const text of shown)
    lines.push(...(text === test.message ? textExcerpt(text, MAX_OUTPUT_LINES) : quoted(text, MAX_OUTPUT_LINES)))
  // A terminal has no folds, so what is set aside is only cut shorter.
  if (aside)
    lines.push(paint('dim', `${aside.title}:`), ...aside.texts.flatMap((text) => quoted(text, MAX_ASIDE_LINES)))
  for (const diff of diffs) {
    const caption = captionOf(diff, test)
    if (caption) lines.push(paint('bold', visibleLine(caption)))
    lines.push(...patchExcerpt(diff.patch, MAX_DIFF_LINES).map((line) => diffLine(line, paint)))
  }
  if (test.origin) lines.push(`raised at ${visibleLine(placeOf(test.origin))}`)
  if (test.command && test.status === 'failed')
    lines.push(paint('dim', `ran: ${visibleLine(clip(test.command, 2000))}`))
  if (test.reproduce && test.status === 'failed') lines.push(paint('dim', `rerun: ${visibleLine(test.reproduce)}`))
  return lines
}
