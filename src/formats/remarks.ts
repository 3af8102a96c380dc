import type { Findings } from '../model/findings.js'
import { addNote } from '../model/results.js'
import type { Problem } from '../model/types.js'
import { count, number, some } from '../text/words.js'

// What every format says in the same words about a run.

const MAX_WARNINGS = 10

/** The end of a sentence about a file that has fewer results than it announces. `where` is as in ` in Shapes.dll`. */
export function shortfall(announced: number, ended: number, where = ''): string {
  return `announces ${count(announced, 'test')}${where}, but has the ${ended === 1 ? 'result' : 'results'} of only ${number(ended)}. The run stopped early, or the file is incomplete.`
}

/** The end of a sentence about a file that lists these tests without a result. */
export const neverEnding = (names: string[]): string =>
  `has ${count(names.length, 'test')} that never ended: ${some(names)}.`

/** For a run that a failure may have ended. The gate makes it a problem wherever it would otherwise be green. */
export function addStop(findings: Findings, sentence: string): void {
  findings.stoppedEarly = [...(findings.stoppedEarly ?? []), sentence]
}

/** The first few warnings of a run become notes, each once. */
export function addWarnings(findings: Findings, source: string, warnings: string[]): void {
  const distinct = [...new Set(warnings)].filter(Boolean)
  for (const warning of distinct.slice(0, MAX_WARNINGS)) addNote(findings, `${source} warns: ${warning}`)
  const left = distinct.length - MAX_WARNINGS
  if (left > 0) addNote(findings, `${source} has ${count(left, 'more warning')}.`)
}

export const failedOutside = (subject: string, error: string): Problem => ({
  code: 'outside-tests',
  message: `${subject} failed outside its tests.\n${error}`,
  testsRan: true,
})
