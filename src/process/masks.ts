import type { Log } from './log.js'

const OPENINGS = ['::add-mask::', '##[add-mask]']
const COMMAND = /(?:^[ \t]*::add-mask::|##\[add-mask\])(.*)$/gim
const MAX_HELD = 1024 * 1024

/** The values that the `add-mask` commands in this text name, line by line as the runner takes them. */
function masksIn(text: string): string[] {
  if (!/add-mask/i.test(text)) return []
  return [...text.matchAll(COMMAND)]
    .flatMap(([, value = '']) => value.replace(/%(?:0D|0A|25)/g, decodeURIComponent).split(/[\r\n]/))
    .map((value) => value.trim())
    .filter((value) => value && value !== '***')
}

/** Honours `add-mask` in the tests' output, where every other workflow command is stopped. */
export class MaskingLog implements Log {
  readonly values = new Set<string>()
  /** The last line, while it may yet turn out to be such a command. */
  private held = ''

  readonly progress: Log['progress']

  constructor(private readonly log: Log) {
    this.progress =
      log.progress && ((step) => log.progress?.('name' in step ? { ...step, name: this.hidden(step.name) } : step))
  }

  group<T>(title: string, work: () => Promise<T>): Promise<T> {
    return this.log.group(title, () => work().finally(() => this.pass(this.held, '')))
  }

  output(text: string): void {
    const whole = this.held + text
    const end = whole.lastIndexOf('\n') + 1
    const last = whole.slice(end).trimStart().toLowerCase()
    const isOpen =
      whole.length - end < MAX_HELD && OPENINGS.some((opening) => opening.startsWith(last) || last.includes(opening))
    this.pass(isOpen ? whole.slice(0, end) : whole, isOpen ? whole.slice(end) : '')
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
      this.log.mask?.(value)
    }
    let result = named.length > 0 ? text.replace(COMMAND, '(masked a value)') : text
    for (const value of this.values) result = result.replaceAll(value, '***')
    return result
  }
}
