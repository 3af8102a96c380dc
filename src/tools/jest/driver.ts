import { withoutFlag } from '../../listener/words.js'
import { projectOf } from '../../model/projects.js'
import { escapedPattern } from '../../text/pattern.js'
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
  rerun: (test, file, flags) => [
    ...inProject(flags, projectOf(test)),
    ...['--runTestsByPath', file, '-t', `^${escapedPattern(test.name.replaceAll(' > ', ' '))}$`],
  ],
}

/** Jest cannot select a project that has only a number. */
function inProject(flags: string[], project: string | undefined): string[] {
  if (!project || /^#\d+$/.test(project)) return flags
  return [...withoutFlag(flags, /^--select-?projects/i), '--selectProjects', project]
}
