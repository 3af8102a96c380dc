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

const CRASH_SIGNS = [
  /Traceback \(most recent call last\)|panicked at |^\s*panic: |Exception in thread "|^\s+at .*\(node:internal/m,
  /Segmentation fault|core dumped|Sanitizer: |internal compiler error/,
  // `sh: 1: opt: not found`, and an exit code that a shell transcript records as `[139]`
  /: (?:command )?not found$|^\s*\[(?:12[67]|13[2-9])\]$/m,
]

export const showsCrash = (text: string): boolean => CRASH_SIGNS.some((sign) => sign.test(text))

/** A snapshot may well be of a crash, but not of one that it did not have before. */
export const showsNewCrash = (before = '', after = ''): boolean => showsCrash(after) && !showsCrash(before)

export function hasCrashed(test: TestResult | undefined): boolean {
  return test?.kind === 'crash' || test?.kind === 'timeout' || test?.kind === 'interrupted'
}

/** Offers to write a file, or without `after` to remove it. */
export function offerOf(before: Buffer | undefined, after: Buffer | undefined, { collector }: Evidence): Partial<Diff> {
  const offer = collector.offer(before, after ?? NO_BYTES)
  return offer.accept && !after ? { accept: { ...offer.accept, removes: true } } : offer
}
