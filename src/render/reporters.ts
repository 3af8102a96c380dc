import type { Report } from '../report/model.js'
import { renderCtrf } from './ctrf.js'
import { renderHtml } from './html/document.js'
import { renderJson } from './json.js'
import { renderJunit } from './junit.js'
import { renderMarkdown } from './markdown/document.js'
import { renderTap } from './tap.js'
import { renderTerminal } from './terminal.js'

type Reporter = (report: Report, options: { color?: boolean; accept?: string }) => Iterable<string>

export type ReporterName = 'terminal' | 'json' | 'markdown' | 'tap' | 'junit' | 'ctrf' | 'html'

export const REPORTERS: Record<ReporterName, Reporter> = {
  terminal: renderTerminal,
  json: renderJson,
  markdown: (report, { accept }) => [renderMarkdown(report, { accept })],
  tap: renderTap,
  junit: renderJunit,
  ctrf: (report) => renderCtrf(report, Date.now()),
  html: (report, { accept }) => renderHtml(report, accept),
}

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
