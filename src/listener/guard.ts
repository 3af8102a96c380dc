import { appendFileSync } from 'node:fs'
import { join } from 'node:path'
import type { ListenerApi } from './api.js'
import { afterLoad, beforeProgram } from './modules.js'
import { type Task, UNHOOKED_FILE, type Unhooked } from './protocol.js'

// Listeners use parts of their tools that are not public. Whatever has become of those, the tests must run as they would.

/** The ways into a tool, each of which steps aside at an error. */
export type Guards = Pick<ListenerApi, 'stepAside' | 'guarded' | 'afterLoad' | 'beforeProgram'>

/** The tool is about to meet the same error, and will say so itself. */
const isHalfInstalled = (error: unknown): boolean => String(error).includes('Cannot find package')

export function guardsFor(session: string, tool: string): Guards {
  const told = new Set<Task>()
  const stepAside = (task: Task): undefined => {
    if (told.has(task)) return
    told.add(task)
    const unhooked: Unhooked = { tool, task }
    try {
      appendFileSync(join(session, UNHOOKED_FILE), `${JSON.stringify(unhooked)}\n`)
    } catch {
      // The process has outlived goldgate.
    }
  }
  const guarded: ListenerApi['guarded'] =
    (task, work) =>
    (...args) => {
      try {
        return work(...args)
      } catch {
        return stepAside(task)
      }
    }
  return {
    stepAside,
    guarded,
    afterLoad: (paths, change) => afterLoad(paths, guarded('results', change)),
    beforeProgram: (prepare) =>
      beforeProgram(() => prepare().catch((error) => (isHalfInstalled(error) ? undefined : stepAside('results')))),
  }
}
