import type { EventEmitter } from 'node:events'
import { resolve } from 'node:path'
import type { Hearing, ListenerApi } from '../../listener/api.js'

interface Event {
  name: string
  nesting: number
  file?: string
  todo?: boolean | string
}

/** A file, and a test with tests inside it, do not count. */
export function tellProgress(events: EventEmitter, { guarded }: ListenerApi, { progress: tell }: Hearing): void {
  if (!tell) return
  const on = (type: string, take: (event: Event) => void): unknown => events.on(type, guarded('progress', take))
  const latestAt: string[] = []
  const parents = new Set<string>()
  on('test:dequeue', ({ name, nesting, file }) => {
    if (resolve(name) === file) return
    latestAt[nesting] = name
    const parent = latestAt[nesting - 1]
    if (parent !== undefined) {
      parents.add(parent)
      tell({ kind: 'left', name: parent })
    }
    tell({ kind: 'began', name })
  })
  for (const type of ['test:pass', 'test:fail'])
    on(type, ({ name, todo }) => {
      if (!parents.delete(name)) tell({ kind: 'ended', name, hasFailed: type === 'test:fail' && !todo })
    })
}
