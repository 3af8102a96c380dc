import { startingDirectly } from '../../run/listen/directly.js'
import { escapedPattern } from '../../text/shell.js'
import type { Runner } from '../context.js'
import type { Driver } from '../driver.js'
import { installedPackage } from '../package.js'
import { readReport } from '../report.js'
import listener from './listener.ts?listener'

export const driver: Driver = {
  name: 'jest',
  title: 'Jest',
  listener: { node: listener },
  find: (context) => installedPackage('jest', context),
  read: (run) => readReport(run, 'jest'),
  refusals: { shard: 'Jest has shards from version 28 on. Upgrade it, or remove shard.' },
  rerun: ({ name }, file, flags) => [
    ...flags,
    ...['--runTestsByPath', file, '-t', `^${escapedPattern(name.replaceAll(' > ', ' '))}$`],
  ],
}

export const runner: Runner = startingDirectly(driver)
