import { drivenBy } from '../../run/drive.js'
import type { Selection } from '../../run/driver.js'
import { escapedPattern } from '../../text/shell.js'
import type { Runner } from '../context.js'
import { installedPackage } from '../package.js'

/** Its patterns are regular expressions, which a path with brackets would fail to match. */
const selecting = ({ targets, failed }: Selection): string[] =>
  failed
    ? ['--runTestsByPath', ...targets]
    : targets.map((target) =>
        /\.[cm]?[jt]sx?$/.test(target) && !/[\\*^$|]/.test(target) ? escapedPattern(target) : target,
      )

export const runJest: Runner = drivenBy({
  title: 'Jest',
  find: (context) => installedPackage('jest', context),
  format: 'jest',
  invocation: (selection, report) => ({
    args: [
      ...selecting(selection),
      // Without --ci a missing snapshot is written, and its test passes.
      ...['--ci', '--json', `--outputFile=${report}`, '--testLocationInResults', '--passWithNoTests'],
      ...(selection.jobs ? [`--maxWorkers=${selection.jobs}`] : []),
      ...(selection.shard ? [`--shard=${selection.shard.index}/${selection.shard.count}`] : []),
      ...selection.args,
    ],
  }),
  rerun: ({ name }, file, args) => [
    '--runTestsByPath',
    file,
    '-t',
    `^${escapedPattern(name.replaceAll(' > ', ' '))}$`,
    ...args,
  ],
  update: (selection) => ({
    args: [...selecting(selection), ...selection.args, '--ci=false', '--updateSnapshot', '--coverage=false'],
  }),
})
