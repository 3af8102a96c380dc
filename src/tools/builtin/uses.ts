import { resolve } from 'node:path'
import { type Folders, realPathsIn, repositoryPath } from '../../checkout/paths.js'
import { bySnapshot, type PlacedUse, placed } from '../../model/snapshots.js'
import type { SnapshotFile, TestResult, Use } from '../../model/types.js'
import type { SnapshotTest } from './test.js'

export interface RanTest {
  test: SnapshotTest
  result: TestResult
}

/** From the repository's root. */
export function snapshotPathsOf({ outputs }: SnapshotTest, { root, cwd }: Folders): string[] {
  return outputs.map(({ snapshot }) => repositoryPath(root, resolve(cwd, snapshot)))
}

/** What each test made of each of its snapshots, and which of the `idle` tests share one that differs. */
export function usesOf(ran: readonly RanTest[], idle: readonly SnapshotTest[], folders: Folders): SnapshotFile[] {
  const realPath = realPathsIn(folders.root)
  const usesBy = (
    test: SnapshotTest,
    outcomeAt: (path: string) => Pick<Use, 'outcome'> & Partial<Use>,
  ): PlacedUse[] => {
    // A todo test is expected to disagree.
    if (test.todo || test.skip) return []
    const name = repositoryPath(folders.root, resolve(folders.cwd, test.path))
    const optional = test.optional || undefined
    return snapshotPathsOf(test, folders).map((path) =>
      placed(path, { name, suite: test.env, ...outcomeAt(path), optional }, realPath),
    )
  }
  const uses = ran.flatMap(({ test, result }) =>
    usesBy(test, (path) => {
      if (result.status === 'passed') return { outcome: 'matched' }
      const diff = result.diffs?.find((other) => other.path === path)
      if (diff) return { outcome: 'differs', ...diff.accept, unfit: diff.withheld }
      return { outcome: result.diffs ? 'matched' : 'broke' }
    }),
  )
  const differing = new Set(uses.filter(({ use }) => use.outcome === 'differs').map(({ path }) => path))
  const absent = differing.size > 0 ? idle.flatMap((test) => usesBy(test, () => ({ outcome: 'not-run' }))) : []
  return bySnapshot([...uses, ...absent.filter(({ path }) => differing.has(path))])
}
