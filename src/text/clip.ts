import { count } from './words.js'

/** At most `max` UTF-16 units, ending in an ellipsis when cut. */
export function clip(text: string, max: number): string {
  return text.length <= max ? text : `${start(text, max - 1)}…`
}

/** For text that has yet to be redacted: part of a secret would not be recognised, so no word is cut. */
export function clipAtWord(text: string, max: number): string {
  return text.length <= max ? text : `${text.slice(0, text.lastIndexOf(' ', max - 1) + 1)}…`
}

/** Keeps both ends, since the cause of a failure is as often last as first. */
export function clipMiddle(text: string, max: number): string {
  if (text.length <= max) return text
  const half = Math.floor(max / 2) - 30
  const tail = text.slice(-half).replace(/^[\udc00-\udfff]/, '')
  return `${start(text, half)}\n… ${count(text.length - 2 * half, 'character')} left out …\n${tail}`
}

function start(text: string, length: number): string {
  const last = text.charCodeAt(length - 1)
  return text.slice(0, last >= 0xd800 && last <= 0xdbff ? length - 1 : length)
}

export function firstLine(text: string): string {
  const trimmed = text.trimStart()
  const end = trimmed.indexOf('\n')
  return (end < 0 ? trimmed : trimmed.slice(0, end)).trimEnd()
}

export function lastLines(text: string, lines: number): string {
  return text.trimEnd().split('\n').slice(-lines).join('\n')
}

/** Drops blank lines at both ends, and keeps the first line's indentation. */
export function trimLines(text: string): string {
  const firstVisible = text.length - text.trimStart().length
  return text.slice(text.lastIndexOf('\n', firstVisible) + 1).trimEnd()
}

/** Collects text of any length in bounded memory: the start and the end survive. */
export class Excerpt {
  private head = ''
  private tail = ''
  private dropped = 0

  constructor(private readonly half = 512 * 1024) {}

  add(text: string): void {
    const room = this.half - this.head.length
    if (text.length <= room) {
      this.head += text
      return
    }
    this.head += text.slice(0, room)
    this.tail += text.slice(room)
    if (this.tail.length > 2 * this.half) this.trim()
  }

  text(): string {
    this.trim()
    const gap = this.dropped ? `\n… ${count(this.dropped, 'character')} left out …\n` : ''
    return this.head + gap + this.tail
  }

  private trim(): void {
    this.dropped += Math.max(0, this.tail.length - this.half)
    this.tail = this.tail.slice(-this.half)
  }
}

/** The same text in memory of its own. In V8 a part of a string keeps the whole string alive. */
export function detached(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1)
}

/** The first items, as far as their sizes together stay within `most`. */
export function firstWithin<Item>(items: readonly Item[], most: number, sizeOf: (item: Item) => number): Item[] {
  let size = 0
  return items.filter((item) => {
    size += sizeOf(item)
    return size <= most
  })
}
