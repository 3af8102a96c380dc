import { isUtf8 } from 'node:buffer'
import type { TreeChange } from '../../checkout/work-tree.js'
import { firstDifferingLine, snapshotDiff, toolDiff } from '../../diff/compare.js'
import { pairLines } from '../../diff/pairs.js'
import { partialPatch, type RowPair } from '../../diff/partial.js'
import { unifiedDiff } from '../../diff/unified.js'
import type { BlobCollector } from '../../model/blobs.js'
import { groupBy } from '../../model/results.js'
import type { Diff, Place, TestResult } from '../../model/types.js'
import { type EntryFile, entriesOf } from '../../tools/jest/entries.js'
import type { Owners } from './owners.js'

/** A part of what the update changed, with the test that it belongs to. */
export interface Proposal {
  owner?: TestResult
  diff: Diff
}

interface Setting {
  owners: Owners
  collector: BlobCollector
  isNarrowed: boolean
  assertions?: Map<string, Place>
  original(path: string): Buffer | undefined
}

const NO_BYTES = Buffer.alloc(0)
const SOURCE = /\.(?:[cm]?[jt]sx?|py|rs|go|rb|exs?|ml|swift|kt|java|cs)$/
const HOLDS_INLINE = /InlineSnapshot|snapshot!?\(|expect!\[|str!\[|\[%expect|autogold\./i
const CRASH =
  /Traceback \(most recent call last\)|panicked at |^\s*panic: |Segmentation fault|core dumped|Sanitizer: |: (?:command )?not found$|^\s*\[(?:12[67]|13[2-9])\]$|internal compiler error|Exception in thread "|^\s+at .*\(node:internal/m

export const hasCrashed = ({ kind }: TestResult): boolean =>
  kind === 'crash' || kind === 'timeout' || kind === 'interrupted'

/** A snapshot may well be of a crash, but not of one that it did not have before. */
function showsNewCrash(before: string, after: string): boolean {
  return CRASH.test(after) && !CRASH.test(before)
}

export function proposalsFor(change: TreeChange, setting: Setting): Proposal[] {
  const { path, before, after } = change
  const texts = [before, after].map((content = NO_BYTES) =>
    isUtf8(content) && !content.includes(0) ? content.toString() : undefined,
  )
  const [old, next] = texts
  if (old === undefined || next === undefined) return [wholeFile(change, setting)].flat()
  const [oldFile, newFile] = [entriesOf(path, old), entriesOf(path, next)]
  if (oldFile && newFile && oldFile.entries.length + newFile.entries.length > 0)
    return byEntry(change, oldFile, newFile, setting)
  const isInline =
    before && after && SOURCE.test(path) && HOLDS_INLINE.test(next) && !/__snapshots__|testdata/.test(path)
  return isInline ? byLine(path, before, after, setting) : [wholeFile(change, setting)].flat()
}

function offerOf(
  before: Buffer | undefined,
  after: Buffer | undefined,
  collector: BlobCollector,
): Pick<Diff, 'accept' | 'withheld'> {
  const offer = collector.offer(before, after ?? NO_BYTES)
  return offer.accept && !after ? { accept: { ...offer.accept, removes: true } } : offer
}

function wholeFile(
  { path, before, after }: TreeChange,
  { owners, collector, assertions, original }: Setting,
): Proposal | [] {
  const at = assertions?.get(path)
  const byAssertion = at?.line
    ? owners.ofLine(at.file, original(at.file)?.toString().split('\n') ?? [], at.line)
    : undefined
  const owner = byAssertion ?? owners.ofFile(path)
  // What passes, or is allowed to fail, needs no new snapshot.
  if (owner && owner.status !== 'failed' && after) return []
  const diff = toolDiff(path, before, after ?? NO_BYTES) ?? snapshotDiff(path, before, after ?? NO_BYTES)
  if (!after)
    return { diff: { ...diff, note: 'obsolete: the update removes this file', ...offerOf(before, after, collector) } }
  const [old, next] = [before?.toString() ?? '', after.toString()]
  const told = `${owner?.message}\n${owner?.output}`
  // A script that crashes while it writes its golden file leaves that empty, or cut short.
  const isCutShort = before?.length && old.startsWith(next) && CRASH.test(told)
  const isCrash = (owner && hasCrashed(owner)) || showsNewCrash(old, next) || isCutShort
  const withheld = isCrash
    ? 'it would bless a crash'
    : before?.length && after.length === 0
      ? 'the update left it empty'
      : undefined
  return { owner, diff: { ...diff, ...(withheld ? { withheld } : offerOf(before, after, collector)) } }
}

/** Takes the entries of the tests that failed, and the removal of those that no test has. The rest stay as they were. */
function byEntry(
  { path, before, after }: TreeChange,
  oldFile: EntryFile,
  newFile: EntryFile,
  { owners, collector, isNarrowed }: Setting,
): Proposal[] {
  const [old, next] = [oldFile, newFile].map(({ entries }) => new Map(entries.map(({ key, text }) => [key, text]))) as [
    Map<string, string>,
    Map<string, string>,
  ]
  const taken = new Map<string, TestResult | undefined>()
  for (const key of new Set([...old.keys(), ...next.keys()])) {
    if (old.get(key) === next.get(key)) continue
    const owner = owners.ofEntry(path, key)
    const isMended =
      owner?.status === 'failed' && !hasCrashed(owner) && !showsNewCrash(old.get(key) ?? '', next.get(key) ?? '')
    // A test that stops early, or does not run, loses its entries under some tools.
    const isObsolete = owner ? owner.status === 'passed' || (isMended && owner.kind === 'snapshot') : !isNarrowed
    if (next.has(key) ? isMended || !owner : isObsolete) taken.set(key, next.has(key) ? owner : undefined)
  }
  if (taken.size === 0) return []
  const order = mergedOrder([...old.keys()], [...next.keys()])
  const textWith = (isTaken: (key: string) => boolean): string => {
    const entries = order.flatMap((key) => {
      const text = (isTaken(key) ? next : old).get(key)
      return text === undefined ? [] : { key, text }
    })
    return (old.size > 0 && (next.size === 0 || !isTaken('')) ? oldFile : newFile).join(entries)
  }
  const isWhole = [...old.keys(), ...next.keys()].every((key) => taken.has(key) || old.get(key) === next.get(key))
  const offer = offerOf(
    before,
    isWhole ? after : Buffer.from(textWith((key) => key === '' || taken.has(key))),
    collector,
  )
  const starts = lineStarts(oldFile, before?.toString() ?? '')
  const groups = groupBy(taken, ([key, owner]) => owner ?? next.has(key))
  return Array.from(groups, ([owner, own]) => {
    const patch = own
      .map(([key]) => unifiedDiff(old.get(key) ?? '', next.get(key) ?? '', starts.get(key) ?? 0))
      .join('')
    const [first = ''] = own.map(([key]) => key)
    const shared =
      old.has(first) && next.has(first)
        ? firstDifferingLine(Buffer.from(old.get(first) ?? ''), Buffer.from(next.get(first) ?? ''))
        : 1
    const line = old.has(first) ? (starts.get(first) ?? 0) + shared : undefined
    const note = owner === false ? 'obsolete: no test uses these entries any more' : undefined
    return { owner: typeof owner === 'object' ? owner : undefined, diff: { path, patch, line, note, ...offer } }
  })
}

/** How many lines come before each entry. */
function lineStarts({ entries }: EntryFile, text: string): Map<string, number> {
  let [position, lines] = [0, 0]
  return new Map(
    entries.map((entry) => {
      for (const start = text.indexOf(entry.text, position); position < start; position++)
        if (text[position] === '\n') lines++
      return [entry.key, lines]
    }),
  )
}

/** The new order, with each key that only the old one has after the key that it followed there. */
function mergedOrder(old: string[], next: string[]): string[] {
  const kept = new Set(next)
  let anchor: string | undefined
  const dropped = groupBy(old, (key) => {
    if (kept.has(key)) anchor = key
    return anchor
  })
  return [...(dropped.get(undefined) ?? []), ...next.flatMap((key) => dropped.get(key) ?? key)]
}

/** Inline snapshots: each run of changed lines goes to the test around it. */
function byLine(path: string, before: Buffer, after: Buffer, { owners, collector }: Setting): Proposal[] {
  const lines = before.toString().split('\n')
  const rows = unifiedDiff(before.toString(), after.toString()).split('\n').slice(0, -1)
  const changed: (RowPair & { owner?: TestResult })[] = []
  let [line, owner] = [0, undefined as TestResult | undefined]
  for (const [index, row] of rows.entries()) {
    if (row.startsWith('@@')) line = Number(/\d+/.exec(row))
    // Tests of one line each are neighbours, so a block is split at each removed line.
    if (row[0] === '-' || (row[0] === '+' && !/^[-+]/.test(rows[index - 1] ?? '')))
      owner = owners.ofLine(path, lines, row[0] === '-' ? line : line - 1)
    if (row[0] === '-' || row[0] === '+')
      changed.push({ minus: row[0] === '-' ? index : -1, plus: row[0] === '+' ? index : -1, owner })
    if (row[0] === '-' || row[0] === ' ') line++
  }
  const isCrash =
    changed.some((own) => own.owner && hasCrashed(own.owner)) || showsNewCrash(before.toString(), after.toString())
  const offer = isCrash ? { withheld: 'it would bless a crash' } : collector.offer(before, after)
  return Array.from(
    groupBy(withAddedLinesPaired(changed, rows), (own) => own.owner),
    ([test, own]) => {
      const { patch, oldLine } = partialPatch(rows, own)
      return { owner: test, diff: { path, patch, line: oldLine, note: 'inline snapshot', inline: true, ...offer } }
    },
  )
}

/** In a block that spans several tests, an added line goes with the removed line that it replaces, or else with the one before. */
function withAddedLinesPaired<Row extends RowPair & { owner?: TestResult }>(changed: Row[], rows: string[]): Row[] {
  const blocks = groupBy([...changed.entries()], ([index, { minus, plus }]) => Math.max(minus, plus) - index)
  return [...blocks.values()].flatMap((entries) => {
    const block = entries.map(([, row]) => row)
    const [removed, added] = [block.filter(({ minus }) => minus >= 0), block.filter(({ plus }) => plus >= 0)]
    const text = ({ minus, plus }: RowPair): string => rows[Math.max(minus, plus)]?.slice(1) ?? ''
    const sources = new Map(
      pairLines(removed.map(text), added.map(text)).map(([from, to]) => [to, removed[from] as Row]),
    )
    let source = removed[0]
    const owned = added.map((row, index) => {
      source = sources.get(index) ?? source
      return source ? { ...row, owner: source.owner, minus: sources.get(index)?.minus ?? -1 } : row
    })
    return [...removed, ...owned]
  })
}
