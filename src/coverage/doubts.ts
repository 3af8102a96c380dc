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
  { name, absolute, age, placements }: CoverageReport,
  changed: Map<string, ChangedSource>,
  root: string,
): string | undefined {
  const stats = statOf(absolute)
  if (age !== 'unknown' || !stats?.isFile()) return undefined
  const newer = changedAmong(placements, changed).filter((path) => {
    const editedMs = statOf(resolve(root, path))?.mtimeMs ?? 0
    // A file from an archive keeps its old mtime, but its ctime says when it arrived.
    return stats.mtimeMs < editedMs && stats.ctimeMs <= editedMs
  })
  if (newer.length === 0) return undefined
  return `coverage: ${name} is older than the last edit of ${some(newer)}. Run the tests again, or if it is downloaded, download it after the checkout.`
}

export function pastTheEnd(
  { name, placements }: CoverageReport,
  changed: Map<string, ChangedSource>,
): string | undefined {
  for (const { record, file = '' } of placements) {
    const text = changed.get(file)?.text
    // Kotlin numbers the lines of inlined functions past the end.
    if (text === undefined || file.endsWith('.kt')) continue
    const [last, length] = [lastLineOf(record), lengthOf(text)]
    // Some tools count the empty line after the last line end.
    if (last > length + 1)
      return `coverage: ${name} counts line ${number(last)} of ${file}, which has ${count(length, 'line')}. It is of another version or another file. Run the tests on this commit, with source maps if they run compiled code.`
  }
  return undefined
}

/** `isAtStake` tells the changed files that nothing else measures. */
export function unplaced(
  { name, placements }: CoverageReport,
  isAtStake: (path: string) => boolean,
): string | undefined {
  const doubts = placements.flatMap(({ record, candidates }) => {
    const atStake = candidates.filter(isAtStake)
    if (atStake.length === 0) return []
    const others = candidates.filter((path) => !isAtStake(path))
    const group = record.group ? ` in the group ${record.group}` : ''
    return `${record.path}${group} may be ${some(atStake)} (changed)${others.length > 0 ? ` or ${some(others)}` : ''}`
  })
  if (doubts.length === 0) return undefined
  const distinct = [...new Set(doubts)]
  const rest = distinct.length > MAX_NAMED ? `; and ${number(distinct.length - MAX_NAMED)} more` : ''
  return `coverage: ${name} does not say which file it means: ${distinct.slice(0, MAX_NAMED).join('; ')}${rest}. Have the tool write paths from the repository's root, or leave each report in its own package's folder.`
}

/** No path has a file, and not because there are several to choose from. */
export function matchesNothing({ name, placements }: CoverageReport): string | undefined {
  if (placements.some(({ file, candidates }) => file || candidates.length > 1)) return undefined
  const { record, candidates } = (placements.find((one) => one.candidates.length > 0) ?? placements[0]) as Placement
  const cure = candidates[0]
    ? `If that is ${candidates[0]}, have the tool write paths from the repository's root.`
    : 'Is the repository checked out?'
  return `coverage: no path in ${name} matches a file in the checkout, such as ${record.path}. ${cure}`
}

/** What the total lacks. */
export function ambiguous({ name, placements }: CoverageReport): string | undefined {
  const unsettled = placements.filter(({ file, candidates }) => !file && candidates.length > 1)
  if (unsettled.length === 0) return undefined
  const paths = new Set(unsettled.map(({ record }) => record.path))
  return `These paths in ${name} fit several files, and are not counted: ${some([...paths])}.`
}

export function changedAmong(placements: Placement[], changed: Map<string, ChangedSource>): string[] {
  return [...new Set(placements.flatMap(({ file }) => (file && changed.has(file) ? file : [])))]
}
