import { resolve } from 'node:path'
import { locate } from '../../checkout/locate.js'
import { contentOf, repositoryPath } from '../../checkout/paths.js'
import { addCargoLog } from '../../formats/libtest/reader.js'
import { withoutKind } from '../../formats/libtest/suite.js'
import type { Findings } from '../../model/findings.js'
import { noResults } from '../../model/results.js'
import type { Place, TestResult } from '../../model/types.js'
import type { Environment } from '../../process/environment.js'
import { writeIn } from '../../sandbox/write.js'
import type { Sandboxed, Updater } from '../context.js'
import { type CargoArgs, exactly, withoutFilters, withoutTargetDir } from './args.js'
import { withInlineSnapshots } from './inline.js'
import { cargoTest, type Invoked } from './invoke.js'
import { acceptedForm, COLLECTING, pendingIn, targetOf } from './pending.js'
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
  // One build, since a second would compile the sources as the first has edited them.
  const own = { ...(filters.length === 1 ? withoutFilters(args, filters[0] as string[]) : args), targets }
  const testIn = (place: Sandboxed, timeout: number, env: Environment): Promise<Invoked> => {
    const isCopy = place.sandbox.outward(place.root) !== place.root
    return cargoTest(isCopy ? withoutTargetDir(own) : own, timeout, {
      ...place,
      env: { ...place.env, ...COLLECTING, ...env },
    })
  }
  return {
    async run(place, timeout) {
      const workspaceRoot = place.sandbox.inward(workspace.root)
      for (const file of pendingIn(place.root, workspaceRoot).keys()) writeIn(place, file)
      const invoked = await testIn(place, timeout, BLESSING)
      return { ...invoked, assertions: acceptPending(workspaceRoot, place) }
    },
    async check(place, timeout) {
      const { log } = await testIn(place, timeout, { INSTA_UPDATE: 'no' })
      const findings: Findings = noResults()
      addCargoLog(findings, log, "cargo's output", { cargo: 'cargo test', harness: [] })
      return locate(findings, place.root, place.sandbox.inward(workspace.root))
    },
  }
}

/** Does what `cargo insta accept` would, and returns where each file snapshot is asserted. */
function acceptPending(workspaceRoot: string, place: Sandboxed): Map<string, Place> {
  const { root, sandbox } = place
  const assertions = new Map<string, Place>()
  for (const [file, content] of pendingIn(root, workspaceRoot)) {
    const target = targetOf(file)
    if (file.endsWith('.pending-snap')) {
      const [compiled] = sandbox.originals([sandbox.outward(target)]).values()
      if (compiled) writeIn(place, target, withInlineSnapshots(`${compiled}`, `${contentOf(target)}`, `${content}`))
    } else if (file.endsWith('.snap.new')) {
      writeIn(place, target, acceptedForm(content) ?? `${content}`.replace(/^assertion_line: \d+\n/m, ''))
      const [, source, line] = /^source: "?(.*?)"?\nassertion_line: (\d+)$/m.exec(`${content}`) ?? []
      const asserted = source && { file: repositoryPath(root, resolve(workspaceRoot, source)), line: Number(line) }
      if (asserted) assertions.set(repositoryPath(root, target), asserted)
    } else writeIn(place, target, content)
  }
  return assertions
}
