import type { TestResult } from '../../model/types.js'

const POINT = /^not ok \d+ - /
const NOTES = / # (todo; |skip: updated [^#]{1,4096}?; )?(?=(?:differing|missing): )/
const NEXT_LINE_NOTE = /^(?:exit code: -?\d+|differing: |missing: )/

/**
 * Reads a failed point as Turnt means it, if Turnt wrote it. Turnt does not escape `#`, so a
 * conforming parser takes the failure of `a # skip.t` for a skip.
 */
export function turntFailure(line: string, comments: string): TestResult | undefined {
  if (!POINT.test(line)) return undefined
  const description = line.replace(POINT, '')
  const notes = NOTES.exec(description)
  if (!notes && !NEXT_LINE_NOTE.test(comments)) return undefined
  const name = description.slice(0, notes?.index)
  const message = notes ? description.slice(notes.index + notes[0].length) : comments.trimEnd()
  const kind = message.startsWith('exit code') ? 'exit-code' : 'snapshot'
  return { name, status: notes?.[1] === 'todo; ' ? 'todo' : 'failed', kind, file: name, message }
}
