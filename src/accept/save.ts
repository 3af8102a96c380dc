import type { Context } from '../context.js'
import { causeOf } from '../errors.js'
import { planAcceptance } from '../report/acceptance.js'
import type { Results } from '../report/model.js'
import { addNote } from '../report/results.js'
import { count, some } from '../text/words.js'
import { writeChanges } from './apply.js'

/** `--save`: writes the new snapshots. A test whose every difference is saved then counts as passed. */
export function saveSnapshots(results: Results, { root, contents, signal }: Context): void {
  const { changes, leftOut } = planAcceptance(results.tests)
  if (changes.length === 0 || signal.aborted) return
  try {
    writeChanges(changes, root, contents)
  } catch (error) {
    results.problems.push({ message: `No snapshot was saved: ${causeOf(error)}.` })
    return
  }
  const unsaved = new Set([...leftOut.values()].flat())
  results.tests = results.tests.map((test) => {
    const { name, suite, file, durationMs } = test
    return test.status === 'failed' && !unsaved.has(test) ? { name, suite, status: 'passed', file, durationMs } : test
  })
  addNote(
    results,
    `Saved ${count(changes.length, 'snapshot')}: ${some(
      changes.map(({ path }) => path),
      10,
    )}.`,
  )
}
