import { resolve } from 'node:path'
import { repositoryPath } from '../checkout/paths.js'
import type { Folders } from '../context.js'
import { withhold } from '../report/acceptance.js'
import type { Diff, TestResult } from '../report/model.js'
import { groupBy } from '../report/results.js'
import { some } from '../text/words.js'
import type { SnapshotTest } from './test.js'

interface Ran {
  test: SnapshotTest
  result: TestResult
}

/** Where tests share a snapshot and disagree, says who matches it, and keeps it from being accepted. */
export function markDisagreements(ran: readonly Ran[], { root, cwd }: Folders): void {
  if (!ran.some(({ result }) => result.status === 'failed')) return
  // A todo test is expected to disagree.
  const uses = ran.flatMap(({ test, result }) =>
    test.todo || result.status === 'skipped'
      ? []
      : test.outputs.map(({ snapshot }) => ({ path: repositoryPath(root, resolve(cwd, snapshot)), result })),
  )
  for (const [path, users] of groupBy(uses, (use) => use.path)) {
    if (users.length < 2) continue
    const oneFile = users.every(({ result }) => result.name === users[0]?.result.name)
    const labelled = users.map(({ result }) => ({
      label: oneFile ? (result.suite ?? result.name) : [result.name, result.suite].filter(Boolean).join(' '),
      diff: result.flaky ? undefined : result.diffs?.find((diff) => diff.path === path),
      // A test that failed with no diff at all, say by crashing, has no output to compare.
      compared: result.status === 'passed' || result.diffs !== undefined,
    }))
    const matching = labelled.filter(({ diff, compared }) => compared && !diff)
    const differing = labelled.filter(({ diff }) => diff)
    const outputs = new Set(differing.map(({ diff }) => diff?.accept?.after ?? diff?.patch))
    if (differing.length === 0 || (matching.length === 0 && outputs.size === 1)) continue
    const names = (list: typeof labelled): string =>
      some(
        list.map(({ label }) => label),
        8,
      )
    const note =
      matching.length > 0
        ? `matched by ${names(matching)}, but not by ${names(differing)}`
        : `matched by none, and ${names(differing)} disagree with each other`
    for (const { diff } of differing) {
      withhold(diff as Diff, 'environments disagree')
      Object.assign(diff as Diff, { note: [note, diff?.note].filter(Boolean).join('; ') })
    }
  }
}
