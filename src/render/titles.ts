import { groupBy } from '../model/results.js'
import type { Changes } from '../model/types.js'
import type { Cluster, Single } from '../review/clusters.js'
import { type LineEdit, lineOf, masked, NO_NEWLINE } from '../review/edits.js'
import type { EditGroup } from '../review/families.js'
import type { ChangesReading, Item, Reading } from '../review/items.js'
import { type Movement, movementOf } from '../review/numbers.js'
import { clip } from '../text/clip.js'
import { visibleLine, visibleSpace } from '../text/visible.js'
import { count, number } from '../text/words.js'

// The words for clusters and causes, which every renderer shares.

/** How a renderer marks up words, and text from tests. */
export interface Markup {
  plain(text: string): string
  code(text: string): string
}

export const BACKTICKS: Markup = { plain: (text) => text, code: (text) => `\`${text}\`` }

const MAX_TOKEN = 60
const MAX_PARTS = 3
const MAX_MOVERS = 3
const MAX_VARIANTS = 12

const BATCHES = { binary: 'binary content differs', removed: 'removed', renamed: 'renamed, with the same content' }

function tokenOf(text: string, { code }: Markup, max = MAX_TOKEN): string {
  return code(
    visibleLine(clip(text.trim() ? text.replace(/\s{2,}/g, ' ').replace(/(?<=.)␄$/, '') : visibleSpace(text), max)),
  )
}

/** "297 tests: `i32` → `int`". */
export function itemTitle(item: Exclude<Item, Single>, noun: string, markup: Markup): string {
  return markup.plain(`${count(item.tests.length, noun)}: `) + whatChanged(item, markup)
}

export function whatChanged(item: Exclude<Item, Single>, markup: Markup): string {
  if (item.kind === 'batch') return markup.plain(BATCHES[item.what])
  if (item.kind === 'cause') return tokenOf(item.headline, markup, 200)
  const isLines = ({ edits: [edit] }: EditGroup): boolean => ['inserted', 'removed', 'moved'].includes(edit?.kind ?? '')
  const runs = groupBy(item.parts, (part) => (isLines(part) ? part.edits[0]?.kind : part))
  const titles = [
    ...new Set(
      Array.from(runs.values())
        .slice(0, 20)
        .map((parts) =>
          isLines(parts[0] as EditGroup) ? linesTitle(parts, markup) : partTitle(parts[0] as EditGroup, markup),
        ),
    ),
  ]
  const more = runs.size > 20 ? runs.size - MAX_PARTS : titles.length - MAX_PARTS
  return (
    titles.slice(0, MAX_PARTS).join(markup.plain(', ')) +
    (more > 0 ? markup.plain(`, and ${count(more, 'more edit')}`) : '')
  )
}

function linesTitle(parts: EditGroup[], markup: Markup): string {
  const { edits, pattern } = parts.find((part) => !part.edits[0]?.anchor) ?? (parts[0] as EditGroup)
  const { kind, before, after } = edits[0] as LineEdit
  const text = pattern ? pattern[0] || pattern[1] : before || after
  if (text === '…' && pattern) return markup.plain('lines changed their order')
  if (parts.length > 1) return markup.plain(`${number(parts.length)} lines ${kind}, with `) + tokenOf(text, markup)
  if (!text) return markup.plain(`a blank line ${kind}`)
  return markup.plain(pattern ? 'lines like ' : 'the line ') + tokenOf(text, markup) + markup.plain(` ${kind}`)
}

function partTitle({ edits, pattern }: EditGroup, markup: Markup): string {
  const { plain } = markup
  const first = edits[0] as LineEdit
  const token = (text: string): string => tokenOf(text, markup)
  const isOneChange = edits.every(({ before, after }) => before === first.before && after === first.after)
  if (first.kind === 'indented') {
    const by = first.after.length - first.before.length
    return plain(
      pattern || (first.before + first.after).includes('\t')
        ? 'indentation changed'
        : `indented by ${Math.abs(by)} ${by > 0 ? 'more' : 'less'}`,
    )
  }
  if (first.kind === 'number') {
    const shape = token(pattern?.[1].replace(/[⟦⟧]/g, '') ?? shapeOf(first))
    return (
      shape +
      (isOneChange
        ? plain(' ') + token(first.before) + plain(' → ') + token(first.after)
        : plain(` ${howTheyMoved(movementOf(edits))}`))
    )
  }
  if (first.kind === 'renumbered' && !isOneChange)
    return plain('names like ') + token(first.before) + plain(' renumbered')
  const [before, after] = pattern && first.kind === 'replaced' ? pattern : [first.before, first.after]
  if (before + after === NO_NEWLINE) return plain(`the final newline ${before ? 'added' : 'removed'}`)
  if (before === after)
    return before === '…'
      ? plain('spacing changed')
      : plain(before.includes('…') ? 'the value in ' : 'the numbers in ') + token(before) + plain(' changed')
  if (!before || !after) return token(before || after) + plain(before ? ' removed' : ' added')
  return token(before) + plain(' → ') + token(after)
}

