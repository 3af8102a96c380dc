import { setMaxListeners } from 'node:events'
import { dirname, resolve } from 'node:path'
import { snapshotCount } from '../../accept/plan.js'
import { type Folders, realPathOf } from '../../checkout/paths.js'
import { CONTENT_FOLDER, STORED_NAMES } from '../../formats/stored/names.js'
import { causeOf, UsageError } from '../../model/errors.js'
import { wantsColor, write } from '../../process/streams.js'
import { painter } from '../../render/terminal/paint.js'
import type { Settings } from '../../settings/options.js'
import { visibleLine } from '../../text/visible.js'
import { count, some } from '../../text/words.js'
import type { Host } from '../host.js'
import type { RunOutcome, Runs } from './failed.js'
import { readKeys } from './keyboard.js'
import { isTerminal, terminalLog } from './log.js'
import { runReview } from './review-command.js'
import { keyRows } from './review-frame.js'
import { UserWrites } from './watch-edits.js'
import { type Watcher, watchFiles } from './watched-files.js'

const CLEAR_SCREEN = '\x1b[H\x1b[2J'

type WatchWish = 'run' | 'review' | 'explain' | 'quit'

/** What watching needs of `goldgate run`. */
export interface WatchSetup {
  runs: Runs
  settings: Settings
  folders: Folders
  host: Host
  print(outcome: RunOutcome): Promise<void>
}

/** `goldgate run --watch`. Its exit code is the verdict on the files as they are, and without one 1. */
export class Watch {
  private readonly hasKeys = isTerminal(process.stdin) && isTerminal(process.stdout)
  private readonly paint = painter(wantsColor(process.stderr, process.env))
  private readonly edits: UserWrites
  /** What is to happen once nothing else does. */
  private readonly wishes = new Set<WatchWish>(['run'])
  private wake = (): void => {}
  private stopReading = (): void => {}
  /** Set while tests run. */
  private running?: AbortController
  /** Set while causes are looked for. */
  private explaining?: AbortController
  /** Unset once a file has changed. */
  private current?: RunOutcome
  private changed: string[] = []
  private staysWithFailed: boolean
  private showsOutput: boolean
  private hasRun = false
  /** How many tests the last whole run had, and whether the command can run only some. */
  private total = Infinity
  private canNarrow = true
  private fault?: Error

  constructor(private readonly watched: WatchSetup) {
    this.edits = new UserWrites(watched.folders.root)
    this.staysWithFailed = watched.settings.failed
    this.showsOutput = watched.settings.verbose || !this.hasKeys
  }

  async untilQuit(): Promise<number> {
    const { folders, host } = this.watched
    host.signal.addEventListener('abort', () => this.wish('quit'))
    const watcher = await watchFiles(folders.root, this.isReport, this.onChange, (error) => {
      this.fault = error
      this.wish('quit')
    })
    this.listen()
    try {
      while (!this.wishes.has('quit')) {
        if (this.wishes.delete('run')) await this.round(watcher)
        else if (this.wishes.delete('review')) await this.review()
        else if (this.wishes.delete('explain')) await this.explain()
        else
          await new Promise<void>((resolve) => {
            this.wake = resolve
          })
      }
    } finally {
      this.stopReading()
      await watcher.close()
    }
    if (this.fault) throw this.fault
    return this.current?.review.report.conclusion === 'success' ? 0 : 1
  }

  private wish(wish: WatchWish): void {
    this.wishes.add(wish)
    if (wish === 'run' || wish === 'quit') for (const work of [this.running, this.explaining]) work?.abort()
    if (wish === 'run') this.current = undefined
    this.wake()
  }

  private onChange = (paths: string[]): void => {
    if (!this.running) this.edits.betweenRuns(paths)
    else if (!this.edits.duringRun(paths)) return
    this.changed = this.changed.concat(paths)
    this.wish('run')
  }

  private isReport = (file: string): boolean => {
    const { settings, folders } = this.watched
    if (settings.outputDir === undefined) return false
    const folder = realPathOf(resolve(folders.cwd, settings.outputDir))
    const isNamed = STORED_NAMES.some((name) => file.replace(/\.partial$/, '') === resolve(folder, name))
    return isNamed || dirname(file) === resolve(folder, CONTENT_FOLDER)
  }

  private listen(): void {
    if (!this.hasKeys) return
    this.stopReading = readKeys((key) => {
      if (key === 'ctrl-c' && this.explaining) return this.explaining.abort()
      if (key === 'f') this.staysWithFailed = !this.staysWithFailed
      if (key === 'v') this.showsOutput = !this.showsOutput
      if (['return', 'f', 'v'].includes(key)) this.wish('run')
      else if (['q', 'ctrl-c', 'ctrl-d'].includes(key)) this.wish('quit')
      else if (key === 'r') this.wish('review')
      else if (key === 'e' && !this.explaining) this.wish('explain')
    })
  }

