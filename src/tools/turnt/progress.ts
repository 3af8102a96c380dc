import type { Log } from '../../process/log.js'
import { LineSplitter } from '../../text/lines.js'
import { turntLabel } from '../builtin/test.js'
import type { TurntBatch } from './batches.js'

// ok 3 - a.t, not ok 4 - b.t # differing: b.out
const POINT = /^(not )?ok \d/

/** Takes what one Turnt prints. It runs its tests in order, so each result means that the next has begun. */
export function progressOf({ tests }: TurntBatch, log: Log): (text: string) => void {
  if (!log.progress) return (text) => log.output(text)
  let done = 0
  const begin = (): void => {
    const test = tests[done]
    if (test) log.progress?.({ kind: 'began', name: turntLabel(test) })
  }
  const lines = new LineSplitter((line) => {
    const [point, test] = [POINT.exec(line), tests[done]]
    if (!point || !test) return
    log.progress?.({ kind: 'ended', name: turntLabel(test), hasFailed: point[1] !== undefined && !test.todo })
    done++
    begin()
  })
  begin()
  return (text) => lines.write(text)
}
