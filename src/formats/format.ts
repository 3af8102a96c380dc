import type { Findings } from '../model/findings.js'
import type { JsonObject } from '../text/json.js'

/** Where a stream comes from. */
export interface Source {
  /** The subject of a sentence about it. */
  name: string
  /** Reads a file that the stream refers to, from its own folder. */
  beside?(path: string): string | undefined
  /** Whether a wildcard matched it, so that it may be no test report at all. */
  guessed?: boolean
  /** Whether the `format` input names a format, so that no other may be read. */
  forced?: boolean
  /** Gets the text that a reader passes over as no part of its format. */
  skipped?(text: string): void
}

/** Given when the stream was the output of a process. */
export interface Ending {
  /** It may explain results, but never adds a passing one. */
  stderr: string
  /** Whether the process ended by itself, so that the stream is whole. */
  exited: boolean
}

/** Reads one stream. Text arrives decoded, with LF line ends, in any chunking. */
export interface Reader {
  write(text: string): void
  end(ending?: Ending): void
  /** How many tests it holds that are not in the findings yet. */
  held?(): number
}

/** A format that is read as it arrives. */
export interface StreamFormat {
  /** Whether this line, or the start of a very long one, marks a stream as being in this format. */
  recognises(line: string): boolean
  reader(findings: Findings, source: Source): Reader
}

/** A format that is one JSON document. */
export interface DocumentFormat {
  matches(document: JsonObject): boolean
  read(document: JsonObject, findings: Findings, source: Source): void
}

export type Format = StreamFormat | DocumentFormat
