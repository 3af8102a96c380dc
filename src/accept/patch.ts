import { createHash } from 'node:crypto'
import { deflateSync } from 'node:zlib'
import { unifiedDiff } from '../diff/unified.js'
import type { Blobs } from '../model/blobs.js'
import { storedBytes } from './line-ends.js'
import type { FileWrite } from './plan.js'

const NO_BLOB = '0'.repeat(40)
const BASE85 = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~'
const BYTES_PER_LINE = 52

/** A patch for `git apply`, made from the stored bytes. Latin-1 carries each byte through the text diff unchanged. */
export function* gitPatch(writes: readonly FileWrite[], blobs: Blobs): Generator<Buffer> {
  for (const write of writes) {
    const { before, after } = storedBytes(write, blobs)
    const [a, b] = ['a', 'b'].map((side) => quoted(`${side}/${write.path}`))
    const mode = write.removes ? 'deleted file mode 100644\n' : before ? '' : 'new file mode 100644\n'
    const header = `diff --git ${a} ${b}\n${mode}index ${before ? blobId(before) : NO_BLOB}..${write.removes ? NO_BLOB : blobId(after)}\n`
    const binary = after.includes(0) || before?.includes(0)
    const hunks = binary ? '' : unifiedDiff(before?.toString('latin1') ?? '', after.toString('latin1'))
    const body = binary
      ? binaryLiteral(after)
      : hunks && `--- ${before ? a : '/dev/null'}\n+++ ${write.removes ? '/dev/null' : b}\n${hunks}`
    yield Buffer.from(header + body, 'latin1')
  }
}

export function blobId(content: Buffer): string {
  return createHash('sha1').update(`blob ${content.length}\0`).update(content).digest('hex')
}

function quoted(path: string): string {
  if (/^[\w./+-]+$/.test(path)) return path
  const bytes = Buffer.from(path).toString('latin1')
  return `"${bytes.replace(/[^ -~]|["\\]/g, (char) => `\\${char.charCodeAt(0).toString(8).padStart(3, '0')}`)}"`
}

function binaryLiteral(content: Buffer): string {
  const packed = deflateSync(content)
  // Four bytes become five characters, and a line has its length and its end too. Screenshots make this megabytes long.
  const text = Buffer.alloc(Math.ceil(packed.length / BYTES_PER_LINE) * ((5 * BYTES_PER_LINE) / 4 + 2))
  const padded = Buffer.concat([packed], Math.ceil(packed.length / 4) * 4)
  let end = 0
  for (let start = 0; start < packed.length; start += BYTES_PER_LINE) {
    const length = Math.min(BYTES_PER_LINE, packed.length - start)
    // A to Z for 1 to 26, then a to z.
    text[end++] = BASE85.charCodeAt(9 + length)
    for (let offset = start; offset < start + length; offset += 4, end += 5)
      for (let digit = 4, word = padded.readUInt32BE(offset); digit >= 0; digit--, word = Math.floor(word / 85))
        text[end + digit] = BASE85.charCodeAt(word % 85)
    text[end++] = 0x0a
  }
  return `GIT binary patch\nliteral ${content.length}\n${text.toString('latin1', 0, end)}\n`
}
