import type { Ranges } from '../model/ranges.js'
import { detached } from '../text/clip.js'

export interface Counted {
  hit: Ranges
  missed: Ranges
}

/** What a coverage file says, by each path as it spells it. */
export class CountedFiles {
  readonly files = new Map<string, Counted>()
  /** The folders from which Cobertura's paths start. */
  readonly sources: string[] = []
  private current?: Counted

  select(path: string | undefined): void {
    this.current = path ? this.files.get(path) : undefined
    if (!path || this.current) return
    this.current = { hit: [], missed: [] }
    this.files.set(detached(path), this.current)
  }

  add(first: number, last: number, hasRun: boolean): void {
    const ranges = hasRun ? this.current?.hit : this.current?.missed
    if (!ranges || !(Number.isInteger(first) && first > 0 && last >= first && last < 1e9)) return
    const previous = ranges[ranges.length - 1]
    if (previous?.[1] === first - 1) previous[1] = last
    else ranges.push([first, last])
  }
}

export interface CoverageReader {
  write(text: string): void
  /** Returns whether the file was whole. */
  end(): boolean
}
