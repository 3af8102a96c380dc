import type { Report } from '../report/model.js'
import { renderCtrf } from './ctrf.js'
import { renderJson } from './json.js'
import { renderJunit } from './junit.js'
import { renderMarkdown } from './markdown/document.js'
import { renderTap } from './tap.js'
import { renderTerminal } from './terminal.js'

type Reporter = (report: Report, color?: boolean) => Iterable<string>

export const REPORTERS = {
  terminal: (report, color = false) => renderTerminal(report, color),
  json: renderJson,
  markdown: (report) => [renderMarkdown(report)],
  tap: renderTap,
  junit: renderJunit,
  ctrf: (report) => renderCtrf(report, Date.now()),
} satisfies Record<string, Reporter>

export type ReporterName = keyof typeof REPORTERS

const BLOCK_LENGTH = 64 * 1024

/** Joins small pieces, so that writing them takes few system calls. */
export function* inBlocks(pieces: Iterable<string>): Generator<string> {
  let block = ''
  for (const piece of pieces) {
    block += piece
    if (block.length < BLOCK_LENGTH) continue
    yield block
    block = ''
  }
  if (block) yield block
}
