import { excerptOf, isChange, rowsOf } from '../../diff/excerpt.js'
import { pairLines } from '../../diff/pairs.js'
import { unifiedDiff } from '../../diff/unified.js'
import { groupBy } from '../../model/results.js'
import type { TestResult } from '../../model/types.js'
import { showsNewCrash } from '../../text/crash.js'
import { type Evidence, hasCrashed, offerOf, type Proposal, WOULD_BLESS_CRASH } from './part.js'

/** A row of a patch, with the remark that may follow it. A changed row has an owner, if any test is around it. */
interface OwnedRow {
  texts: string[]
  owner?: TestResult
}

const CONTEXT = 2

type OwnerAt = (line: number) => TestResult | undefined

/** Inline snapshots: each changed line goes to the test around it. */
export function inlineProposals(path: string, before: Buffer, after: Buffer, evidence: Evidence): Proposal[] {
  const lines = before.toString().split('\n')
  const patch = unifiedDiff(before.toString(), after.toString())
  const owned = ownedRows(rowsOf(patch), (line) => evidence.owners.ofLine(path, lines, line))
  const rows = owned.flatMap(({ texts }) => texts)
  const owners = owned.flatMap(({ texts, owner }) => texts.map(() => owner))
  const changed = [...rows.keys()].filter((row) => isChange(rows[row]))
  const isCrash = owners.some(hasCrashed) || showsNewCrash(before.toString(), after.toString())
  const offer = isCrash ? { withheld: WOULD_BLESS_CRASH } : offerOf(before, after, evidence)
  const byOwner = groupBy(changed, (row) => owners[row])
  return Array.from(byOwner, ([owner, own]) => {
    const { patch, oldLine } = excerptOf(rows, own, CONTEXT)
    return { owner, diff: { path, patch, line: oldLine, note: 'inline snapshot', inline: true, ...offer } }
  })
}

function ownedRows(rows: string[], ownerAt: OwnerAt): OwnedRow[] {
  const result: OwnedRow[] = []
  let line = 0
  let index = 0
  const take = (sign: string): string[][] => {
    const taken: string[][] = []
    while (rows[index]?.[0] === sign) {
      const size = rows[index + 1]?.[0] === '\\' ? 2 : 1
      taken.push(rows.slice(index, index + size))
      index += size
    }
    return taken
  }
  while (index < rows.length) {
    const row = rows[index] as string
    if (isChange(row)) {
      const removed = take('-')
      for (const own of ownedBlock(removed, take('+'), line, ownerAt)) result.push(own)
      line += removed.length
      continue
    }
    // @@ -12,7 +12,7 @@
    line = row.startsWith('@@') ? Number(/\d+/.exec(row)) : line + 1
    result.push({ texts: [row] })
    index++
  }
  return result
}

/**
 * Tests of one line each share a block, so it is cut where the owner changes. An added line goes with the line that
 * it replaces, or else with the one before. `line` is that of the first removed row.
 */
function ownedBlock(removedRows: string[][], addedRows: string[][], line: number, ownerAt: OwnerAt): OwnedRow[] {
  const textOf = ([row = '']: string[]): string => row.slice(1)
  const removed = removedRows.map((texts, offset): OwnedRow => ({ texts, owner: ownerAt(line + offset) }))
  const pairs = pairLines(removedRows.map(textOf), addedRows.map(textOf))
  const replacedBy = new Map(pairs.map(([from, to]) => [to, from]))
  const result: OwnedRow[] = []
  let owner = removed[0] ? removed[0].owner : ownerAt(line - 1)
  let placed = 0
  for (const [offset, texts] of addedRows.entries()) {
    const replaced = replacedBy.get(offset) ?? -1
    if (replaced >= 0) owner = removed[replaced]?.owner
    while (placed < removed.length && (placed <= replaced || removed[placed]?.owner === owner))
      result.push(removed[placed++] as OwnedRow)
    result.push({ texts, owner })
  }
  return result.concat(removed.slice(placed))
}
