import { closeSync, openSync, readSync } from 'node:fs'
import { StringDecoder } from 'node:string_decoder'
import { statOf } from '../checkout/paths.js'
import type { Progress } from '../listener/protocol.js'
import type { TestResult } from '../model/types.js'
import type { Log } from '../process/log.js'
import { isObject, parseJson } from '../text/json.js'
import { LineSplitter } from '../text/lines.js'

const POLL_MS = 100

/** Returns a function that is given a reader's results so far, and tells the log of the new ones. */
export function resultTeller(log: Log): (tests: readonly TestResult[]) => void {
  let told = 0
  return (tests) => {
    if (!log.progress) return
    for (const { name, status } of tests.slice(told))
      log.progress({ kind: 'read', name, hasFailed: status === 'failed' })
    told = tests.length
  }
}

/** While `work` runs, tells the log of each `Progress` that the listeners add to this file. */
export async function following<T>(file: string, log: Log, work: () => Promise<T>): Promise<T> {
  if (!log.progress) return work()
  const decoder = new StringDecoder()
  const lines = new LineSplitter((line) => {
    const step = parseJson(line)
    if (isObject(step)) log.progress?.(step as Progress)
  })
  let position = 0
  const timer = setInterval(() => {
    const added = Buffer.alloc(Math.max(0, (statOf(file)?.size ?? 0) - position))
    if (added.length === 0) return
    const descriptor = openSync(file, 'r')
    const length = readSync(descriptor, added, { position })
    closeSync(descriptor)
    position += length
    lines.write(decoder.write(added.subarray(0, length)))
  }, POLL_MS)
  try {
    return await work()
  } finally {
    clearInterval(timer)
  }
}
