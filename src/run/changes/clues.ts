import { posix } from 'node:path'
import { editedTexts } from '../../checkout/edited-texts.js'
import type { Revisions, Touched } from '../../checkout/revisions.js'
import { withoutColours } from '../../diff/colours.js'
import { lineEdits } from '../../diff/edits.js'
import type { Clues, Diff, Leftover, SourceClue } from '../../model/types.js'
import { leftoversIn, type NewText } from '../../review/leftovers.js'
import { oldFormsOf } from '../../review/old-forms.js'
import { sampleOf } from '../../review/rarity.js'
import { type SourceChange, sourceCluesIn, vocabularyOf } from '../../review/sources.js'
import type { Reading } from '../../review/types.js'
import { parseEntries } from '../../tools/entries.js'
import { entryFormatOf, headerLines } from '../../tools/snapshot-files.js'

// What the review cannot tell from the diffs.

/** The snapshots as they are after the change, whether it touched them or not. */
export type NewContents = Iterable<[path: string, content: Buffer | undefined]>

export const MAX_SEARCHED_BYTES = 32 * 1024 * 1024
const MAX_SAMPLED_BYTES = 1024 * 1024
const MAX_SOURCES = 500
// Tests, their data and documents repeat the new output without causing it.
const NOT_SOURCE =
  /(?:^|[/_.-])(?:tests?|specs?|__tests__|testdata|fixtures?|docs?|examples?)[/_.-]|Tests?\.\w+$|\.(?:md|mdx|rst|txt|lock|snap)$|lock\.(?:json|yaml)$/

/** The places that a common change has missed. The snapshots are only asked for if there is such a change. */
export function leftoverClues(reading: Reading, snapshots: () => NewContents): Clues {
  const forms = oldFormsOf(reading)
  const { texts, partial } = searchable(forms.length > 0 ? snapshots() : [])
  return { leftovers: leftoversIn(texts, forms, reading).map((leftover) => withEntryNames(leftover, texts)), partial }
}

/** The changed lines of the `touched` files that have words of these diffs. */
export function sourceClues(diffs: Pick<Diff, 'patch'>[], revisions: Revisions, touched: Touched[]): SourceClue[] {
  const files = touched.filter(({ path, after }) => after !== undefined && !NOT_SOURCE.test(path))
  if (files.length === 0 || files.length > MAX_SOURCES) return []
  const changes = editedTexts(revisions, files).flatMap(({ path, before = '', after = '' }): SourceChange[] => {
    const [old, next] = [before.split('\n'), after.split('\n')]
    return lineEdits(old, next).map(({ oldStart, oldEnd, newStart, newEnd }) => ({
      file: path,
      line: Math.min(newStart + 1, next.length),
      removed: old.slice(oldStart, oldEnd),
      added: next.slice(newStart, newEnd),
    }))
  })
  return sourceCluesIn(changes, vocabularyOf(diffs))
}

/** Without what is empty. */
export function joinedClues({ leftovers = [], partial }: Clues, sources: SourceClue[] = []): Clues | undefined {
  if (leftovers.length + sources.length === 0 && !partial) return undefined
  return {
    leftovers: leftovers.length > 0 ? leftovers : undefined,
    sources: sources.length > 0 ? sources : undefined,
    partial,
  }
}

/** Items from all along a large change. They have its common patterns too, and take a fraction of the time. */
export function enoughOf<Item>(items: readonly Item[], sizeOf: (item: Item) => number): Item[] {
  const size = items.reduce((sum, item) => sum + sizeOf(item), 0)
  return sampleOf(items, Math.ceil(items.length * Math.min(1, MAX_SAMPLED_BYTES / Math.max(1, size))))
}

/** A tool's header is blanked, since it is no part of the snapshot. */
function searchable(snapshots: NewContents): { texts: NewText[]; partial?: true } {
  const texts: NewText[] = []
  let room = MAX_SEARCHED_BYTES
  for (const [path, content] of snapshots) {
    room -= content?.length ?? 0
    if (room < 0) return { texts, partial: true }
    if (!content || content.includes(0)) continue
    const header = headerLines(content)
    const text = withoutColours(content.toString())
    texts.push({ path, text: header > 0 ? '\n'.repeat(header) + text.split('\n').slice(header).join('\n') : text })
  }
  return { texts }
}

function withEntryNames(leftover: Leftover, texts: NewText[]): Leftover {
  const places = leftover.places.map((place) => {
    const text = texts.find(({ path }) => path === place.file)?.text ?? ''
    const format = entryFormatOf(place.file, text)
    const entries = (format && parseEntries(text, format)?.entries) ?? []
    const name = [...entries].findLast(([, { start }]) => start < place.line)?.[0]
    return { ...place, name }
  })
  return { ...leftover, places }
}

/** Those of the files that are of the same kind as one that changed. */
export function ofLikeKind(files: readonly string[], changed: readonly string[]): string[] {
  const extensions = new Set(changed.map((path) => posix.extname(path)))
  return files.filter((path) => extensions.has(posix.extname(path)))
}
