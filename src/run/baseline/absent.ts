import type { Folders } from '../../checkout/paths.js'
import { once } from '../../model/once.js'
import { groupBy } from '../../model/results.js'
import type { TestResult } from '../../model/types.js'
import { type Declaration, functionOf, TestSources } from './sources.js'

/** A test of the baseline that did not run, and is still in the checkout. */
export interface Absent {
  test: TestResult
  /** Others of its suite or its file ran. */
  isFromStartedSuite: boolean
  /** Its source has conditions that may have left it out, or only a string that may be its name. */
  isDoubtful: boolean
}

/** Only some tools name a passing test's file, and a failure's may be that of a helper. */
export const suiteOf = ({ suite, file }: TestResult): string => suite ?? file ?? ''

/** What a test's name and its declaration have in common, however each is spelled. */
const lastWordOf = (name: string): string => name.split(/[^\p{L}\p{N}]+/u).findLast(Boolean) ?? ''

/** Those of `gone` that the checkout still has. The others were removed. */
export function absentAmong(gone: TestResult[], ran: TestResult[], isSameSelection: boolean, at: Folders): Absent[] {
  if (gone.length === 0) return []
  const sources = new TestSources(at)
  const ranBySuite = groupBy(ran, suiteOf)
  const startedFiles = once(
    () => new Set([...ranBySuite.values()].flatMap(([one]) => (one ? sources.filesOf(one) : []))),
  )
  const ranNames = once(() => new Set(ran.map(({ name }) => name)))
  const ranByWord = once(() => groupBy(ran, ({ name }) => lastWordOf(name)))
  const ranByFunction = once(() => groupBy(ran, ({ name }) => functionOf(name)))

  /** Whether tests that ran account for all these places, as when a test has moved or has lost one of its cases. */
  const areClaimed = (places: Declaration[], test: TestResult): boolean => {
    const { kind, name } = places[0] as Declaration
    const namesakes = kind === 'functions' ? ranByFunction().get(name) : ranByWord().get(lastWordOf(name))
    const wanted = new Set(places)
    let claims = 0
    for (const other of namesakes ?? []) {
      // Under another selection, one case of a function says nothing of the others.
      if (kind === 'functions' && !isSameSelection && suiteOf(other) === suiteOf(test)) continue
      if (sources.declarationsOf(other).some((place) => wanted.has(place))) claims++
      if (claims === places.length) return true
    }
    return false
  }

  return gone.flatMap((test): Absent | [] => {
    const hasSuiteStarted = ranBySuite.has(suiteOf(test))
    if (sources.isFile(test)) {
      const hasLostItsEnvironment = isSameSelection && ranNames().has(test.name)
      return hasLostItsEnvironment ? [] : { test, isFromStartedSuite: hasSuiteStarted, isDoubtful: false }
    }
    const files = sources.filesOf(test)
    const isFromStartedSuite = hasSuiteStarted || files.some((file) => startedFiles().has(file))
    const places = sources.declarationsOf(test)
    if (places.length === 0) {
      // A title may be computed, as a function's name is not.
      const isFunction = functionOf(test.name) !== undefined && files.some((file) => sources.declaresFunctions(file))
      const mayBeComputed = files.length > 0 && !isFromStartedSuite && !isFunction
      return mayBeComputed ? { test, isFromStartedSuite, isDoubtful: false } : []
    }
    const isDoubtful = places.some(({ kind, hasConditions }) => hasConditions || kind === 'strings')
    return areClaimed(places, test) ? [] : { test, isFromStartedSuite, isDoubtful }
  })
}
