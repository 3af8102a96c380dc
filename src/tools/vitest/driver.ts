import { framesIn } from '../../checkout/frames.js'
import { withoutFlag } from '../../listener/words.js'
import { projectOf } from '../../model/projects.js'
import { withRemarks } from '../../model/results.js'
import { stripAnsi } from '../../text/ansi.js'
import { at, parseJson, textsIn } from '../../text/json.js'
import { escapedPattern } from '../../text/pattern.js'
import type { Driver } from '../driver.js'
import { installedPackage } from '../package.js'
import { readReport, reportTextOf } from '../report.js'
import listener from './listener.ts?listener'

export const driver: Driver = {
  name: 'vitest',
  title: 'Vitest',
  listener: { node: listener },
  find: (context) => installedPackage('vitest', context, ['run']),
  async read(run) {
    const extras = parseJson(reportTextOf(run))
    const unhandled = textsIn(at(extras, 'unhandledErrors')).map((text) => ({
      message: `Vitest caught an error outside its tests, which can cut them short.\n${stripAnsi(text)}`,
      clue: { places: [...framesIn(text)] },
    }))
    // A project may have Vitest ignore them.
    const isFatal = run.end?.exit?.kind !== 'exited' || run.end.exit.code !== 0
    return withRemarks(await readReport(run, 'jest'), { problems: isFatal ? unhandled : [] })
  },
  // Versions differ in whether a space or ` > ` joins the names.
  rerun: (test, file, flags) => [
    ...['run', file, ...inProject(flags, projectOf(test))],
    ...['-t', `^ ?${escapedPattern(test.name).replaceAll(' > ', ' (> )?')}$`],
  ],
  refusals: { jobs: 'Remove it, and give Vitest maxWorkers in the script or its configuration.' },
}

const inProject = (flags: string[], project: string | undefined): string[] =>
  project ? [...withoutFlag(flags, /^--project(?:=|$)/), `--project=${project}`] : flags
