import { basename, dirname, join, parse } from 'node:path'
import { withSlashes } from '../checkout/paths.js'
import { isText } from '../text/decode.js'
import { escapedPattern } from '../text/pattern.js'
import { type Listing, listTree, type Skip } from './listing.js'
import { isOpen, open } from './modes.js'

/**
 * The copy of /code/app is TREE/code/app. So every relative path means there what it means here, also one
 * that leaves the checkout, and taking TREE out of a text gives the real paths back.
 */
export class Mirror {
  private readonly realPaths: RegExp

  /** `spellings` has the real path for each way to write the checkout, or a folder that is copied with it. */
  constructor(
    readonly tree: string,
    readonly root: string,
    private readonly spellings: Map<string, string>,
  ) {
    const longestFirst = [...spellings.keys()].sort((a, b) => b.length - a.length)
    // In `cd /app/src`, but not in `/opt/app`, `${BASE}/app` or `/application`.
    const start = String.raw`(?<=^|[\s"'\x60=:;,([<>!|&@]|file://)`
    this.realPaths = new RegExp(`${start}(?:${longestFirst.map(escapedPattern).join('|')})(?![\\p{L}\\p{N}_.-])`, 'gu')
  }

  /** On Windows, a drive becomes a folder. */
  copyOf(path: string): string {
    return process.platform === 'win32' ? join(this.tree, path.replace(/^(\w):/, '$1')) : this.tree + path
  }

  /** The folder that holds the tree, and all else that goldgate keeps for this checkout. */
  get slot(): string {
    return dirname(this.tree)
  }

  /** What the copy holds, by the real paths. It opens each folder, so that it can be read and written. */
  list(): Listing {
    const volumes = new Set([...this.spellings.values()].map((path) => parse(path).root.slice(0, -1)))
    const opening: Skip = (path, inode) => {
      if (inode.kind !== 'folder' || isOpen(inode.mode)) return false
      open(this.copyOf(path))
      inode.mode |= 0o700
      return false
    }
    return listTree([...volumes], { skip: opening, placeOf: (path) => this.copyOf(path) })
  }

  /** The text with the copy's paths in place of the real ones. */
  inward(text: string): string {
    return text.replace(this.realPaths, (path) => this.copyOf(this.spellings.get(path) as string))
  }

  /** Launchers, build files and snapshots may name the checkout. One at /app is left, as that may mean anything. */
  inwardFile(content: Buffer): Buffer {
    const isDistinct = dirname(this.root) !== parse(this.root).root
    return isDistinct && content.includes(this.root) && isText(content)
      ? Buffer.from(this.inward(String(content)))
      : content
  }

  outward(text: string): string {
    const volume = parse(this.root).root
    const copy = this.copyOf(volume)
    return text.replaceAll(copy, () => volume).replaceAll(withSlashes(copy), () => withSlashes(volume))
  }

  /** What would have been written in the checkout. Undefined if the copy's path is there in a form that is not known. */
  outwardFile(content: Buffer, outward = (text: string) => this.outward(text)): Buffer | undefined {
    const id = basename(this.slot)
    const real = content.includes(id) && isText(content) ? Buffer.from(outward(String(content))) : content
    return real.includes(id) ? undefined : real
  }
}
