import type { Finding } from '../../model/findings.js'
import { MOCHA_HOOK } from '../mocha.js'
import type { Attributes } from '../xml/scanner.js'
import type { Case } from './case.js'

// JUnit XML has no way to say these things, so each writer has its own.

/** A user may rename a writer's suites, but the order of their attributes stays. */
const shapeOf = (tag: string, attributes: Attributes): string => [tag, ...Object.keys(attributes)].join(' ')

const isPytestSuite = (attributes: Attributes): boolean =>
  shapeOf('testsuite', attributes).startsWith('testsuite name errors failures skipped tests time')

const COUNTS_MORE = [
  // mocha-junit-reporter counts the tests that are pending or filtered out.
  /^testsuite name timestamp tests\b/,
  // Newman counts scripts and assertions, of every iteration.
  /^testsuites name tests time$/,
]

/** Whether this suite's writer counts more tests than it lists cases, even when all is well. */
export function countsMoreThanCases(tag: string, attributes: Attributes): boolean {
  const shape = shapeOf(tag, attributes)
  return COUNTS_MORE.some((pattern) => pattern.test(shape))
}

/** Whether the suite's `tests` says nothing about its cases. Catch2 and doctest count assertions, and pytest subtests. */
export function countsChecks(attributes: Attributes): boolean {
  return attributes.hostname === 'tbd' || attributes.doctest_version !== undefined || isPytestSuite(attributes)
}

const NAMES_OF_SUITE_ERRORS = [
  // Gradle, and JUnit 4 under any runner.
  /^(?:initializationError|executionError|classMethod)$/,
  // gotestsum, for a package that failed outside its tests.
  /^TestMain$/,
  // Python's unittest: `setUpClass (shapes.ShapesTest)`
  /^(?:setUp|tearDown)(?:Class|Module)(?:$| \()/,
  // jest-junit.
  /Test execution failure: could be caused by test hooks/,
  MOCHA_HOOK,
]

// `org.example.ShapesTest`, `shapes.test.ts`
const CLASS_OR_SCRIPT = /\.(?:[A-Z][\w$]+|[cm]?[jt]sx?)$/

/** Whether a failed case is no test, but stands for an error of its class, its file or a hook. */
export function standsForSuite({ attributes: { name, classname }, suiteName }: Case): boolean {
  if (name === undefined) return false
  // Surefire gives it no name, or its class's. Vitest names it after its file.
  const isNamedAfterSuite = name === classname && name === suiteName && CLASS_OR_SCRIPT.test(name)
  if (name === '' || isNamedAfterSuite || classname === 'Test suite failed to run') return true
  return NAMES_OF_SUITE_ERRORS.some((pattern) => pattern.test(name))
}

/** pytest gives a failed test a second case if its tear-down fails too. */
export const isTeardownError = ({ parts }: Case): boolean =>
  parts[0]?.tag === 'error' && /^failed on teardown with /.test(parts[0].attributes.message ?? '')

/** Whether a skipped case is one that the run never got to. Playwright marks the other kind, and lit this one. */
export function wasNeverReached({ marks }: Case, { message }: Finding): boolean {
  return marks ? marks.every((mark) => mark !== 'skip' && mark !== 'fixme') : message === 'User interrupt'
}

/** Vitest writes the tests that a bail or a killed worker has left as passes that took no time. */
export function neverEnded(own: Attributes, suite: Attributes, root: Attributes): boolean {
  if (own.time !== '0' || root.name !== 'vitest tests') return false
  // A browser's clock ticks in tenths of a millisecond, so there a real test may take no time.
  const ticks = (Number(suite.time) || Number(root.time)) * 10_000
  return Math.abs(ticks - Math.round(ticks)) > 0.0001
}
