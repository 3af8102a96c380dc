import type { Key } from 'node:readline'
import { Prompt } from '@clack/core'
import { wrapAnsi } from 'fast-wrap-ansi'
import { wantsColor } from '../../process/streams.js'
import { choiceLines, choiceTitle } from '../../render/choice.js'
import type { Choice } from '../../review/choices.js'
import { count } from '../../text/words.js'

const [ENTER_SCREEN, LEAVE_SCREEN, CLEAR] = ['\x1b[?1049h', '\x1b[?25h\x1b[?1049l', '\x1b[2J\x1b[H']
const KEYS = 'a accept   s skip   b back   o files   ↑↓ space scroll   q quit'

/** Whether each choice was accepted or skipped. Those never reached are absent. */
type Answers = boolean[]

/** Asks about each choice in turn. Undefined after Ctrl-C. */
export async function askAbout(choices: Choice[], signal: AbortSignal): Promise<Answers | undefined> {
  const { stdout } = process
  const screen = new ReviewScreen(choices, signal)
  const leave = (): boolean => stdout.write(LEAVE_SCREEN)
  let size = `${stdout.columns} ${stdout.rows}`
  // The library redraws by counting lines, which a resize has rewrapped.
  const redraw = (): void => {
    if (size === `${stdout.columns} ${stdout.rows}`) return
    size = `${stdout.columns} ${stdout.rows}`
    stdout.write(CLEAR)
    screen.state = 'initial'
  }
  stdout.on('resize', redraw).write(ENTER_SCREEN + CLEAR)
  process.once('exit', leave)
  try {
    await screen.prompt()
    return screen.state === 'submit' ? screen.answers : undefined
  } finally {
    process.off('exit', leave)
    stdout.off('resize', redraw)
    leave()
  }
}

class ReviewScreen extends Prompt<undefined> {
  readonly answers: Answers = []
  private index = 0
  private top = 0
  private isOpen = false
  private page = 1
  private body?: { key: string; lines: string[] }

  constructor(
    private readonly choices: Choice[],
    signal: AbortSignal,
  ) {
    super({ signal, render: () => this.frame() }, false)
    this.on('key', (_, key) => this.press(key))
  }

  /** Enter must not end the review by accident. */
  protected override _shouldSubmit(): boolean {
    return false
  }

  private press({ name = '', ctrl }: Key): void {
    const scrolls: Record<string, number> = {
      up: -1,
      k: -1,
      down: 1,
      j: 1,
      pageup: -this.page,
      pagedown: this.page,
      space: this.page,
      home: -Infinity,
      end: Infinity,
    }
    if (ctrl) this.state = name === 'd' ? 'cancel' : this.state
    else if (name === 'a' || name === 's') {
      this.answers[this.index] = name === 'a'
      if (this.index + 1 < this.choices.length) this.show(this.index + 1, false)
      else this.state = 'submit'
    } else if (name === 'b' || name === 'left') this.show(Math.max(0, this.index - 1), false)
    else if (name === 'o' || name === 'return') this.show(this.index, !this.isOpen)
    else if (name === 'q') this.state = 'submit'
    else this.top += scrolls[name] ?? 0
  }

  private show(index: number, isOpen: boolean): void {
    this.index = index
    this.isOpen = isOpen
    this.top = 0
  }

  /** Always the terminal's size, less a row and a column in which it would scroll or wrap. */
  private frame(): string {
    const [width, height] = [Math.max(10, (process.stdout.columns || 80) - 1), (process.stdout.rows || 24) - 1]
    const wrapped = (line: string): string[] =>
      line.length <= width / 2
        ? [line]
        : wrapAnsi(line, width, { hard: true, wordWrap: false, trim: false }).split('\n')
    const choice = this.choices[this.index] as Choice
    const key = `${this.index} ${this.isOpen} ${width}`
    if (this.body?.key !== key)
      this.body = {
        key,
        lines: choiceLines(choice, this.isOpen, wantsColor(process.stdout, process.env)).flatMap(wrapped),
      }
    const answer = this.answers[this.index]
    const said = answer === undefined ? '' : answer ? ' (accepted)' : ' (skipped)'
    const head = wrapped(`${this.index + 1}/${this.choices.length}${said} ${choiceTitle(choice)}`).slice(0, 3)
    const keys = wrapped(KEYS)
    const { lines } = this.body
    this.page = Math.max(1, height - head.length - keys.length - 2)
    this.top = Math.max(0, Math.min(this.top, lines.length - this.page))
    const shown = Array.from({ length: this.page }, (_, row) => lines[this.top + row] ?? '')
    const below = lines.length - 1 - this.top - this.page
    const rule = (label = ''): string => `${label}${'─'.repeat(width)}`.slice(0, width)
    return [...head, rule(), ...shown, rule(below > 0 ? `── ${count(below, 'more line')} ` : ''), ...keys].join('\n')
  }
}
