import type { TestResult } from '../../model/types.js'
import type { Excerpt } from '../../text/clip.js'
import { errorLineIn } from '../../text/error-line.js'
import { applyComments } from './comments.js'
import type { Point } from './point.js'
import { applyYaml } from './yaml.js'

const POINT = /^not ok \d+ - /
const NOTES = / # (todo; |skip: updated [^#]{1,4096}?; )?(?=(?:differing|missing): )/
const NEXT_LINE_NOTE = /^(?:exit code: -?\d+|differing: |missing: )/

/** A point whose YAML and comments may still follow. */
export interface OpenPoint {
  point: Point
  line: string
  /** Its position in its own level, which names a point that has no description. */
  position: number
  yaml?: Excerpt
  comments?: Excerpt
  /** The comments before it. */
  preamble?: Excerpt
  /** Where its subtests start in the results, if it has any. */
  firstChild?: number
}

export function testOf({ point, line, position, comments, preamble }: OpenPoint, yaml: string | undefined): TestResult {
  if (point.ok && point.name && !yaml && !point.directive && !point.opensBrace && !point.durationMs)
    return { name: point.name, status: 'passed' }
  const commented = comments?.text() ?? ''
  const inDialect = point.ok ? undefined : turntFailure(line, commented)
  if (inDialect) return inDialect
  const test: TestResult = {
    name: point.name || `test ${point.id || position}`,
    status: point.ok ? 'passed' : 'failed',
  }
  // No subtest followed, so the brace was part of the name.
  if (point.opensBrace && line.endsWith(`${point.name} {`)) test.name += ' {'
  if (point.directive === 'skip') test.status = 'skipped'
  else if (point.directive && point.ok) test.todoPassed = true
  else if (point.directive) test.status = 'todo'
  if (point.reason) test.message = point.reason
  const durationMs = point.durationMs ?? (yaml && /^duration_ms: (\d+(?:\.\d+)?)$/m.exec(yaml)?.[1])
  if (durationMs) test.durationMs = Number(durationMs)
  if (point.ok) return test
  if (yaml) applyYaml(test, yaml)
  // node:test prints what a file wrote as it died before that file's point.
  const lastWords = preamble && /^exitCode: /m.test(yaml ?? '') ? preamble.text() : undefined
  const lines = lastWords?.split('\n') ?? []
  test.message = lines[errorLineIn(lines)] ?? test.message
  applyComments(test, lastWords ?? commented)
  return test
}

/**
 * Reads a failed point as Turnt means it, if Turnt wrote it. Turnt does not escape `#`, so a
 * conforming parser takes the failure of `a # skip.t` for a skip.
 */
function turntFailure(line: string, comments: string): TestResult | undefined {
  if (!POINT.test(line)) return undefined
  const description = line.replace(POINT, '')
  const notes = NOTES.exec(description)
  if (!notes && !NEXT_LINE_NOTE.test(comments)) return undefined
  const name = description.slice(0, notes?.index)
  const message = notes ? description.slice(notes.index + notes[0].length) : comments.trimEnd()
  const kind = message.startsWith('exit code') ? 'exit-code' : 'snapshot'
  return { name, status: notes?.[1] === 'todo; ' ? 'todo' : 'failed', kind, file: name, message }
}
