import { readFileSync, realpathSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { type Contents, hashOf } from '../accept/contents.js'
import { isFile, isInside, statOf } from '../checkout/paths.js'
import { ResultStream } from '../formats/read.js'
import type { Report } from '../report/model.js'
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

/** Loads the snapshots that a report refers to. One that does not match its hash is left out. */
export function loadContents({ tests }: Report, read: ReadStored, contents: Contents): void {
  for (const { accept } of tests.flatMap((test) => test.diffs ?? [])) {
    for (const hash of [accept?.before, accept?.after]) {
      const content = hash && !contents.get(hash) ? read(`${CONTENT_FOLDER}/${hash}`) : undefined
      if (content && hashOf(content) === hash) contents.add(content, hash)
    }
  }
}

/** A folder stands for the report in it. */
export function reportFile(path: string): string {
  return statOf(path)?.isDirectory() ? join(path, RESULTS_FILE) : path
}
