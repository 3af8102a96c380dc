import type { Hearing, ListenerApi } from '../../listener/api.js'
import type { State, Task } from './report.js'

const POLL_MS = 200

/** Looks at Vitest's state from time to time, which is the same in every version, as its reporters' events are not. */
export function tellProgress(state: State, { guarded }: ListenerApi, { progress: tell }: Hearing): void {
  if (!tell) return
  const told = new WeakMap<Task, string>()
  const visit = (task: Task): void => {
    for (const inner of task.tasks ?? []) visit(inner)
    const now = task.result?.state
    if (task.tasks || !now || told.get(task) === now) return
    told.set(task, now)
    const { name } = task
    tell(now === 'run' ? { kind: 'began', name } : { kind: 'ended', name, hasFailed: now === 'fail' })
  }
  const look = guarded('progress', () => state.getFiles().forEach(visit))
  setInterval(look, POLL_MS).unref()
}
