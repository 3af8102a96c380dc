import { join, posix } from 'node:path'
import { gitFields } from '../checkout/git.js'
import { textIn } from '../checkout/paths.js'
import { failedAmong } from '../model/results.js'
import { diffsIn } from '../model/snapshots.js'
import type { Results, TestResult } from '../model/types.js'
import { isCertainSnapshot } from '../tools/snapshot-files.js'

const MAX_LINES = 12

/** Adds the snapshots that have failed with no diff, since a merge's markers keep their tool from reading them. */
export function withConflicts<Own extends Results>(results: Own, root: string): Own {
  const unexplained = results.legs
    ? []
    : failedAmong(results.tests).filter(({ diffs }) => !diffs?.some(({ path }) => path))
  if (unexplained.length === 0) return results
  const shown = new Set(diffsIn(results).map(({ path }) => path))
  const isFailing = (path: string): boolean =>
    unexplained.some(
      ({ file, message, output }) =>
        `${message}\n${output}`.includes(posix.basename(path)) || (file && path.includes(`/${posix.basename(file)}.`)),
    )
  const marked = gitFields(root, ['grep', '-zlI', '-e', '^<<<<<<< ']) ?? []
  const conflicted = [...new Set(marked)].filter(
    (path) => isCertainSnapshot(path) && !shown.has(path) && isFailing(path),
  )
  if (conflicted.length === 0) return results
  return { ...results, unowned: [...(results.unowned ?? []), ...conflicted.map((path) => conflictIn(path, root))] }
}

/** Its patch has only context, since there is no new output. */
function conflictIn(path: string, root: string): TestResult {
  const lines = textIn(join(root, path)).split(/\r?\n/)
  const start = lines.findIndex((line) => line.startsWith('<<<<<<< '))
  const end = lines.findIndex((line, index) => index > start && line.startsWith('>>>>>>> '))
  const rows = lines.slice(start, Math.max(start, end) + 1).slice(0, MAX_LINES)
  const range = `${start + 1},${rows.length}`
  const patch = `@@ -${range} +${range} @@\n${rows.map((row) => ` ${row}\n`).join('')}`
  return { name: path, status: 'failed', file: path, diffs: [{ path, patch, line: start + 1, signs: ['conflict'] }] }
}
