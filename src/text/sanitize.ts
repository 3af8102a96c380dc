import type { Findings } from '../report/findings.js'
import { stripAnsi } from './ansi.js'
import { clip, clipMiddle, trimLines } from './clip.js'
import type { Redact } from './secrets.js'
import { count } from './words.js'

const MAX_NAME = 4096
const MAX_TEXT = 64 * 1024
const MAX_PATCH = 1024 * 1024

/** Redacts, then bounds, every text of the results. In that order, since half a secret cannot be recognised. */
export function sanitize(results: Findings, redact: Redact): void {
  const { tests, problems } = results
  const name = (value: string): string => clip(redact(stripAnsi(value)), MAX_NAME)
  const text = (value: string): string => clipMiddle(trimLines(redact(stripAnsi(value))), MAX_TEXT)
  // Tests come suite by suite, so remembering the last one is enough.
  const suite = { raw: '', clean: '' }
  results.notes = results.notes?.map(text)
  const dropSecretPlace = (item: { file?: string; line?: number }): void => {
    if (item.file !== undefined && redact(item.file) !== item.file)
      Object.assign(item, { file: undefined, line: undefined })
  }
  for (const problem of problems) {
    problem.message = text(problem.message)
    dropSecretPlace(problem)
  }
  for (const test of tests) {
    // These served to find places and snapshots. Nothing redacts them, so they must not be stored.
    if (test.clue || test.snapshot) Object.assign(test, { clue: undefined, snapshot: undefined })
    test.name = name(test.name)
    dropSecretPlace(test)
    if (test.suite !== undefined) {
      if (test.suite !== suite.raw) Object.assign(suite, { raw: test.suite, clean: name(test.suite) })
      test.suite = suite.clean
    }
    if (test.message !== undefined) test.message = text(test.message) || undefined
    if (test.output !== undefined) test.output = text(test.output) || undefined
    if (test.legs) test.legs = test.legs.map(name)
    if (test.reproduce !== undefined) test.reproduce = redact(test.reproduce)
    if (test.acceptCommand !== undefined) test.acceptCommand = redact(test.acceptCommand)
    if (!test.diffs) continue
    for (const diff of test.diffs) {
      diff.patch = redact(diff.patch)
      if (diff.patch.length > MAX_PATCH) Object.assign(diff, { patch: clipPatch(diff.patch), shortened: true })
      for (const key of ['path', 'note', 'withheld'] as const) if (diff[key]) diff[key] = name(diff[key])
    }
  }
}

function clipPatch(patch: string): string {
  // One huge line must not push out the line that replaces it.
  const lines = patch.split('\n').map((line) => clip(line, MAX_TEXT))
  let size = 0
  const kept = lines.findIndex((line) => {
    size += line.length + 1
    return size > MAX_PATCH - 100
  })
  if (kept < 0) return lines.join('\n')
  return `${lines.slice(0, kept).join('\n')}\n\\ ${count(lines.length - 1 - kept, 'more line')} left out\n`
}
