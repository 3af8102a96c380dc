import { InstallError } from '../../model/errors.js'
import { onPath } from '../../process/on-path.js'
import { escapedPattern } from '../../text/pattern.js'
import type { Driver } from '../driver.js'
import { withPackagePrograms } from '../package.js'
import listener from './listener.ts?listener'
import { readBun } from './results.js'

const TOO_OLD = 'This version has no flag for it. Upgrade Bun, or remove the input.'

export const driver: Driver = {
  name: 'bun',
  title: 'Bun',
  listener: { node: listener, standIn: { program: 'bun', subcommand: 'test' } },
  find(context) {
    const env = withPackagePrograms(context)
    if (!onPath('bun', env))
      throw new InstallError('bun is not on PATH. Install it before this step, as with oven-sh/setup-bun.')
    return { command: ['bun', 'test'], name: onPath('bun', context.env) ? ['bun'] : ['npx', 'bun'], env }
  },
  read: readBun,
  program: (_, { env }) => (onPath('bun', env) ? ['bun'] : undefined),
  // Versions differ in whether a space or ` > ` joins the names.
  rerun: ({ name }, file, flags) => [
    ...['test', `./${file}`, ...flags],
    ...['-t', `^ ?${escapedPattern(name).replaceAll(' > ', ' (> )?')}$`],
  ],
  refusals: { jobs: TOO_OLD, shard: TOO_OLD },
}
