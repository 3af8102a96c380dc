import type { BlobCollector } from '../../model/blobs.js'
import type { Diff, Place, TestResult } from '../../model/types.js'
import type { Owners } from './owners.js'

/** A part of what the update changed, with the test that it belongs to. */
export interface Proposal {
  owner?: TestResult
  diff: Diff
}

/** What is known of the run whose changes are shared out. */
export interface Evidence {
  root: string
  owners: Owners
  collector: BlobCollector
  /** The update ran only some of a file's tests, so an entry that it drops need not be obsolete. */
  isNarrowed: boolean
  /** The assertion behind each snapshot file, where the tool says. */
  assertions?: Map<string, Place>
}

export const NO_BYTES: Buffer = Buffer.alloc(0)
export const WOULD_BLESS_CRASH = 'it would bless a crash'

export function hasCrashed(test: TestResult | undefined): boolean {
  return test?.kind === 'crash' || test?.kind === 'timeout' || test?.kind === 'interrupted'
}

/** Offers to write a file, or without `after` to remove it. */
export function offerOf(before: Buffer | undefined, after: Buffer | undefined, { collector }: Evidence): Partial<Diff> {
  const offer = collector.offer(before, after ?? NO_BYTES)
  return offer.accept && !after ? { accept: { ...offer.accept, removes: true } } : offer
}
