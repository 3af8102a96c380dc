import type { Diff, TestResult } from '../../model/types.js'
import { everyDiffOf, exampleOf } from '../../review/examples.js'
import type { Batch, Cause, Exception, Item, Missed, Pattern, Single } from '../../review/types.js'
import { count, number, placeOf } from '../../text/words.js'
import { reasonBeyondDiff, reasonOf, sharedBy, titleOf } from '../describe.js'
import { exceptionSentence, missedLines } from '../exceptions.js'
import { textExcerpt } from '../excerpt.js'
import { factsOf } from '../facts.js'
import { marked, shortTitleOf } from '../markup.js'
import { BATCHES, causeTitle, type Noun, titleOfItem } from '../titles.js'
import { code, fenced, folded, HTML, link, prose, urlOf } from './escape.js'
import type { Detail, ListItem } from './fit.js'
import { badges, bodyOf, diffBlocks, listedTest } from './list-items.js'
import { BRIEF_LINES, isCut } from './unfolded.js'

interface Setting {
  noun: Noun
  /** Only an example is wanted, since it stands unfolded. */
  isBrief: boolean
  sourceUrl: string | undefined
}

/** A cause's first failure stays whole for as long as anything does. */
const CAUSE_LINES = 60
const BRIEF_NAMES = 8

export function listedItem(item: Item, setting: Setting): ListItem {
  if (item.kind === 'single') return listedSingle(item, setting)
  if (item.kind === 'batch') return listedBatch(item, setting)
  if (item.kind === 'pattern' || item.tests.length > 1) return listedShared(item, setting)
  const test = item.tests[0] as TestResult
  // What a command printed says more than its exit code.
  const isToldByOutput = item.headline !== reasonOf(test) && !test.message?.includes(item.headline)
  const title = isToldByOutput && item.headline ? marked(causeTitle(item), HTML) : undefined
  return listedTest(test, setting.sourceUrl, { title, maxLines: setting.isBrief ? CAUSE_LINES : undefined })
}

function listedSingle(item: Single, { isBrief, sourceUrl }: Setting): ListItem {
  const [test] = item.tests
  if (item.places.length === 0 && !item.isPart && !isBrief) return { ...listedTest(test, sourceUrl), lines: item.lines }
  const heading = (): string => `${item.isOdd ? '<b>Check:</b> ' : ''}${marked(titleOfItem(item), HTML)}${badges(test)}`
  const full = ({ lines }: Detail, open: boolean): string => {
    const diffs = isBrief ? exampleOf(item) : everyDiffOf(item)
    const body = ownBody(item, diffs, lines, { isBrief, sourceUrl })
    return folded(heading() + placeLink(diffs[0], test, sourceUrl), body, open)
  }
  return { brief: heading, full, lines: item.lines }
}

function ownBody(
  item: Single | Exception,
  diffs: Diff[],
  lines: number,
  { isBrief, sourceUrl }: Omit<Setting, 'noun'>,
): string {
  const test = item.tests[0] as TestResult
  const facts = [prose(reasonBeyondDiff(test))].filter(Boolean)
  if (!isBrief) return bodyOf(test, diffs, lines, sourceUrl, { facts })
  if (isCut(item)) facts.push('<i>This is a part of it. All of it is under “The rest”.</i>')
  return bodyOf(test, diffs, Math.min(lines, BRIEF_LINES), sourceUrl, { facts, isExcerpt: true })
}

/** Where a diff starts or, if it is of no file, where its test failed. A file that the test's name has is not repeated. */
function placeLink(
  diff: Pick<Diff, 'path' | 'line'> | undefined,
  test: Pick<TestResult, 'name' | 'suite' | 'file' | 'line'>,
  sourceUrl: string | undefined,
): string {
  const { file, line } = diff?.path && diff.line ? { file: diff.path, line: diff.line } : test
  if (!file || !line) return ''
  const text = file === test.name || file === test.suite ? `line ${line}` : code(`${file.split('/').at(-1)}:${line}`)
  return ` <sub>${link(text, urlOf({ file, line }, sourceUrl))}</sub>`
}

