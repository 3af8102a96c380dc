import { resultIn, STARTED } from '../../formats/libtest/text-lines.js'
import type { Progress } from '../../listener/protocol.js'

// test a::b has been running for over 60 seconds
const SLOW = /^test (.+) has been running for over (\d+) seconds$/
// Starting 12 tests across 3 binaries
const NEXTEST_PLAN = /^ +Starting (\d+) tests? across/
// FAIL [   0.004s] (3/12) sample a::b, or SLOW [> 60.000s] sample a::c
const NEXTEST_STATUS = /^ +(PASS|LEAK|FAIL|TIMEOUT|SIG[A-Z]+|SLOW) \[>? *([\d.]+)s\] (?:\([^)]*\) )?(.+)$/

// Neither tool tells of a test's start until the test is slow.

export function cargoProgress(line: string): Progress | undefined {
  const [, total] = STARTED.exec(line) ?? []
  if (total) return { kind: 'planned', total: Number(total) }
  const [, slow, seconds] = SLOW.exec(line) ?? []
  if (slow) return { kind: 'began', name: slow, msAgo: 1000 * Number(seconds) }
  const result = resultIn(line)
  return result && { kind: 'ended', name: result.name, hasFailed: result.rest.startsWith('FAILED') }
}

export function nextestProgress(line: string): Progress | undefined {
  const [, total] = NEXTEST_PLAN.exec(line) ?? []
  if (total) return { kind: 'planned', total: Number(total) }
  const [, status, seconds, name] = NEXTEST_STATUS.exec(line) ?? []
  if (!name) return undefined
  if (status === 'SLOW') return { kind: 'began', name, msAgo: 1000 * Number(seconds) }
  return { kind: 'ended', name, hasFailed: status !== 'PASS' && status !== 'LEAK' }
}
