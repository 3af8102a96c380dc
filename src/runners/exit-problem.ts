import { describeExit, type Exit, succeeded } from '../process/run.js'
import type { Results } from '../report/model.js'
import { stripAnsi } from '../text/ansi.js'
import { lastLines } from '../text/clip.js'

/** Adds a problem for an ending that no failed test explains, with the output that may explain it. */
export function checkExit(results: Results, subject: string, exit: Exit, output: string): void {
  const explained = results.problems.length === 0 && results.tests.some((test) => test.status === 'failed')
  // A shell reports a child that a signal killed as 128 and up. Some harnesses exit with their number of failures.
  const failures = (): number => results.tests.filter((test) => test.status === 'failed').length
  const ordinary = exit.kind === 'exited' && (exit.code < 126 || exit.code === Math.min(failures(), 254))
  if (succeeded(exit) || (explained && ordinary)) return
  const ending = lastLines(stripAnsi(output), 30)
  const though = exit.kind === 'exited' && failures() === 0 ? ', though no test failed' : ''
  const sentence = `${subject} ${describeExit(exit)}${though}.`
  results.problems.push({ message: ending ? `${sentence} Its output ends:\n${ending}` : sentence })
}
