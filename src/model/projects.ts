import { stableName } from './id.js'
import type { TestResult } from './types.js'

// Some tools run one file once for each of their projects. Its suite then names both: `cart.test.js [client]`.

export const suiteIn = (file: string, project: string | undefined): string => (project ? `${file} [${project}]` : file)

export function projectOf({ suite, file }: Pick<TestResult, 'suite' | 'file'>): string | undefined {
  const hasProject = file && suite?.endsWith(']') && suite.startsWith(`${file} [`)
  return hasProject ? suite?.slice(`${file} [`.length, -1) : undefined
}

/**
 * The name by which the tests of two runs are paired. A file has no project's name in a run where only one project has
 * it, nor in a report of an earlier release. Its tests then go without that name in the other run too.
 */
export function pairingName(...runs: readonly TestResult[][]): (test: TestResult) => string {
  if (!runs.some((tests) => tests.some(projectOf))) return stableName
  const plainFiles = new Set(runs.flat().flatMap(({ suite, file }) => (suite === file ? file : [])))
  return (test) => stableName(projectOf(test) && plainFiles.has(test.file) ? { ...test, suite: test.file } : test)
}
