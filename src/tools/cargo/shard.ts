import { hasOwnHarness } from '../../formats/libtest/manifest.js'
import type { Target } from '../../formats/rust/target.js'
import { groupBy } from '../../model/results.js'
import type { Shard } from '../../model/types.js'
import { succeeded } from '../../process/run.js'
import { type ShardShare, shareOf } from '../../run/shard.js'
import { type CargoArgs, exactly, withoutFilters } from './args.js'
import type { Invoked } from './invoke.js'

type CargoTest = (args: CargoArgs, quiet?: boolean) => Promise<Invoked>

/** A test's name, wherever it occurs, or a target that can only run whole. */
type Unit = { name: string; selector?: undefined } | { selector: string[] }

/** The cargo runs that make up this shard, or the run that failed while finding them. */
export async function shardRuns(
  args: CargoArgs,
  shard: Shard,
  cargoTest: CargoTest,
): Promise<ShardShare<CargoArgs> | Invoked> {
  const onlyDocs = args.targets.includes('--doc')
  const built = await cargoTest({
    ...args,
    targets: onlyDocs ? ['--lib'] : args.targets,
    options: [...args.options, '--no-run'],
  })
  if (!succeeded(built.exit)) return built
  const { targets } = built.log
  const bySelector = [...groupBy(onlyDocs ? [] : targets.testBinaries, ({ selector }) => selector.join(' ')).values()]
  const selectorsOf = (groups: Target[][]): string[][] => groups.map((group) => group[0]?.selector ?? [])
  // A harness of the project's own may run everything when asked for a list, and rustdoc cannot select by exact name.
  const whole = selectorsOf(bySelector.filter((group) => group.some(runsWhole)))
  if (onlyDocs || (args.targets.length === 0 && targets.hasDoctests)) whole.push(['--doc'])
  const listable = selectorsOf(bySelector.filter((group) => !group.some(runsWhole))).flat()

  const listed =
    listable.length > 0
      ? await cargoTest({ ...args, targets: listable, harness: [...args.harness, '--list'] }, true)
      : undefined
  if (listed && !succeeded(listed.exit)) return listed
  const names = new Set(listed?.lines.flatMap((line) => /^(.+): (?:test|benchmark)$/.exec(line)?.[1] ?? []))
  const units: Unit[] = [...[...names].map((name) => ({ name })), ...whole.map((selector) => ({ selector }))]
  const { items, plan } = shareOf(units, (unit) => (unit.selector ? unit.selector.join(' ') : unit.name), shard)
  const own = items.flatMap((unit) => (unit.selector ? [] : unit.name))
  const runs = [
    ...exactly(own).map((filter) => ({ ...withoutFilters(args, filter), targets: listable })),
    ...items.flatMap(({ selector }) => (selector ? { ...args, targets: selector } : [])),
  ]
  return { items: runs, plan }
}

/** Running a target whole is always right, if less even, so that is also the answer when in doubt. */
function runsWhole(target: Target): boolean {
  return hasOwnHarness(target) !== false
}
