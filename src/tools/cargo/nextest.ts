import { createReadStream } from 'node:fs'
import { join } from 'node:path'
import { locate } from '../../checkout/locate.js'
import { repositoryPath, statOf } from '../../checkout/paths.js'
import { withComment } from '../../formats/libtest/rerun.js'
import { readStream } from '../../formats/read.js'
import { withCases } from '../../formats/rust/cases.js'
import { declarationClue, type Target } from '../../formats/rust/target.js'
import type { Finding, Findings } from '../../model/findings.js'
import { noResults, onlyProblem } from '../../model/results.js'
import { onPath } from '../../process/on-path.js'
import { jobCount } from '../../process/pool.js'
import { withScratch, writeScratch } from '../../process/scratch.js'
import { withEnding } from '../../run/ending.js'
import { shareOf } from '../../run/shard.js'
import { cachedTool } from '../../run/tool-cache.js'
import { fingerprintOf } from '../../text/fingerprint.js'
import { commandLine } from '../../text/shell.js'
import type { Context, Request, RunnerResults } from '../context.js'
import { type CargoArgs, cargoArgsOf, hasOption, withBuildOptionsOnly } from './args.js'
import { type Invoked, invoke } from './invoke.js'
import { configuredJunitPath, toolConfig } from './nextest-config.js'
import { collectingPending } from './pending.js'
import type { PrintedOutputs } from './printed-outputs.js'
import { withSnapshots } from './snapshots.js'
import { cargoRecipe } from './update.js'
import { withOnlyWanted } from './wanted.js'
import { readWorkspace, rerunPrefix, type Workspace } from './workspace.js'

const PINNED_NEXTEST = '0.9.152'
const NO_TESTS_EXIT = 4

export async function runNextest(request: Request, outer: Context): Promise<RunnerResults> {
  const args = cargoArgsOf(request)
  const workspace = await readWorkspace(args, outer)
  const program = await nextestProgram(request.runnerVersion, outer)
  const narrowed = outer.only && withOnlyWanted(outer.only, args)
  const results = await collectingPending(workspace.root, outer, async (context, collect) => {
    const { findings, printed } = await withScratch((scratch) =>
      runOnce(program, narrowed ?? args, request, workspace, scratch, context),
    )
    // A nextest that goldgate has installed is not there for the reader's shell.
    const prefix = onPath('cargo-nextest', outer.env)
      ? rerunPrefix(['nextest', 'run'], args, outer)
      : rerunPrefix(['test'], withBuildOptionsOnly(args), outer)
    const tests = described(findings.tests, workspace, prefix)
    const evidence = { root: outer.root, workspaceRoot: workspace.root, pending: collect(), printed }
    return withSnapshots(locate({ ...findings, tests }, outer.root, workspace.root), evidence)
  })
  // nextest lists the ignored tests in every shard.
  const ignored = results.tests.filter((test) => test.status === 'skipped')
  const own = new Set(shareOf(ignored, (test) => `${test.suite} ${test.name}`, request.shard).items)
  const tests = results.tests.filter((test) => test.status !== 'skipped' || own.has(test))
  const recipe = cargoRecipe(tests, withBuildOptionsOnly(args), workspace)
  const plan = fingerprintOf([repositoryPath(outer.root, outer.cwd), args])
  return { ...results, tests, recipe, plan, isNarrowed: narrowed !== undefined }
}

async function nextestProgram(requested: string | undefined, context: Context): Promise<string> {
  const found = requested ? undefined : onPath('cargo-nextest', context.env)
  if (found) return found
  const version = requested ?? PINNED_NEXTEST
  const installers = (folder: string): string[][][] => [
    [['cargo-binstall', '--no-confirm', '--locked', '--root', folder, `cargo-nextest@${version}`]],
    [['cargo', 'install', '--locked', '--root', folder, `cargo-nextest@${version}`]],
  ]
  const program = `bin/cargo-nextest${process.platform === 'win32' ? '.exe' : ''}`
  return cachedTool({ name: 'cargo-nextest', version, program, installers, needs: 'cargo' }, context)
}

