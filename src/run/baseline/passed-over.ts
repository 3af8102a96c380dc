import { skipMarksIn } from '../../checkout/declarations.js'
import type { Folders } from '../../checkout/paths.js'
import { groupBy } from '../../model/results.js'
import type { Problem, Report, TestResult } from '../../model/types.js'
import { count, some } from '../../text/words.js'
import { NO_STOPPING } from '../ending.js'
import { suiteOf } from './absent.js'
import { testsAfter } from './missed.js'
import { TestSources } from './sources.js'

/** Some tools list as skipped the tests that a failure kept from running. `tests` have been compared with the baseline. */
export function problemsOfSkipped(tests: TestResult[], folders: Folders): Problem[] {
  const names = passedOver(tests, folders).map(({ name }) => name)
  if (names.length === 0) return []
  const what = `The run skipped ${count(names.length, 'test')} of the baseline right after a failure, with no mark in the source`
  return [{ message: `${what}: ${some(names)}. ${NO_STOPPING}` }]
}

/** The run ends at a failure. The tests that followed it are gone, and the checkout cannot show that they were removed. */
export function problemsOfRemoved(
  removed: TestResult[],
  ran: TestResult[],
  baseline: Report,
  folders: Folders,
): Problem[] {
  const last = ran.findLast(({ status }) => status !== 'skipped')
  if (last?.status !== 'failed' || removed.length === 0) return []
  const [later, sources] = [testsAfter(last, baseline), new TestSources(folders)]
  const names = removed.filter((test) => later.has(test) && sources.mayOverlook(test)).map(({ name }) => name)
  if (names.length === 0) return []
  const what = `The run ends at a failure, without the ${count(names.length, 'test')} that followed it in the baseline`
  const cure = 'If they were removed, mend or skip the failed test.'
  return [{ message: `${what}: ${some(names)}. ${NO_STOPPING} ${cure}` }]
}

/** The tests that are newly skipped after the last failure, and have no mark for that in their file. */
function passedOver(tests: TestResult[], folders: Folders): TestResult[] {
  const last = tests.findLastIndex(({ status }) => status !== 'skipped')
  const suspects = tests[last]?.status === 'failed' ? tests.slice(last + 1).filter(({ was }) => was) : []
  if (suspects.length === 0) return []
  const sources = new TestSources(folders)
  const oldSkips = groupBy(
    tests.filter(({ status, was }) => status === 'skipped' && !was),
    suiteOf,
  )
  return [...groupBy(suspects, suiteOf)].flatMap(([suite, own]) => {
    const first = own[0] as TestResult
    const file = sources.declarationsOf(first)[0]?.file ?? sources.filesOf(first)[0]
    const isEachMarkOld = file && skipMarksIn(folders.root, file) === (oldSkips.get(suite)?.length ?? 0)
    return isEachMarkOld ? own : []
  })
}
