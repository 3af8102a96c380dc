import type { Snapshot } from '../../model/snapshots.js'
import type { Diff, TestResult } from '../../model/types.js'
import { diffsByTest, exampleOf } from '../../review/examples.js'
import { MAX_FEW } from '../../review/failures.js'
import { flagOf, sizeOf } from '../../review/items.js'
import type {
  Batch,
  Change,
  Exception,
  Fault,
  Flag,
  Item,
  Missed,
  Pattern,
  Picture,
  Single,
  SwitchedOff,
  Warning,
} from '../../review/types.js'
import { count, number, placeOf } from '../../text/words.js'
import { captionOf, reasonBeyondDiff, reasonOf, sharedBy, titleOf } from '../describe.js'
import { missedLines } from '../exceptions.js'
import { textExcerpt } from '../excerpt.js'
import { factsOf } from '../facts.js'
import { FLAG_LABELS } from '../headings.js'
import { labelOf, labelsOf, marked, type Named, shortTitleOf } from '../markup.js'
import { BATCHES, countedTitle, countOf, faultTitle, titleOfItem } from '../titles.js'
import { MAX_NAMES, switchesOf } from '../warnings.js'
import { causeBlocks } from './caused-by.js'
import { code, fenced, folded, HTML, link, prose, urlOf, withLead } from './escape.js'
import type { Detail, ListItem } from './fit.js'
import { imageBlock } from './images.js'
import type { Layout } from './layout.js'
import { badges, bodyOf, commandBlocks, diffBlocks, idTag, listedTest } from './list-items.js'
import { BRIEF_LINES, isCut } from './unfolded.js'

interface Setting {
  /** Only an example is wanted, since it stands unfolded. */
  isBrief: boolean
  sourceUrl: string | undefined
  /** The blocks that say what has caused it. */
  causes: string[]
}

/** A fault's first failure stays whole for as long as anything does. */
const FAULT_LINES = 60
const BRIEF_NAMES = 8

export const flagLabel = (flag: Flag | undefined): string => (flag ? `<b>${FLAG_LABELS[flag]}:</b> ` : '')
const entryHeading = (item: Item): string => flagLabel(flagOf(item)) + marked(countedTitle(item), HTML)

export function listedItem(item: Change, isBrief: boolean, options: Layout): ListItem {
  const { sourceUrl } = options
  const listed = listedByKind(item, { isBrief, sourceUrl, causes: causeBlocks(item, sourceUrl) })
  const { full } = listed
  if (!full) return listed
  return { ...listed, full: (detail, open) => withLead(full(detail, open), imageBlock(item, options)) }
}

function listedByKind(item: Change, setting: Setting): ListItem {
  if (item.kind === 'picture') return listedPicture(item, setting)
  if (item.kind === 'missed') return listedMissed(item, setting)
  if (item.kind === 'switched-off') return listedSwitchedOff(item, setting)
  if (item.kind === 'batch') return listedBatch(item, setting)
  if (item.kind === 'warning' && sizeOf(item) > MAX_FEW) return listedShared(item, setting)
  if ('whole' in item) return listedOwn(item, setting)
  if (item.kind === 'pattern' || item.tests.length > 1) return listedShared(item, setting)
  const test = item.tests[0] as TestResult
  // What a command printed says more than its exit code.
  const isToldByOutput = item.headline !== reasonOf(test) && !test.message?.includes(item.headline)
  const title = isToldByOutput && item.headline ? marked(faultTitle(item), HTML) : undefined
  return listedTest(test, setting.sourceUrl, {
    title,
    id: item.id,
    causes: setting.causes,
    maxLines: setting.isBrief ? FAULT_LINES : undefined,
  })
}

