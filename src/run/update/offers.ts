import { UNSTEADY } from '../../model/attempts.js'
import type { BlobCollector } from '../../model/blobs.js'
import { groupBy, onlyOne } from '../../model/results.js'
import { withRemark } from '../../model/snapshots.js'
import type { Diff, TestResult } from '../../model/types.js'
import { lettersIn } from '../../text/words.js'
import type { FileChange } from '../../tools/context.js'
import { type Fates, isRemoval, NO_BYTES, type Part, type SplitFile, takenAmong } from './part.js'
import type { Proof } from './proof.js'

/** A diff to show, with the test that it belongs to. */
export interface Proposal {
  owner?: TestResult
  diff: Diff
}

type OwnerOf = (part: Part) => TestResult | undefined

/** The diffs of a file: one for each test and fate. */
export function proposalsFor(file: SplitFile, fates: Fates, ownerOf: OwnerOf, collector: BlobCollector): Proposal[] {
  const taken = takenAmong(file.parts, fates)
  const changes = taken.length > 0 ? file.changesWith(taken) : []
  const [offer, twinOffer] = changes.map((change) => offerOf(change, collector))
  const reasonOf = (part: Part): string | undefined => {
    const fate = fates.get(part)
    return typeof fate === 'object' ? fate.withheld : undefined
  }
  const shown = file.parts.filter((part) => fates.get(part) !== 'dropped')
  const proposals: Proposal[] = []
  for (const [owner, own] of groupBy(shown, (part) => (isRemoval(part) ? 'obsolete' : ownerOf(part)))) {
    for (const [withheld, parts] of groupBy(own, reasonOf)) {
      const plain = file.diffOf(parts)
      const noted = withheld === UNSTEADY ? withRemark(plain, UNSTEADY) : plain
      const diff = withheld ? { ...noted, withheld, apart: offer && (true as const) } : { ...plain, ...offer }
      proposals.push({ owner: owner === 'obsolete' ? undefined : owner, diff })
    }
  }
  const [first] = proposals
  if (!file.twin || !first) return proposals
  const twin = { ...file.twin, ...(twinOffer ?? { withheld: first.diff.withheld }) }
  return [...proposals, { owner: first.owner, diff: twin }]
}

/** Offers to write a file, or without `after` to remove it. */
function offerOf({ before, after }: FileChange, collector: BlobCollector): Partial<Diff> {
  const offer = collector.offer(before, after ?? NO_BYTES)
  return offer.accept && !after ? { accept: { ...offer.accept, removes: true } } : offer
}

/** Finds owners for the parts that no name points at, among the failed tests that have none of their own. */
export function ownersByProof(fates: Fates, failed: TestResult[], proof: Proof | undefined): OwnerOf {
  const shown = [...fates.keys()].filter((part) => fates.get(part) !== 'dropped' && !isRemoval(part))
  const owning = new Set(shown.map(({ owner }) => owner))
  const inNeed = failed.filter((test) => !owning.has(test))
  const strays = shown.filter(({ owner }) => !owner)
  const taken = takenAmong(strays, fates)
  const withheld = strays.filter((part) => fates.get(part) !== 'taken')
  const mended = inNeed.filter((test) => proof?.hasPassed(test))
  const mismatching = inNeed.filter((test) => proof?.hasFailed(test) && (test.kind === 'snapshot' || test.diffs))
  const found = new Map([...matched(taken, mended), ...matched(withheld, mismatching)])
  return (part) => part.owner ?? found.get(part)
}

function matched(parts: Part[], tests: TestResult[]): [Part, TestResult | undefined][] {
  const isOneFile = parts.every(({ path }) => path === parts[0]?.path)
  if (tests.length === 1 && isOneFile) return parts.map((part) => [part, tests[0]])
  const printed = tests.map((test) => {
    const rows = test.diffs?.flatMap(({ patch }) => patch.match(/^\+.*/gm) ?? []) ?? []
    return { test, added: rows.map(lettersIn).filter(Boolean) }
  })
  return parts.map((part) => {
    const letters = lettersIn(part.next ?? '')
    const fitting = printed.filter(({ added }) => added.length > 0 && added.every((row) => letters.includes(row)))
    return [part, onlyOne(fitting)?.test]
  })
}
