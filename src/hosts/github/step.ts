import { readFileSync, writeFileSync } from 'node:fs'
import * as core from '@actions/core'
import { causeOf } from '../../model/errors.js'
import type { Environment } from '../../process/environment.js'
import type { Log } from '../../process/log.js'
import { MAX_SUMMARY_BYTES, markdownOf } from '../../render/markdown/document.js'
import type { Layout } from '../../render/markdown/layout.js'
import type { Review } from '../../review/review.js'
import type { Settings } from '../../settings/options.js'
import type { RunEvent } from './event.js'
import type { ActionLog } from './log.js'
import type { OutputName } from './outputs.js'

// What a step can read and write without the API.

export interface Step {
  settings: Settings
  event: RunEvent
  env: Environment
  log: ActionLog
  isCancelled: boolean
}

export function readInput(name: string): string {
  return core.getInput(name)
}

export function setOutputs(values: Partial<Record<OutputName, string | number>>, log: Log): void {
  try {
    for (const [name, value] of Object.entries(values)) core.setOutput(name, String(value ?? ''))
  } catch (error) {
    log.warn(`Could not set the step's outputs: ${causeOf(error)}.`)
  }
}

/** The runner drops the whole summary if it is too large, and masking a short secret can lengthen it. */
const MASKING_MARGIN = 16 * 1024
const MAX_BYTES = MAX_SUMMARY_BYTES - MASKING_MARGIN

/** The job summary. It is written before any request, and again if there is more to say. */
export class Summary {
  /** What the tests wrote to the same file. It goes last, so that its markup cannot swallow the report. */
  private theirs?: string
  private readonly file?: string

  constructor(private readonly step: Pick<Step, 'settings' | 'env' | 'log'>) {
    this.file = step.settings.summary === 'none' ? undefined : step.env.GITHUB_STEP_SUMMARY
  }

  write(review: Review, layout: Layout): void {
    const listsPasses = this.step.settings.summary === 'all'
    if (this.file) this.writeText(markdownOf(review, { ...layout, maxBytes: MAX_BYTES, listsPasses }))
  }

  writeText(ours: string): void {
    if (!this.file) return
    try {
      this.theirs ??= readFileSync(this.file, { flag: 'a+', encoding: 'utf8' })
      const both = this.theirs && `${ours}\n${this.theirs}`
      writeFileSync(this.file, both && Buffer.byteLength(both) <= MAX_BYTES ? both : ours)
    } catch (error) {
      this.step.log.warn(`Could not write the job summary: ${causeOf(error)}.`)
    }
  }
}