  private async round(watcher: Watcher): Promise<void> {
    const running = new AbortController()
    setMaxListeners(0, running.signal)
    this.running = running
    this.clear()
    const changed = [...new Set(this.changed.splice(0))]
    if (changed.length > 0) this.say(`Changed: ${some(changed)}.`)
    let outcome: RunOutcome | undefined
    try {
      outcome = await this.failedThenAll({
        ...this.watched.host,
        signal: running.signal,
        log: terminalLog(this.watched.settings.verbose, () => this.showsOutput),
      })
    } catch (error) {
      // Later on, it may be only that a file is half edited.
      if (!this.hasRun && error instanceof UsageError) throw error
      this.say(`goldgate: ${causeOf(error)}`)
    }
    this.hasRun = true
    await watcher.settled()
    this.running = undefined
    const { users, tests } = this.edits.afterRun()
    if (running.signal.aborted) return
    this.current = outcome
    if (tests.length > 0)
      this.say(
        `${some(tests)} changed during the run, and started no other. If the tests write it, have git ignore it.`,
      )
    this.changed = this.changed.concat(users)
    if (users.length > 0) this.wish('run')
    else this.sayKeys()
  }

  private async failedThenAll(host: Host): Promise<RunOutcome | undefined> {
    const { runs } = this.watched
    const only = runs.lastFailures()
    if (typeof only !== 'string' && (this.staysWithFailed || this.isWorthFirst(only.length))) {
      // Their new snapshots are wanted only if no other run follows.
      const changes = {
        failed: true,
        ...(this.staysWithFailed ? {} : { update: 'none', explain: 0 }),
        coverage: [],
        minCoverage: undefined,
      }
      const first = await runs.run({ ...host, only }, changes)
      if (host.signal.aborted) return undefined
      this.canNarrow = first.isNarrowed === true
      const stillFail = first.review.report.counts.failed > 0
      if (stillFail) await this.watched.print(first)
      if (stillFail && this.staysWithFailed) return first
      this.say(stillFail ? 'Now all tests run.' : 'What failed no longer does. Now all tests run.')
    }
    const outcome = await runs.run(host, { failed: false })
    if (host.signal.aborted) return undefined
    this.total = outcome.review.report.counts.total
    if (!this.showsOutput) this.clear()
    await this.watched.print(outcome)
    return outcome
  }

  /** The failed tests run twice, which only pays while they are a part of the suite. */
  private isWorthFirst(failed: number): boolean {
    return this.canNarrow && failed < this.total
  }

  private async review(): Promise<void> {
    if (!this.current) return
    const { runs, host } = this.watched
    const outcome = this.current
    const { review, blobs, folders } = outcome
    if (review.plan.writes.length === 0) return this.say('There is no new snapshot to review.')
    this.stopReading()
    try {
      await runReview(review, blobs, folders.root, host.signal, (change, signal) =>
        runs.explain(outcome, { ...host, signal }, [change]),
      )
    } finally {
      this.listen()
    }
    this.sayKeys()
  }

  /** Prints the report again, with the causes of all its changes. */
  private async explain(): Promise<void> {
    const { current, watched } = this
    if (!current) return
    this.explaining = new AbortController()
    setMaxListeners(0, this.explaining.signal)
    this.say('Looking for causes. Ctrl-C stops that, and keeps what was found.')
    const review = await watched.runs.explain(current, { ...watched.host, signal: this.explaining.signal })
    this.explaining = undefined
    if (this.current !== current || this.wishes.has('quit')) return
    this.current = { ...current, review }
    this.clear()
    await watched.print(this.current)
    this.sayKeys()
  }

  private sayKeys(): void {
    const offered = snapshotCount(this.current?.review.plan.writes ?? [])
    const keys = [
      ...(offered > 0 ? [`r review ${count(offered, 'snapshot')}`] : []),
      ...(this.current?.review.report.counts.failed ? ['e explain'] : []),
      'Enter run again',
      this.staysWithFailed ? 'f all tests' : 'f only failed',
      this.showsOutput ? 'v hide output' : 'v show output',
      'q quit',
    ]
    this.say('Waiting for a change.')
    if (!this.hasKeys) return
    for (const row of keyRows(keys, process.stderr.columns || 80)) this.say(row)
  }

  private clear(): void {
    if (this.hasKeys) void write(process.stdout, CLEAR_SCREEN)
  }

  private say(line: string): void {
    void write(process.stderr, `${this.paint('dim', visibleLine(line))}\n`)
  }
}
