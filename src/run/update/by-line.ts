import { lineEdits } from '../../diff/edits.js'
import { pairLines } from '../../diff/pairs.js'
import { unifiedDiff } from '../../diff/unified.js'
import { groupBy } from '../../model/results.js'
import type { Span } from '../../model/types.js'
import { anyTool } from '../../tools/table.js'
import { type InlinePair, inlinePairsOf, type LocatedValue, withSignsOfPair } from '../inline-pairs.js'
import type { LineOwners, Owners } from './owners.js'
import type { Proposal, UpdatedFile } from './proposal.js'

export const hasInlineSnapshot = anyTool(({ inlineSnapshot }) => inlineSnapshot)

const CONTEXT = 2
const NO_CALL = -1

/** Changed lines that are of one test, and of the call on one line of the old text. */
interface ChangedLines extends LineOwners {
  span: Span
  call: number
}

/** The two versions of a source file. Each line keeps its end. */
interface SourceVersions {
  old: string[]
  next: string[]
  /** For each old line, its test, and the last call with an inline snapshot up to there. */
  owners: LineOwners[]
  calls: number[]
}

/** One for each inline snapshot that differs. A changed line goes to the call above it, in the test around it. */
export function inlineProposals(
  path: string,
  before: string,
  after: string,
  owners: Pick<Owners, 'ofLines'>,
): Proposal[] {
  const [old = [], next = []] = [before, after].map((text) => text.split(/(?<=\n)/))
  let call = NO_CALL
  const calls = old.map((line, index) => {
    if (hasInlineSnapshot(line)) call = index
    return call
  })
  const source: SourceVersions = { old, next, calls, owners: owners.ofLines(path, old) }
  const pieces = lineEdits(old, next).flatMap(({ oldStart, oldEnd, newStart, newEnd }) =>
    piecesOf([oldStart, oldEnd, newStart, newEnd], source),
  )
  const byCall = groupBy(pieces, ({ call, owners: [owner] }) => `${call} ${owner?.name ?? ''}`)
  return Array.from(byCall, ([key, own]) => proposalOf(path, key, own, source))
}

/** Gives each inline proposal the signs of its value, which its lines of source do not show. */
export async function addInlineSigns({ path, before, after, proposals }: UpdatedFile): Promise<void> {
  if (!proposals.some(({ kind }) => kind === 'inline')) return
  const pairs = await inlinePairsOf(path, String(before), String(after))
  const byLine = new Map<number, InlinePair>()
  for (const pair of pairs.filter(([old, next]) => next && old?.value !== next.value)) {
    const { offset, lines } = pair[1] as LocatedValue
    for (const index of lines.slice(0, -1).split('\n').keys()) byLine.set(offset + index, pair)
  }
  for (const proposal of proposals) {
    const [, , start = 0, end = 0] = proposal.spans?.[0] ?? []
    const pair = byLine.get(start) ?? byLine.get(end - 1)
    if (pair) proposal.diff = withSignsOfPair(proposal.diff, pair)
  }
}

/** Snapshots of one line each share a block, so it is cut where the test or the call changes. */
function piecesOf([oldStart, oldEnd, newStart, newEnd]: Span, source: SourceVersions): ChangedLines[] {
  const { old, next, owners, calls } = source
  const ownerAt = (line: number): unknown => owners[line]?.owners[0]
  // After lines that are no call, a formatter may have moved the call's own start.
  const startsCall = (line: number): boolean => calls[line] === line && calls[line - 1] === line - 1
  const starts = [oldStart]
  for (let line = oldStart + 1; line < oldEnd; line++)
    if (ownerAt(line) !== ownerAt(line - 1) || startsCall(line)) starts.push(line)

  const newStarts = newStartsOf(starts, oldEnd, old, next.slice(newStart, newEnd))
  return starts.map((start, index): ChangedLines => {
    const end = starts[index + 1] ?? oldEnd
    const span: Span = [
      start,
      end,
      newStart + (newStarts[index] as number),
      newStart + (newStarts[index + 1] as number),
    ]
    // An added line goes with the line before it.
    const line = start === end ? start - 1 : start
    const firstCall = calls.slice(start, end).find((call) => call >= start)
    return { span, call: firstCall ?? calls[line] ?? NO_CALL, ...(owners[line] ?? { owners: [] }) }
  })
}

/** Where each piece starts among the `added` lines, and where the last one ends. */
function newStartsOf(starts: number[], oldEnd: number, old: string[], added: string[]): number[] {
  if (starts.length === 1) return [0, added.length]
  const first = starts[0] as number
  const removed = old.slice(first, oldEnd)
  const callsIn = (lines: string[]): number[] => lines.flatMap((line, index) => (hasInlineSnapshot(line) ? index : []))
  const [oldCalls, newCalls] = [callsIn(removed), callsIn(added)]
  // An update adds no call, which is surer than any likeness of lines.
  const areCalls =
    oldCalls.length === newCalls.length && starts.slice(1).every((at) => hasInlineSnapshot(old[at] ?? ''))
  const pairs = areCalls ? oldCalls.map((from, index) => [from, newCalls[index]]) : pairLines(removed, added)
  let pair = 0
  const later = starts.slice(1).map((start) => {
    while ((pairs[pair]?.[0] ?? Infinity) < start - first) pair++
    return pairs[pair]?.[1] ?? added.length
  })
  return [0, ...later, added.length]
}

function proposalOf(path: string, key: string, pieces: ChangedLines[], { old, next }: SourceVersions): Proposal {
  const { call, owners, isOwn, span: first } = pieces[0] as ChangedLines
  const spans = pieces.map(({ span }) => span)
  const from = Math.max(0, first[0] - CONTEXT)
  const to = Math.min(old.length, (spans.at(-1) as Span)[1] + CONTEXT)
  const edited = spans.map(([, oldEnd, newStart, newEnd], index) =>
    [...next.slice(newStart, newEnd), ...old.slice(oldEnd, spans[index + 1]?.[0] ?? to)].join(''),
  )
  const [before, after] = [old.slice(from, to).join(''), old.slice(from, first[0]).join('') + edited.join('')]
  const patch = unifiedDiff(before, after, [from, from])
  return {
    path,
    key,
    kind: 'inline',
    old: spans.map(([start, end]) => old.slice(start, end).join('')).join(''),
    next: spans.map(([, , start, end]) => next.slice(start, end).join('')).join(''),
    value: call === NO_CALL ? undefined : callText(next, first[2] - Math.max(0, first[0] - call)),
    spans,
    diff: { path, patch, line: Math.min(old.length, first[0] + 1), note: 'inline snapshot', inline: true },
    owners,
    mayBeShared: !isOwn,
  }
}

/** From the call that starts on or below this line, up to the next one. */
function callText(lines: string[], start: number): string {
  const callFrom = (line: number): number => {
    let found = line
    while (found < lines.length && !hasInlineSnapshot(lines[found] as string)) found++
    return found
  }
  const own = callFrom(Math.max(0, start))
  return lines.slice(own, callFrom(own + 1)).join('')
}