/** The line around a number, with a sign in place of each number. */
function shapeOf({ sheet, plus, offset, after }: LineEdit): string {
  const line = lineOf(sheet, plus)
  const start = Math.max(0, offset - 36)
  const lead = line.slice(start, offset)
  return `${start > 0 && line.slice(0, start).trim() ? '…' : ''}${masked(lead).trimStart()}${masked(line.slice(offset, offset + after.length + 40))}`
}

const signed = (value: number): string => `${value < 0 ? '−' : '+'}${number(Math.abs(value))}`

function percent(before: number, after: number): string {
  return before > 0 ? `${signed(Number(((after / before - 1) * 100).toFixed(1)))}%` : ''
}

function howTheyMoved({ least, most, moves }: Movement): string {
  if (least === most) return `all ${signed(least)}`
  return moves.every(({ after }) => after === moves[0]?.after)
    ? `all now ${number(moves[0]?.after ?? 0)}`
    : `${signed(least)} to ${signed(most)}`
}

/** What the title and the example leave unsaid: how far numbers moved, and what else stands in a pattern's place. */
export function clusterFacts({ parts }: Cluster, markup: Markup, maxVariants = MAX_VARIANTS): string[] {
  const { plain } = markup
  const varied = parts.filter(
    ({ edits, variants }) =>
      variants || edits.some(({ before, after }) => before !== edits[0]?.before || after !== edits[0].after),
  )
  const facts = varied.slice(0, 2 * MAX_PARTS).flatMap(({ edits, variants }) => {
    const { kind } = edits[0] as LineEdit
    if (kind === 'indented') return []
    if (kind === 'number') {
      const { least, most, totals, moves } = movementOf(edits)
      if (least === most) return []
      const share = percent(...totals)
      const movers = moves
        .slice(0, MAX_MOVERS)
        .map(
          ({ edit, before, after }) =>
            `${tokenOf(edit.sheet.test.name, markup, 120)}${plain(` ${number(before)} → ${number(after)}`)}`,
        )
      return (
        plain(`Total ${number(totals[0])} → ${number(totals[1])}${share && ` (${share})`}. Largest: `) +
        movers.join(plain(', ')) +
        plain('.')
      )
    }
    const all =
      variants ??
      [...groupBy(edits, ({ before, after }) => `${before} ${after}`).values()]
        .sort((a, b) => a.length - b.length)
        .map(([edit]) => edit as LineEdit)
    const distinct = [...new Map(all.map((edit) => [`${edit.before}\0${edit.after}`, edit])).values()]
    const spelled = distinct
      .slice(0, maxVariants)
      .map(({ before, after }) =>
        before && after && before !== after
          ? tokenOf(before, markup) + plain(' → ') + tokenOf(after, markup)
          : tokenOf(before || after, markup, 100),
      )
    const rest = distinct.length - spelled.length
    return (
      plain(`${number(distinct.length)} forms, the rarest first: `) +
      spelled.join(plain(', ')) +
      plain(rest > 0 ? ` and ${number(rest)} more.` : '.')
    )
  })
  return facts
}

/** "This pull request changes 300 snapshots: 299 `i32` → `int`, and 1 other." */
export function changesSentence(
  { since, saved }: Changes,
  { files, items, metadataOnly }: ChangesReading,
  markup: Markup,
): string {
  const { plain } = markup
  const subject = saved
    ? plain('--save wrote')
    : since === undefined
      ? plain('This pull request changes')
      : plain('Since ') + tokenOf(since, markup) + plain(', this work tree changes')
  const aside =
    metadataOnly.length > 0 ? `${number(metadataOnly.length)} ${files.length > 0 ? 'more ' : ''}only in metadata` : ''
  if (files.length === 0) return subject + plain(aside ? ` snapshots: ${aside}.` : ' no snapshots.')
  const commonest = items.at(-1)
  const opening = `${subject}${plain(` ${count(files.length, 'snapshot')}`)}`
  const ending = plain(aside ? `; ${aside}.` : '.')
  if (!commonest || commonest.kind === 'single') return opening + ending
  const elsewhere = new Set(items.slice(0, -1).flatMap(({ tests }) => tests))
  const only = commonest.tests.filter((test) => !elsewhere.has(test)).length
  const what = whatChanged(commonest, markup)
  if (2 * only < commonest.tests.length)
    return (
      opening +
      plain(` in ${count(items.length, 'way')}. The commonest, in ${number(commonest.tests.length)}: `) +
      what +
      ending
    )
  return (
    opening +
    plain(`: ${number(only)} `) +
    what +
    plain(only < files.length ? `, and ${count(files.length - only, 'other')}` : '') +
    ending
  )
}

export function unsortedNote({ unsorted }: Reading): string {
  return unsorted > 0
    ? `${count(unsorted, 'changed line')} were left out of the grouping, being too many. Their files are listed one by one.`
    : ''
}
