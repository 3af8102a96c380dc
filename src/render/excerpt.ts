import { pairLines } from '../diff/pairs.js'
import { parsePatch } from '../diff/parse.js'
import { piecesOf } from '../diff/tokens.js'
import { clip } from '../text/clip.js'
import { errorLineIn } from '../text/error-line.js'
import { visible, visibleSpace } from '../text/visible.js'
import { count } from '../text/words.js'

// Below 255, the longest code fence that GitHub's parser tells apart.
const MAX_WIDTH = 240
const ROW_WIDTH = 236
const MAX_ROWS = 40
const LEAD = 60

/** About `maxLines` lines of a patch, safe to show. A line that starts with `@@` says what it leaves out. */
export function patchExcerpt(patch: string, maxLines: number): string[] {
  const all = patch.replace(/\n$/, '').split('\n')
  // A carriage return on every line is the file's style rather than part of the change.
  const lines = all.every((line) => !/^[-+ ]/.test(line) || line.endsWith('\r'))
    ? all.map((line) => line.replace(/\r$/, ''))
    : all
  const shown: string[] = []
  const rowsAt = (indices: number[]): string[] => indices.map((index) => lines[index] as string)
  let end = 0
  for (const stretch of parsePatch(lines, { keepsOrder: true })) {
    if (shown.length >= maxLines) break
    end = stretch.end
    if (stretch.kind !== 'block') {
      shown.push(clip(lines[stretch.start] as string, MAX_WIDTH))
      continue
    }
    const [removed, added] = [rowsAt(stretch.minus), rowsAt(stretch.plus)]
    // Both sides share the room, so that a long removal cannot hide what replaces it.
    const room = Math.max(2, maxLines - shown.length)
    const share = (other: string[]): number => room - Math.min(other.length, Math.floor(room / 2))
    const { forward, backward } = counterparts(removed.slice(0, room), added.slice(0, room))
    shown.push(
      ...side(removed, forward, share(added), 'removed'),
      ...rowsAt(stretch.remarks.slice(0, 1)),
      ...side(added, backward, share(removed), 'added'),
    )
  }
  const rest = lines.slice(end)
  if (rest.some((line) => /^[-+\\]/.test(line))) shown.push(`@@ ${count(rest.length, 'more line')}`)
  return shown.map((line) => clip(visible(line), MAX_WIDTH + 10))
}

/** The same hunks, with a bare `@@` for each gap. */
export function withoutLineNumbers(patch: string): string {
  return patch.replace(/(?<=^|\n)@@ -[\d,]+ \+[\d,]+ @@/g, '@@').replace(/^@@\n/, '')
}

/** For each line, the one on the other side that it is best compared with. */
function counterparts(removed: string[], added: string[]): { forward: string[]; backward: string[] } {
  const [forward, backward] = [[...added], [...removed]]
  if (removed.length !== added.length && [...removed, ...added].some(({ length }) => length >= MAX_WIDTH)) {
    const text = (row: string): string => row.slice(1)
    for (const [from, to] of pairLines(removed.map(text), added.map(text)))
      [forward[from], backward[to]] = [added[to] as string, removed[from] as string]
  }
  return { forward, backward }
}

function side(own: string[], other: string[], room: number, what: string): string[] {
  const shown = own.slice(0, room).flatMap((line, index) => contrasted(line, other[index], room))
  return own.length > room ? [...shown, `@@ ${count(own.length - room, `more ${what} line`)}`] : shown
}

/** Shows a changed line so that every difference from its counterpart can be seen. A long one may take several rows. */
function contrasted(line: string, other: string | undefined, maxRows: number): string[] {
  const sign = line[0] as string
  let text = line.slice(1)
  const counterpart = other?.slice(1) ?? ''
  const body = text.trimEnd()
  if (body === counterpart.trimEnd() && text !== counterpart) {
    text = body + visibleSpace(text.slice(body.length))
  }
  if (text.length < MAX_WIDTH) return [sign + text]
  const pieces = sign === '-' ? piecesOf(text, counterpart) : piecesOf(counterpart, text)
  const kept = pieces.map(([before, after], index) => {
    const own = sign === '-' ? before : after
    if (before !== after) return withoutCommonEnds(own, sign === '-' ? after : before)
    const [lead, trail] = [index > 0 ? LEAD : 0, index < pieces.length - 1 ? LEAD : 0]
    return own.length > lead + trail + LEAD ? `${own.slice(0, lead)}…${own.slice(own.length - trail)}` : own
  })
  const whole = visible(kept.join(''))
  const limit = Math.min(Math.max(2, maxRows), MAX_ROWS)
  const rows =
    whole
      .slice(0, 2 * ROW_WIDTH * limit)
      .match(new RegExp(`[^]{1,${ROW_WIDTH}}`, 'gu'))
      ?.slice(0, limit) ?? []
  const rest = whole.length - rows.join('').length
  return [
    ...rows.map((row, index) => `${sign}${index > 0 ? '↪' : ''}${row}`),
    ...(rest > 0 ? [`@@ ${count(rest, 'more character')} of this line`] : []),
  ]
}

/** One long word, such as base64, may differ anywhere within. */
function withoutCommonEnds(own: string, other: string): string {
  let head = 0
  while (head < own.length && own[head] === other[head]) head++
  let tail = 0
  while (tail < Math.min(own.length, other.length) - head && own.at(-1 - tail) === other.at(-1 - tail)) tail++
  const [start, end] = [head > 2 * LEAD ? head - LEAD : 0, tail > 2 * LEAD ? own.length - tail + LEAD : own.length]
  return `${start > 0 ? '…' : ''}${own.slice(start, end)}${end < own.length ? '…' : ''}`
}

/** About `maxLines` lines of a text, safe to show: both ends, and the first error with its innermost frames. */
export function textExcerpt(text: string, maxLines: number): string[] {
  const lines = text.split('\n')
  const error = lines.length > maxLines + 1 ? errorLineIn(lines) : -1
  const around = error < 0 ? 0 : Math.max(2, Math.floor(maxLines / 4))
  const ends = Math.max(1, maxLines / 2 - around)
  const isKept = (index: number): boolean =>
    lines.length <= maxLines + 1 ||
    index < ends ||
    index >= lines.length - Math.floor(ends) ||
    (error >= 0 && Math.abs(index - error) <= around)
  const kept: string[] = []
  let gap = 0
  for (const [index, line] of lines.entries()) {
    if (!isKept(index)) gap++
    else {
      if (gap > 0) kept.push(gap === 1 ? (lines[index - 1] as string) : `… ${count(gap, 'line')} left out`)
      kept.push(line)
      gap = 0
    }
  }
  // Unlike a diff's line, a message has no counterpart to stay level with, so it wraps.
  return kept.flatMap(
    (line) => clip(visible(clip(line.replace(/\r$/, ''), 4 * MAX_WIDTH)), 4 * MAX_WIDTH).match(/.{1,240}/gu) ?? [''],
  )
}
