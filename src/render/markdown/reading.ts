import { exampleOf } from '../../review/examples.js'
import type { Exception, Item, Missed, Reading } from '../../review/types.js'
import { count, placeOf } from '../../text/words.js'
import { marked, shortPath } from '../markup.js'
import { isOdd, MAX_ROWS, overviewOf, type Row } from '../overview.js'
import { type Noun, unsortedNote } from '../titles.js'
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
  for (let maxRows = MAX_ROWS; maxRows > 0; maxRows -= 4) {
    const table = tableOf(overviewOf(reading, maxRows), noun, sourceUrl)
    if (Buffer.byteLength(table) <= maxBytes) return table
  }
  return ''
}

function tableOf(rows: Row[], noun: Noun, sourceUrl: string | undefined): string {
  const columns = rows.some(({ source }) => source) ? ['left', 'right', 'left'] : ['left', 'right']
  const line = (tag: string, cells: string[]): string =>
    `<tr>${columns.map((align, index) => `<${tag} align="${align}">${cells[index]}</${tag}>`).join('')}</tr>`
  const lines = rows.map(({ title, isOdd, isRest, tests, exceptions, source }) => {
    const text = marked(title, HTML)
    return line('td', [
      isRest ? `<i>${text}, below</i>` : (isOdd ? '<b>Check:</b> ' : '') + text,
      tests + (exceptions && `, <b>${exceptions}</b>`),
      source ? link(code(placeOf({ ...source, file: shortPath(source.file) })), urlOf(source, sourceUrl)) : '',
    ])
  })
  const headings = line('th', ['Change', noun === 'test' ? 'Tests' : 'Snapshots', 'Likely source'])
  return `<table>${headings}\n${lines.join('\n')}</table>`
}
