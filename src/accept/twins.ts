import { parseEntries } from '../tools/entries.js'
import { entryFormatOf } from '../tools/snapshot-files.js'

// A binary snapshot file has no lines to put back. It follows its readable twin, entry by entry.

/** A side is absent, or empty, where the file is missing. */
interface BothSides {
  before?: Buffer
  after?: Buffer
}

const textOf = (content?: Buffer): string => content?.toString().replaceAll('\r\n', '\n') ?? ''

/**
 * The binary file that says the same as `mixed`, which is the readable file with some of its entries accepted.
 * Undefined if the two files do not have the same entries, so that they can only be accepted whole.
 */
export function twinFor(mixed: Buffer, readable: BothSides & { path: string }, binary: BothSides): Buffer | undefined {
  const [oldText, newText] = [textOf(readable.before), textOf(readable.after)]
  const format = entryFormatOf(readable.path, newText) ?? entryFormatOf(readable.path, oldText)
  const twin = format?.twin
  if (!format || !twin) return undefined
  const paired = (text: string, content?: Buffer): Map<string, { text: string; stored: unknown }> | undefined => {
    const parsed = parseEntries(text, format)
    const stored = content?.length ? twin.split(content) : new Map()
    if (!parsed || parsed.hasRepeatedKey || parsed.entries.size !== stored?.size) return undefined
    if (![...parsed.entries.keys()].every((key) => stored.has(key))) return undefined
    return new Map(Array.from(parsed.entries, ([key, entry]) => [key, { text: entry.text, stored: stored.get(key) }]))
  }
  const [old, next] = [paired(oldText, binary.before), paired(newText, binary.after)]
  if (!old || !next) return undefined
  if (textOf(mixed) === newText) return binary.after ?? Buffer.alloc(0)
  const wanted = parseEntries(textOf(mixed), format)?.entries ?? []
  // The old one first: what reads the same in both was not shown, and so stays.
  const entries = Array.from(wanted, ([key, { text }]) =>
    [old.get(key), next.get(key)].find((own) => own?.text === text),
  )
  if (entries.includes(undefined)) return undefined
  const sources = [binary.before, binary.after].filter((content) => content !== undefined)
  return twin.join(
    entries.map((entry) => entry?.stored),
    sources,
  )
}
