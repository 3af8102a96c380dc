import { randomBytes } from 'node:crypto'
import { withoutReplaced } from '../../model/attempts.js'
import { groupBy } from '../../model/results.js'

// NAME = goldgate-LABEL-KEY-aATTEMPT-RANDOM. The key says which step of which job stored it, and the
// random part keeps it unique even where a reusable workflow runs the same job twice.

export const STORED_PREFIX = 'goldgate-'
/** A merged report has another prefix, so that merging `goldgate-*` again does not count its tests twice. */
export const MERGED_PREFIX = 'merged-goldgate-'

const ENDING = /-([0-9a-f]{16})-a(\d+)-[0-9a-f]{6}$/

export function artifactName(prefix: string, label: string, key: string, attempt: number): string {
  return `${prefix}${slugOf(label)}-${key}-a${attempt}-${randomBytes(3).toString('hex')}`
}

/** An unzipped artifact is named after its file. This name matches no pattern that is meant for stored reports. */
export function pageName(label: string): string {
  return `report-${slugOf(label)}-${randomBytes(3).toString('hex')}.html`
}

export const isPageName = (name: string): boolean => /^report-.*-[0-9a-f]{6}\.html$/.test(name)

function slugOf(label: string): string {
  return (
    label
      .toLowerCase()
      .match(/[a-z0-9]+/g)
      ?.join('-')
      .slice(0, 80) ?? 'report'
  )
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

/** The latest of a run's stored reports. A merged one only repeats those that it was made from. */
export function ownReports<Item extends { name: string }>(artifacts: readonly Item[]): Item[] {
  const own = artifacts.filter(({ name }) => parseArtifactName(name))
  const parts = own.filter(({ name }) => !name.startsWith(MERGED_PREFIX))
  return latestAttempts(parts.length > 0 ? parts : own)
}
