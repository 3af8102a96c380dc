import type { Finding, GivenValue } from '../../model/findings.js'
import { groupBy } from '../../model/results.js'
import type { TestResult } from '../../model/types.js'
import { lettersIn } from '../../text/words.js'
import type { Proposal } from './proposal.js'

// Holds an update against the values that the user's own run gave, where its tool has handed them over.

export interface Agreement {
  /** The proposals that have just such a value. */
  agreed: Set<Proposal>
  /** The values that no proposal has, by their test. */
  missed: Map<TestResult, GivenValue[]>
}

/** As long as `# ---`. */
const MAX_CLOSING = 5
const QUOTES = '"\'`'

/** A proposal that no name has placed gets the test that gave its value, so this changes `owners`. */
export function agreementOf(proposals: readonly Proposal[], failed: readonly Finding[]): Agreement {
  const agreement: Agreement = { agreed: new Set(), missed: new Map() }
  const giving = failed.filter(({ values }) => values)
  if (giving.length === 0) return agreement
  const owned = proposalsByOwner(proposals)
  const strays = new ProposalsByValue(proposals.filter(({ owners }) => owners.length === 0))
  for (const test of giving) {
    const own = new ProposalsByValue(owned.get(test) ?? [])
    const missed = test.values?.filter(({ actual }) => {
      const found = own.take(actual) ?? strays.take(actual)
      if (found?.owners.length === 0) found.owners = [test]
      if (found) agreement.agreed.add(found)
      return !found
    })
    if (missed?.length) agreement.missed.set(test, missed)
  }
  return agreement
}

export function proposalsByOwner(proposals: Iterable<Proposal>): Map<TestResult, Proposal[]> {
  const byOwner = new Map<TestResult, Proposal[]>()
  for (const proposal of proposals)
    for (const owner of proposal.owners) if (!byOwner.get(owner)?.push(proposal)) byOwner.set(owner, [proposal])
  return byOwner
}

/** Finds proposals by their values, each once. One test may have thousands. */
class ProposalsByValue {
  private readonly byLetters: Map<string, Proposal[]>

  constructor(private readonly proposals: Proposal[]) {
    this.byLetters = groupBy(proposals, ({ kind, value = '' }) => (kind === 'inline' ? '' : this.keyOf(value)))
  }

  take(actual: string): Proposal | undefined {
    for (const key of new Set([this.keyOf(actual), ''])) {
      const candidates = this.byLetters.get(key) ?? []
      const index = candidates.findIndex((own) => hasValue(own, actual))
      if (index >= 0) return candidates.splice(index, 1)[0]
    }
    return undefined
  }

  private keyOf(text: string): string {
    return this.proposals.length > 1 ? lettersIn(text) : ''
  }
}

/** Tools store a value with escapes, indentation and line ends of their own. */
const plain = (text: string): string => text.replace(/[\\\r]|^[ \t]+/gm, '').trim()

function hasValue({ kind, value }: Proposal, actual: string): boolean {
  if (value === undefined) return false
  const [stored, given] = [plain(value), plain(actual)]
  if (kind === 'file') return stored === given
  if (kind === 'inline') return isQuotedIn(stored, given)
  const closing = stored.slice(given.length).trim()
  return stored.startsWith(given) && closing.length <= MAX_CLOSING && lettersIn(closing) === ''
}

function isQuotedIn(source: string, value: string): boolean {
  // Only Rust's `@""` stands for no text at all. Any other empty string may be an argument.
  if (!value) return /@r?#*"\s*"/.test(source)
  const start = source.lastIndexOf(value)
  const opening = source.slice(0, start).trimEnd().at(-1)
  const closing = source.slice(start + value.length).trimStart()[0]
  return start > 0 && opening === closing && QUOTES.includes(opening ?? ' ')
}
