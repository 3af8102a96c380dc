import { pairLines } from '../../diff/pairs.js'
import { partialPatch, type RowPair } from '../../diff/partial.js'
import { unifiedDiff } from '../../diff/unified.js'
import { groupBy } from '../../model/results.js'
import type { TestResult } from '../../model/types.js'
import { type Evidence, hasCrashed, offerOf, type Proposal, showsNewCrash, WOULD_BLESS_CRASH } from './proposal.js'

type OwnedRow = RowPair & { owner?: TestResult }

/** Neighbouring changed rows of a patch, by their indices. `line` is the old text's first line from there on. */
interface Block {
  line: number
  removed: number[]
  added: number[]
}

/** Inline snapshots: each changed line goes to the test around it. */
export function inlineProposals(path: string, before: Buffer, after: Buffer, evidence: Evidence): Proposal[] {
  const lines = before.toString().split('\n')
  const rows = unifiedDiff(before.toString(), after.toString()).split('\n').slice(0, -1)
  const ownerAt = (line: number): TestResult | undefined => evidence.owners.ofLine(path, lines, line)
  const changed = blocksIn(rows).flatMap((block) => ownedRows(block, rows, ownerAt))
  const isCrash = changed.some(({ owner }) => hasCrashed(owner)) || showsNewCrash(before.toString(), after.toString())
  const offer = isCrash ? { withheld: WOULD_BLESS_CRASH } : offerOf(before, after, evidence)
  const byOwner = groupBy(changed, ({ owner }) => owner)
  return Array.from(byOwner, ([owner, own]) => {
    const { patch, oldLine } = partialPatch(rows, own)
    return { owner, diff: { path, patch, line: oldLine, note: 'inline snapshot', inline: true, ...offer } }
  })
}

function blocksIn(rows: string[]): Block[] {
  const blocks: Block[] = []
  let line = 0
  for (const [index, row] of rows.entries()) {
    // @@ -12,7 +12,7 @@
    if (row.startsWith('@@')) line = Number(/\d+/.exec(row))
    if (/^[-+]/.test(row) && !/^[-+]/.test(rows[index - 1] ?? '')) blocks.push({ line, removed: [], added: [] })
    if (row[0] === '-') blocks.at(-1)?.removed.push(index)
    if (row[0] === '+') blocks.at(-1)?.added.push(index)
    if (row[0] === '-' || row[0] === ' ') line++
  }
  return blocks
}

/** Tests of one line each share a block. An added line goes with the line that it replaces, or else with the one before. */
function ownedRows(block: Block, rows: string[], ownerAt: (line: number) => TestResult | undefined): OwnedRow[] {
  const removed = block.removed.map((minus, offset) => ({ minus, plus: -1, owner: ownerAt(block.line + offset) }))
  const textAt = (index: number): string => rows[index]?.slice(1) ?? ''
  const pairs = pairLines(block.removed.map(textAt), block.added.map(textAt))
  const replacedBy = new Map(pairs.map(([from, to]) => [to, removed[from]]))
  let owner = removed[0] ? removed[0].owner : ownerAt(block.line - 1)
  const added = block.added.map((plus, offset) => {
    const replaced = replacedBy.get(offset)
    if (replaced) owner = replaced.owner
    return { minus: replaced?.minus ?? -1, plus, owner }
  })
  return [...removed, ...added]
}
