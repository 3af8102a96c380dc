import { isUtf8 } from 'node:buffer'
import { stripAnsi } from '../../text/ansi.js'

const OPENING = Buffer.from('\x1b[1mActual\x1b[0m:\n----\n')
const CLOSING = Buffer.from('\n----\n\n\x1b[1mDiff\x1b[0m:\n')
const MAX_BYTES = 256 * 1024 * 1024

/**
 * The exact bytes that expect-test prints as "Actual". The readers see them only without colours and
 * carriage returns, and nextest's JUnit file drops tabs too, which will not do for a patch.
 */
export class PrintedOutputs {
  private chunks: Buffer[] = []
  private size = 0
  private found?: Map<string, Buffer[]>

  write(chunk: Buffer): void {
    if (this.size > MAX_BYTES) return
    // Until the first report, only enough is kept to see one that straddles two chunks.
    if (this.size === 0) {
      const recent = Buffer.concat([...this.chunks, chunk])
      const start = recent.indexOf(OPENING)
      this.chunks = [recent.subarray(start < 0 ? -OPENING.length : start)]
      if (start >= 0) this.size = recent.length
    } else {
      this.chunks.push(chunk)
      this.size += chunk.length
    }
  }

  /** The one output that reads as `text` does, if there is exactly one. */
  exactly(text: string): Buffer | undefined {
    this.found ??= this.index()
    const [first, ...others] = this.found.get(essence(text)) ?? []
    return first && others.every((other) => other.equals(first)) ? first : undefined
  }

  private index(): Map<string, Buffer[]> {
    const all = Buffer.concat(this.chunks)
    const found = new Map<string, Buffer[]>()
    for (let start = all.indexOf(OPENING), end = 0; start >= 0; start = all.indexOf(OPENING, end)) {
      end = all.indexOf(CLOSING, start + OPENING.length)
      if (end < 0) break
      const output = all.subarray(start + OPENING.length, end)
      const key = essence(output.toString())
      if (isUtf8(output)) found.set(key, [...(found.get(key) ?? []), output])
    }
    return found
  }
}

/** What every reader keeps of a text. */
export function essence(text: string): string {
  return stripAnsi(text).replace(/[\x00-\x1f]/g, '')
}
