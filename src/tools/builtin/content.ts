import { closeSync, constants, openSync, readFileSync, readSync, statSync } from 'node:fs'
import { statOf } from '../../checkout/paths.js'

const MAX_DIFFED_BYTES = 64 * 1024 * 1024
const BLOCK_BYTES = 256 * 1024

/** A file's bytes; only its size when it is too large to diff; undefined when it does not exist. */
export type Content = Buffer | number | undefined

const block = Buffer.allocUnsafe(BLOCK_BYTES)

export function readBounded(file: string): Content {
  try {
    // Nearly every file fits one block, and then needs no stat.
    const start = readBlock(file, 0)
    if (start.length < BLOCK_BYTES) return start
  } catch (error) {
    if (!statOf(file)?.isFile()) return undefined
    throw error
  }
  const { size } = statSync(file)
  return size > MAX_DIFFED_BYTES ? size : readFileSync(file)
}

function readBlock(file: string, position: number): Buffer {
  const descriptor = openSync(file, constants.O_RDONLY | constants.O_NONBLOCK)
  try {
    return Buffer.from(block.subarray(0, readSync(descriptor, block, 0, BLOCK_BYTES, position)))
  } finally {
    closeSync(descriptor)
  }
}

/** Compares two files of `size` bytes without holding either. */
export function sameLargeFiles(a: string, b: string, size: number): boolean {
  for (let position = 0; position < size; position += BLOCK_BYTES) {
    if (!readBlock(a, position).equals(readBlock(b, position))) return false
  }
  return true
}

/** Both ends of a file of any size. */
export function excerptOf(file: string): string | undefined {
  const size = statOf(file)?.size
  if (!size) return undefined
  if (size <= 2 * BLOCK_BYTES) return readFileSync(file, 'utf8')
  return `${readBlock(file, 0)}\n…\n${readBlock(file, size - BLOCK_BYTES)}`
}
