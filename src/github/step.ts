import { appendFileSync, readFileSync, writeFileSync } from 'node:fs'
import * as core from '@actions/core'
import type { Log } from '../context.js'
import { causeOf } from '../errors.js'
import { MAX_SUMMARY_BYTES, renderMarkdown } from '../render/markdown/document.js'
import type { MarkdownOptions } from '../render/markdown/options.js'
import type { Report } from '../report/model.js'
import type { OutputName } from './outputs.js'

// What a step can read and write without the API.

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

export function writeSummary(report: Report, options: MarkdownOptions, file: string | undefined, log: Log): void {
  if (!file) return
  const markdown = renderMarkdown(report, { ...options, maxBytes: MAX_SUMMARY_BYTES - MASKING_MARGIN })
  try {
    // What the tests wrote here goes last, so that its markup cannot swallow the report.
    const theirs = readFileSync(file, { flag: 'a+' })
    writeFileSync(file, markdown)
    if (theirs.length === 0 || Buffer.byteLength(markdown) + theirs.length > MAX_SUMMARY_BYTES - MASKING_MARGIN) return
    appendFileSync(file, Buffer.concat([Buffer.from('\n'), theirs]))
  } catch (error) {
    log.warn(`Could not write the job summary: ${causeOf(error)}.`)
  }
}
