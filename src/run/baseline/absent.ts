import { posix } from 'node:path'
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
  /** Conditions in its source may have left it out, or what was found may be another test of its name. */
  isDoubtful: boolean
}

/** Only some tools name a passing test's file, and a failure's may be that of a helper. */
export const suiteOf = ({ suite, file }: TestResult): string => suite ?? file ?? ''

/** What a test's name and its declaration have in common, however each is spelled. */
const lastWordOf = (name: string): string => name.split(/[^\p{L}\p{N}]+/u).findLast(Boolean) ?? ''

/** Those of `gone` that the checkout still has. The others were removed. */
export function absentAmong(gone: TestResult[], ran: TestResult[], isSameSelection: boolean, at: Folders): Absent[] {
  if (gone.length === 0) return []
  const search = new Search(new TestSources(at), ran, isSameSelection)
  return gone.flatMap((test) => search.find(test) ?? [])
}

class Search {
  private readonly bySuite = once(() => groupBy(this.ran, suiteOf))
  private readonly byWord = once(() => groupBy(this.ran, ({ name }) => lastWordOf(name)))
  private readonly byFunction = once(() => groupBy(this.ran, ({ name }) => functionOf(name)))
  private readonly names = once(() => new Set(this.ran.map(({ name }) => name)))
  private readonly startedFiles = once(() => new Set(this.samples().flatMap((test) => this.sources.filesOf(test))))
  /** The endings of the files to which the names of the suites lead. */
  private readonly suiteEndings = once(() => {
    const files = this.samples().flatMap((test) => this.sources.filesOf({ ...test, file: undefined }))
    return new Set(files.map(posix.extname))
  })

  constructor(
    private readonly sources: TestSources,
    private readonly ran: TestResult[],
    private readonly isSameSelection: boolean,
  ) {}

  /** Undefined if the test was removed. */
  find(test: TestResult): Absent | undefined {
    const { sources } = this
    const hasSuiteStarted = this.bySuite().has(suiteOf(test))
    if (sources.isFile(test)) {
      const hasLostItsEnvironment = this.isSameSelection && this.names().has(test.name)
      return hasLostItsEnvironment ? undefined : { test, isFromStartedSuite: hasSuiteStarted, isDoubtful: false }
    }
    const files = sources.filesOf(test)
    const isFromStartedSuite = hasSuiteStarted || files.some((file) => this.startedFiles().has(file))
    const places = sources.declarationsOf(test)
    if (places.length === 0) {
      // A title may be computed, as a function's name is not.
      const isFunction = functionOf(test.name) !== undefined && files.some((file) => sources.declaresFunctions(file))
      const mayBeComputed = files.length > 0 && !isFromStartedSuite && !isFunction
      return mayBeComputed ? { test, isFromStartedSuite, isDoubtful: false } : undefined
    }
    const hasLostItsFile = files.length === 0 && !hasSuiteStarted && this.wouldNameItsFile(test, places)
    if (hasLostItsFile || this.areClaimed(places, test)) return undefined
    const isElsewhere = files.length > 0 && places.every(({ file }) => !files.includes(file))
    const isDoubtful = isElsewhere || places.some(({ kind, hasConditions }) => hasConditions || kind === 'strings')
    return { test, isFromStartedSuite, isDoubtful }
  }

  /** One test of each suite that ran. */
  private samples(): TestResult[] {
    return [...this.bySuite().values()].flatMap(([first]) => first ?? [])
  }

  /** Where `tests.test_cart` has led to a .py file, `tests.test_tax` would lead to its own. */
  private wouldNameItsFile({ suite = '' }: TestResult, places: Declaration[]): boolean {
    return suite.includes('.') && places.every(({ file }) => this.suiteEndings().has(posix.extname(file)))
  }

  /** Whether tests that ran account for all these places, as when a test has moved or has lost one of its cases. */
  private areClaimed(places: Declaration[], test: TestResult): boolean {
    const { kind, name } = places[0] as Declaration
    const namesakes = kind === 'functions' ? this.byFunction().get(name) : this.byWord().get(lastWordOf(name))
    const wanted = new Set(places)
    let claims = 0
    for (const other of namesakes ?? []) {
      // Under another selection, one case of a function says nothing of the others.
      if (kind === 'functions' && !this.isSameSelection && suiteOf(other) === suiteOf(test)) continue
      if (this.sources.declarationsOf(other).some((place) => wanted.has(place))) claims++
      if (claims === places.length) return true
    }
    return false
  }
}
