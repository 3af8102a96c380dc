import type { TestResult } from './types.js'

const DOCTEST_LINE = / \(line \d+\)$/
const MUTANT_POSITION = /(?<=\.rs):\d+:\d+(?=: )/
const BUILD_HASH = /-[0-9a-f]{16}\b/g

/** What stays the same of a test's name from commit to commit, whatever moves around it. */
export function stableName({ name, suite = '' }: Pick<TestResult, 'name' | 'suite'>): string {
  return `${suite.replace(BUILD_HASH, '')}\0${name.replace(DOCTEST_LINE, '').replace(MUTANT_POSITION, '')}`
}

/** The name exactly as one run spells it. */
export function fullName({ name, suite = '' }: Pick<TestResult, 'name' | 'suite'>): string {
  return `${suite}\0${name}`
}

/** A test's id: its stable name and, where other tests have that name too, its file. */
export function idOf(test: TestResult, hasNamesakes: boolean): string {
  return hasNamesakes ? `${stableName(test)}\0${test.file ?? ''}` : stableName(test)
}

/** The removed and added lines of a failure, which do not move when lines around them do. */
export function changedLines({ diffs = [] }: TestResult): string {
  return diffs.map(({ patch }) => patch.replace(/^[ @].*\n/gm, '')).join('')
}
