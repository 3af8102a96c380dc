import type { Exception, Missed, Reading } from '../../review/types.js'
import { count, placeOf } from '../../text/words.js'
import { marked, shortPath } from '../markup.js'
import { MAX_ROWS, type OverviewRow, overviewOf } from '../overview.js'
import { limitsNote, type Noun } from '../titles.js'
import { code, folded, HTML, link, urlOf } from './escape.js'
import { type ListItem, listOf } from './fit.js'
import { listedException, listedItem } from './listed-changes.js'
import type { MarkdownOptions } from './options.js'
import { isCut, type Unfoldable, unfoldedIn } from './unfolded.js'

const FEW_OPEN = 5
const FOLD_RESERVE = 200

/** A table of what changed, the places to check, an example of each common change, and then the rest, folded. */
export function readingSection(
  reading: Reading,
  noun: Noun,
  maxBytes: number,
  isOpen: boolean,
  options: MarkdownOptions,
): string {
  const { items, exceptions, isFew } = reading
  const listItemsOf = (shown: Iterable<Unfoldable>, isBrief: boolean): ListItem[] => {
    const setting = { noun, isBrief, sourceUrl: options.sourceUrl }
    return Array.from(shown, (one) => (isException(one) ? listedException(one, setting) : listedItem(one, setting)))
  }
  if (isFew) return listOf(listItemsOf(items, false), maxBytes, isOpen ? FEW_OPEN : 0, options)

  const table = overviewTable(reading, noun, maxBytes / 4, options.sourceUrl)
  const note = limitsNote(reading) && `<p><i>${limitsNote(reading)}</i></p>`
  const first = unfoldedIn(reading)
  const rest = [...exceptions, ...items].filter((one) => !first.has(one) || isCut(one))
  const room = maxBytes - Buffer.byteLength(table + note) - FOLD_RESERVE
  const top = listOf(listItemsOf(first, true), rest.length > 0 ? 0.6 * room : room, isOpen ? first.size : 0, options)
  const more = listOf(listItemsOf(rest, false), room - Buffer.byteLength(top), 0, options)
  return [table, note, top, more && folded(restTitle(rest), more)].filter(Boolean).join('\n\n')
}

const isException = (one: Unfoldable): one is Exception | Missed => one.kind === 'exception' || one.kind === 'missed'

function restTitle(rest: Unfoldable[]): string {
  const exceptions = rest.filter(isException).length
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

function tableOf(rows: OverviewRow[], noun: Noun, sourceUrl: string | undefined): string {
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
