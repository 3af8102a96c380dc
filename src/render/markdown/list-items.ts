import type { Diff, Problem, TestResult } from '../../model/types.js'
import { firstLine } from '../../text/clip.js'
import { number, placeOf } from '../../text/words.js'
import { badgesOf, captionOf, detailsOf, outputOf, reasonOf } from '../describe.js'
import { patchExcerpt, textExcerpt, withoutLineNumbers } from '../excerpt.js'
import { code, fenced, folded, link, prose, urlOf } from './escape.js'
import type { Detail, ListItem } from './fit.js'

const MIN_DIFFS = 10
const MAX_COMMAND = 2000

export function badges(test: TestResult): string {
  return badgesOf(test)
    .map((badge) => ` · <b>${prose(badge)}</b>`)
    .join('')
}

export const idTag = (id: string | undefined): string => (id ? ` <sub>${code(id)}</sub>` : '')

export function listedProblem(problem: Problem, sourceUrl: string | undefined): ListItem {
  const place = placeOf(problem)
  const sentence = firstLine(problem.message)
  const where = place && !sentence.includes(place) ? ` (${link(code(place), urlOf(problem, sourceUrl))})` : ''
  const brief = (): string => `<b>Problem:</b> ${prose(sentence, 1000)}${where}`
  const rest = problem.message.trimStart().slice(sentence.length + 1)
  if (!rest) return { brief }
  return { brief, full: ({ lines }, open) => folded(brief(), fenced(textExcerpt(rest, lines), 'text'), open) }
}

/** A test with its whole diffs. `title` is HTML, and stands in place of its reason. */
export function listedTest(
  test: TestResult,
  sourceUrl: string | undefined,
  {
    title,
    maxLines = Infinity,
    id,
    causes = [],
  }: { title?: string; maxLines?: number; id?: string; causes?: string[] } = {},
): ListItem {
  const reason = prose(reasonOf(test))
  const heading = (url: string | undefined): string => {
    const suite = test.suite ? ` <i>${prose(test.suite)}</i>` : ''
    return `${link(code(test.name), url)}${suite}${badges(test)}${title || reason ? ` — ${title ?? reason}` : ''}${idTag(id)}`
  }
  const linked = (): string => heading(urlOf(test, sourceUrl))
  if (!test.diffs?.length && !test.reproduce && detailsOf(test).length + causes.length === 0) return { brief: linked }
  const full = ({ lines }: Detail, open: boolean): string => {
    const body = bodyOf(test, test.diffs ?? [], Math.min(lines, maxLines), sourceUrl, { causes })
    return folded(linked(), title && reason ? `<p>${reason}</p>\n\n${body}` : body, open)
  }
  // A link takes as much room as the rest of the line, and a bare name is listed only when room is short.
  return { brief: () => heading(undefined), full }
}

/** An excerpt goes without its file's name and its first line numbers, which its heading has. */
export function diffBlocks(test: TestResult, diffs: Diff[], maxLines: number, isExcerpt: boolean): string[] {
  const most = Math.max(MIN_DIFFS, maxLines)
  const blocks = diffs.slice(0, most).flatMap((diff) => {
    const isLinked = isExcerpt && diffs.length === 1 && diff.line !== undefined
    const caption = captionOf(isLinked ? { ...diff, path: undefined } : diff, test)
    const patch = isExcerpt ? withoutLineNumbers(diff.patch) : diff.patch
    return [...(caption ? [`<p>${code(caption)}</p>`] : []), fenced(patchExcerpt(patch, maxLines), 'diff')]
  })
  return diffs.length > most
    ? [...blocks, `<p>${number(diffs.length - most)} more diffs are in report.html.</p>`]
    : blocks
}

/** `facts` are HTML, and `causes` are blocks that stand beside the diffs. */
export function bodyOf(
  test: TestResult,
  diffs: Diff[],
  maxLines: number,
  sourceUrl: string | undefined,
  { facts = [], causes = [], isExcerpt = false }: { facts?: string[]; causes?: string[]; isExcerpt?: boolean } = {},
): string {
  const blocks = [...diffBlocks(test, diffs, maxLines, isExcerpt), ...facts.map((fact) => `<p>${fact}</p>`), ...causes]
  if (test.origin) blocks.push(`<p>Raised at ${link(code(placeOf(test.origin)), urlOf(test.origin, sourceUrl))}</p>`)
  const asBlock = (text: string): string => fenced(textExcerpt(text, maxLines), 'text')
  const { shown, aside } = outputOf(test, diffs.length > 0)
  blocks.push(...shown.map(asBlock))
  if (aside) blocks.push(folded(aside.title, aside.texts.map(asBlock).join('\n\n')))
  return [...blocks, ...commandBlocks(test)].join('\n\n')
}

export function commandBlocks({ command, reproduce }: Pick<TestResult, 'command' | 'reproduce'>): string[] {
  const commands = [
    command && `Ran: ${code(command, MAX_COMMAND)}`,
    reproduce && `Rerun: ${code(reproduce, MAX_COMMAND)}`,
  ].filter(Boolean)
  return commands.length > 0 ? [`<p><sub>${commands.join(' · ')}</sub></p>`] : []
}
