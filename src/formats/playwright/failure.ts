import type { ComparedFiles, Finding } from '../../model/findings.js'
import { stripAnsi } from '../../text/ansi.js'
import { type JsonObject, objectsIn, textOf } from '../../text/json.js'
import { explainFailures, withPlaceInTrace } from '../failure-text/explain.js'
import { CREATED, REPLACED } from './sentences.js'

// `> 7 |   await expect(page)`, and the line below it with the mark
const SOURCE_LINE = /^(?:> | {2}) *\d* \|.*\n?/gm
/** It tells how often a screenshot was taken, or a tree was read. */
const CALL_LOG = /\n+Call log:(?:\n +\S.*)*?(?=\n +at |\n\n|\n?$)/
const COMPARISON = /\.to(?:HaveScreenshot|MatchAriaSnapshot)\(|Screenshot comparison failed/
const FOUND_NOTHING = /element\(s\) not found|Timeout \d+ms exceeded/
// banner-1-actual.png
const ACTUAL = /-actual(?=\.\w+$)/

/** An error's text, without what only repeats the source or the tool's steps. */
export function errorText({ message, stack, value }: JsonObject): string {
  const text = stripAnsi(textOf(stack ?? message ?? value) ?? '').replace(SOURCE_LINE, '')
  return COMPARISON.test(text) && !FOUND_NOTHING.test(text) ? text.replace(CALL_LOG, '') : text
}

/** The test with what went wrong in this attempt. */
export function withFailure(test: Finding, attempt: JsonObject): Finding {
  // By the time that anyone reads it, the file that it says it is writing may be gone.
  const missing = (_: string, path: string): string => `A snapshot doesn't exist: ${path.split(/[\\/]/).at(-1)}`
  const texts = objectsIn(attempt.errors).map((error) => errorText(error).replace(CREATED, missing))
  const explained = withPlaceInTrace(explainFailures(test, texts))
  return { ...explained, output: explained.output?.replace(/\n{3,}/g, '\n\n') }
}

/** The snapshots that an attempt has failed on, or has written. */
export function comparedIn(attempt: JsonObject): ComparedFiles[] {
  const paths = new Map(objectsIn(attempt.attachments).map(({ name, path }) => [textOf(name) ?? '', textOf(path)]))
  const errors = objectsIn(attempt.errors).map(errorText)
  const lines = objectsIn(attempt.stdout).flatMap(({ text }) => textOf(text)?.split('\n') ?? [])
  const created = errors.flatMap((text) => CREATED.exec(text)?.[1] ?? [])
  const written = lines.flatMap((line) => (CREATED.exec(line) ?? REPLACED.exec(line))?.slice(1).find(Boolean) ?? [])
  const attached = [...paths].flatMap(([name, output]): ComparedFiles | [] => {
    const snapshot = paths.get(name.replace(ACTUAL, '-expected'))
    // The last two shots of a page that never came to rest are no new snapshot.
    const isSteady = !paths.has(name.replace(ACTUAL, '-previous'))
    const isPair = ACTUAL.test(name) && output && ACTUAL.test(output) && snapshot && !written.includes(snapshot)
    return isPair && isSteady ? { snapshot, output, isNew: created.includes(snapshot) } : []
  })
  const unattached = created.filter((path) => !attached.some(({ snapshot }) => snapshot === path))
  return [
    ...attached,
    ...unattached.map((snapshot) => ({ snapshot, output: snapshot, isNew: true })),
    ...written.map((snapshot) => ({ snapshot })),
  ]
}
