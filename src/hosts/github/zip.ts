import { promisify } from 'node:util'
import { type Entry, fromBuffer, type Options, type ZipFile } from 'yauzl'

const MAX_ENTRIES = 200_000

/**
 * The wanted files of an untrusted archive, in memory. Throws if they would take more than `maxBytes`.
 * yauzl stops an entry that outgrows its declared size, so the declared sizes are a true bound.
 */
export async function unzip(
  archive: Buffer,
  wanted: (name: string) => boolean,
  maxBytes: number,
): Promise<Map<string, Buffer>> {
  const zip = await promisify<Buffer, Options, ZipFile>(fromBuffer)(archive, { lazyEntries: true })
  if (zip.entryCount > MAX_ENTRIES) throw new Error(`it has more than ${MAX_ENTRIES} files`)
  const entries = await new Promise<Entry[]>((resolve, reject) => {
    const found: Entry[] = []
    zip.on('error', reject).on('end', () => resolve(found))
    zip.on('entry', (entry: Entry) => {
      if (wanted(entry.fileName)) found.push(entry)
      zip.readEntry()
    })
    zip.readEntry()
  })
  if (entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0) > maxBytes) {
    throw new Error(`it unpacks to more than ${Math.floor(maxBytes / 2 ** 20)} MiB`)
  }
  const files = new Map<string, Buffer>()
  for (const entry of entries) {
    files.set(
      entry.fileName,
      await new Promise<Buffer>((resolve, reject) => {
        zip.openReadStream(entry, (error, stream) => {
          if (error) return reject(error)
          const chunks: Buffer[] = []
          stream
            .on('data', (chunk: Buffer) => chunks.push(chunk))
            .on('error', reject)
            .on('end', () => resolve(Buffer.concat(chunks)))
        })
      }),
    )
  }
  return files
}
