import type { Piece } from '../diff/tokens.js'
import type { TestResult } from '../model/types.js'
import { type LineEdit, lineOf, masked, type Sheet } from './edits.js'

/** Edits that a reader can take as one. */
export interface EditGroup {
  edits: LineEdit[]
  /** Set when they are not all the same. `…` stands for what differs, and `#` for a number. */
  pattern?: Piece
  /** What they have in place of it, the rarest first. */
  variants?: LineEdit[]
}

export function testsOf(edits: readonly LineEdit[]): Set<TestResult> {
  const tests = new Set<TestResult>()
  let last: Sheet | undefined
  for (const { sheet } of edits) {
    if (sheet !== last) tests.add(sheet.test)
    last = sheet
  }
  return tests
}

type Likeness = (edit: LineEdit) => Piece[]

const MIN_VARIANTS = 4
const MAX_LINE = 300
const sided = ({ before, after }: LineEdit, text: string): Piece => [before && text, after && text]
const WORD = /"(?:[^"\\]|\\.)*"|[\p{L}_][\p{L}\p{N}_$]*/gu
const DOTTED_WORD = /[\p{L}_][\p{L}\p{N}_$.-]*/gu

/** The text on both sides of a stretch, as far as the nearest word. */
function surroundings({ sheet, plus, offset, after }: LineEdit, middle: string): string {
  const line = lineOf(sheet, plus)
  const lead = /[\p{L}_]+[^\p{L}_]*$|^[^\p{L}_]*$/u.exec(line.slice(Math.max(0, offset - 60), offset))?.[0] ?? ''
  return (
    masked(lead).trimStart().replace(/\s+/g, ' ') +
    middle +
    masked(line.slice(offset + after.length, offset + after.length + 1))
  )
}

/** `get_a` → `fetch_a` is `get…` → `fetch…`. */
function changedPart({ before, after }: LineEdit): Piece[] {
  if (!/^\w+$/.test(before) || !/^\w+$/.test(after)) return []
  const partsOf = (name: string): string[] => name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|_/g) ?? []
  const [a, b] = [partsOf(before), partsOf(after)]
  let [head, tail] = [0, 0]
  while (head < a.length && a[head] === b[head]) head++
  while (tail < Math.min(a.length, b.length) - head && a.at(-1 - tail) === b.at(-1 - tail)) tail++
  const middle = (parts: string[]): string =>
    `${head ? '…' : ''}${parts.slice(head, parts.length - tail).join('')}${tail ? '…' : ''}`
  return head + tail > 0 ? [[middle(a), middle(b)]] : []
}

/** So that a word among digests, or an error among names, is no member. */
function kindOfValue(text: string): string {
  return /^(?:0x)?(?=.*\d)[\da-f-]{6,}$/i.test(text) ? 'hex' : text.replace(/[\p{L}\p{N}_]+/gu, 'w').slice(0, 20)
}

/** The ways in which different edits can be alike, the closest first. Each gives the patterns that an edit fits. */
const LIKENESSES: Likeness[] = [
  (edit) =>
    edit.kind !== 'number' && /\d/.test(edit.before + edit.after) && kindOfValue(edit.after) !== 'hex'
      ? [[masked(edit.before), masked(edit.after)]]
      : [],
  (edit) => (edit.kind === 'replaced' && kindOfValue(edit.after) !== 'hex' ? changedPart(edit) : []),
  (edit) =>
    edit.kind === 'number' ? [sided(edit, surroundings(edit, `⟦${masked(edit.after)}⟧`.replace(/\p{L}+/gu, '…')))] : [],
  (edit) => {
    const { kind, before, after } = edit
    if (kind === 'indented' || (kind === 'replaced' && before && after && !(before + after).trim())) return [['…', '…']]
    return kind === 'replaced' && before.trim() && after.trim() && kindOfValue(after) !== 'hex'
      ? [
          [masked(before), '…'],
          ['…', masked(after)],
        ]
      : []
  },
  (edit) => {
    const line = edit.before || edit.after
    if ((edit.before && edit.after) || line.length > MAX_LINE) return []
    if (edit.kind === 'replaced')
      return /\p{L}.*[^\p{L}\s]|[^\p{L}\s].*\p{L}/u.test(line)
        ? [sided(edit, masked(line.replace(DOTTED_WORD, '…')))]
        : []
    // One word differs, wherever it comes in the line.
    const words = [...new Set(line.match(WORD))]
    return words.length < 2
      ? []
      : words.map((word) => sided(edit, masked(line.replace(WORD, (other) => (other === word ? '…' : other)))))
  },
  (edit) => {
    if (edit.kind === 'moved') return [['…', '…']]
    if (edit.kind !== 'replaced' || !edit.before || !edit.after) return []
    const around = surroundings(edit, '…')
    return /\p{L}/u.test(around) ? [[around, `${around}\0${kindOfValue(edit.after)}`]] : []
  },
]

