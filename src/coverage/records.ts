import { includes, joinRanges, type Ranges, without } from '../model/ranges.js'
import { detached } from '../text/clip.js'

/** What a coverage file says of one source file. Two records with one path may be of two files. */
export interface SourceRecord {
  /** As the coverage file spells it. */
  path: string
  hit: Ranges
  missed: Ranges
  /** The path is a JVM package and a file name, and so starts at any of the project's source folders. */
  isByPackage?: boolean
  /** The module, in JaCoCo's report of several. */
  group?: string
}

/** What a coverage file says. */
export class Records {
  readonly files: SourceRecord[] = []
  /** The folders from which Cobertura's paths start. */
  readonly sources: string[] = []
  /** JaCoCo's name for the report, which is often a module's. */
  title?: string
  private current?: SourceRecord
  private readonly byKey = new Map<string, SourceRecord>()

  /** The lines that follow are a new record's, or without a path nobody's. */
  start(path: string | undefined, more?: Pick<SourceRecord, 'isByPackage' | 'group'>): void {
    this.current = path ? { path: detached(path), hit: [], missed: [], ...more } : undefined
    if (this.current) this.files.push(this.current)
  }

  /** For a format that comes back to a file: the lines that follow join the record that has this key. */
  resume(path: string | undefined, key = path): void {
    this.current = key ? this.byKey.get(key) : undefined
    if (this.current) return
    this.start(path)
    if (key && this.current) this.byKey.set(detached(key), this.current)
  }

  add(first: number, last: number, hasRun: boolean): void {
    const ranges = hasRun ? this.current?.hit : this.current?.missed
    if (!ranges || !(Number.isInteger(first) && first > 0 && last >= first && last < 1e9)) return
    const previous = ranges[ranges.length - 1]
    if (previous?.[1] === first - 1) previous[1] = last
    else ranges.push([first, last])
  }

  /** Functions that never ran begin on these lines. One that is counted as run has then run only in part. */
  addUncalled(lines: number[]): void {
    const hit = lines.length > 0 ? joinRanges(this.current?.hit ?? []) : []
    for (const line of lines) if (includes(hit, line)) this.add(line, line, false)
  }
}

export interface CoverageReader {
  write(text: string): void
  /** Returns whether the file was whole. */
  end(): boolean
}

export function lastLineOf({ hit, missed }: SourceRecord): number {
  return [...hit, ...missed].reduce((highest, [, last]) => Math.max(highest, last), 0)
}

/** The lines that ran, but each time with something on them that did not. */
export function partlyRun(records: SourceRecord[]): Ranges {
  const own = records.map(({ hit, missed }) => ({ hit: joinRanges(hit), missed: joinRanges(missed) }))
  const wholly = own.flatMap(({ hit, missed }) => without(hit, missed))
  return without(joinRanges(own.flatMap(({ hit }) => hit)), joinRanges(wholly))
}
