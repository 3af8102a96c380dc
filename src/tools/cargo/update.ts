import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { git } from '../../checkout/git.js'
import { isInside, repositoryPath } from '../../checkout/paths.js'
import { withoutKind } from '../../formats/libtest/suite.js'
import type { Place, TestResult } from '../../model/types.js'
import type { Environment } from '../../process/environment.js'
import type { Updater } from '../context.js'
import { type CargoArgs, exactly, withoutFilters } from './args.js'
import { withInlineSnapshots } from './inline.js'
import { cargoTest } from './invoke.js'
import { acceptedForm, collectingPending, type Pending } from './pending.js'
import type { Workspace } from './workspace.js'

const BLESSING: Environment = {
  // insta then goes on past a mismatch, and leaves every new value in a pending file.
  INSTA_FORCE_PASS: '1',
  UPDATE_EXPECT: '1',
  TRYBUILD: 'overwrite',
  TRYCMD: 'overwrite',
  SNAPSHOTS: 'overwrite',
  UPDATE_GOLDENFILES: '1',
}

/**
 * Runs the tests whose snapshots differ once more, with every tool told to accept. It is cargo test also after
 * nextest, since expect-test and snapbox can edit one source file for several tests only from one process.
 */
export function cargoUpdater(tests: readonly TestResult[], args: CargoArgs, workspace: Workspace): Updater | undefined {
  const failed = tests.filter(
    ({ status, kind, diffs }) => status === 'failed' && kind === 'snapshot' && !diffs?.some(({ withheld }) => withheld),
  )
  const selectorOf = new Map(workspace.targets.map(({ suite, selector }) => [suite, selector]))
  const mendable = failed.filter(({ suite = '' }) => selectorOf.has(suite))
  if (mendable.length === 0) return undefined
  const targets = [
    ...new Map(mendable.map(({ suite = '' }) => [String(selectorOf.get(suite)), selectorOf.get(suite) ?? []])).values(),
  ].flat()
  const filters = exactly([...new Set(mendable.flatMap(({ name, parents }) => parents ?? withoutKind(name)))])
  return {
    async run(outer, timeout, original) {
      // One build, since a second would compile the sources as the first has edited them.
      const own = { ...(filters.length === 1 ? withoutFilters(args, filters[0] as string[]) : args), targets }
      const [invoked, pending] = await collectingPending(workspace, outer, (context) =>
        cargoTest(own, timeout, { ...context, env: { ...context.env, ...BLESSING } }),
      )
      return { ...invoked, assertions: acceptPending(pending, workspace.root, outer.root, original) }
    },
  }
}

/** Does what `cargo insta accept` would, and returns where each file snapshot is asserted. */
function acceptPending(
  pending: Pending,
  workspaceRoot: string,
  root: string,
  original: (path: string) => Buffer | undefined,
): Map<string, Place> {
  const assertions = new Map<string, Place>()
  for (const [file, content] of pending) {
    const source = /^\.(.+)\.pending-snap$/.exec(basename(file))?.[1]
    const target = source ? join(dirname(file), source) : file.replace(/\.snap\.new\b/, '.snap')
    const path = repositoryPath(root, target)
    // Only what the backup covers may be written.
    if (!isInside(root, target) || git(root, ['check-ignore', '--', path])) continue
    const before = source && original(path)
    if (source && !before) continue
    mkdirSync(dirname(target), { recursive: true })
    const isMetadata = file.endsWith('.snap.new')
    const plain = isMetadata
      ? (acceptedForm(content) ?? content.toString().replace(/^assertion_line: \d+\n/m, ''))
      : content
    writeFileSync(
      target,
      before ? withInlineSnapshots(before.toString(), readFileSync(target, 'utf8'), content.toString()) : plain,
    )
    const [, from, line] = (isMetadata && /^source: "?(.*?)"?\nassertion_line: (\d+)$/m.exec(content.toString())) || []
    if (from) assertions.set(path, { file: repositoryPath(root, resolve(workspaceRoot, from)), line: Number(line) })
  }
  return assertions
}
