import { at, numberOf, objectsIn, parseJson } from '../../text/json.js'
import { escapedPattern } from '../../text/pattern.js'
import { count } from '../../text/words.js'
import type { Driver } from '../driver.js'
import { installedPackage } from '../package.js'
import { readReport, reportTextOf } from '../report.js'
import listener from './listener.ts?listener'

export const driver: Driver = {
  name: 'mocha',
  title: 'Mocha',
  listener: { node: listener },
  find: (context) => installedPackage('mocha', context),
  async read(run) {
    const findings = await readReport(run, 'mocha')
    const extras = parseJson(reportTextOf(run))
    const unfinished = numberOf(at(extras, 'unfinished')) ?? 0
    const failures = objectsIn(at(extras, 'failures')).length
    const hasBailed = unfinished > 0 && findings.problems.length === 0
    return {
      ...findings,
      // It exits with its number of failures, or under --posix-exit-codes with 1.
      failureCodes: [Math.min(failures, 255)],
      stoppedEarly: hasBailed ? [`Mocha stopped before ${count(unfinished, 'test')}. Remove bail.`] : undefined,
    }
  },
  rerun: ({ name }, file, flags) => [file, ...flags, '--grep', `^${escapedPattern(name)}$`],
  // Mocha has no snapshots of its own. These are for mocha-chai-jest-snapshot, chai-jest-snapshot and snap-shot-it.
  updateEnv: { UPDATE_SNAPSHOT: '1', CHAI_JEST_SNAPSHOT_UPDATE_ALL: 'true', SNAPSHOT_UPDATE: '1', CI: undefined },
}
