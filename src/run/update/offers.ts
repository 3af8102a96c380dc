import { snapshotDiff } from '../../diff/compare.js'
import { imageOf } from '../../diff/images.js'
import type { BlobCollector } from '../../model/blobs.js'
import { type Judgement, judged } from '../../model/outcomes.js'
import type { Diff, Span } from '../../model/types.js'
import type { FileChange } from '../../tools/context.js'
import type { Judgements } from './proof.js'
import { NO_BYTES, type Proposal, type UpdatedFile, withOnly } from './proposal.js'

/** A diff to show. */
export interface PlacedDiff {
  proposal: Proposal
  diff: Diff
}

/** One for each of the file's snapshots that has an outcome, and one for its binary twin. */
export function offersIn(file: UpdatedFile, judgements: Judgements, collector: BlobCollector): PlacedDiff[] {
  const shown = file.proposals.filter((proposal) => judgements.has(proposal))
  const taken = new Set(shown.filter((proposal) => !judgements.get(proposal)?.withheld))
  const written = taken.size > 0 ? withOnly(file, taken) : undefined
  const accepting = written && acceptanceOf(written, collector)
  const offers = shown.map((proposal): PlacedDiff => {
    const judgement = judgements.get(proposal) as Judgement
    const diff = judged(proposal.diff, judgement)
    if (!taken.has(proposal))
      return { proposal, diff: { ...diff, apart: accepting && true, image: imageIn(file, collector) } }
    // Lines above every inline snapshot, such as an import, go with whichever of them is accepted.
    const isShared = proposal.kind === 'inline' && proposal.value === undefined && proposal.owners.length === 0
    const spans = isShared ? [] : proposal.spans?.map((span) => written?.moved.get(span) as Span)
    return { proposal, diff: { ...diff, ...accepting, spans: file.isWhole ? undefined : spans } }
  })
  const first = offers.find(({ proposal }) => taken.has(proposal)) ?? offers[0]
  const twin = written?.twin ?? file.twin
  if (!twin || !first) return offers
  const { outcome, reason, withheld } = first.diff
  const binary = { ...snapshotDiff(twin.path, twin.before, twin.after ?? NO_BYTES), twin: file.path, outcome, reason }
  const diff = { ...binary, ...(accepting ? acceptanceOf(twin, collector) : { withheld }) }
  return [...offers, { proposal: first.proposal, diff }]
}

/** A picture that is withheld still has to be seen. */
function imageIn({ path, before, after }: FileChange, collector: BlobCollector): Diff['image'] {
  return collector.show(imageOf(path, before, after), before, after)
}

/** Offers to write a file, or without `after` to remove it. */
function acceptanceOf({ before, after }: FileChange, collector: BlobCollector): Partial<Diff> {
  const offer = collector.offer(before, after ?? NO_BYTES)
  return offer.accept && !after ? { accept: { ...offer.accept, removes: true } } : offer
}
