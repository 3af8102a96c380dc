import { closeSync, openSync, renameSync, rmSync, write, writeFileSync } from 'node:fs'
import { promisify } from 'node:util'

const BUFFER_BYTES = 2 * 1024 * 1024
/** A file of no more is not worth the buffers. */
const FEW_BLOCKS = 8
const MAX_BYTES_PER_UNIT = 3
const writeAsync = promisify(write)

/**
 * The blocks as bytes. A large file goes through two buffers that take turns, so each result is good until the next but
 * one is asked for.
 */
export function* inBuffers(blocks: Iterable<string>): Generator<Buffer> {
  let buffer = Buffer.allocUnsafe(0)
  let spare: typeof buffer | undefined
  let length = 0
  let count = 0
  for (const block of blocks) {
    const mostBytes = block.length * MAX_BYTES_PER_UNIT
    const isAlone = ++count <= FEW_BLOCKS || mostBytes > BUFFER_BYTES
    if (length > 0 && (isAlone || length + mostBytes > BUFFER_BYTES)) {
      yield buffer.subarray(0, length)
      ;[buffer, spare] = [spare ?? Buffer.allocUnsafe(BUFFER_BYTES), buffer]
      length = 0
    }
    if (isAlone) yield Buffer.from(block)
    else {
      if (buffer.length === 0) buffer = Buffer.allocUnsafe(BUFFER_BYTES)
      length += buffer.write(block, length)
    }
  }
  yield buffer.subarray(0, length)
}

/** Each piece is written, on another core, while the next is rendered. */
async function writePieces(descriptor: number, pieces: Iterable<Buffer>): Promise<void> {
  const writePiece = async (piece: Buffer): Promise<void> => {
    for (let done = 0; done < piece.length; ) {
      const { bytesWritten } = await writeAsync(descriptor, piece, done, piece.length - done)
      done += bytesWritten
    }
  }
  let writing: Promise<void> | undefined
  try {
    for (const piece of pieces) {
      await writing
      // Handing over a small piece takes longer than writing it.
      if (piece.length < BUFFER_BYTES / 2) writeFileSync(descriptor, piece)
      else writing = writePiece(piece)
    }
  } finally {
    await writing
  }
}

/** Streams to a temporary name first, so that a full disk leaves no half of a file to be read as the whole. */
export async function writeWhole(path: string, pieces: Iterable<Buffer>): Promise<void> {
  const partial = `${path}.partial`
  const descriptor = openSync(partial, 'w')
  try {
    try {
      await writePieces(descriptor, pieces)
    } finally {
      closeSync(descriptor)
    }
    renameSync(partial, path)
  } catch (error) {
    rmSync(partial, { force: true })
    throw error
  }
}
