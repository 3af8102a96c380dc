import { buffer } from 'node:stream/consumers'
import { fromBufferPromise, type Entry as ZipFileHeader } from 'yauzl'
import { type Fetched, loadBlobs, parseStored } from '../../formats/stored/load.js'
import { CONTENT_FOLDER, RESULTS_FILE } from '../../formats/stored/names.js'
import { type Blobs, joinBlobs } from '../../model/blobs.js'
import { causeOf } from '../../model/errors.js'
import { mapPooled } from '../../process/pool.js'
import { ApiError, allOf, type Patience } from '../requests.js'
import { type Api, explain } from './api.js'

export const DOWNLOAD_PATIENCE: Patience = { totalMs: 300_000, requestMs: 60_000, firstRetryMs: 500 }
const MAX_FILES = 200_000
const MAX_ARCHIVE_BYTES = 256 * 1024 * 1024
/** For all the artifacts of one merge together. */
const MAX_UNPACKED_BYTES = 768 * 1024 * 1024
/** Well under GitHub's secondary rate limits. */
const AT_ONCE = 4

export interface Artifact {
  id: number
  name: string
  size_in_bytes: number
  expired: boolean
  created_at?: string | null
}

export async function listArtifacts(api: Api, runId: number): Promise<Artifact[]> {
  const pages = api.list(
    (call) => api.rest.actions.listWorkflowRunArtifacts({ ...call, run_id: runId }),
    (data) => data.artifacts,
  )
  return allOf(pages)
}

/** Each artifact's report, or a sentence on why it has none. */
export async function downloadReports(api: Api, artifacts: readonly Artifact[], withBlobs: boolean): Promise<Fetched> {
  const blobs: Blobs[] = []
  let room = MAX_UNPACKED_BYTES
  let unpacking: Promise<unknown> = Promise.resolve()
  const wanted = (path: string): boolean =>
    path === RESULTS_FILE || (withBlobs && path.startsWith(`${CONTENT_FOLDER}/`))
  const reports = await mapPooled(artifacts, AT_ONCE, async ({ id, name, size_in_bytes, expired }) => {
    if (expired) return `The artifact ${name} has expired. Rerun the job that stored it.`
    if (size_in_bytes > MAX_ARCHIVE_BYTES) return `The artifact ${name} is larger than 256 MiB, so it was not read.`
    try {
      const archive = await api.send((call) =>
        api.rest.actions.downloadArtifact({ ...call, artifact_id: id, archive_format: 'zip' }),
      )
      // One at a time, so that each is held to the room that the others have left.
      const unpacked = unpacking.then(async () => {
        const files = await unzip(Buffer.from(archive as ArrayBuffer), wanted, room)
        for (const file of files.values()) room -= file.length
        return files
      })
      unpacking = unpacked.catch(() => {})
      const files = await unpacked
      const results = files.get(RESULTS_FILE)
      const report = results
        ? parseStored(results, `The artifact ${name}`)
        : `The artifact ${name} has no ${RESULTS_FILE}.`
      if (typeof report !== 'string') blobs.push(loadBlobs(report, (path) => files.get(path)))
      return report
    } catch (error) {
      if (error instanceof ApiError) return explain(error, `download the artifact ${name}`, 'actions: read', api.event)
      return `The artifact ${name} cannot be read: ${causeOf(error).replace(/\.$/, '')}.`
    }
  })
  return { reports, blobs: joinBlobs(...blobs) }
}

/**
 * The wanted files of an untrusted archive, in memory. Throws if they would take more than `maxBytes`.
 * yauzl stops a file that outgrows its declared size, so the declared sizes are a true bound.
 */
async function unzip(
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
