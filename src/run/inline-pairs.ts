import { withSigns } from '../diff/signs.js'
import { groupBy } from '../model/results.js'
import type { Diff } from '../model/types.js'
import type { InlineValue } from '../tools/inline-values.js'
import { fromTools } from '../tools/table.js'

/** An inline snapshot with its name, and the whole lines that it stands on. `offset` lines come before those. */
export interface LocatedValue extends InlineValue {
  name: string
  literal: string
  lines: string
  offset: number
}

/** One inline snapshot in two versions of its file. A side is absent where the snapshot is. */
export type InlinePair = [old?: LocatedValue, next?: LocatedValue]

/** Each with the `call` without which a file has no such snapshot. */
export const INLINE_SYNTAXES = fromTools(
  ({ inlineSyntax, inlineSnapshot: call }) => inlineSyntax && call && { ...inlineSyntax, call },
)

/** All inline snapshots of a file, whether an update or a commit has changed it. */
export async function inlinePairsOf(path: string, before: string, after: string): Promise<InlinePair[]> {
  const syntax = INLINE_SYNTAXES.find(({ paths, call }) => paths.test(path) && (call.test(before) || call.test(after)))
  if (!syntax) return []
  const { inlineValuesOf } = await syntax.load()
  return pairsOf(located(inlineValuesOf(before), before), located(inlineValuesOf(after), after))
}

/** The diff with the signs of the values, and not of the code around them. A first value has none to be worse than. */
export function withSignsOfPair(diff: Diff, [old, next]: InlinePair): Diff {
  const value = next?.value ?? ''
  return withSigns({ ...diff, signs: undefined }, next && old?.value ? old.value : value, value)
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
      const literal = text.slice(value.from, value.to)
      const lines = `${text.slice(start, end < 0 ? undefined : end)}\n`
      return { ...value, name: number > 1 ? `${title} ${number}` : title, literal, lines, offset }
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
function pairsOf(old: LocatedValue[], next: LocatedValue[]): InlinePair[] {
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
    ...next.map((value): InlinePair => [origins.get(value), value]),
    ...Array.from(gone, (value): InlinePair => [value]),
  ]
}
