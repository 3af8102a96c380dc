import { readFileSync, rmdirSync, unlinkSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { CREATED } from '../../formats/playwright/sentences.js'
import type { Hearing, ListenerApi } from '../../listener/api.js'
import { type Attempt, type Case, errorOf, type Failure, type Group, suiteOf } from './report.js'

interface Config {
  rootDir: string
  updateSnapshots: string
  projects: { name: string }[]
}

/** Playwright's reporter for goldgate. An error in a reporter would fail the run, so each step is guarded. */
export class AddedReporter {
  private config?: Config
  /** The test files that are to run, once for each project. */
  private files: Group[] = []
  private readonly errors: Failure[] = []
  /** The missing snapshots that Playwright has written, with their bytes. */
  private readonly created = new Map<string, Buffer>()
  private hasNewBaselines = false
  private hasEnded = false

  constructor(
    private readonly api: ListenerApi,
    private readonly hearing: Hearing,
  ) {
    process.on('exit', () => this.onEnd())
  }

  printsToStdio(): boolean {
    return false
  }

  onBegin(config: Config, root: Group): void {
    this.config = config
    this.api.guarded('results', () => {
      this.files = root.suites.flatMap((project) => project.suites)
      this.api.guarded('inputs', () => this.narrow(root))()
      const total = this.files.reduce((sum, file) => sum + file.allTests().length, 0)
      this.hearing.progress?.({ kind: 'planned', total })
      for (const { location } of this.files)
        if (location) this.hearing.remark({ kind: 'focusable', text: location.file })
    })()
  }

  /** Filters would deal the tests out to other shards than in the first run. A file of skipped tests gets no worker. */
  private narrow(root: Group): void {
    const projects = root.suites.map((own) => own.project())
    const needed = new Set(projects.flatMap(({ dependencies, teardown }) => [...dependencies, teardown]))
    const isWanted = (file: Group): boolean =>
      needed.has(file.project().name) || this.api.selects(file.location?.file ?? '')
    for (const file of this.files.filter((own) => !isWanted(own)))
      for (const test of file.allTests()) test.expectedStatus = 'skipped'
    this.files = this.files.filter(isWanted)
  }

  onTestBegin(test: Case): void {
    if (test.expectedStatus !== 'skipped') this.hearing.progress?.({ kind: 'began', name: test.title })
  }

  onTestEnd(test: Case, { errors }: Attempt): void {
    this.api.guarded('snapshots', () => {
      for (const { message = '' } of errors) {
        const path = CREATED.exec(message)?.[1]
        if (path) this.created.set(resolve(path), readFileSync(path))
      }
    })()
    if (test.expectedStatus === 'skipped') return
    const kind = test.results.length > 1 ? 'left' : 'ended'
    this.hearing.progress?.({ kind, name: test.title, hasFailed: test.outcome() === 'unexpected' })
  }

  /** An inline snapshot that differs passes under an update, and only this says so. */
  onStdErr(text: string | Buffer, test?: Case): void {
    this.hasNewBaselines ||= !test && String(text).includes('New baselines created for')
  }

  onError(error: Failure): void {
    this.errors.push(error)
  }

  onEnd(): void {
    if (this.hasEnded) return
    this.hasEnded = true
    const { isPassive, again } = this.api.instructions
    if (again ? !again.update : !isPassive) this.api.guarded('snapshots', () => this.removeCreated())()
    if (this.config) this.api.guarded('results', (config: Config) => this.write(config))(this.config)
    this.hearing.finish()
  }

  private write({ rootDir, updateSnapshots, projects }: Config): void {
    const report = {
      config: { rootDir, updateSnapshots, projects: projects.map(({ name }) => ({ name })) },
      suites: this.files.map((file) => suiteOf(file, file.project().name)),
      errors: this.errors.map(errorOf),
      hasNewBaselines: this.hasNewBaselines,
    }
    this.hearing.write(JSON.stringify(report))
  }

  /** Left in place, each would let the next run pass though nobody has accepted it. */
  private removeCreated(): void {
    for (const [path, content] of this.created) {
      try {
        if (!readFileSync(path).equals(content)) continue
        unlinkSync(path)
        for (let folder = dirname(path); ; folder = dirname(folder)) rmdirSync(folder)
      } catch {
        // The first folder that holds something else ends it.
      }
    }
  }
}
