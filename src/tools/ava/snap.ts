import { createHash } from 'node:crypto'
import { gunzipSync, gzipSync } from 'node:zlib'
import { decode, encode } from 'cborg'
import { at, objectsIn } from '../../text/json.js'
import type { TwinFormat } from '../entries.js'

// NAME.snap has a header, the SHA-256 of the rest, and then `{ blocks: [{ title, snapshots }] }` as gzipped CBOR.

/** The version, in words and as two bytes. AVA 8.1 writes 4 where a snapshot is a code block, and reads both. */
const HEADERS = ['AVA Snapshot v4\n\x04\0', 'AVA Snapshot v3\n\x03\0'].map((header) => Buffer.from(header))
const HEADER_BYTES = 18
const HASH_BYTES = 32
/** A report may come from anyone, and a little gzip can unpack to a great deal. */
const MAX_UNPACKED_BYTES = 256 * 1024 * 1024
/** Where gzip names the system that wrote it. AVA always says Unix. */
const SYSTEM_BYTE = 9
const UNIX = 3

const hasHeader = (content: Buffer, header: Buffer): boolean => content.subarray(0, HEADER_BYTES).equals(header)

function blocksIn(content: Buffer): Map<string, unknown> | undefined {
  if (!HEADERS.some((header) => hasHeader(content, header))) return undefined
  try {
    const unpacked = gunzipSync(content.subarray(HEADER_BYTES + HASH_BYTES), { maxOutputLength: MAX_UNPACKED_BYTES })
    return new Map(objectsIn(at(decode(unpacked), 'blocks')).map((block) => [String(block.title), block]))
  } catch {
    return undefined
  }
}

function fileOf(blocks: unknown[], sources: Buffer[]): Buffer {
  const newest = HEADERS.find((header) => sources.some((source) => hasHeader(source, header))) as Buffer
  const packed = gzipSync(encode({ blocks }))
  packed[SYSTEM_BYTE] = UNIX
  return Buffer.concat([newest, createHash('sha256').update(packed).digest(), packed])
}

export const SNAP_FILE: TwinFormat = {
  pathOf: (readable) => readable.replace(/\.md$/, '.snap'),
  split: blocksIn,
  join: fileOf,
}
