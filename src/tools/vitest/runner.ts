import { createReadStream } from 'node:fs'
import { join } from 'node:path'
import { isFile } from '../../checkout/paths.js'
import { readStream } from '../../formats/read.js'
import { groupBy } from '../../model/results.js'
import { drivenBy } from '../../run/drive.js'
import { escapedPattern } from '../../text/shell.js'
import type { Runner } from '../context.js'
import { installedPackage } from '../package.js'

export const runVitest: Runner = drivenBy({
  title: 'Vitest',
  find(context) {
    const installed = installedPackage('vitest', context)
    // Outside CI a missing snapshot is written, and its test passes.
    return { ...installed, env: { ...installed.env, CI: context.env.CI || 'true' } }
  },
  format: 'jest',
  invocation: ({ targets, args, jobs, shard }, report, scratch) => ({
    args: [
      ...['run', ...targets, '--passWithNoTests', '--reporter=default', '--reporter=json', '--reporter=junit'],
      ...[`--outputFile.json=${report}`, `--outputFile.junit=${join(scratch, 'junit.xml')}`],
      ...(jobs ? [`--maxWorkers=${jobs}`] : []),
      ...(shard ? [`--shard=${shard.index}/${shard.count}`] : []),
      ...args,
    ],
  }),
  /** Only its JSON tells todo and flaky tests, and only its JUnit has diffs. */
  async refine(findings, scratch) {
    const file = join(scratch, 'junit.xml')
    if (!isFile(file) || !findings.tests.some(({ status }) => status === 'failed')) return findings
    const detailed = (await readStream(createReadStream(file), { name: 'JUnit' }, 'junit')).tests
    const byName = groupBy(
      detailed.filter(({ diffs }) => diffs),
      ({ name }) => name,
    )
    const tests = findings.tests.map((test) => {
      const twin =
        test.status === 'failed'
          ? byName.get(test.name)?.find(({ suite = '' }) => test.file?.endsWith(`/${suite}`))
          : undefined
      return twin ? { ...test, diffs: twin.diffs } : test
    })
    return { ...findings, tests }
  },
  // Versions differ in whether a space or ` > ` joins the names.
  rerun: ({ name }, file, args) => [
    'run',
    file,
    ...args,
    '-t',
    `^ ?${escapedPattern(name).replaceAll(' > ', ' (> )?')}$`,
  ],
  update: ({ targets, args }) => ({ args: ['run', ...targets, ...args, '--coverage.enabled=false', '--update'] }),
})
