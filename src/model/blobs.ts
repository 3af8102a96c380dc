import { createHash } from 'node:crypto'
import type { Diff, Image } from './types.js'

const MAX_BYTES = 512 * 1024 * 1024

export function hashOf(content: Buffer): string {
  return createHash('sha256').update(content).digest('hex')
}

/** The exact bytes of snapshots and of the outputs that would replace them, by SHA-256. */
export type Blobs = ReadonlyMap<string, Buffer>

/** Gathers the blobs that one stage returns, within a bound on memory. */
export class BlobCollector {
  private readonly byHash = new Map<string, Buffer>()
  private bytes = 0

  get blobs(): Blobs {
    return this.byHash
  }

  /** False when there is no room left. */
  add(content: Buffer, hash = hashOf(content)): boolean {
    if (this.byHash.has(hash)) return true
    if (this.bytes + content.length > MAX_BYTES) return false
    this.bytes += content.length
    this.byHash.set(hash, content)
    return true
  }

  /** Keeps the sides of a picture that is shown, whether or not it can be accepted. */
  show(image: Image | undefined, before?: Buffer, after?: Buffer): Image | undefined {
    const kept = image && (!before || this.add(before, image.before)) && (!after || this.add(after, image.after))
    return kept ? image : undefined
  }

  /** Keeps both sides, and returns the fields that offer a diff for accepting. */
  offer(expected: Buffer | undefined, actual: Buffer): Pick<Diff, 'accept' | 'withheld'> {
    const accept = { before: expected && hashOf(expected), after: hashOf(actual) }
    const kept = (!expected || this.add(expected, accept.before)) && this.add(actual, accept.after)
    return kept ? { accept } : { withheld: 'past 512 MiB of snapshots' }
  }
}

export function joinBlobs(...all: (Blobs | undefined)[]): Blobs {
  return new Map(all.flatMap((blobs) => [...(blobs ?? [])]))
}
