import { lineTypes, type Parser, Result } from 'tap-parser'

/** One `ok` or `not ok` line. */
export interface Point {
  ok: boolean
  /** 0 when the line gives none. */
  id: number
  name: string
  directive?: 'todo' | 'skip'
  reason?: string
  durationMs?: number
  /** Vitest's subtests follow their parent, in braces. */
  opensBrace?: boolean
}

// `ok 12 - adds` or `not ok 12 - adds`
const PLAIN_POINT = /^(not )?ok (\d{1,15}) - ([^#\\{\x1b\u2028\u2029]+)$/
// node:test's `ok 1 - adds # EXPECTED FAILURE`, with or without a reason. TAP would make it part of the name.
const EXPECTED_FAILURE = / # EXPECTED FAILURE(?: .*)?$/
// Result asks its parser for nothing but the enclosing name.
const NO_PARENT = { fullname: '' } as Parser

/** The fast lane for the commonest line. A property test holds it to `parsePoint`. */
export function parsePlainPoint(line: string): Point | undefined {
  const found = PLAIN_POINT.exec(line)
  return found ? { ok: !found[1], id: Number(found[2]), name: (found[3] as string).trim() } : undefined
}

export function parsePoint(line: string): Point | undefined {
  // tap-parser's patterns stop at these two, and it would drop the line.
  const plain = line.replace(/[\u2028\u2029]/g, ' ')
  const found = lineTypes.testPoint?.exec(`${plain.replace(EXPECTED_FAILURE, '')}\n`)
  if (!found) return undefined
  const result = new Result(found, NO_PARENT)
  const point: Point = { ok: result.ok, id: result.id, name: result.name }
  const directive = result.skip || result.todo
  if (directive) point.directive = result.skip ? 'skip' : 'todo'
  if (typeof directive === 'string') point.reason = directive.replace(/^[:;]\s*/, '')
  if (result.time !== null) point.durationMs = result.time
  if (result.buffered) point.opensBrace = true
  return point
}
