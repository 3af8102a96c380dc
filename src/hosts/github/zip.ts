import { buffer } from 'node:stream/consumers'
import { fromBufferPromise, type Entry as ZipFileHeader } from 'yauzl'

const MAX_FILES = 200_000

/**
 * The wanted files of an untrusted archive, in memory. Throws if they would take more than `maxBytes`.
 * yauzl stops a file that outgrows its declared size, so the declared sizes are a true bound.
 */
export async function unzip(
  archive: Buffer,
  wanted: (name: string) => boolean,
  maxBytes: number,
): Promise<Map<string, Buffer>> {
  const zip = await fromBufferPromise(archive)
  if (zip.entryCount > MAX_FILES) throw new Error(`it has more than ${MAX_FILES} files`)
  const found: ZipFileHeader[] = []
  for await (const file of zip.eachEntry()) if (wanted(file.fileName)) found.push(file)
  if (found.reduce((sum, file) => sum + file.uncompressedSize, 0) > maxBytes) {
    throw new Error(`it unpacks to more than ${Math.floor(maxBytes / 2 ** 20)} MiB`)
  }
  const files = new Map<string, Buffer>()
  for (const file of found) files.set(file.fileName, await buffer(await zip.openReadStreamPromise(file)))
  return files
}
