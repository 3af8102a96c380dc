import { clip } from '../text/clip.js'
import { visible, visibleSpace } from '../text/visible.js'
import { count } from '../text/words.js'

// Below 255, the longest code fence that GitHub's parser tells apart.
const MAX_WIDTH = 240
const LEAD = 60

/** About `maxLines` lines of a patch, safe to show. It says what it leaves out. */
export function patchExcerpt(patch: string, maxLines: number): string[] {
  const all = patch.replace(/\n$/, '').split('\n')
  // A carriage return on every line is the file's style rather than part of the change.
  const lines = all.every((line) => !/^[-+ ]/.test(line) || line.endsWith('\r'))
    ? all.map((line) => line.replace(/\r$/, ''))
    : all
  const shown: string[] = []
  let index = 0
  const run = (sign: string): string[] => {
    const start = index
    while (lines[index]?.startsWith(sign)) index++
    return lines.slice(start, index)
  }
  while (index < lines.length && shown.length < maxLines) {
    const removed = run('-')
    const note = removed.length > 0 ? run('\\') : []
    const added = run('+')
    if (removed.length + added.length === 0) {
      shown.push(clip(lines[index++] as string, MAX_WIDTH))
      continue
    }
    // Both sides share the room, so that a long removal cannot hide what replaces it.
    const room = Math.max(2, maxLines - shown.length)
    const share = (other: string[]): number => room - Math.min(other.length, Math.floor(room / 2))
    shown.push(
      ...side(removed, added, share(added), 'removed'),
      ...note.slice(0, 1),
      ...side(added, removed, share(removed), 'added'),
    )
  }
  const rest = lines.slice(index)
  if (rest.some((line) => /^[-+\\]/.test(line))) shown.push(`… ${count(rest.length, 'more line')}`)
  return shown.map((line) => clip(visible(line), MAX_WIDTH + 10))
}

function side(own: string[], other: string[], room: number, what: string): string[] {
  const shown = own.slice(0, room).map((line, index) => contrasted(line, other[index]))
  return own.length > room ? [...shown, `… ${count(own.length - room, `more ${what} line`)}`] : shown
}

/** Shows a changed line so that its difference from its counterpart can be seen. */
function contrasted(line: string, other: string | undefined): string {
  const sign = line[0] as string
  let text = line.slice(1)
  const counterpart = other?.slice(1) ?? ''
  const body = text.trimEnd()
  if (body === counterpart.trimEnd() && text !== counterpart) {
    text = body + visibleSpace(text.slice(body.length))
  }
  if (text.length < MAX_WIDTH) return sign + text
  let same = 0
  while (same < text.length && text[same] === counterpart[same]) same++
  return clip(sign + (same > 2 * LEAD ? `…${text.slice(same - LEAD)}` : text), MAX_WIDTH)
}

/** About `maxLines` lines from both ends of a text, safe to show. */
export function textExcerpt(text: string, maxLines: number): string[] {
  const lines = text.split('\n')
  const head = Math.ceil(maxLines / 2)
  const gap = lines.length - maxLines
  const kept =
    gap > 1 ? [...lines.slice(0, head), `… ${count(gap, 'line')} left out`, ...lines.slice(head + gap)] : lines
  // Unlike a diff's line, a message has no counterpart to stay level with, so it wraps.
  return kept.flatMap(
    (line) => clip(visible(clip(line.replace(/\r$/, ''), 4 * MAX_WIDTH)), 4 * MAX_WIDTH).match(/.{1,240}/gu) ?? [''],
  )
}
