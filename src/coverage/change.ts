import { changedRanges, contentsAt, type Revisions, readBlobs, touchedFiles } from '../checkout/revisions.js'
import { lineEdits } from '../diff/edits.js'
import { type Ranges, within } from '../model/ranges.js'
import { decodeText } from '../text/decode.js'
import { lengthOf } from './tree.js'

/** A file in which the change adds or alters lines. */
export interface ChangedSource {
  lines: Ranges
  isNew: boolean
  /** Absent if it is too large to have been written by hand. */
  text?: string
}

const MAX_BYTES = 256 * 1024 * 1024
const MAX_HANDWRITTEN = 2 * 1024 * 1024
const ALL_LINES: Ranges = [[1, 999_999_999]]

/** The wanted ones, by path. Undefined when git cannot read one of the two states. */
export function changedSources(
  revisions: Revisions,
  isWanted: (path: string) => boolean,
): Map<string, ChangedSource> | undefined {
  const ranges = changedRanges(revisions)
  const touched = touchedFiles(revisions)?.filter(({ path, after }) => after !== undefined && isWanted(path))
  if (!ranges || !touched) return undefined
  const paths = touched.map(({ path }) => path)
  const contents = new Map(contentsAt(revisions, paths, MAX_BYTES))
  // git gives no lines for what it takes for binary: UTF-16, a NUL, or `-diff`. Nor does it end a line at a lone CR.
  const undiffed = new Set(touched.filter(({ path }) => !ranges.has(path) || hasLoneCr(contents.get(path))))
  const blobs = readBlobs(
    revisions.folder,
    [...undiffed].flatMap(({ before }) => before ?? []),
  )
  const sources = touched.map((file): [string, ChangedSource] => {
    const content = contents.get(file.path)
    const isNew = file.before === undefined
    if (!content) return [file.path, { lines: ranges.get(file.path) ?? ALL_LINES, isNew }]
    const text = decodeText(content)
    const lines = undiffed.has(file)
      ? linesThatDiffer(blobs.get(file.before ?? ''), text)
      : (ranges.get(file.path) ?? [])
    const existing = text === '' ? [] : within(lines, [[1, lengthOf(text)]])
    return [file.path, { lines: existing, isNew, text: text.length <= MAX_HANDWRITTEN ? text : undefined }]
  })
  return new Map(sources.filter(([, { lines }]) => lines.length > 0))
}

function hasLoneCr(content: Buffer | undefined): boolean {
  return content?.includes('\r') === true && /\r(?!\n)/.test(content.toString('latin1'))
}

function linesThatDiffer(before: Buffer | undefined, after: string): Ranges {
  const edits = lineEdits(before ? decodeText(before).split('\n') : [], after.split('\n'))
  return edits.filter(({ newStart, newEnd }) => newEnd > newStart).map(({ newStart, newEnd }) => [newStart + 1, newEnd])
}