/** Joins groups that differ only in a detail, where there are so many of them that the detail is expected to differ. */
export function intoFamilies(exact: EditGroup[]): EditGroup[] {
  const families: EditGroup[] = []
  let single = exact
  for (const likeness of LIKENESSES) {
    // Whatever a later likeness says of one member holds for all, if they differ only in their numbers.
    const found: EditGroup[] = likeness === LIKENESSES[0] ? [] : families
    const options = single.map(({ edits: [edit] }) => {
      const { kind, sheet } = edit as LineEdit
      return likeness(edit as LineEdit).map(
        (pattern) => `${pattern[0]}\n${pattern[1]}\n${kind}\n${sheet.circumstances}`,
      )
    })
    const popularity = new Map<string, number>()
    for (const keys of options) for (const key of keys) popularity.set(key, (popularity.get(key) ?? 0) + 1)
    const candidates = new Map<string, EditGroup[]>()
    for (const [index, keys] of options.entries()) {
      const key = keys.reduce(
        (best, other) => ((popularity.get(other) ?? 0) > (popularity.get(best) ?? 0) ? other : best),
        '',
      )
      if ((popularity.get(key) ?? 0) >= MIN_VARIANTS && !candidates.get(key)?.push(single[index] as EditGroup))
        candidates.set(key, [single[index] as EditGroup])
    }
    const joined = new Set<EditGroup>()
    for (const [key, groups] of candidates) {
      // Numbers that are unlike the rest are told by how they moved.
      const members = groups[0]?.edits[0]?.kind === 'number' ? groups : ordinaryOnes(groups)
      if (members.length === 0) continue
      for (const member of members) joined.add(member)
      const [before = '', after = ''] = key.split('\n').map((side) => side.split('\0')[0])
      found.push({
        edits: members.flatMap(({ edits }) => edits),
        pattern: [before, after],
        variants: members.flatMap(({ edits, variants }) => variants ?? (edits[0] as LineEdit)),
      })
    }
    single = single.filter((group) => !joined.has(group)).concat(found === families ? [] : found)
  }
  return [...single, ...families]
}

/** A variant that is far commoner than the rest is a change of its own, and one that is far rarer is the odd one. */
function ordinaryOnes(groups: EditGroup[]): EditGroup[] {
  const sized = groups
    .map((group) => ({ group, size: group.edits.length === 1 ? 1 : testsOf(group.edits).size }))
    .sort((a, b) => a.size - b.size)
  const median = sized[sized.length >> 1]?.size ?? 0
  const ordinary = sized.filter(({ size }) => size * 5 > median && size < Math.max(median * 5, groups.length / 4))
  const total = sized.reduce((sum, { size }) => sum + size, 0)
  // Beside a change that most tests share, or among variants that are common themselves, a few are no pattern.
  const needed = median >= 5 || 2 * (sized.at(-1)?.size ?? 0) > total + 1 ? 2 * MIN_VARIANTS : MIN_VARIANTS
  return ordinary.length >= needed ? ordinary.map(({ group }) => group) : []
}
