import { resolve } from 'node:path'
import { locate } from '../../checkout/locate.js'
import { contentOf, repositoryPath } from '../../checkout/paths.js'
import { addCargoLog } from '../../formats/libtest/reader.js'
import { withoutKind } from '../../formats/libtest/suite.js'
import type { Finding, Findings } from '../../model/findings.js'
import { noResults } from '../../model/results.js'
import type { Place, TestResult } from '../../model/types.js'
import type { Environment } from '../../process/environment.js'
import { isSandboxed } from '../../run/trial.js'
import { writeIn } from '../../sandbox/write.js'
import type { Context, FileChange, Recipe, Repeater, Sandboxed, TrialEnd } from '../context.js'
import { type CargoArgs, exactly, withoutFilters, withoutTargetDir } from './args.js'
import { withInlineSnapshots } from './inline.js'
import { cargoTest } from './invoke.js'
import { acceptedForm, COLLECTING, type Pending, pendingIn, removePending, targetOf } from './pending.js'
import type { Workspace } from './workspace.js'

/** insta then goes on past a mismatch, and leaves every new value in a pending file. */
const PAST_MISMATCHES: Environment = { INSTA_FORCE_PASS: '1' }
const BLESSING: Environment = {
  ...PAST_MISMATCHES,
  UPDATE_EXPECT: '1',
  TRYBUILD: 'overwrite',
  TRYCMD: 'overwrite',
  SNAPSHOTS: 'overwrite',
  UPDATE_GOLDENFILES: '1',
}

interface CargoRecipe extends Recipe {
  args: CargoArgs
  workspaceRoot: string
  /** The tests whose snapshots differ, each with the flags that choose its target. */
  mendable: Map<TestResult, string[]>
}

/** It is cargo test also after nextest, since expect-test and snapbox can edit a file only from one process. */
export function cargoRecipe(tests: readonly Finding[], args: CargoArgs, workspace: Workspace): CargoRecipe | undefined {
  const selectorOf = new Map(workspace.targets.map(({ suite, selector }) => [suite, selector]))
  const failed = tests.filter(
    ({ status, kind, diffs, suite = '' }) =>
      status === 'failed' && kind === 'snapshot' && selectorOf.has(suite) && !diffs?.some(({ withheld }) => withheld),
  )
  if (failed.length === 0) return undefined
  // Of two tests that share a snapshot, only the last leaves its value.
  const paths = failed.flatMap(({ diffs = [] }) => diffs.flatMap(({ path }) => path ?? []))
  const handsOver =
    failed.every(({ snapshot, values }) => snapshot?.tool === 'insta' && values) && new Set(paths).size === paths.length
  const mendable = new Map(failed.map((test) => [test, selectorOf.get(test.suite ?? '') ?? []]))
  return { runner: 'cargo', handsOver, args, workspaceRoot: workspace.root, mendable }
}

export const repeater: Repeater = {
  async repeat(recipe: CargoRecipe, { updates, files = [] }, place, timeout) {
    const run = (env: Environment): Promise<TrialEnd> => runMendable(recipe, env, place, timeout)
    if (!updates) return run({ INSTA_UPDATE: 'no' })
    return isSandboxed(place)
      ? updateInSandbox(place.sandbox.inward(recipe.workspaceRoot), files, place, () => run(BLESSING))
      : collectInCheckout(recipe.workspaceRoot, place, () => run(PAST_MISMATCHES))
  },
}

/** One build, since a second would compile the sources as the first has edited them. */
async function runMendable(recipe: CargoRecipe, env: Environment, place: Context, timeout: number): Promise<TrialEnd> {
  const { args, workspaceRoot, mendable } = recipe
  const targets = [
    ...new Map(Array.from(mendable.values(), (selector) => [String(selector), selector])).values(),
  ].flat()
  const names = [...mendable.keys()].flatMap(({ name, parents }) => parents ?? withoutKind(name))
  const filters = exactly([...new Set(names)])
  const own = { ...(filters.length === 1 ? withoutFilters(args, filters[0] as string[]) : args), targets }
  const isCopy = (place.sandbox?.outward(place.root) ?? place.root) !== place.root
  const context = { ...place, env: { ...place.env, ...COLLECTING, ...env } }
  const { log, exit, output } = await cargoTest(isCopy ? withoutTargetDir(own) : own, timeout, context)
  const findings: Findings = noResults()
  addCargoLog(findings, log, "cargo's output", { cargo: 'cargo test', harness: [] })
  return { exit, output, results: locate(findings, place.root, place.sandbox?.inward(workspaceRoot) ?? workspaceRoot) }
}

/** Every tool is told to accept, and goldgate does for insta what `cargo insta accept` would. */
async function updateInSandbox(
  workspaceRoot: string,
  replaced: readonly FileChange[],
  place: Sandboxed,
  run: () => Promise<TrialEnd>,
): Promise<TrialEnd> {
  const { root, sandbox } = place
  for (const file of pendingIn(root, workspaceRoot).keys()) writeIn(place, file)
  const ended = await run()
  const pending = pendingIn(root, workspaceRoot)
  const compiled = (file: string): Buffer | undefined =>
    replaced.find(({ path }) => path === repositoryPath(root, file))?.after ??
    [...sandbox.originals([sandbox.outward(file)]).values()][0]
  for (const [file, content] of acceptedFiles(pending, compiled)) writeIn(place, file, content)
  return { ...ended, assertions: assertionsIn(pending, root, workspaceRoot) }
}

/** insta alone writes no snapshot, only pending files. So it can run on the first run's build. */
async function collectInCheckout(
  workspaceRoot: string,
  { root }: Context,
  run: () => Promise<TrialEnd>,
): Promise<TrialEnd> {
  // Another run's would be overwritten.
  if (pendingIn(root, workspaceRoot).size > 0) return { results: noResults() }
  const ended = await run()
  const pending = pendingIn(root, workspaceRoot)
  removePending(pending)
  const changes = Array.from(
    acceptedFiles(pending, contentOf),
    ([file, after]): FileChange => ({ path: repositoryPath(root, file), before: contentOf(file), after }),
  )
  return { ...ended, changes, assertions: assertionsIn(pending, root, workspaceRoot) }
}

/** The files that accepting these pending ones gives. `compiled` reads a source file as the tests had it. */
function acceptedFiles(pending: Pending, compiled: (file: string) => Buffer | undefined): Map<string, Buffer> {
  const files = new Map<string, Buffer>()
  for (const [file, content] of pending) {
    const target = targetOf(file)
    if (file.endsWith('.pending-snap')) {
      const source = compiled(target)
      if (source) files.set(target, Buffer.from(withInlineSnapshots(`${source}`, `${contentOf(target)}`, `${content}`)))
    } else if (file.endsWith('.snap.new')) {
      files.set(target, acceptedForm(content) ?? Buffer.from(`${content}`.replace(/^assertion_line: \d+\n/m, '')))
    } else files.set(target, content)
  }
  return files
}

/** Where each file snapshot is asserted. */
function assertionsIn(pending: Pending, root: string, workspaceRoot: string): Map<string, Place> {
  const assertions = new Map<string, Place>()
  for (const [file, content] of pending) {
    const header = file.endsWith('.snap.new') ? `${content}` : ''
    const [, source, line] = /^source: "?(.*?)"?\nassertion_line: (\d+)$/m.exec(header) ?? []
    const asserted = source && { file: repositoryPath(root, resolve(workspaceRoot, source)), line: Number(line) }
    if (asserted) assertions.set(repositoryPath(root, targetOf(file)), asserted)
  }
  return assertions
}
