import { posix, resolve } from 'node:path'
import { entering, repositoryPath, statOf } from '../../checkout/paths.js'
import { InstallError } from '../../model/errors.js'
import { isComplete } from '../../model/gate.js'
import { noResults } from '../../model/results.js'
import type { TestResult } from '../../model/types.js'
import { onPath } from '../../process/on-path.js'
import { outputOf } from '../../process/output.js'
import { namesakesIn, withRetries } from '../../run/retry.js'
import { shareOf } from '../../run/shard.js'
import { targetsOf } from '../../run/targets.js'
import { fingerprintOf } from '../../text/fingerprint.js'
import { escapedPattern } from '../../text/pattern.js'
import { commandLine } from '../../text/shell.js'
import type { Context, Request, Runner, WantedTest } from '../context.js'
import { goResults, noProfileFlag, onlyThese, tagsIn } from './invoke.js'
import { goUpdate } from './update.js'

const MAX_PACKAGE_BYTES = 20_000

export const runGo: Runner = async (request, context) => {
  const { root, cwd, env, signal } = context
  if (!onPath('go', env))
    throw new InstallError('go is not on PATH. Install it before this step, as with actions/setup-go.')
  const { targets, problems } = targetsOf(request.tests, cwd)
  if (problems.length > 0) return { tests: [], problems }
  const named = targets.length > 0 ? [...new Set(targets.map((target) => packageOf(target, cwd)))] : ['./...']
  const wanted = wantedAmong(named, request, context)
  const packages = wanted ? [...new Set(wanted.map(({ suite = '' }) => suite))] : ownShare(named, request, context)
  const narrowing = wanted ? [...noProfileFlag(request.args, context), onlyThese(wanted)] : []

  const first = packages.length > 0 ? await goResults(packages, request, context, narrowing) : noResults()
  const tests = await withRetries(first.tests, isComplete(first) ? request.retries : 0, signal, async (failed) => {
    const own = [...new Set(failed.map(({ suite }) => suite ?? ''))]
    const areKnown = own.every(Boolean) && own.join().length < MAX_PACKAGE_BYTES
    const flags = noProfileFlag(request.args, context)
    const again = await (areKnown
      ? goResults(own, request, context, [...flags, onlyThese(failed)])
      : goResults(packages, request, context, flags))
    return namesakesIn(again.problems.length === 0 ? again.tests : [], failed)
  })
  const where = entering(root, cwd)
  const withRerun = (test: TestResult): TestResult => {
    if (!test.suite || (test.status !== 'failed' && !test.flaky)) return test
    const parts = test.name.split('/').map((part) => `^${escapedPattern(part)}$`)
    return {
      ...test,
      reproduce: where + commandLine(['go', 'test', ...tagsIn(request.args), test.suite, '-run', parts.join('/')]),
    }
  }
  const failed = tests.filter(({ status }) => status === 'failed')
  const recipe = request.update === 'auto' && failed.length > 0 ? await goUpdate(failed, request, context) : undefined
  const plan = fingerprintOf(['go test', repositoryPath(root, cwd), targets, request.args])
  const results = { ...first, tests: tests.map(withRerun), recipe, plan, isNarrowed: wanted !== undefined }
  return { ...results, announced: 'files' }
}

/** A folder is a package only with its leading dot. */
const packageOf = (target: string, cwd: string): string =>
  /^\.|^\//.test(target) || !statOf(resolve(cwd, target.replace(/\/\.\.\.$/, '')))
    ? target
    : `./${target.endsWith('.go') ? posix.dirname(target) : target}`

/** Undefined if they cannot be listed. go test then says why. */
function listed(named: string[], { args }: Request, { cwd, env }: Context): string[] | undefined {
  return outputOf('go', ['list', '-e', ...tagsIn(args), ...named], { cwd, env })
    ?.split('\n')
    .filter(Boolean)
}

function ownShare(named: string[], request: Request, context: Context): string[] {
  const packages = request.shard && listed(named, request, context)
  return packages ? shareOf(packages, (name) => name, request.shard).items : named
}

/** Undefined if all are to run. */
function wantedAmong(named: string[], request: Request, context: Context): WantedTest[] | undefined {
  const packages = context.only && listed(named, request, context)
  const wanted = packages && context.only?.filter(({ suite = '' }) => packages.includes(suite))
  return wanted && onlyThese(wanted).length < MAX_PACKAGE_BYTES ? wanted : undefined
}
