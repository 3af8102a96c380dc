import { randomUUID } from 'node:crypto'
import * as core from '@actions/core'
import type { Log } from '../../process/log.js'
import type { Annotation, Level } from '../../render/annotations.js'
import { visible, visibleLine } from '../../text/visible.js'

/** The runner shows this many annotations of each level for one step, and drops the rest unannounced. */
const PER_LEVEL = 10
const ANNOTATE = { error: core.error, warning: core.warning, notice: core.notice }

/** What the problem matchers of the setup-* actions, and those for gcc and rustc, look for. */
const MATCHABLE =
  /^\S.{0,400}?(?:\(\d+,\d+\): (?:error|warning)|:\d+:\d+: (?:fatal )?(?:error|warning)|\.go:\d+:\d+: )|^ +\d+:\d+ +(?:error|warning) |^ +raise \w+\(|^(?:error\[E\d+\]|warning): /gm

/** The log viewer acts on `##[error]` and its kin even while the runner does not. */
function defused(text: string): string {
  return text.replaceAll('##[', '##\u200b[')
}

/** The job's log. Output of tests is written only while workflow commands are stopped. */
export class ActionLog implements Log {
  private readonly warnings: string[] = []
  private atLineStart = true
  /** Up to two hashes, which the next chunk may turn into `##[`. */
  private held = ''
  /** Resumes workflow commands, while they are stopped. */
  private stopToken?: string
  /** How many annotations a problem matcher may have made of the tests' output. */
  private readonly matched: Record<Level, number> = { error: 0, warning: 0, notice: 0 }

  async group<T>(title: string, work: () => Promise<T>): Promise<T> {
    core.startGroup(defused(visibleLine(title)))
    try {
      return await this.withoutCommands(work)
    } finally {
      core.endGroup()
    }
  }

  async withoutCommands<T>(work: () => Promise<T>): Promise<T> {
    this.stopCommands()
    try {
      return await work()
    } finally {
      this.resumeCommands()
    }
  }

  private stopCommands(): void {
    this.stopToken = randomUUID()
    core.info(`::stop-commands::${this.stopToken}`)
  }

  private resumeCommands(): void {
    if (!this.atLineStart) core.info(this.held)
    this.held = ''
    this.atLineStart = true
    core.info(`::${this.stopToken}::`)
    this.stopToken = undefined
  }

  mask(value: string): void {
    const isStopped = this.stopToken !== undefined
    if (isStopped) this.resumeCommands()
    core.setSecret(value)
    if (isStopped) this.stopCommands()
  }

  output(text: string): void {
    if (!text) return
    if (this.matched.error < PER_LEVEL)
      for (const [line] of text.matchAll(MATCHABLE)) this.matched[/warning[: ]*$/.test(line) ? 'warning' : 'error']++
    const whole = this.held + text
    this.held = whole.endsWith('##') ? '##' : whole.endsWith('#') ? '#' : ''
    this.atLineStart = whole.endsWith('\n')
    process.stdout.write(defused(whole.slice(0, whole.length - this.held.length)))
  }

  /** Kept for `flushWarnings`: commands may be stopped now, and the step should warn only once. */
  warn(message: string): void {
    if (!this.warnings.includes(message)) this.warnings.push(message)
  }

  flushWarnings(): void {
    if (this.warnings.length > 0)
      core.warning(defused(visible(this.warnings.splice(0).join('\n'))), { title: 'goldgate' })
  }

  fail(message: string): void {
    core.error(defused(visible(message)), { title: 'goldgate' })
  }

  /** Writes as many annotations as the log can carry. `doubtful` are those whose place a problem matcher may have taken. */
  annotate(annotations: Annotation[]): { left: Annotation[]; doubtful: Annotation[] } {
    // One warning is kept back for `flushWarnings`.
    const room: Record<Level, number> = { error: PER_LEVEL, warning: PER_LEVEL - 1, notice: PER_LEVEL }
    const doubtful: Annotation[] = []
    const left = annotations.filter((annotation) => {
      const { level, title, file, line, message } = annotation
      if (room[level]-- <= 0) return true
      if (room[level] < this.matched[level]) doubtful.push(annotation)
      const place = file && defused(visibleLine(file)) === file ? { file, startLine: line ?? 1 } : {}
      ANNOTATE[level](defused(message()), { title: defused(title), ...place })
      return false
    })
    return { left, doubtful }
  }
}