async function runOnce(
  program: string,
  args: CargoArgs,
  request: Request,
  workspace: Workspace,
  scratch: string,
  context: Context,
): Promise<{ findings: Findings; printed: PrintedOutputs }> {
  const config = writeScratch(scratch, 'nextest.toml', toolConfig(join(scratch, 'junit.xml')))
  const junit = configuredJunitPath(args, workspace.root, context) ?? join(scratch, 'junit.xml')
  const before = statOf(junit)?.ctimeMs
  const ours = [
    `--tool-config-file=goldgate:${config}`,
    request.retries > 0 ? `--retries=${request.retries}` : [],
    request.shard ? `--partition=hash:${request.shard.index}/${request.shard.count}` : [],
    request.shard && !hasOption(args.options, '--no-tests') ? '--no-tests=pass' : [],
    // Only then does nextest pass on what a test printed, byte for byte.
    hasOption(args.options, '--color') ? [] : '--color=always',
    hasOption(args.options, '--fail-fast', '--no-fail-fast', '--max-fail', '--ff', '--nff') ? [] : '--no-fail-fast',
    request.jobs && !hasOption(args.options, '--test-threads', '-j') ? `--test-threads=${jobCount(request.jobs)}` : [],
  ].flat()
  const harness = args.harness.length > 0 ? ['--', ...args.harness] : []
  const words = [
    program,
    'nextest',
    'run',
    ...args.packages,
    ...args.targets,
    ...args.options,
    ...ours,
    ...args.filters,
    ...harness,
  ]
  const env = {
    ...context.env,
    NEXTEST_NO_OUTPUT_INDENT: '1',
    ...(args.toolchain[0] && { RUSTUP_TOOLCHAIN: args.toolchain[0].slice(1) }),
  }
  const invoked = await invoke(words, request.timeout, { ...context, env })
  return { findings: await findingsOf(invoked, junit, before), printed: invoked.printed }
}

async function findingsOf(
  { log, exit, output }: Invoked,
  junit: string,
  before: number | undefined,
): Promise<Findings> {
  // nextest writes the file last, so after a failed build an earlier run's is still there.
  const after = statOf(junit)?.ctimeMs
  const fresh = after !== undefined && after !== before
  const findings = fresh
    ? await readStream(createReadStream(junit), { name: "nextest's JUnit file" }, 'junit')
    : noResults()
  if (!fresh && log.problems.length > 0) return { tests: [], problems: log.problems }
  // The ignored tests that it still lists are no reason to be green.
  if (exit.kind === 'exited' && exit.code === NO_TESTS_EXIT) return noResults()
  const ended = withEnding(findings, 'nextest', { exit, output })
  if (fresh || ended.problems.length > 0) return ended
  return onlyProblem('nextest wrote no JUnit file. Check args, and junit.path in its configuration.')
}

/** Gives the suites the names that the cargo runner gives them, and each failure its rerun command. */
function described(tests: Finding[], { targets }: Workspace, prefix: string): Finding[] {
  const byBinaryId = new Map(targets.toReversed().map((target) => [binaryId(target), target]))
  return tests.flatMap((found) => {
    const target = byBinaryId.get(found.suite ?? '')
    if (!target) return found
    const test = { ...found, suite: target.suite }
    if (test.status !== 'failed' && !test.flaky) return test
    const places = test.clue?.places?.map((place) => ({
      ...place,
      file: place.file.replace(/^\.(?=\/)/, () => target.packageDir ?? '.'),
    }))
    test.clue = { ...declarationClue(test.name, target), places }
    test.reproduce = withComment(
      `${prefix} ${commandLine(['-p', target.package ?? '', ...target.selector, '--', '--exact', test.name])}`,
      test,
    )
    const cases = test.status === 'failed' ? withCases([test], test.output ?? '', target.packageDir) : [test]
    return cases.map((own) => (own.parents ? { ...own, reproduce: test.reproduce } : own))
  })
}

function binaryId({ package: name, selector: [flag, target] }: Target): string {
  if (flag === '--lib') return name ?? ''
  return flag === '--test' ? `${name}::${target}` : `${name}::${flag?.slice(2)}/${target}`
}
