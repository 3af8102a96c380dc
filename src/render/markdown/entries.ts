import type { Diff, Problem, TestResult } from '../../model/types.js'
import { diffsOf } from '../../review/clusters.js'
import type { Item } from '../../review/items.js'
import { firstLine } from '../../text/clip.js'
import { count, number, placeOf } from '../../text/words.js'
import { badgesOf, captionOf, detailsOf, reasonOf, sharedBy, titleOf } from '../describe.js'
import { patchExcerpt, textExcerpt } from '../excerpt.js'
import { clusterFacts, type Markup, whatChanged } from '../titles.js'
import { code, escapeHtml, fenced, folded, link, prose, urlOf } from './escape.js'
import type { Detail, Entry } from './fit.js'

const MIN_DIFFS = 10
/** A cause's first failure stays whole for as long as anything does. */
const MIN_CAUSE_LINES = 60
const MAX_COMMAND = 2000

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
  return { brief, full: ({ lines }, open) => folded(brief(), fenced(textExcerpt(rest, lines), 'text'), open) }
}

export const HTML: Markup = { plain: escapeHtml, code }

/** `only` gives the diffs to show, when those are not all that the test has. */
export function testEntry(test: TestResult, sourceUrl: string | undefined, only?: () => Diff[]): Entry {
  const heading = (url: string | undefined): string => {
    const reason = reasonOf(test)
    return `${link(code(test.name), url)}${test.suite ? ` <i>${prose(test.suite)}</i>` : ''}${badges(test)}${reason ? ` — ${prose(reason)}` : ''}`
  }
  const linked = (): string => heading(urlOf(test, sourceUrl))
  if (!test.diffs?.length && !test.reproduce && detailsOf(test).length === 0) return { brief: linked }
  const aside = only ? ' · <i>besides changes that others share</i>' : ''
  // A link takes as much room as the rest of the line, and a bare name is listed only when room is short.
  return {
    brief: () => heading(undefined),
    full: ({ lines }, open) =>
      folded(linked() + aside, bodyOf(test, only?.() ?? test.diffs ?? [], lines, sourceUrl), open),
  }
}

/** `noun` is what an item counts: tests, or snapshots. */
export function itemEntry(item: Item, noun: string, sourceUrl: string | undefined): Entry {
  if (item.kind === 'single')
    return { ...testEntry(item.tests[0], sourceUrl, item.edits && (() => diffsOf(item))), lines: item.lines }
  const { tests } = item
  const example = tests[0] as TestResult
  const lines = item.kind === 'cluster' ? item.lines : 0
  let heading: string | undefined
  const title = (): string => {
    heading ??= `<b>${count(tests.length, noun)}: </b>${whatChanged(item, HTML)}${lines > 0 ? ` <sub>${count(lines, 'line')}</sub>` : ''}${badges(sharedBy(tests))}`
    return heading
  }
  const nameOf = (test: TestResult): string => {
    const remark =
      item.kind === 'cause'
        ? !item.origin && test.line
          ? placeOf(test)
          : ''
        : item.kind === 'batch' && item.what === 'renamed'
          ? test.message
          : ''
    return code(titleOf(test)) + (remark ? ` ${prose(remark)}` : '')
  }
  const full = (detail: Detail, open: boolean): string => {
    const names = tests.slice(0, detail.names).map(nameOf)
    const more =
      tests.length > names.length ? `<br>and ${number(tests.length - names.length)} more, in report.html` : ''
    const list = `<p>${names.join('<br>')}${more}</p>`
    if (item.kind === 'batch') return folded(title(), list, open && tests.length <= 10)
    const isCluster = item.kind === 'cluster'
    const facts = isCluster ? clusterFacts(item, HTML, Math.min(20, Math.max(4, detail.names))) : []
    const lead = `${tests.length > 1 ? 'For example, ' : 'In '}${link(code(titleOf(example)), urlOf(example, sourceUrl))}`
    const blocks = [
      `<p>${lead}${isCluster || !reasonOf(example) ? '' : ` — ${prose(reasonOf(example))}`}:</p>`,
      isCluster
        ? bodyOf(example, item.example, detail.lines, sourceUrl, facts)
        : bodyOf(example, [], Math.max(detail.lines, MIN_CAUSE_LINES), sourceUrl),
      tests.length > 1 && folded(`All ${count(tests.length, noun)}`, list),
    ]
    return folded(title(), blocks.filter(Boolean).join('\n\n'), open)
  }
  return { brief: () => `${title()}, such as ${code(example.name)}`, full, lines }
}

function bodyOf(
  test: TestResult,
  diffs: Diff[],
  maxLines: number,
  sourceUrl: string | undefined,
  facts: string[] = [],
): string {
  const most = Math.max(MIN_DIFFS, maxLines)
  const blocks = diffs.slice(0, most).flatMap((diff) => {
    const caption = captionOf(diff, test)
    return [caption && `<p>${code(caption)}</p>`, fenced(patchExcerpt(diff.patch, maxLines), 'diff')]
  })
  if (diffs.length > most) blocks.push(`<p>${number(diffs.length - most)} more diffs are in report.html.</p>`)
  blocks.push(...facts.map((fact) => `<p>${fact}</p>`))
  if (test.origin) blocks.push(`<p>Raised at ${link(code(placeOf(test.origin)), urlOf(test.origin, sourceUrl))}</p>`)
  const details = detailsOf(test)
    .map((text) => fenced(textExcerpt(text, maxLines), 'text'))
    .join('\n\n')
  // Beside a diff, the output is background.
  blocks.push(details && diffs.length > 0 ? folded('Output', details) : details)
  const commands = [
    test.command && `Ran: ${code(test.command, MAX_COMMAND)}`,
    test.reproduce && `Rerun: ${code(test.reproduce, MAX_COMMAND)}`,
  ].filter(Boolean)
  if (commands.length > 0) blocks.push(`<p><sub>${commands.join(' · ')}</sub></p>`)
  return blocks.filter(Boolean).join('\n\n')
}
