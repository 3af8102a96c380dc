import type { Problem, TestResult } from '../../model/types.js'
import type { Group } from '../../review/group.js'
import { firstLine } from '../../text/clip.js'
import { count, number } from '../../text/words.js'
import { badgesOf, captionOf, detailsOf, groupTitle, placeOf, reasonOf, titleOf } from '../describe.js'
import { patchExcerpt, textExcerpt } from '../excerpt.js'
import { code, fenced, folded, link, prose } from './escape.js'
import type { Entry } from './fit.js'

const MAX_DIFFS = 10
const MAX_COMMAND = 2000

function urlOf({ file, line }: { file?: string; line?: number }, sourceUrl: string | undefined): string | undefined {
  if (!file || !sourceUrl) return undefined
  const path = file.toWellFormed().split('/').map(encodeURIComponent).join('/')
  return `${sourceUrl}/${path}${line ? `#L${line}` : ''}`
}

function badges(test: TestResult): string {
  return badgesOf(test)
    .map((badge) => ` · <b>${prose(badge)}</b>`)
    .join('')
}

export function problemEntry(problem: Problem, sourceUrl: string | undefined): Entry {
  const place = placeOf(problem)
  const sentence = firstLine(problem.message)
  const where = place && !sentence.includes(place) ? ` (${link(code(place), urlOf(problem, sourceUrl))})` : ''
  const brief = (): string => `<b>Problem:</b> ${prose(sentence, 1000)}${where}`
  const rest = problem.message.trimStart().slice(sentence.length + 1)
  if (!rest) return { brief }
  return { brief, full: (maxLines, open) => folded(brief(), fenced(textExcerpt(rest, maxLines), 'text'), open) }
}

export function testEntry(test: TestResult, sourceUrl: string | undefined): Entry {
  const heading = (url: string | undefined): string => {
    const reason = reasonOf(test)
    return `${link(code(test.name), url)}${test.suite ? ` <i>${prose(test.suite)}</i>` : ''}${badges(test)}${reason ? ` — ${prose(reason)}` : ''}`
  }
  const linked = (): string => heading(urlOf(test, sourceUrl))
  if (!test.diffs?.length && !test.reproduce && detailsOf(test).length === 0) return { brief: linked }
  // A link takes as much room as the rest of the line, and a bare name is listed only when room is short.
  return { brief: () => heading(undefined), full: (maxLines, open) => folded(linked(), bodyOf(test, maxLines), open) }
}

/** How many names go with each line of the example. */
const NAMES_PER_LINE = 5

export function groupEntry(group: Group, sourceUrl: string | undefined): Entry {
  const { tests } = group
  const example = tests[0] as TestResult
  const title = (): string => groupTitle(group, (text) => `<b>${text}</b>`, code) + badges(example)
  const full = (maxLines: number, open: boolean): string => {
    const names = tests.slice(0, maxLines * NAMES_PER_LINE).map((test) => code(titleOf(test)))
    const more =
      tests.length > names.length ? `<br>and ${number(tests.length - names.length)} more, in report.html` : ''
    const list = folded(`All ${count(tests.length, 'test')}`, `<p>${names.join('<br>')}${more}</p>`)
    return folded(
      title(),
      `<p>For example, ${link(code(titleOf(example)), urlOf(example, sourceUrl))}:</p>\n\n${bodyOf(example, maxLines)}\n\n${list}`,
      open,
    )
  }
  return { brief: () => `${title()}, such as ${code(example.name)}`, full }
}

function bodyOf(test: TestResult, maxLines: number): string {
  const diffs = test.diffs ?? []
  const blocks = diffs.slice(0, MAX_DIFFS).flatMap((diff) => {
    const caption = captionOf(diff, test)
    return [caption && `<p>${code(caption)}</p>`, fenced(patchExcerpt(diff.patch, maxLines), 'diff')]
  })
  if (diffs.length > MAX_DIFFS) blocks.push(`<p>${diffs.length - MAX_DIFFS} more diffs are in results.json.</p>`)
  const details = detailsOf(test)
    .map((text) => fenced(textExcerpt(text, maxLines), 'text'))
    .join('\n\n')
  // Beside a diff, the output is background.
  blocks.push(details && diffs.length > 0 ? folded('Output', details) : details)
  if (test.reproduce) blocks.push(`<p><sub>Rerun: ${code(test.reproduce, MAX_COMMAND)}</sub></p>`)
  return blocks.filter(Boolean).join('\n\n')
}
