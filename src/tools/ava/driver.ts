import type { Driver } from '../driver.js'
import { installedPackage } from '../package.js'
import { readEvents } from './events.js'
import listener from './listener.ts?listener'

export const driver: Driver = {
  name: 'ava',
  title: 'AVA',
  listener: { node: listener },
  find: (context) => installedPackage('ava', context),
  read: async (run) => readEvents(run),
  rerun: ({ name }, file, flags) => [file, `--match=${name}`, ...flags],
}
