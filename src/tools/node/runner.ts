import { isFile } from '../../checkout/paths.js'
import { drivenBy } from '../../run/drive.js'
import { escapedPattern } from '../../text/shell.js'
import type { Runner } from '../context.js'
import { fromTestScript, nodeOf } from '../package.js'

export const runNode: Runner = drivenBy({
  title: 'node --test',
  find(context) {
    const script = fromTestScript('node', context)
    // Inherited from an outer `node --test`, this would make it report to that one.
    return {
      program: [nodeOf(context)],
      name: ['node'],
      ...script,
      env: { ...script.env, NODE_TEST_CONTEXT: undefined },
    }
  },
  format: 'tap',
  invocation: ({ targets, args, jobs, shard }, report) => ({
    args: [
      ...['--test', '--test-reporter=spec', '--test-reporter-destination=stdout'],
      ...['--test-reporter=tap', `--test-reporter-destination=${report}`],
      ...(jobs ? [`--test-concurrency=${jobs}`] : []),
      ...(shard ? [`--test-shard=${shard.index}/${shard.count}`] : []),
      ...args,
      ...targets,
    ],
  }),
  rerun: ({ name, suite }, file, args) => [
    '--test',
    ...args,
    `--test-name-pattern=^${escapedPattern(suite?.split(' > ')[0] ?? name)}$`,
    file,
  ],
  /** Its mismatch reads like any assertion's, but the file beside the test shows that it has snapshots. */
  isMendable: (_, file) => isFile(`${file}.snapshot`),
  update: ({ targets, args }) => ({ args: ['--test', '--test-update-snapshots', ...args, ...targets] }),
})
