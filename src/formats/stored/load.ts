import { readFileSync, realpathSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { isFile, isInside, statOf } from '../../checkout/paths.js'
import { BlobCollector, type Blobs, hashOf } from '../../model/blobs.js'
import { hashesIn } from '../../model/snapshots.js'
import type { Report } from '../../model/types.js'
import { ResultStream } from '../read.js'
import { CONTENT_FOLDER, RESULTS_FILE } from './names.js'

/** Reads a file of a stored report, by its path within the report's folder. */
type ReadStored = (path: string) => Buffer | undefined

/** The report in these bytes, or a sentence on why there is none. */
export function parseStored(bytes: Buffer, name: string): Report | string {
  const stream = new ResultStream({ name }, 'goldgate')
  stream.write(bytes)
  const { stored = [], problems } = stream.end()
  return problems[0]?.message ?? stored[0] ?? `${name} is empty.`
}

/** The file chooses the path, so it must not lead out of that file's folder. */
export function besideFile(file: string): ReadStored {
  return (path) => {
    const other = resolve(dirname(file), path)
    return isFile(other) && isInside(realpathSync(dirname(file)), realpathSync(other)) ? readFileSync(other) : undefined
  }
}

/** The snapshots that a report refers to. One that does not match its hash is left out. */
export function loadBlobs(report: Report, read: ReadStored): Blobs {
  const collector = new BlobCollector()
  for (const hash of hashesIn(report)) {
    const content = read(`${CONTENT_FOLDER}/${hash}`)
    if (content && hashOf(content) === hash) collector.add(content, hash)
  }
  return collector.blobs
}

/** Stored reports as they were fetched, each one or else a sentence on why it is missing. */
export interface Fetched {
  reports: (Report | string)[]
  /** Of a whole workflow run: those that its jobs made of the others. */
  merged?: (Report | string)[]
  blobs: Blobs
}

/** A folder stands for the report in it. */
export function reportFile(path: string): string {
  return statOf(path)?.isDirectory() ? join(path, RESULTS_FILE) : path
}

export function nothingFetched(why: string): Fetched {
  return { reports: [why], blobs: new Map() }
}
