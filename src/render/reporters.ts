import type { AcceptCommands } from '../accept/commands.js'
import type { Blobs } from '../model/blobs.js'
import type { Review } from '../review/review.js'
import { renderChanges } from './change-list.js'
import { renderCodeQuality } from './codequality.js'
import { renderCtrf } from './ctrf.js'
import { renderHtml } from './html/document.js'
import { BLOCK_LENGTH, renderJson } from './json.js'
import { renderJunit } from './junit.js'
import { markdownOf } from './markdown/document.js'
import type { Layout } from './markdown/layout.js'
import { renderTap } from './tap.js'
import { renderTerminal } from './terminal/document.js'
import { withTitle } from './titles.js'

type Reporter = (
  review: Review,
  options: { color?: boolean; accept?: AcceptCommands; blobs?: Blobs; layout?: Layout },
) => Iterable<string>

export type ReporterName =
  'terminal' | 'changes' | 'json' | 'markdown' | 'tap' | 'junit' | 'ctrf' | 'codequality' | 'html'

export const REPORTERS: Record<ReporterName, Reporter> = {
  terminal: (review, options) => renderTerminal(withShardInTitle(review), options),
  changes: renderChanges,
  json: ({ report }) => renderJson(report),
  markdown: (review, { accept, layout }) => [markdownOf(withShardInTitle(review), { ...layout, accept })],
  tap: ({ report }) => renderTap(report),
  junit: ({ report }) => renderJunit(report),
  ctrf: ({ report }) => renderCtrf(report, Date.now()),
  codequality: renderCodeQuality,
  html: (review, { accept, blobs }) => renderHtml(withShardInTitle(review), accept, blobs),
}

/** A reader must not take a part of the tests for all. The formats for programs keep the name as it is. */
function withShardInTitle(review: Review): Review {
  const shard = review.report.part?.shard
  return shard ? withTitle(review, shard) : review
}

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
