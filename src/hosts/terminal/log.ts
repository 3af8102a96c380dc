import type { Log } from '../../process/log.js'
import { write } from '../../process/streams.js'
import { clip } from '../../text/clip.js'
import { visibleLine } from '../../text/visible.js'
import { number } from '../../text/words.js'

const REDRAW_MS = 80

/** The CLI's log, on stderr. A terminal gets one progress line, redrawn in place. */
export class TerminalLog implements Log {
  private readonly live = process.stderr.isTTY === true && process.env.TERM !== 'dumb'
  private title = ''
  private drawn = false
  private drawnAt = 0
  private atLineStart = true

  async group<T>(title: string, work: () => Promise<T>): Promise<T> {
    this.title = visibleLine(title)
    if (this.live) this.draw('')
    else this.output(`${this.title}\n`)
    try {
      return await work()
    } finally {
      this.erase()
      if (!this.atLineStart) this.output('\n')
    }
  }

  output(text: string): void {
    if (!text) return
    this.erase()
    void write(process.stderr, text)
    this.atLineStart = text.endsWith('\n')
  }

  progress(done: number, total: number | undefined, text: string): void {
    if (!this.live) this.output(text)
    else if (!this.drawn || done === total || Date.now() - this.drawnAt >= REDRAW_MS) {
      this.draw(total === undefined ? `[${number(done)}] ` : `[${number(done)}/${number(total)}] `)
    }
  }

  warn(message: string): void {
    this.output(`goldgate: warning: ${message}\n`)
  }

  /** The CLI may run in a workflow's step. */
  mask(value: string): void {
    if (process.env.GITHUB_ACTIONS === 'true')
      this.output(`${this.atLineStart ? '' : '\n'}::add-mask::${value.replaceAll('%', '%25')}\n`)
  }

  private draw(counter: string): void {
    if (!this.atLineStart) return
    void write(process.stderr, `\r${clip(`${counter}${this.title}`, (process.stderr.columns || 80) - 1)}\x1b[K`)
    this.drawn = true
    this.drawnAt = Date.now()
  }

  private erase(): void {
    if (this.drawn) process.stderr.write('\r\x1b[K')
    this.drawn = false
  }
}
