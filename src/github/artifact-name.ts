import { randomBytes } from 'node:crypto'
import { withoutReplaced } from '../model/attempts.js'
import { groupBy } from '../model/results.js'

// NAME = goldgate-LABEL-KEY-aATTEMPT-RANDOM. The key says which step of which job stored it, and the
// random part keeps it unique even where a reusable workflow runs the same job twice.

export const STORED_PREFIX = 'goldgate-'
/** A merged report has another prefix, so that merging `goldgate-*` again does not count its tests twice. */
export const MERGED_PREFIX = 'merged-goldgate-'

const ENDING = /-([0-9a-f]{16})-a(\d+)-[0-9a-f]{6}$/

export function artifactName(prefix: string, label: string, key: string, attempt: number): string {
  const slug =
    label
      .toLowerCase()
      .match(/[a-z0-9]+/g)
      ?.join('-')
      .slice(0, 80) ?? 'report'
  return `${prefix}${slug}-${key}-a${attempt}-${randomBytes(3).toString('hex')}`
}

export function parseArtifactName(name: string): { key: string; attempt: number } | undefined {
  const found = ENDING.exec(name)
  return found ? { key: found[1] as string, attempt: Number(found[2]) } : undefined
}

/** Drops what a re-run of the same job has replaced. */
export function latestAttempts<Item extends { name: string }>(artifacts: readonly Item[]): Item[] {
  const jobs = groupBy(artifacts, ({ name }) => parseArtifactName(name)?.key ?? name)
  return [...jobs.values()].flatMap((own) => withoutReplaced(own, ({ name }) => parseArtifactName(name)?.attempt ?? 0))
}
