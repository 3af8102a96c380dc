import { join, posix } from 'node:path'
import { contentOf, statOf } from '../../checkout/paths.js'
import { blobSizes, type Revisions, readBlobs, type Touched } from '../../checkout/revisions.js'
import { lineEdits } from '../../diff/edits.js'
import type { Clues, Leftover } from '../../model/types.js'
import { leftoversIn, type NewText } from '../../review/leftovers.js'
import { oldFormsOf } from '../../review/old-forms.js'
import { sampleOf } from '../../review/rarity.js'
import { type SourceChange, sourceCluesIn, vocabularyOf } from '../../review/sources.js'
import type { Reading } from '../../review/types.js'
import { parseEntries } from '../../tools/entries.js'
import { entryFormatOf, headerLines } from '../../tools/snapshot-files.js'

/** What the review cannot tell from the diffs. Each is asked for only if the review has a use for it. */
export interface Surroundings {
  /** The snapshots as they are after the change, whether it touched them or not. */
  snapshots(): Iterable<[path: string, content: Buffer | undefined]>
  /** The other files that the change touches. */
  sources(): { revisions: Revisions; touched: Touched[] } | undefined
}

export const MAX_SEARCHED_BYTES = 32 * 1024 * 1024
const MAX_SAMPLED_BYTES = 1024 * 1024
const MAX_SOURCES = 500
const MAX_SOURCE_BYTES = 1024 * 1024
// Tests, their data and documents repeat the new output without causing it.
const NOT_SOURCE =
  /(?:^|[/_.-])(?:tests?|specs?|__tests__|testdata|fixtures?|docs?|examples?)[/_.-]|Tests?\.\w+$|\.(?:md|mdx|rst|txt|lock|snap)$|lock\.(?:json|yaml)$/

export function cluesFor(reading: Reading, { snapshots, sources }: Surroundings): Clues | undefined {
  const forms = oldFormsOf(reading)
  const { texts, partial } = searchable(forms.length > 0 ? snapshots() : [])
  const leftovers = leftoversIn(texts, forms, reading).map((leftover) => withEntryNames(leftover, texts))
  const vocabulary = vocabularyOf(reading)
  const changed = vocabulary.size > 0 ? sources() : undefined
  const clues = changed ? sourceCluesIn(sourceChanges(changed.revisions, changed.touched), vocabulary) : []
  if (leftovers.length + clues.length === 0 && !partial) return undefined
  return {
    leftovers: leftovers.length > 0 ? leftovers : undefined,
    sources: clues.length > 0 ? clues : undefined,
    partial,
  }
}

/** Items from all along a large change. They have its common patterns too, and take a fraction of the time. */
export function enoughOf<Item>(items: readonly Item[], sizeOf: (item: Item) => number): Item[] {
  const size = items.reduce((sum, item) => sum + sizeOf(item), 0)
  return sampleOf(items, Math.ceil(items.length * Math.min(1, MAX_SAMPLED_BYTES / Math.max(1, size))))
}

/** A tool's header is blanked, since it is no part of the snapshot. */
function searchable(snapshots: ReturnType<Surroundings['snapshots']>): { texts: NewText[]; partial?: true } {
  const texts: NewText[] = []
  let room = MAX_SEARCHED_BYTES
  for (const [path, content] of snapshots) {
    room -= content?.length ?? 0
    if (room < 0) return { texts, partial: true }
    if (!content || content.includes(0)) continue
    const header = headerLines(content)
    const text = content.toString()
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

function sourceChanges({ folder }: Revisions, touched: Touched[]): SourceChange[] {
  const files = touched.filter(({ path, after }) => after !== undefined && !NOT_SOURCE.test(path))
  if (files.length > MAX_SOURCES) return []
  const ids = files.flatMap(({ before, after }) => [before || [], after || []].flat())
  const small = [...blobSizes(folder, ids)].flatMap(([id, size]) => (size <= MAX_SOURCE_BYTES ? id : []))
  const blobs = readBlobs(folder, small)
  const inWorkTree = (path: string): Buffer | undefined =>
    (statOf(join(folder, path))?.size ?? 0) <= MAX_SOURCE_BYTES ? contentOf(join(folder, path)) : undefined
  return files.flatMap(({ path, before, after }) => {
    const sides = [
      before === undefined ? Buffer.alloc(0) : blobs.get(before),
      after ? blobs.get(after) : inWorkTree(path),
    ]
    if (!sides.every((side) => side && !side.includes(0))) return []
    const [old = [], next = []] = sides.map((side) => String(side).split(/\r?\n/))
    return lineEdits(old, next).map(({ oldStart, oldEnd, newStart, newEnd }) => ({
      file: path,
      line: Math.min(newStart + 1, next.length),
      removed: old.slice(oldStart, oldEnd),
      added: next.slice(newStart, newEnd),
    }))
  })
}

/** Those of the files that are of the same kind as one that changed. */
export function ofLikeKind(files: readonly string[], changed: readonly string[]): string[] {
  const extensions = new Set(changed.map((path) => posix.extname(path)))
  return files.filter((path) => extensions.has(posix.extname(path)))
}
