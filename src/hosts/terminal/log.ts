import type { Progress } from '../../listener/protocol.js'
import type { Log } from '../../process/log.js'
import { wantsColor, write } from '../../process/streams.js'
import { stripAnsi } from '../../text/ansi.js'
import { clip } from '../../text/clip.js'
import { visibleLine } from '../../text/visible.js'
import { StepProgress } from './tally.js'

const REDRAW_MS = 100
const MAX_UNENDED = 64 * 1024
/** Without wrapping, each line takes one row, whatever its width and however the window is resized. */
const [NO_WRAP, WRAP] = ['\x1b[?7l', '\x1b[?7h']

export const isTerminal = (stream: { isTTY?: boolean }): boolean => stream.isTTY === true && process.env.TERM !== 'dumb'

/**
 * The CLI's log, on stderr. Only a verbose one has what the tools print after their first run.
 * `showsOutput` may hold back that run's too, where progress takes its place.
 */
export function terminalLog(isVerbose: boolean, showsOutput = (): boolean => true): Log {
  let isAside = false
  const log = isTerminal(process.stderr)
    ? new LiveLog(() => showsOutput() && (isVerbose || !isAside))
    : new PlainLog(() => !isAside || (isVerbose && showsOutput()))
  const aside = async <T>(work: () => Promise<T>): Promise<T> => {
    const outer = isAside
    isAside = true
    try {
      return await work()
    } finally {
      isAside = outer
    }
  }
  return Object.assign(log, { aside })
}

class PlainLog implements Log {
  private atLineStart = true

  constructor(private readonly showsOutput: () => boolean) {}

  async group<T>(title: string, work: () => Promise<T>): Promise<T> {
    this.print(`${visibleLine(title)}\n`)
    try {
      return await work()
    } finally {
      if (!this.atLineStart) this.print('\n')
    }
  }

  output(text: string): void {
    if (text && this.showsOutput()) this.print(text)
  }

  warn(message: string): void {
    this.print(`goldgate: warning: ${message}\n`)
  }

  /** The CLI may run in a workflow's step. */
  mask(value: string): void {
    if (process.env.GITHUB_ACTIONS === 'true')
      this.print(`${this.atLineStart ? '' : '\n'}::add-mask::${value.replaceAll('%', '%25')}\n`)
  }

  private print(text: string): void {
    void write(process.stderr, text)
    this.atLineStart = text.endsWith('\n')
  }
}

/** Keeps a few lines of progress below the output, and redraws them in place. */
class LiveLog implements Log {
  private tally?: StepProgress
  /** A line of output that has not ended, such as a row of dots. It is drawn with the progress until it does. */
  private unended = ''
  private drawn: string[] = []

  constructor(private readonly showsOutput: () => boolean) {}

  async group<T>(title: string, work: () => Promise<T>): Promise<T> {
    const outer = this.tally
    this.tally = new StepProgress(visibleLine(title))
    const timer = setInterval(() => this.draw(), REDRAW_MS)
    this.draw()
    try {
      return await work()
    } finally {
      clearInterval(timer)
      this.tally = outer
      this.print(this.unended && `${this.unended}\n`)
      this.unended = ''
    }
  }

  output(text: string): void {
    if (!this.showsOutput()) return
    const whole = this.unended + text
    const mayHold = this.tally !== undefined && whole.length <= MAX_UNENDED
    const end = mayHold ? whole.lastIndexOf('\n') + 1 : whole.length
    this.unended = whole.slice(end)
    if (end === 0) return
    this.print(whole.slice(0, end))
    if (mayHold) this.draw()
  }

  progress(step: Progress): void {
    this.tally?.add(step)
  }

  warn(message: string): void {
    this.print(`goldgate: warning: ${message}\n`)
  }

  mask(value: string): void {
    if (process.env.GITHUB_ACTIONS === 'true') this.print(`::add-mask::${value.replaceAll('%', '%25')}\n`)
  }

  private draw(): void {
    const last = stripAnsi(this.unended).split('\r').findLast(Boolean)
    const width = (process.stderr.columns || 80) - 1
    const progress = this.tally?.lines(width, wantsColor(process.stderr, process.env)) ?? []
    const lines = [...(last ? [clip(visibleLine(last), width)] : []), ...progress]
    if (lines.join('\n') === this.drawn.join('\n')) return
    this.print(NO_WRAP + lines.join('\n') + WRAP)
    this.drawn = lines
  }

  /** In the place of the progress. */
  private print(text: string): void {
    const up = this.drawn.length > 1 ? `\x1b[${this.drawn.length - 1}A` : ''
    void write(process.stderr, (this.drawn.length > 0 ? `\r${up}\x1b[J` : '') + text)
    this.drawn = []
  }
}
