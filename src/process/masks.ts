import type { Masker } from '../text/secrets.js'
import type { Log } from './log.js'

const OPENINGS = ['::add-mask::', '##[add-mask]']
const COMMAND = /(?:^[ \t]*::add-mask::|##\[add-mask\])(.*)$/gim
const MAX_HELD = 1024 * 1024
/** Longer than any token. */
const MAX_HELD_WORD = 4096

/** The values that the `add-mask` commands in this text name, line by line as the runner takes them. */
function masksIn(text: string): string[] {
  if (!/add-mask/i.test(text)) return []
  return [...text.matchAll(COMMAND)]
    .flatMap(([, value = '']) => value.replace(/%(?:0D|0A|25)/g, decodeURIComponent).split(/[\r\n]/))
    .map((value) => value.trim())
    .filter((value) => value && value !== '***')
}

/** Masks secrets in the tests' output, and honours `add-mask` there, where every other workflow command is stopped. */
export class MaskingLog implements Log {
  readonly values = new Set<string>()
  /** The end of the output, while it may yet turn out to be such a command or a secret. */
  private held = ''

  readonly progress: Log['progress']

  constructor(
    private readonly log: Log,
    private readonly masker: () => Masker,
  ) {
    this.progress =
      log.progress && ((step) => log.progress?.('name' in step ? { ...step, name: this.hidden(step.name) } : step))
  }

  group<T>(title: string, work: () => Promise<T>): Promise<T> {
    return this.log.group(this.hidden(title), () => work().finally(() => this.pass(this.held, '')))
  }

  aside<T>(work: () => Promise<T>): Promise<T> {
    return this.log.aside?.(work) ?? work()
  }

  output(text: string): void {
    const whole = this.held + text
    const settled = settledLength(whole)
    this.pass(whole.slice(0, settled), whole.slice(settled))
  }

  warn(message: string): void {
    this.log.warn(this.hidden(message))
  }

  /** Some tools keep a test's output to themselves, and put it only in their report. */
  valuesWith(tests: readonly { output?: string }[]): string[] {
    return [...this.values, ...tests.filter(({ output }) => output).flatMap(({ output = '' }) => masksIn(output))]
  }

  private pass(text: string, held: string): void {
    this.held = held
    this.log.output(this.hidden(text))
  }

  private hidden(text: string): string {
    const named = masksIn(text)
    for (const value of named.filter((own) => !this.values.has(own))) {
      this.values.add(value)
      this.masker().hide(value)
      this.log.mask?.(value)
    }
    return this.masker().redact(named.length > 0 ? text.replace(COMMAND, '(masked a value)') : text)
  }
}

/** How much of this output can be shown, whatever follows it. */
function settledLength(text: string): number {
  const lineStart = text.lastIndexOf('\n') + 1
  const line = text.slice(lineStart).trimStart().toLowerCase()
  const mayBeCommand = OPENINGS.some((opening) => opening.startsWith(line) || line.includes(opening))
  if (mayBeCommand && text.length - lineStart < MAX_HELD) return lineStart
  const wordStart = Math.max(lineStart, text.lastIndexOf(' ') + 1)
  // A row of dots shows progress, and must not wait for its end.
  const isProgress = text.endsWith('..')
  return isProgress || text.length - wordStart > MAX_HELD_WORD ? text.length : wordStart
}
