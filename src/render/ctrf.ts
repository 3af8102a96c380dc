import { PROBLEM_MARK } from '../model/exported.js'
import type { Problem, Report, TestResult } from '../model/types.js'
import { firstLine } from '../text/clip.js'
import { failureText } from './failure-text.js'
import { jsonLines } from './json.js'

/** The Common Test Report Format. It requires a start and a stop, so the tests' total time is taken to end at `now`. */
export function* renderCtrf({ counts, tests, problems }: Report, now: number): Generator<string> {
  const elapsed = Math.round(tests.reduce((sum, test) => sum + (test.durationMs ?? 0), 0))
  const summary = {
    tests: counts.total + problems.length,
    passed: counts.passed,
    failed: counts.failed + problems.length,
    skipped: counts.skipped,
    pending: counts.todo,
    other: 0,
    flaky: counts.flaky,
    start: now - elapsed,
    stop: now,
  }
  yield '{"reportFormat":"CTRF","specVersion":"0.0.0","generatedBy":"goldgate","results":{\n'
  yield `  "tool": {"name":"goldgate"},\n  "summary": ${JSON.stringify(summary)},\n  "tests": `
  yield* jsonLines([...tests, ...problems], (item) => ('status' in item ? caseOf(item) : problemCase(item)))
  yield '\n}}\n'
}

function caseOf(test: TestResult): object {
  const { name, suite, status, file, line, durationMs = 0, message, flaky } = test
  return {
    name,
    status: status === 'todo' ? 'pending' : status,
    duration: Math.round(durationMs),
    rawStatus: status === 'todo' || test.todoPassed ? 'todo' : undefined,
    suite: suite === undefined ? undefined : [suite],
    filePath: file,
    line,
    message,
    trace: failureText(test) || undefined,
    flaky,
  }
}

function problemCase({ message, file, line }: Problem): object {
  return {
    name: firstLine(message) || 'problem',
    status: 'failed',
    duration: 0,
    rawStatus: PROBLEM_MARK,
    message,
    filePath: file,
    line,
  }
}