/** A change of one snapshot or a few. All of its lines are in its entry. */
function listedOwn(item: Change & (Single | Exception | Warning), { isBrief, sourceUrl, causes }: Setting): ListItem {
  const test = item.tests[0] as TestResult
  const isWholeTest = item.kind === 'single' && item.places.length === 0 && !item.isPart
  if (isWholeTest && !isBrief) return { ...listedTest(test, sourceUrl, { id: item.id, causes }), lines: item.lines }
  const heading = (): string => entryHeading(item) + badges(sharedBy(item.tests))
  const factsFor = (own: TestResult): string[] => [prose(reasonBeyondDiff(own))].filter(Boolean)
  const everything = (lines: number): string => {
    const bodies = diffsByTest(item).map(([own, diffs], index) => {
      const body = bodyOf(own, diffs, lines, sourceUrl, {
        facts: factsFor(own),
        causes: isBrief || index > 0 ? [] : causes,
      })
      return item.tests.length > 1 ? `<p>${link(code(titleOf(own)), urlOf(own, sourceUrl))}</p>\n\n${body}` : body
    })
    return bodies.join('\n\n')
  }
  const full = ({ lines }: Detail, open: boolean): string => {
    const diffs = exampleOf(item)
    const example = (): string =>
      bodyOf(test, diffs, Math.min(lines, BRIEF_LINES), sourceUrl, { facts: factsFor(test), causes, isExcerpt: true })
    const blocks = [
      isBrief ? example() : everything(lines),
      ...factsOf(item).map((fact) => `<p>${marked(fact, HTML)}</p>`),
      isBrief && isCut(item) && folded(`All ${count(item.lines, 'changed line')}`, everything(lines)),
    ]
    return folded(
      heading() + placeLink(diffs[0], test, sourceUrl) + idTag(item.id),
      blocks.filter(Boolean).join('\n\n'),
      open,
    )
  }
  return { brief: () => heading() + idTag(item.id), full, lines: item.lines }
}

/** Where a diff starts or, if it is of no file, where its test failed. A file that the test's name has is not repeated. */
function placeLink(
  diff: Pick<Diff, 'path' | 'line' | 'kind'> | undefined,
  test: Pick<TestResult, 'name' | 'suite' | 'file' | 'line'>,
  sourceUrl: string | undefined,
): string {
  const { file, line } = diff?.path && diff.line && diff.kind !== 'binary' ? { file: diff.path, line: diff.line } : test
  if (!file || !line) return ''
  const text = file === test.name || file === test.suite ? `line ${line}` : code(`${file.split('/').at(-1)}:${line}`)
  return ` <sub>${link(text, urlOf({ file, line }, sourceUrl))}</sub>`
}

function listedShared(item: Change & (Pattern | Fault | Warning), { sourceUrl, causes }: Setting): ListItem {
  const { tests, snapshots } = item
  const example = tests[0] as TestResult
  let title: string | undefined
  const heading = (url: string | undefined): string => {
    title ??=
      item.kind === 'warning' ? entryHeading(item) : `<b>${countOf(item)}: </b>${marked(titleOfItem(item), HTML)}`
    const name = shortTitleOf(snapshots[0] ? labelOf(snapshots[0]) : example)
    return `${title}${badges(sharedBy(tests))}, ${sizeOf(item) > 1 ? 'as ' : ''}in ${link(code(name), url)}`
  }
  const nameOf = (one: Named): string => {
    const hasOwnPlace = item.kind === 'fault' && !item.origin && one.line
    return code(titleOf(one)) + (hasOwnPlace ? ` ${prose(placeOf(one))}` : '')
  }
  const full = ({ lines, names }: Detail, open: boolean): string => {
    const facts = factsOf(item).map((fact) => marked(fact, HTML))
    const isFault = item.kind === 'fault'
    const diffs = exampleOf(item)
    const body = bodyOf(example, diffs, isFault ? FAULT_LINES : lines, sourceUrl, {
      facts,
      causes,
      isExcerpt: !isFault,
    })
    const reason = isFault ? reasonOf(example) : reasonBeyondDiff(example)
    const isTold = isFault && item.headline.includes(reason)
    const lead = reason && !isTold && `<p>${prose(reason)}</p>`
    const labels = labelsOf(item)
    const places = !isFault && item.places.length > labels.length ? `, in ${count(item.places.length, 'place')}` : ''
    const list = labels.length > 1 && folded(`All ${countOf(item)}${places}`, nameList(labels, names, nameOf))
    const summary = heading(urlOf(example, sourceUrl)) + (isFault ? '' : placeLink(diffs[0], example, sourceUrl))
    return folded(summary + idTag(item.id), [lead, body, list].filter(Boolean).join('\n\n'), open)
  }
  return { brief: () => heading(undefined) + idTag(item.id), full, lines: item.kind === 'fault' ? 0 : item.lines }
}

