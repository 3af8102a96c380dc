import { type EditedText, editedTexts } from '../../checkout/edited-texts.js'
import { gitFields } from '../../checkout/git.js'
import type { Revisions, Touched } from '../../checkout/revisions.js'
import { snapshotDiff } from '../../diff/compare.js'
import type { ChangedFile } from '../../model/types.js'
import { INLINE_SYNTAXES, type InlinePair, inlinePairsOf, type LocatedValue, withSignsOfPair } from '../inline-pairs.js'
import { type ShownEntry, sharedOut } from './changed-file.js'

/** A source file whose inline snapshots differ. `text` has all of them on their own lines, without the code. */
export interface InlineChange {
  file: ChangedFile
  text: string
}

// A literal that has only its quotes on its first line: `, r#" or """\
const OPENING = /^\w*#*["'`]+\\?\n/

/** Whether a tracked file may hold an inline snapshot. */
export function hasInlineSnapshots(root: string): boolean {
  return INLINE_SYNTAXES.some(({ call, paths }) =>
    gitFields(root, ['grep', '-zlIiE', '-e', call.source])?.some((path) => paths.test(path)),
  )
}

/** The inline snapshots that differ in these files. An edit of the code around them is none. */
export async function inlineChanges(revisions: Revisions, touched: Touched[]): Promise<InlineChange[]> {
  const sources = touched.filter(({ path }) => INLINE_SYNTAXES.some(({ paths }) => paths.test(path)))
  return (await Promise.all(editedTexts(revisions, sources).map(inlineChangeIn))).flat()
}

export async function inlineChangeIn({ path, before, after }: EditedText): Promise<InlineChange | []> {
  const pairs = await inlinePairsOf(path, before ?? '', after ?? '')
  const entries = pairs.filter(([old, next]) => old?.value !== next?.value).map((pair) => entryOf(path, pair))
  if (entries.length === 0) return []
  const text: string[] = []
  for (const { literal, offset } of pairs.flatMap(([, next]) => next ?? []))
    for (const [index, line] of literal.split('\n').entries()) text[offset + index] = line
  const status = after === undefined ? 'removed' : before === undefined ? 'added' : 'changed'
  return { file: { path, status, inline: true, ...sharedOut(entries, after !== undefined) }, text: text.join('\n') }
}

/** Where both values start below their call, an edit of that call is no part of their diff. */
function withoutEditedCall(pair: InlinePair): InlinePair {
  const [old, next] = pair.map((value) => (value && OPENING.test(value.literal) ? value.lines.split('\n', 1)[0] : ''))
  if (!old || !next || old === next) return pair
  return pair.map(
    (value) => value && { ...value, lines: value.lines.slice(value.lines.indexOf('\n') + 1), offset: value.offset + 1 },
  ) as InlinePair
}

function entryOf(path: string, pair: InlinePair): ShownEntry {
  const [old, next] = withoutEditedCall(pair)
  const { name, offset } = (next ?? old) as LocatedValue
  const [before, after] = [Buffer.from(old?.lines ?? ''), Buffer.from(next?.lines ?? '')]
  const { patch, signs } = withSignsOfPair(snapshotDiff(path, before, after, [old?.offset ?? offset, offset]), pair)
  return { name, status: old && next ? 'changed' : old ? 'removed' : 'added', patch, signs }
}
