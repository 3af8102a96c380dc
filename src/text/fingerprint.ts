import { createHash } from 'node:crypto'

/** Comment markers, artifact names and shard plans store these, so a value's fingerprint must never change. */
export function fingerprintOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16)
}
