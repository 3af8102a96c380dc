import { closeSync, constants, createReadStream, openSync, read, readFileSync, type Stats } from 'node:fs'
import { addAbortSignal } from 'node:stream'
import { promisify } from 'node:util'

const READ_BYTES = 1024 * 1024
// Small enough that V8 takes the text of a block for short-lived, and asks the system for no memory.
const BLOCK_BYTES = 60 * 1024
const SMALL_BYTES = 1024 * 1024

const readAsync = promisify(read)

export async function* chunksOf(path: string, stats: Stats | undefined, signal: AbortSignal): AsyncGenerator<Buffer> {
  // Setting up a stream costs more than reading a small file.
  if (stats?.isFile() && stats.size < SMALL_BYTES) yield readFileSync(path)
  else if (stats?.isFile()) yield* blocksOf(path)
  else if (!stats?.isFIFO()) yield* createReadStream(path, { highWaterMark: READ_BYTES })
  else {
    // A blocking read of a pipe cannot be cancelled, and would keep even process.exit waiting.
    const { Socket } = await import('node:net')
    const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK)
    yield* addAbortSignal(signal, new Socket({ fd, writable: false }))
  }
}

/** Reads ahead on another core, while a block is parsed. A block is good until the next is asked for. */
async function* blocksOf(path: string): AsyncGenerator<Buffer> {
  const fd = openSync(path, 'r')
  const readInto = (buffer: Buffer): Promise<{ bytesRead: number; buffer: Buffer }> =>
    readAsync(fd, buffer, 0, READ_BYTES, null)
  let spare: Buffer = Buffer.allocUnsafe(READ_BYTES)
  let reading = readInto(Buffer.allocUnsafe(READ_BYTES))
  try {
    for (;;) {
      const { bytesRead, buffer } = await reading
      if (bytesRead === 0) return
      reading = readInto(spare)
      spare = buffer
      for (let start = 0; start < bytesRead; start += BLOCK_BYTES)
        yield buffer.subarray(start, Math.min(bytesRead, start + BLOCK_BYTES))
    }
  } finally {
    await reading.catch(() => {})
    closeSync(fd)
  }
}
