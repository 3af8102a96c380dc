import { type EditedText, editedTexts } from '../../checkout/edited-texts.js'
import { gitFields } from '../../checkout/git.js'
import type { Revisions, Touched } from '../../checkout/revisions.js'
import { snapshotDiff } from '../../diff/compare.js'
import type { ChangedFile } from '../../model/types.js'
import { INLINE_SYNTAXES, inlinePairsOf, type LocatedValue, type ValuePair, withSignsOfPair } from '../inline-pairs.js'
import { type ShownEntry, sharedOut } from './changed-file.js'

/** A source file whose inline snapshots differ. `text` has the lines of all of them, and blank lines for the code. */
export interface InlineChange {
  file: ChangedFile
  text: string
}

/** Whether a tracked file may hold an inline snapshot. */
export function hasInlineSnapshots(root: string): boolean {
  return INLINE_SYNTAXES.some(({ call, paths }) =>
    gitFields(root, ['grep', '-zlIiE', '-e', call.source])?.some((path) => paths.test(path)),
  )
}

/** The inline snapshots that differ in these files. An edit of the code around them is none. */
export async function inlineChanges(revisions: Revisions, touched: Touched[]): Promise<InlineChange[]> {
  const sources = touched.filter(({ path }) => INLINE_SYNTAXES.some(({ paths }) => paths.test(path)))
  return (await Promise.all(editedTexts(revisions, sources).map(changeIn))).flat()
}

async function changeIn({ path, before, after }: EditedText): Promise<InlineChange | []> {
  const pairs = await inlinePairsOf(path, before ?? '', after ?? '')
  const entries = pairs.filter(([old, next]) => old?.value !== next?.value).map((pair) => entryOf(path, pair))
  if (entries.length === 0) return []
  const text: string[] = []
  for (const { lines, offset } of pairs.flatMap(([, next]) => next ?? []))
    for (const [index, line] of lines.slice(0, -1).split('\n').entries()) text[offset + index] = line
  const status = after === undefined ? 'removed' : before === undefined ? 'added' : 'changed'
  return { file: { path, status, inline: true, ...sharedOut(entries, after !== undefined) }, text: text.join('\n') }
}

function entryOf(path: string, pair: ValuePair): ShownEntry {
  const [old, next] = pair
  const { name, offset } = (next ?? old) as LocatedValue
  const [before, after] = [Buffer.from(old?.lines ?? ''), Buffer.from(next?.lines ?? '')]
  const { patch, signs } = withSignsOfPair(snapshotDiff(path, before, after, [old?.offset ?? offset, offset]), pair)
  return { name, status: old && next ? 'changed' : old ? 'removed' : 'added', patch, signs }
}