/** The picture stands for a diff. What a failure printed of it says no more. */
function listedPicture(item: Change & Picture, { sourceUrl, causes }: Setting): ListItem {
  const labels = labelsOf(item)
  const { test, diff } = item.snapshots[0] as Snapshot
  const heading = (url: string | undefined): string => {
    const isShared = labels.length > 1 && !item.oddity
    const example = isShared ? `, as in ${link(code(shortTitleOf(labels[0] as Named)), url)}` : ''
    return entryHeading(item) + badges(sharedBy(item.tests)) + example + idTag(item.id)
  }
  const full = ({ names }: Detail, open: boolean): string => {
    const caption = captionOf(diff, test)
    const facts = [...(caption ? [code(caption)] : []), ...factsOf(item).map((fact) => marked(fact, HTML))]
    const reason = prose(reasonBeyondDiff(test))
    const blocks = [
      `<p>${facts.join('<br>') || prose(diff.patch.trim())}</p>`,
      reason && `<p>${reason}</p>`,
      ...causes,
      labels.length > 1 &&
        folded(
          `All ${countOf(item)}`,
          nameList(labels, names, (one) => code(titleOf(one))),
        ),
      ...commandBlocks({ reproduce: test.reproduce }),
    ]
    return folded(heading(urlOf(test, sourceUrl)), blocks.filter(Boolean).join('\n\n'), open)
  }
  return { brief: () => heading(undefined), full }
}

function nameList(labels: Named[], shown: number, nameOf: (label: Named) => string): string {
  const more = labels.length > shown ? `<br>and ${number(labels.length - shown)} more, in report.html` : ''
  return `<p>${labels.slice(0, shown).map(nameOf).join('<br>')}${more}</p>`
}

function listedBatch(item: Change & Batch, { sourceUrl, causes }: Setting): ListItem {
  const { what, snapshots } = item
  const heading = (): string => `<b>${countOf(item)}: </b>${BATCHES[what]}${idTag(item.id)}`
  const remarkOf = ({ message }: Named): string => (what === 'renamed' && message ? ` ${prose(message)}` : '')
  const nameOf = (one: Named): string => link(code(shortTitleOf(one)), urlOf(one, sourceUrl)) + remarkOf(one)
  const full = ({ lines, names }: Detail, open: boolean): string => {
    const labels = labelsOf(item)
    const first = labels.slice(0, BRIEF_NAMES).map(nameOf).join('<br>')
    const others = labels.slice(BRIEF_NAMES)
    const hasContent = what === 'added' || what === 'removed'
    const shown = hasContent ? snapshots.filter(({ diff }) => diff.patch && diff.kind !== 'binary').slice(0, names) : []
    const contents = shown.flatMap(({ test, diff }) => [
      `<p>${code(titleOf(test))}</p>`,
      ...diffBlocks(test, [diff], Math.max(6, Math.floor(lines / Math.sqrt(shown.length))), false),
    ])
    if (shown.length > 0 && snapshots.length > names)
      contents.push(`<p>${number(snapshots.length - names)} more are in report.html.</p>`)
    const blocks = [
      `<p>${first}</p>`,
      ...causes,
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

function listedMissed(item: Change & Missed, { sourceUrl }: Setting): ListItem {
  const { places, total } = item
  const full = ({ names }: Detail, open: boolean): string => {
    const listed = places.slice(0, names).map((place) => link(code(placeOf(place)), urlOf(place, sourceUrl)))
    const more = total > listed.length ? `<br>and ${number(total - listed.length)} more` : ''
    const lines = fenced(textExcerpt(missedLines(item).join('\n'), BRIEF_LINES), 'text')
    const list =
      total > 1 ? `\n\n${folded(`All ${count(total, 'place')}`, `<p>${listed.join('<br>')}${more}</p>`)}` : ''
    const { file = '', line } = places[0] ?? {}
    return folded(
      entryHeading(item) + placeLink({ path: file, line }, { name: file }, sourceUrl) + idTag(item.id),
      lines + list,
      open,
    )
  }
  return { brief: () => entryHeading(item) + idTag(item.id), full }
}

function listedSwitchedOff(item: Change & SwitchedOff, { sourceUrl }: Setting): ListItem {
  const full = ({ names }: Detail, open: boolean): string => {
    const switches = switchesOf(item)
    const lines = switches
      .slice(0, Math.min(names, BRIEF_NAMES))
      .map(([mark]) => `${link(code(placeOf(mark)), urlOf(mark, sourceUrl))}: ${code(mark.text)}`)
    const more = switches.length > lines.length ? [`and ${number(switches.length - lines.length)} more`] : []
    const all = nameList(item.tests, names, (test) => link(code(titleOf(test)), urlOf(test, sourceUrl)))
    const list = item.tests.length > MAX_NAMES ? `\n\n${folded(`All ${countOf(item)}`, all)}` : ''
    return folded(entryHeading(item) + idTag(item.id), `<p>${[...lines, ...more].join('<br>')}</p>${list}`, open)
  }
  return { brief: () => entryHeading(item) + idTag(item.id), full }
}
