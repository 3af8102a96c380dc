import type { Progress } from '../../listener/protocol.js'
import { painter } from '../../render/terminal/paint.js'
import { clip } from '../../text/clip.js'
import { visibleLine } from '../../text/visible.js'
import { number, some } from '../../text/words.js'

/** A test that has run for less is not worth a line. */
const LONG_MS = 1000
const MAX_NAMED = 8

interface Count {
  done: number
  failed: Set<string>
}

/** What is known of the tests of one step while it runs. */
export class StepProgress {
  private readonly startedAt = Date.now()
  private total = 0
  /** When each began. */
  private readonly running = new Map<string, number>()
  private readonly counts: Record<'ended' | 'read', Count> = {
    ended: { done: 0, failed: new Set() },
    read: { done: 0, failed: new Set() },
  }

  constructor(private readonly title: string) {}

  add(step: Progress): void {
    if (step.kind === 'planned') this.total += step.total
    else if (step.kind === 'left') this.running.delete(step.name)
    else if (step.kind === 'began') {
      if (!this.running.has(step.name)) this.running.set(step.name, Date.now() - (step.msAgo ?? 0))
    } else {
      this.running.delete(step.name)
      this.counts[step.kind].done++
      if (step.hasFailed) this.counts[step.kind].failed.add(step.name)
    }
  }

  lines(width: number, color: boolean): string[] {
    const paint = painter(color)
    const { ended, read } = this.counts
    const { done, failed } = ended.done > 0 ? ended : read
    const outOf = this.total >= done ? `/${number(this.total)}` : ''
    const counter = done + this.total > 0 ? `[${number(done)}${outOf}] ` : ''
    const fitted = (line: string): string => clip(visibleLine(clip(line, width)), width)
    const lines = [fitted(`${counter}${elapsed(this.startedAt)} ${this.title}`)]
    if (failed.size > 0)
      lines.push(paint('red', fitted(`${number(failed.size)} failed: ${some([...failed], MAX_NAMED)}`)))
    const [name, since] = [...this.running].sort(([, a], [, b]) => a - b)[0] ?? []
    if (name !== undefined && since !== undefined && Date.now() - since >= LONG_MS)
      lines.push(paint('yellow', fitted(`Running for ${elapsed(since)}: ${name}`)))
    return lines
  }
}

/** As `1:07`. */
function elapsed(since: number): string {
  const seconds = Math.floor((Date.now() - since) / 1000)
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`
}
