import type { TestResult } from './model.js'

const DOCTEST_LINE = / \(line \d+\)$/
const MUTANT_POSITION = /(?<=\.rs):\d+:\d+(?=: )/
const BUILD_HASH = /-[0-9a-f]{16}\b/g

/** What stays the same for a test from commit to commit, whatever moves around it. */
export function identityOf({ name, suite = '' }: Pick<TestResult, 'name' | 'suite'>): string {
  return `${suite.replace(BUILD_HASH, '')}\0${name.replace(DOCTEST_LINE, '').replace(MUTANT_POSITION, '')}`
}

/** The removed and added lines of a failure, which do not move when lines around them do. */
export function changedLines({ diffs = [] }: TestResult): string {
  return diffs.map(({ patch }) => patch.replace(/^[ @].*\n/gm, '')).join('')
}
