import { createReadStream } from 'node:fs'
import { resolve } from 'node:path'
import { expandGlobs } from '../checkout/globs.js'
import { type Folders, isFile, isWrittenSince, shortPath } from '../checkout/paths.js'
import { causeOf } from '../model/errors.js'
import { someOf } from '../text/words.js'
import { type Placement, placeRecords } from './place.js'
import { readCoverage } from './read.js'
import { SourceTree } from './tree.js'

/** A coverage file, with its paths placed. */
export interface CoverageReport {
  name: string
  absolute: string
  /** Whether the tests wrote it. That is known only if goldgate ran them, and not of a pipe. */
  age: 'fresh' | 'old' | 'unknown'
  placements: Placement[]
}

/** Reads the files that `coverage` names. `messages` say why the others are of no use. */
export async function readReports(
  patterns: string[],
  { root, cwd }: Folders,
  startedMs: number | undefined,
): Promise<{ reports: CoverageReport[]; messages: string[] }> {
  const { paths, named, problems } = expandGlobs('coverage', patterns, cwd)
  const messages = problems.map(({ message }) => message)
  const files = paths.map((path) => {
    const absolute = resolve(cwd, path)
    return { name: shortPath(root, absolute), absolute, age: ageOf(absolute, startedMs), isNamed: named.has(path) }
  })
  const areAllOld = files.every(({ age }) => age === 'old')
  const unwritten = files.filter(({ age, isNamed }) => age === 'old' && (isNamed || areAllOld))
  messages.push(...notWritten(unwritten))

  const tree = new SourceTree(root)
  const reports: CoverageReport[] = []
  for (const { name, absolute, age } of files.filter((file) => !unwritten.includes(file))) {
    const records = await readCoverage(createReadStream(absolute, { highWaterMark: 256 * 1024 })).catch(
      (error: unknown) => `could not be read: ${causeOf(error)}`,
    )
    if (typeof records === 'string') messages.push(`coverage: ${name} ${records}.`)
    else reports.push({ name, absolute, age, placements: placeRecords(records, absolute, cwd, tree) })
  }
  return { reports, messages }
}

function ageOf(file: string, startedMs: number | undefined): CoverageReport['age'] {
  if (startedMs === undefined || !isFile(file)) return 'unknown'
  return isWrittenSince(file, startedMs) ? 'fresh' : 'old'
}

export function notWritten(files: { name: string }[]): string[] {
  if (files.length === 0) return []
  const names = someOf(files, ({ name }) => name)
  return [
    `coverage: the tests did not write ${names}: what is there is from before they ran. Have the command write it, or leave it out of coverage.`,
  ]
}
