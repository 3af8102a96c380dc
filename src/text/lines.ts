import { count } from './words.js'

const BOM = 0xfeff
export const MAX_LINE = 16 * 1024 * 1024

/** Cuts text that arrives in chunks into lines, shortening those that would exhaust memory. */
export class LineSplitter {
  private partial = ''
  private dropped = 0

  /** `skim` may read whole lines straight from a chunk, from `start` on. It returns where it has stopped. */
  constructor(
    private readonly onLine: (line: string) => void,
    private readonly skim?: (text: string, start: number) => number,
  ) {}

  write(text: string): void {
    let start = 0
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', start)) {
      if (this.partial === '' && end - start <= MAX_LINE && text.charCodeAt(start) !== BOM)
        this.onLine(text.slice(start, end))
      else {
        this.append(text.slice(start, end))
        this.flush()
      }
      start = this.skim ? this.skim(text, end + 1) : end + 1
    }
    this.append(text.slice(start))
  }

  end(): void {
    if (this.partial) this.flush()
  }

  private append(text: string): void {
    const room = MAX_LINE - this.partial.length
    if (text.length > room) this.dropped += text.length - room
    this.partial += text.length > room ? text.slice(0, room) : text
  }

  private flush(): void {
    const line = this.dropped ? `${this.partial} … ${count(this.dropped, 'character')} left out` : this.partial
    this.partial = ''
    this.dropped = 0
    // Files joined with `cat` keep their byte-order marks.
    this.onLine(line.charCodeAt(0) === BOM ? line.slice(1) : line)
  }
}
