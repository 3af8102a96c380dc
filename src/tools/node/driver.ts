import { isFile } from '../../checkout/paths.js'
import { escapedPattern } from '../../text/pattern.js'
import type { Driver } from '../driver.js'
import { nodeOf, withPackagePrograms } from '../package.js'
import { readReport } from '../report.js'
import listener from './listener.ts?listener'

const ONLY_THE_RUNNER = 'Only "node --test" can. Have the script start that, or set runner to node.'

export const driver: Driver = {
  name: 'node',
  title: 'node --test',
  listener: { node: listener },
  find: (context) => ({
    command: [nodeOf(context), '--test', '--test-reporter=spec'],
    name: ['node'],
    // Inherited from an outer `node --test`, this would make it report to that one.
    env: { ...withPackagePrograms(context), NODE_TEST_CONTEXT: undefined },
  }),
  read: (run) => readReport(run, 'tap'),
  program: () => ['node'],
  rerun: ({ name, suite }, file, flags) => [
    ...['--test', ...flags],
    ...[`--test-name-pattern=^${escapedPattern(suite?.split(' > ')[0] ?? name)}$`, file],
  ],
  /** Its mismatch reads like any assertion's, but the file beside the test shows that it has snapshots. */
  isMendable: (_, file) => isFile(`${file}.snapshot`),
  refusals: { tests: ONLY_THE_RUNNER, args: ONLY_THE_RUNNER, jobs: ONLY_THE_RUNNER, shard: ONLY_THE_RUNNER },
}
