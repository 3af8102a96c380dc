import type { EventEmitter } from 'node:events'
import { resolve } from 'node:path'
import type { Progress } from '../../listener/protocol.js'

interface Event {
  name: string
  nesting: number
  file?: string
  todo?: boolean | string
}

/** A file, and a test with tests inside it, do not count. */
export function tellProgress(events: EventEmitter, tell: (step: Progress) => void): void {
  const latestAt: string[] = []
  const parents = new Set<string>()
  events.on('test:dequeue', ({ name, nesting, file }: Event) => {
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
    events.on(type, ({ name, todo }: Event) => {
      if (!parents.delete(name)) tell({ kind: 'ended', name, hasFailed: type === 'test:fail' && !todo })
    })
}
