import { excerptOf, isChange, rowsOf } from '../../diff/excerpt.js'
import { pairLines } from '../../diff/pairs.js'
import { unifiedDiff } from '../../diff/unified.js'
import { groupBy } from '../../model/results.js'
import type { TestResult } from '../../model/types.js'
import type { Evidence, Part, SplitFile } from './part.js'

/** A row of a patch, with the remark that may follow it. A changed row has an owner, if any test is around it. */
interface OwnedRow {
  texts: string[]
  owner?: TestResult
}

const CONTEXT = 2

type OwnerAt = (line: number) => TestResult | undefined

/** A source file with inline snapshots. Each changed line goes to the test around it. */
export function splitByLine(path: string, before: Buffer, after: Buffer, evidence: Evidence): SplitFile {
  const lines = before.toString().split('\n')
  const patch = unifiedDiff(before.toString(), after.toString())
  const owned = ownedRows(rowsOf(patch), (line) => evidence.owners.ofLine(path, lines, line))
  const rows = owned.flatMap(({ texts }) => texts)
  const owners = owned.flatMap(({ texts, owner }) => texts.map(() => owner))
  const changed = [...rows.keys()].filter((row) => isChange(rows[row]))

  const rowsOfPart = new Map<Part, number[]>()
  for (const [owner, own] of groupBy(changed, (row) => owners[row])) {
    const side = (sign: string): string =>
      own.flatMap((row) => (rows[row]?.[0] === sign ? rows[row].slice(1) : [])).join('\n')
    const key = owner ? `${owner.name} ${owner.line}` : ''
    rowsOfPart.set({ path, key, kind: 'inline', old: side('-'), next: side('+'), owner }, own)
  }
  const rowsIn = (parts: Part[]): number[] => parts.flatMap((part) => rowsOfPart.get(part) ?? []).sort((a, b) => a - b)
  return {
    parts: [...rowsOfPart.keys()],
    changesWith: (taken) => [{ path, before, after: withRows(before, after, rows, new Set(rowsIn(taken))) }],
    diffOf(parts) {
      const { patch, oldLine } = excerptOf(rows, rowsIn(parts), CONTEXT)
      return { path, patch, line: oldLine, note: 'inline snapshot', inline: true }
    },
  }
}

/** Applies only some rows of the patch. The lines are taken from the files, so that every byte stays as it is. */
function withRows(before: Buffer, after: Buffer, rows: string[], taken: Set<number>): Buffer {
  const linesOf = (content: Buffer): string[] => content.toString('latin1').split(/(?<=\n)/)
  const [oldLines, newLines] = [linesOf(before), linesOf(after)]
  const result: string[] = []
  let old = 0
  let next = 0
  const keepUpTo = (end: number): void => {
    for (; old < end; old++, next++) result.push(oldLines[old] ?? '')
  }
  for (const [index, row] of rows.entries()) {
    if (row[0] === '@') keepUpTo(firstLineOf(row) - 1)
    if (row[0] === ' ') keepUpTo(old + 1)
    if (row[0] === '-' && !taken.has(index)) result.push(oldLines[old] ?? '')
    if (row[0] === '+' && taken.has(index)) result.push(newLines[next] ?? '')
    if (row[0] === '-') old++
    if (row[0] === '+') next++
  }
  keepUpTo(oldLines.length)
  return Buffer.from(result.join(''), 'latin1')
}

/** 12, for `@@ -12,7 +13,7 @@`. */
const firstLineOf = (header: string): number => Number(/\d+/.exec(header))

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
    line = row.startsWith('@@') ? firstLineOf(row) : line + 1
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