function listedShared(item: Pattern | Cause, { noun, sourceUrl }: Setting): ListItem {
  const { tests } = item
  const example = tests[0] as TestResult
  let title: string | undefined
  const heading = (url: string | undefined): string => {
    title ??= `<b>${count(tests.length, noun)}: </b>${marked(titleOfItem(item), HTML)}${badges(sharedBy(tests))}`
    return `${title}, ${tests.length > 1 ? 'as ' : ''}in ${link(code(shortTitleOf(example)), url)}`
  }
  const nameOf = (test: TestResult): string => {
    const hasOwnPlace = item.kind === 'cause' && !item.origin && test.line
    return code(titleOf(test)) + (hasOwnPlace ? ` ${prose(placeOf(test))}` : '')
  }
  const full = ({ lines, names }: Detail, open: boolean): string => {
    const facts = factsOf(item).map((fact) => marked(fact, HTML))
    const isCause = item.kind === 'cause'
    const diffs = exampleOf(item)
    const body = bodyOf(example, diffs, isCause ? CAUSE_LINES : lines, sourceUrl, { facts, isExcerpt: !isCause })
    const reason = isCause ? reasonOf(example) : reasonBeyondDiff(example)
    const isTold = isCause && item.headline.includes(reason)
    const lead = reason && !isTold && `<p>${prose(reason)}</p>`
    const places =
      item.kind === 'pattern' && item.places.length > tests.length ? `, in ${count(item.places.length, 'place')}` : ''
    const list = tests.length > 1 && folded(`All ${count(tests.length, noun)}${places}`, nameList(tests, names, nameOf))
    const summary = heading(urlOf(example, sourceUrl)) + (isCause ? '' : placeLink(diffs[0], example, sourceUrl))
    return folded(summary, [lead, body, list].filter(Boolean).join('\n\n'), open)
  }
  return { brief: () => heading(undefined), full, lines: item.kind === 'pattern' ? item.lines : 0 }
}

function nameList(tests: TestResult[], shown: number, nameOf: (test: TestResult) => string): string {
  const more = tests.length > shown ? `<br>and ${number(tests.length - shown)} more, in report.html` : ''
  return `<p>${tests.slice(0, shown).map(nameOf).join('<br>')}${more}</p>`
}

function listedBatch(item: Batch, { noun, sourceUrl }: Setting): ListItem {
  const { tests, what, snapshots } = item
  const heading = (): string => `<b>${count(tests.length, noun)}: </b>${BATCHES[what]}`
  const remarkOf = (test: TestResult): string => (what === 'renamed' && test.message ? ` ${prose(test.message)}` : '')
  const nameOf = (test: TestResult): string => link(code(shortTitleOf(test)), urlOf(test, sourceUrl)) + remarkOf(test)
  const full = ({ lines, names }: Detail, open: boolean): string => {
    const first = tests.slice(0, BRIEF_NAMES).map(nameOf).join('<br>')
    const others = tests.slice(BRIEF_NAMES)
    const hasContent = what === 'added' || what === 'removed'
    const shown = hasContent ? snapshots.filter(({ diff }) => diff.patch).slice(0, names) : []
    const contents = shown.flatMap(({ test, diff }) => [
      `<p>${code(titleOf(test))}</p>`,
      ...diffBlocks(test, [diff], Math.max(6, Math.floor(lines / Math.sqrt(shown.length))), false),
    ])
    if (hasContent && snapshots.length > names)
      contents.push(`<p>${number(snapshots.length - names)} more are in report.html.</p>`)
    const blocks = [
      `<p>${first}</p>`,
      others.length > 0 &&
        folded(
          `${number(others.length)} more`,
          nameList(others, names, (test) => code(titleOf(test)) + remarkOf(test)),
        ),
      shown.length > 0 && folded(what === 'added' ? 'What they hold' : 'What they held', contents.join('\n\n')),
    ]
    return folded(heading(), blocks.filter(Boolean).join('\n\n'), open)
  }
  return { brief: heading, full }
}

export function listedException(exception: Exception | Missed, { isBrief, sourceUrl }: Setting): ListItem {
  const heading = (): string => `<b>Exception:</b> ${marked(exceptionSentence(exception), HTML)}`
  if (exception.kind === 'exception') {
    const full = ({ lines }: Detail, open: boolean): string => {
      const diffs = isBrief ? exampleOf(exception) : everyDiffOf(exception)
      const body = ownBody(exception, diffs, lines, { isBrief, sourceUrl })
      return folded(heading() + placeLink(diffs[0], exception.edit.place.test, sourceUrl), body, open)
    }
    return { brief: heading, full, lines: exception.places.reduce((sum, { changed }) => sum + changed.length, 0) }
  }
  const { places, total } = exception
  const full = ({ names }: Detail, open: boolean): string => {
    const listed = places.slice(0, names).map((place) => link(code(placeOf(place)), urlOf(place, sourceUrl)))
    const more = total > listed.length ? `<br>and ${number(total - listed.length)} more` : ''
    const lines = fenced(textExcerpt(missedLines(exception).join('\n'), BRIEF_LINES), 'text')
    const list =
      total > 1 ? `\n\n${folded(`All ${count(total, 'place')}`, `<p>${listed.join('<br>')}${more}</p>`)}` : ''
    return folded(
      heading() +
        placeLink({ path: places[0]?.file, line: places[0]?.line }, { name: places[0]?.file ?? '' }, sourceUrl),
      lines + list,
      open,
    )
  }
  return { brief: heading, full }
}
