import type { TestResult } from '../model/types.js'

/** A failure's diffs and output as one text, for formats that have no place for a diff. */
export function failureText({ diffs = [], output }: TestResult): string {
  const headed = diffs.map(({ path, patch }) => {
    if (patch.startsWith('@@ ')) return `--- ${path ?? 'expected'}\n+++ actual\n${patch}`
    return patch
  })
  return [...headed, output ?? ''].join('')
}
