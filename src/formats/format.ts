import type { Results } from '../report/model.js'

/** Reads one stream. Text arrives decoded, with LF line ends, in any chunking. */
export interface Reader {
  write(text: string): void
  /** `stderr` is what the same command wrote there. It may explain results, but never adds a passing one. */
  end(stderr: string): void
}

export interface Format {
  /** Whether this line, or the start of a very long one, marks a stream as being in this format. */
  recognises(line: string): boolean
  /** A reader that adds what it finds to `results`. Its problems are sentences about `source`. */
  reader(results: Results, source: string): Reader
}
