import type { FileResult, ProjectConfig } from './test-files.js'

/** A test file, as the search of one project finds it. */
export interface FoundFile {
  path: string
  context?: { config: ProjectConfig }
}

/** Knows which files run in several projects. */
export class Projects {
  /** In the order of the configuration. */
  private readonly ids: (string | undefined)[] = []
  private readonly counts = new Map<string, number>()

  add(found: FoundFile[]): void {
    const config = found[0]?.context?.config
    this.ids.push(config?.id ?? config?.name)
    for (const { path } of found) this.counts.set(path, (this.counts.get(path) ?? 0) + 1)
  }

  /** Undefined for a file that runs in one project. One without a displayName gets its number, as in `#2`. */
  nameOf({ testFilePath, displayName, goldgate }: FileResult): string | undefined {
    if ((this.counts.get(testFilePath) ?? 0) < 2) return undefined
    const place = goldgate?.project ? this.ids.indexOf(goldgate.project) : -1
    return displayName?.name ?? (place < 0 ? undefined : `#${place + 1}`)
  }
}
