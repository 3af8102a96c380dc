import type { Change, Reading } from '../../review/types.js'
import { count } from '../../text/words.js'
import { marked } from '../markup.js'
import { MAX_ROWS, type OverviewTable, overviewOf } from '../overview.js'
import { limitsNote } from '../titles.js'
import { causeCell } from './caused-by.js'
import { code, folded, HTML } from './escape.js'
import { type ListItem, listOf } from './fit.js'
import type { Layout } from './layout.js'
import { flagLabel, listedItem } from './listed-changes.js'
import { unfoldedIn } from './unfolded.js'

const FEW_OPEN = 5
const FOLD_RESERVE = 200

interface SectionLayout {
  maxBytes: number
  isOpen: boolean
  /** The items that stand further up in the report. They keep their rows. */
  above?: readonly Change[]
}

/** A table of what changed, the flags, an example of each common change, and then the rest, folded. */
export function readingSection(
  reading: Reading,
  { maxBytes, isOpen, above = [] }: SectionLayout,
  options: Layout,
): string {
  const items = reading.items.filter((item) => !above.includes(item))
  const listItemsOf = (shown: Iterable<Change>, isBrief: boolean): ListItem[] =>
    Array.from(shown, (item) => listedItem(item, isBrief, options))
  if (reading.isFew) return listOf(listItemsOf(items, false), maxBytes, isOpen ? FEW_OPEN : 0, options)

  const table = overviewTable(reading, maxBytes / 4, options.sourceUrl)
  const note = limitsNote(reading) && `<p><i>${limitsNote(reading)}</i></p>`
  const first = unfoldedIn(items)
  const rest = items.filter((item) => !first.has(item))
  const room = maxBytes - Buffer.byteLength(table + note) - FOLD_RESERVE
  const top = listOf(listItemsOf(first, true), rest.length > 0 ? 0.6 * room : room, isOpen ? first.size : 0, options)
  const more = listOf(listItemsOf(rest, false), room - Buffer.byteLength(top), 0, options)
  return [table, note, top, more && folded(`The rest: ${count(rest.length, 'change')}`, more)]
    .filter(Boolean)
    .join('\n\n')
}

function overviewTable(reading: Reading, maxBytes: number, sourceUrl: string | undefined): string {
  for (let maxRows = MAX_ROWS; maxRows > 0; maxRows -= 3) {
    const table = tableOf(overviewOf(reading, maxRows), sourceUrl)
    if (Buffer.byteLength(table) <= maxBytes) return table
  }
  return ''
}

function tableOf({ heading, rows }: OverviewTable, sourceUrl: string | undefined): string {
  const hasCauses = rows.some(({ causedBy }) => causedBy)
  const line = (tag: string, [title, size, cause, id]: string[]): string => {
    const cell = (html = '', align = 'left'): string => `<${tag} align="${align}">${html}</${tag}>`
    return `<tr>${cell(title)}${cell(size, 'right')}${hasCauses ? cell(cause) : ''}${cell(id)}</tr>`
  }
  const lines = rows.map(({ id, title, flag, size, exceptions, causedBy }) => {
    const text = marked(title, HTML)
    return line('td', [
      id ? flagLabel(flag) + text : `<i>${text}, below</i>`,
      size + (exceptions && `, <b>${exceptions}</b>`),
      causedBy ? causeCell(causedBy, sourceUrl) : '',
      id ? code(id) : '',
    ])
  })
  return `<table>${line('th', ['Change', heading, 'Caused by', 'Id'])}\n${lines.join('\n')}</table>`
}
