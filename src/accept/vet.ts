import { searchedTextOf } from '../diff/images.js'
import type { Blobs } from '../model/blobs.js'
import { diffsIn } from '../model/snapshots.js'
import type { Results, Use } from '../model/types.js'
import { isText } from '../text/decode.js'
import type { Redact } from '../text/secrets.js'
import { pathRefusal } from './safe-path.js'

const SECRET = 'it holds what looks like a secret'
const POINTER = 'the checkout has only its Git LFS pointer, and needs lfs: true'

/** Marks as unfit every output that must not, or cannot, go into the patch and the artifact. */
export function vetted(results: Results, root: string | undefined, blobs: Blobs, redact: Redact): Results {
  // Thousands of tests may use one large file.
  const faults = new Map<string, string | undefined>()
  const faultOf = (path: string, use: Use): string | undefined => {
    const key = JSON.stringify([path, use.before, use.after, use.link, use.filter])
    if (!faults.has(key)) faults.set(key, faultIn(path, use))
    return faults.get(key)
  }
  const faultIn = (path: string, { before, after, link, filter }: Use): string | undefined => {
    const unsafe = pathRefusal(root, link ?? path)
    if (unsafe) return unsafe
    if (link) return 'behind a symbolic link'
    const sides = [before, after].flatMap((hash) => (hash === undefined ? [] : [blobs.get(hash)]))
    const texts = sides.map((content) => content && searchedTextOf(content))
    if (texts.includes(undefined)) return 'its content was not stored'
    if (filter && texts[0]?.startsWith('version https://git-lfs.github.com/spec/')) return POINTER
    return [path, ...texts].some((text = '') => redact(text) !== text) ? SECRET : undefined
  }
  // A secret cannot be seen in a binary snapshot, only in its readable twin.
  const byPath = new Map(results.snapshots?.map(({ path, uses }) => [path, uses]))
  const twins = new Map<string, string>()
  for (const { path, twin } of byPath.size > 0 ? diffsIn(results) : [])
    if (path && twin) twins.set(path, twin).set(twin, path)
  const faultOfTwin = (path: string): string | undefined => {
    const twin = twins.get(path) ?? ''
    return byPath
      .get(twin)
      ?.map((use) => use.after && faultOf(twin, use))
      .find(Boolean)
  }
  const snapshots = results.snapshots?.map(({ path, uses }) => ({
    path,
    uses: uses.map((use): Use => {
      const unfit = use.after && (faultOf(path, use) ?? faultOfTwin(path))
      return unfit ? { ...use, before: undefined, after: undefined, lf: undefined, unfit } : use
    }),
  }))
  return { ...results, snapshots }
}

/** The snapshots that differ, as they were before the run. */
export function oldSnapshotsIn({ snapshots = [] }: Results, blobs: Blobs): string[] {
  const hashes = new Set(snapshots.flatMap(({ uses }) => uses.flatMap(({ before }) => before ?? [])))
  // Hundreds of screenshots would take twice their size as text.
  return Array.from(hashes, (hash) => blobs.get(hash)).flatMap((content) =>
    content && isText(content) ? content.toString() : [],
  )
}
