import { resolve } from 'node:path'
import { statOf } from '../checkout/paths.js'
import { count, number, some } from '../text/words.js'
import type { ChangedSource } from './change.js'
import type { Placement } from './place.js'
import { lastLineOf } from './records.js'
import type { CoverageReport } from './reports.js'
import { lengthOf } from './tree.js'

// The reasons not to believe a coverage file that reads well, each as a message.

const MAX_NAMED = 5

/** Where goldgate did not run the tests, the only sign of an earlier run's file is that the code is newer. */
export function olderThanSources(
  { name, absolute, placements }: CoverageReport,
  changed: Map<string, ChangedSource>,
  root: string,
): string[] {
  const stats = statOf(absolute)
  if (!stats?.isFile()) return []
  const newer = changedAmong(placements, changed).filter((path) => {
    const editedMs = statOf(resolve(root, path))?.mtimeMs ?? 0
    // A file from an archive keeps its old mtime, but its ctime says when it arrived.
    return stats.mtimeMs < editedMs && stats.ctimeMs <= editedMs
  })
  return newer.length > 0
    ? [
        `coverage: ${name} is older than the last edit of ${some(newer)}. Run the tests again, or if it is downloaded, download it after the checkout.`,
      ]
    : []
}

export function pastTheEnd({ name, placements }: CoverageReport, changed: Map<string, ChangedSource>): string[] {
  for (const { record, file = '' } of placements) {
    const text = changed.get(file)?.text
    // Kotlin numbers the lines of inlined functions past the end. Other tools count the empty last line.
    if (text === undefined || file.endsWith('.kt') || lastLineOf(record) <= lengthOf(text) + 1) continue
    return [
      `coverage: ${name} counts line ${number(lastLineOf(record))} of ${file}, which has ${count(lengthOf(text), 'line')}. It is of another version or another file. Run the tests on this commit, with source maps if they run compiled code.`,
    ]
  }
  return []
}

/** `isAtStake` tells the changed files that nothing else measures. */
export function unplaced({ name, placements }: CoverageReport, isAtStake: (path: string) => boolean): string[] {
  const doubts = placements.flatMap(({ record, file, candidates }) => {
    const atStake = file ? [] : candidates.filter(isAtStake)
    if (atStake.length === 0) return []
    const others = candidates.filter((path) => !isAtStake(path))
    const group = record.group ? ` in the group ${record.group}` : ''
    return `${record.path}${group} may be ${some(atStake)} (changed)${others.length > 0 ? ` or ${some(others)}` : ''}`
  })
  if (doubts.length === 0) return []
  const distinct = [...new Set(doubts)]
  const rest = distinct.length > MAX_NAMED ? `; and ${number(distinct.length - MAX_NAMED)} more` : ''
  return [
    `coverage: ${name} does not say which file it means: ${distinct.slice(0, MAX_NAMED).join('; ')}${rest}. Have the tool write paths from the repository's root, or leave each report in its own package's folder.`,
  ]
}

/** No path has a file, and not because there are several to choose from. */
export function matchesNothing({ name, placements }: CoverageReport): string[] {
  if (placements.some(({ file, candidates }) => file || candidates.length > 1)) return []
  const { record, candidates } = (placements.find((one) => one.candidates.length > 0) ?? placements[0]) as Placement
  const cure = candidates[0]
    ? `If that is ${candidates[0]}, have the tool write paths from the repository's root.`
    : 'Is the repository checked out?'
  return [`coverage: no path in ${name} matches a file in the checkout, such as ${record.path}. ${cure}`]
}

/** What the total lacks. */
export function ambiguous({ name, placements }: CoverageReport): string[] {
  const paths = placements.flatMap(({ record, file, candidates }) =>
    !file && candidates.length > 1 ? record.path : [],
  )
  return paths.length > 0
    ? [`These paths in ${name} fit several files, and are not counted: ${some([...new Set(paths)])}.`]
    : []
}

export function changedAmong(placements: Placement[], changed: Map<string, ChangedSource>): string[] {
  return [...new Set(placements.flatMap(({ file }) => (file && changed.has(file) ? file : [])))]
}
