import { projectOf } from '../../model/projects.js'
import { escapedPattern } from '../../text/pattern.js'
import type { Driver } from '../driver.js'
import { installedPackage } from '../package.js'
import { readReport } from '../report.js'
import listener from './listener.ts?listener'

export const driver: Driver = {
  name: 'playwright',
  title: 'Playwright',
  listener: { node: listener },
  find: (context) => installedPackage('@playwright/test', context, ['test'], 'playwright'),
  read: (run) => readReport(run, 'playwright'),
  rerun(test, file, flags) {
    const project = projectOf(test)
    // Playwright matches a test's project, file and titles, each followed by its tags.
    const titles = escapedPattern(test.name).replaceAll(' > ', '.* ')
    const filter = /[()[\]+$^]/.test(file) ? escapedPattern(file) : file
    return ['test', filter, ...flags, ...(project ? [`--project=${project}`] : []), '-g', ` ${titles}( @|$)`]
  },
  announcesTests: true,
  refusals: { shard: 'Remove --shard from the script, or shard from the settings.' },
}
