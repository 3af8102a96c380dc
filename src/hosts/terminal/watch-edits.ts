import { join } from 'node:path'
import { trackedPaths } from '../../checkout/git.js'
import { contentOf } from '../../checkout/paths.js'
import { hashOf } from '../../model/blobs.js'

/**
 * Tests write files too, and must not start each other for ever. So a file that changes during this many runs in a
 * row is taken for theirs. A file that has changed between runs is surely the user's, and a tracked one likely is.
 */
const MAX_RUNS = { edited: 20, tracked: 3, untracked: 1 }
/** Untracked files count together, since a test may give its file a new name each time. */
const UNTRACKED = ''

/** Tells the user's edits during a run from what its tests write. */
export class UserWrites {
  private readonly edited = new Set<string>()
  /** The hash of each file that has changed, as of the end of the last run. Undefined if it was missing. */
  private readonly known = new Map<string, string | undefined>()
  private readonly touched = new Set<string>()
  private streaks = new Map<string, number>()
  private readonly tracked: Set<string>

  constructor(private readonly root: string) {
    this.tracked = trackedPaths(root)
  }

  betweenRuns(paths: string[]): void {
    for (const path of paths) {
      this.known.set(path, this.hashOf(path))
      if (this.known.get(path)) this.edited.add(path)
    }
  }

  /** Whether these changes are reason enough to stop the run that is under way. */
  duringRun(paths: string[]): boolean {
    for (const path of paths) this.touched.add(path)
    return paths.some((path) => this.kindOf(path) !== 'untracked' && this.differs(path) && !this.isTests(path))
  }

  /** The files that changed during the run: those that call for another, and those that are taken for the tests'. */
  afterRun(): { users: string[]; tests: string[] } {
    const changed = [...this.touched].filter((path) => this.differs(path))
    const tests = changed.filter((path) => this.isTests(path))
    const users = changed.filter((path) => !this.isTests(path))
    for (const path of this.touched) this.known.set(path, this.hashOf(path))
    this.touched.clear()
    this.streaks = new Map(changed.map((path) => [this.keyOf(path), this.streakOf(path) + 1]))
    return { users, tests }
  }

  private kindOf(path: string): keyof typeof MAX_RUNS {
    if (this.edited.has(path)) return 'edited'
    return this.tracked.has(path) ? 'tracked' : 'untracked'
  }

  private keyOf(path: string): string {
    return this.kindOf(path) === 'untracked' ? UNTRACKED : path
  }

  private streakOf(path: string): number {
    return this.streaks.get(this.keyOf(path)) ?? 0
  }

  private isTests(path: string): boolean {
    return this.streakOf(path) >= MAX_RUNS[this.kindOf(path)]
  }

  /** A temporary file that has come and gone does not differ. */
  private differs(path: string): boolean {
    const isNews = !this.known.has(path) && this.tracked.has(path)
    return isNews || this.hashOf(path) !== this.known.get(path)
  }

  private hashOf(path: string): string | undefined {
    const content = contentOf(join(this.root, path))
    return content && hashOf(content)
  }
}
