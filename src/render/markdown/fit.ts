import { count, number } from '../../text/words.js'
import { link } from './escape.js'
import type { Layout } from './layout.js'

/** How much an item may say: the lines of an excerpt, and the names of the tests that it stands for. */
export interface Detail {
  lines: number
  names: number
}

/** Something to list, at any level of detail. */
export interface ListItem {
  /** One line of HTML that names it. */
  brief(): string
  /** Undefined when there is no more to say. */
  full?(detail: Detail, open: boolean): string
  /** How many changed lines it stands for. */
  lines?: number
}

interface FittedList {
  text: string
  /** How many items have their name but not their details, and how many have neither. */
  briefOnly: number
  omitted: number
  /** The changed lines of both. */
  linesLeftOut: number
}

/** Repetition goes first. */
const DETAILS: Detail[] = [
  { lines: 400, names: 1000 },
  { lines: 400, names: 40 },
  { lines: 400, names: 5 },
  { lines: 100, names: 5 },
  { lines: 40, names: 3 },
  { lines: 16, names: 3 },
  { lines: 6, names: 2 },
]
const SAMPLE = 20
/** Room for a list's wrapper and its note on what was left out. */
const LIST_RESERVE = 600
/** When even the names overflow, a few diffs still say more than a few more names would. */
const ALWAYS_FULL = 3
/** The list tags and blank lines around one item, at most. */
const OVERHEAD = 14

const sizeOf = (text: string): number => Buffer.byteLength(text) + OVERHEAD

/** As much of the items as fits, and a note on the rest. The first `opened` are unfolded. */
export function listOf(
  items: ListItem[],
  maxBytes: number,
  opened: number,
  { compact, runUrl, reportUrl, lacksSummary }: Layout,
): string {
  const { text, briefOnly, omitted, linesLeftOut } = fit(items, maxBytes - LIST_RESERVE, opened)
  const gaps = [
    briefOnly > 0 && `the details of ${number(briefOnly)} listed above`,
    omitted > 0 && `${number(omitted)} more`,
  ].filter(Boolean)
  if (gaps.length === 0) return text
  const where = reportUrl
    ? `The ${link('full report', reportUrl)} has all`
    : compact && !lacksSummary
      ? `The ${link('job summary', runUrl)} has more, and report.html has all`
      : 'report.html has all'
  return `${text}\n\n<p><i>Left out for space: ${gaps.join(', and ')}${linesLeftOut > 0 ? `, with ${count(linesLeftOut, 'changed line')}` : ''}. ${where}.</i></p>`.trimStart()
}

/** Lists as much as fits in `maxBytes`: lists of tests shrink first, then excerpts, then details go, and names go last. */
function fit(items: readonly ListItem[], maxBytes: number, opened: number): FittedList {
  const blockOf = (index: number, detail: Detail): string | undefined => items[index]?.full?.(detail, index < opened)
  const briefs: string[] = []
  let used = 0
  for (const item of items) {
    const brief = `<li>${item.brief()}</li>`
    if (used + sizeOf(brief) > maxBytes) break
    used += sizeOf(brief)
    briefs.push(brief)
  }

  /** Replaces names by blocks, in order, until one does not fit. */
  const upgraded = (detail: Detail): { blocks: (string | undefined)[]; names: number } => {
    const blocks: (string | undefined)[] = []
    let size = used
    let names = briefs.length
    for (let index = 0; index < names; index++) {
      const block = blockOf(index, detail)
      size += block ? sizeOf(block) - sizeOf(briefs[index] as string) : 0
      const mayEvict = index < ALWAYS_FULL && briefs.length < items.length && sizeOf(block ?? '') < maxBytes / 8
      while (mayEvict && size > maxBytes && names > index + 1) size -= sizeOf(briefs[--names] as string)
      if (size > maxBytes) break
      blocks.push(block)
    }
    return { blocks, names }
  }
  let best = upgraded(DETAILS[0] as Detail)
  for (const detail of DETAILS.slice(1)) {
    if (best.blocks.length === items.length) break
    // Rendering is the cost of a large report, so a limit that shortens none of the first few is not tried.
    if (
      detail !== DETAILS.at(-1) &&
      best.blocks.length > SAMPLE &&
      best.blocks.slice(0, SAMPLE).every((block, index) => block === blockOf(index, detail))
    )
      continue
    const smaller = upgraded(detail)
    // Shorter excerpts are worth having only if they show more items, or evict fewer names.
    if (smaller.blocks.length > best.blocks.length || smaller.names > best.names) best = smaller
  }

  const pieces = briefs.slice(0, best.names).map((brief, index) => {
    const block = best.blocks[index]
    if (block) return `${block}\n\n`
    const starts = index === 0 || best.blocks[index - 1]
    const ends = index === best.names - 1 || best.blocks[index + 1]
    return `${starts ? '<ul>\n' : ''}${brief}\n${ends ? '</ul>\n\n' : ''}`
  })
  const linesLeftOut = items.slice(best.blocks.length).reduce((sum, { lines = 0 }) => sum + lines, 0)
  const briefOnly = items.slice(best.blocks.length, best.names).filter((item) => item.full).length
  return { text: pieces.join('').trimEnd(), briefOnly, omitted: items.length - best.names, linesLeftOut }
}
