import { exampleOf } from '../../review/examples.js'
import type { Exception, Item, Missed, Reading } from '../../review/types.js'
import { count, number, placeOf } from '../../text/words.js'
import { marked, shortPath } from '../markup.js'
import { overviewOf } from '../overview.js'
import { exceptionCount, type Noun, titleOfItem, unsortedNote } from '../titles.js'
import { code, folded, HTML, link, urlOf } from './escape.js'
import { listOf } from './fit.js'
import { exceptionEntry, itemEntry } from './item-entries.js'
import type { MarkdownOptions } from './options.js'

/** The lines that each part may take before a click, and how many of its entries are shown whatever they take. */
const UNFOLDED = {
  exceptions: { lines: 24, atLeast: 3 },
  odd: { lines: 20, atLeast: 3 },
}
/** The examples of common changes fill up to this many lines in all. */
const COMMON = { lines: 40, atLeast: 2 }
/** What only one test has is unfolded too, while the whole is shorter than this. */
const SHORT = 40
/** A summary, and a line of facts or names. */
const FRAME = 2
const FEW_OPEN = 5

/** A table of what changed, the places to check, an example of each common change, and then the rest, folded. */
export function readingSection(
  reading: Reading,
  noun: Noun,
  maxBytes: number,
  isOpen: boolean,
  options: MarkdownOptions,
): string {
  const { items, exceptions, isFew } = reading
  const entryOf = (one: Item | Exception | Missed, isBrief: boolean): ReturnType<typeof itemEntry> =>
    one.kind === 'exception' || one.kind === 'missed'
      ? exceptionEntry(one, options.sourceUrl)
      : itemEntry(one, { noun, isBrief, sourceUrl: options.sourceUrl })
  if (isFew)
    return listOf(
      items.map((item) => entryOf(item, false)),
      maxBytes,
      isOpen ? FEW_OPEN : 0,
      options,
    )

  const note = unsortedNote(reading)
  const head = [overviewTable(reading, noun, maxBytes / 4, options.sourceUrl), note && `<p><i>${note}</i></p>`].filter(
    Boolean,
  )
  const first = unfolded(reading)
  const room = maxBytes - Buffer.byteLength(head.join('\n\n')) - 200
  const rest = [...exceptions, ...items].filter((one) => !first.has(one) || isCut(one))
  const opened = isOpen ? first.size : 0
  const top = listOf(
    Array.from(first, (one) => entryOf(one, true)),
    room * (rest.length > 0 ? 0.6 : 1),
    opened,
    options,
  )
  const more = listOf(
    rest.map((one) => entryOf(one, false)),
    room - Buffer.byteLength(top),
    0,
    options,
  )
  return [...head, top, more && folded(restTitle(rest), more)].filter(Boolean).join('\n\n')
}

function unfolded({ items, exceptions }: Reading): Set<Item | Exception | Missed> {
  let total = 0
  const taken = <One extends Item | Exception | Missed>(all: One[], { lines, atLeast }: typeof UNFOLDED.odd): One[] => {
    const start = total
    const end = all.findIndex((one, index) => {
      const height = heightOf(one)
      if (index >= atLeast && total - start + height > lines) return true
      total += height
      return false
    })
    return end < 0 ? all : all.slice(0, end)
  }
  const ofKind = (kind: Item['kind']): Item[] => items.filter((item) => item.kind === kind)
  const isOdd = (item: Item): boolean => item.kind === 'single' && item.isOdd === true
  const toCheck = [...taken(exceptions, UNFOLDED.exceptions), ...taken(items.filter(isOdd), UNFOLDED.odd)]
  const common = new Set([
    ...taken(ofKind('cause'), { lines: 0, atLeast: 3 }),
    ...taken(ofKind('pattern'), { ...COMMON, lines: COMMON.lines - total }),
    ...ofKind('batch'),
  ])
  const own = taken(
    ofKind('single').filter((item) => !isOdd(item)),
    { lines: SHORT - total, atLeast: 0 },
  )
  return new Set([...toCheck, ...items.filter((item) => common.has(item)), ...own])
}

function heightOf(one: Item | Exception | Missed): number {
  const diffs = one.kind === 'missed' ? [] : exampleOf(one)
  return FRAME + diffs.reduce((sum, { patch }) => sum + Math.min(20, patch.split('\n').length - 2), 1)
}

/** Whether its example leaves out lines that nothing else stands for. */
function isCut(one: Item | Exception | Missed): boolean {
  if (one.kind !== 'single') return false
  const shown = exampleOf(one).reduce((sum, { patch }) => sum + (patch.match(/^[-+]/gm)?.length ?? 0), 0)
  return one.lines > Math.min(shown, 12)
}

function restTitle(rest: (Item | Exception | Missed)[]): string {
  const exceptions = rest.filter(({ kind }) => kind === 'exception' || kind === 'missed').length
  const parts = [
    exceptions > 0 && count(exceptions, 'exception'),
    rest.length > exceptions && count(rest.length - exceptions, 'change'),
  ]
  return `The rest: ${parts.filter(Boolean).join(' and ')}`
}

function overviewTable(reading: Reading, noun: Noun, maxBytes: number, sourceUrl: string | undefined): string {
  const { rows, hasSources, restOf } = overviewOf(reading)
  const line = (tag: string, cells: string[]): string =>
    `<tr>${cells
      .slice(0, hasSources ? 3 : 2)
      .map((cell, index) => `<${tag} align="${index === 1 ? 'right' : 'left'}">${cell}</${tag}>`)
      .join('')}</tr>`
  const lines: string[] = []
  let size = 400
  for (const item of rows) {
    const check = item.kind === 'single' && item.isOdd ? '<b>Check:</b> ' : ''
    const exceptions = exceptionCount(item)
    const source = 'source' in item ? item.source : undefined
    const text = line('td', [
      check + marked(titleOfItem(item), HTML),
      number(item.tests.length) + (exceptions && `, <b>${exceptions}</b>`),
      source ? link(code(placeOf({ ...source, file: shortPath(source.file) })), urlOf(source, sourceUrl)) : '',
    ])
    size += Buffer.byteLength(text) + 1
    if (size > maxBytes) break
    lines.push(text)
  }
  const rest = restOf(lines.length)
  if (rest) lines.push(line('td', [`<i>${rest.title}, below</i>`, rest.tests, '']))
  const headings = line('th', ['Change', noun === 'test' ? 'Tests' : 'Snapshots', 'Likely source'])
  return `<table>${headings}\n${lines.join('\n')}</table>`
}
