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
  const lines = ['GIT binary patch', `literal ${content.length}`]
  for (let start = 0; start < packed.length; start += BYTES_PER_LINE) {
    const bytes = packed.subarray(start, start + BYTES_PER_LINE)
    const padded = Buffer.concat([bytes], Math.ceil(bytes.length / 4) * 4)
    // The line's length comes first: A to Z for 1 to 26, then a to z.
    let line = BASE85[9 + bytes.length] as string
    for (let offset = 0; offset < padded.length; offset += 4) {
      const word = padded.readUInt32BE(offset)
      for (let power = 4; power >= 0; power--) line += BASE85[Math.floor(word / 85 ** power) % 85]
    }
    lines.push(line)
  }
  return `${lines.join('\n')}\n\n`
}
