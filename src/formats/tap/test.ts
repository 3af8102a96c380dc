import type { TestResult } from '../../model/types.js'
import type { Excerpt } from '../../text/clip.js'
import { errorLineIn } from '../../text/error-line.js'
import { applyComments } from './comments.js'
import type { Point } from './point.js'
import { turntFailure } from './turnt.js'
import { applyYaml } from './yaml.js'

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
