import { type EditedText, editedTexts } from '../../checkout/edited-texts.js'
import { gitFields } from '../../checkout/git.js'
import type { Revisions, Touched } from '../../checkout/revisions.js'
import { snapshotDiff } from '../../diff/compare.js'
import { withSigns } from '../../diff/signs.js'
import { groupBy } from '../../model/results.js'
import type { ChangedFile } from '../../model/types.js'
import type { InlineValue } from '../../tools/inline-values.js'
import { fromTools } from '../../tools/table.js'
import { type ShownEntry, sharedOut } from './changed-file.js'

/** A source file whose inline snapshots differ. `text` has the lines of all of them, and blank lines for the code. */
export interface InlineChange {
  file: ChangedFile
  text: string
}

/** An inline snapshot with its name, and the whole lines that it stands on. `offset` lines come before those. */
interface LocatedValue extends InlineValue {
  name: string
  lines: string
  offset: number
}

/** A side is absent where the snapshot is. */
type ValuePair = [old?: LocatedValue, next?: LocatedValue]

const SYNTAXES = fromTools(
  ({ inlineSyntax, inlineSnapshot: call }) => inlineSyntax && call && { ...inlineSyntax, call },
)

/** Whether a tracked file may hold an inline snapshot. */
export function hasInlineSnapshots(root: string): boolean {
  return SYNTAXES.some(({ call, paths }) =>
    gitFields(root, ['grep', '-zlIiE', '-e', call.source])?.some((path) => paths.test(path)),
  )
}

/** The inline snapshots that differ in these files. An edit of the code around them is none. */
export async function inlineChanges(revisions: Revisions, touched: Touched[]): Promise<InlineChange[]> {
  const changes: InlineChange[] = []
  for (const { paths, call, load } of SYNTAXES) {
    const sources = touched.filter(({ path }) => paths.test(path))
    for (const source of editedTexts(revisions, sources)) {
      if (![source.before, source.after].some((text) => text && call.test(text))) continue
      const change = changeIn(source, (await load()).inlineValuesOf)
      if (change) changes.push(change)
    }
  }
  return changes
}

function changeIn(source: EditedText, valuesOf: (text: string) => InlineValue[]): InlineChange | undefined {
  const { path, before = '', after = '' } = source
  const [old, next] = [located(valuesOf(before), before), located(valuesOf(after), after)]
  const differing = pairsOf(old, next).filter(([was, now]) => was?.value !== now?.value)
  if (differing.length === 0) return undefined
  const lines: string[] = []
  for (const value of next)
    for (const [index, line] of value.lines.slice(0, -1).split('\n').entries()) lines[value.offset + index] = line
  const status = source.after === undefined ? 'removed' : source.before === undefined ? 'added' : 'changed'
  const entries = differing.map((pair) => entryOf(path, pair))
  return { file: { path, status, inline: true, ...sharedOut(entries, status !== 'removed') }, text: lines.join('\n') }
}

function entryOf(path: string, [old, next]: ValuePair): ShownEntry {
  const { name, offset } = (next ?? old) as LocatedValue
  const [before, after] = [Buffer.from(old?.lines ?? ''), Buffer.from(next?.lines ?? '')]
  const diff = snapshotDiff(path, before, after, [old?.offset ?? offset, offset])
  if (!old || !next) return { name, status: old ? 'removed' : 'added', patch: diff.patch }
  const { patch, signs } = withSigns({ ...diff, signs: undefined }, old.value, next.value)
  return { name, status: 'changed', patch, signs }
}

/** A test's later snapshots are numbered. */
function located(values: InlineValue[], text: string): LocatedValue[] {
  const counts = new Map<string, number>()
  let [offset, counted] = [0, 0]
  return values
    .toSorted((a, b) => a.from - b.from)
    .map((value) => {
      const start = text.lastIndexOf('\n', value.from) + 1
      for (; counted < start; counted++) if (text[counted] === '\n') offset++
      const end = text.indexOf('\n', value.to)
      const title = value.scope.join(' > ') || 'outside any test'
      const number = (counts.get(title) ?? 0) + 1
      counts.set(title, number)
      const lines = `${text.slice(start, end < 0 ? undefined : end)}\n`
      return { ...value, name: number > 1 ? `${title} ${number}` : title, lines, offset }
    })
}

/** What makes an old snapshot and a new one the same, the surest first. The third finds a test that is renamed. */
const IDENTITIES: ((value: LocatedValue) => unknown[])[] = [
  ({ scope, subject }) => [scope, subject.replace(/\s/g, '')],
  ({ scope, value }) => [scope, value],
  ({ value }) => [value],
  ({ scope }) => [scope],
]

/** In the new file's order. Those that are gone come last. */
function pairsOf(old: LocatedValue[], next: LocatedValue[]): ValuePair[] {
  const origins = new Map<LocatedValue, LocatedValue>()
  const gone = new Set(old)
  for (const [pass, identity] of IDENTITIES.entries()) {
    const keyOf = (value: LocatedValue): string => JSON.stringify(identity(value))
    const candidates = groupBy(gone, keyOf)
    const unpaired = next.filter((value) => !origins.has(value))
    for (const [key, own] of groupBy(unpaired, keyOf)) {
      const others = candidates.get(key) ?? []
      // Where one of several was added or removed, their order says nothing until the equal ones are out.
      if (pass === 0 && others.length !== own.length) continue
      for (const [index, origin] of others.slice(0, own.length).entries()) {
        origins.set(own[index] as LocatedValue, origin)
        gone.delete(origin)
      }
    }
  }
  return [
    ...next.map((value): ValuePair => [origins.get(value), value]),
    ...Array.from(gone, (value): ValuePair => [value]),
  ]
}
