import { framesIn } from '../../checkout/frames.js'
import type { Findings } from '../../model/findings.js'
import { count, some } from '../../text/words.js'
import { addWarnings, shortfall } from '../remarks.js'
import { childAt, textAt, type XmlElement } from '../xml/elements.js'

/** What a TRX file holds besides its summary. A data-driven test counts once for itself and once for each row. */
export interface TrxContents {
  results: number
  /** The name and outcome of each result that is a failure. */
  failures: { name: string; outcome: string }[]
  /** The names of the tests that have a definition or an entry, but no result. */
  unrun: string[]
}

const HARMLESS_INFO = /^(?:Warning|Passed|Completed|Inconclusive|NotExecuted)$/
const CUT_OFF = /Aborted|Timeout|InProgress|Pending|Disconnected/
const FAILED = /^(?:Failed|Error|NotRunnable)$/
const FAILURE_COUNTERS = 'failed error timeout aborted notRunnable disconnected inProgress pending'.split(' ')

// Two writers repeat the failure of a test as an error of the run. Neither translates its line.
// [xUnit.net 00:00:00.31]     Example.ShapesTest.Number(actual: 12) [FAIL]
const XUNIT_ECHO = /^(?:\[xUnit\.net [^\]]*\])?(.*) \[FAIL\]$/
// Microsoft.Testing.Platform's code for failed tests: Exit code indicates failure: '2'. Please refer to …
const PLATFORM_ECHO = /^Exit code indicates failure: '2'\..*$/
// A warning for each skipped test: [xUnit.net 00:00:00.48]     Example.ShapesTest.Ignored [SKIP]
const XUNIT_SKIP = /^\[xUnit\.net [^\]]*\].* \[SKIP\]$/

/** Holds the run's ResultSummary against its results. */
export function checkSummary(run: XmlElement, listed: TrxContents, findings: Findings, source: string): void {
  const summary = childAt(run, 'ResultSummary')
  const infos = childAt(summary, 'RunInfos')?.children ?? []
  const isHarmless = ({ attributes }: XmlElement): boolean => HARMLESS_INFO.test(attributes.outcome ?? 'Warning')
  const warnings = infos.filter(isHarmless).map(textOfInfo)
  addWarnings(
    findings,
    source,
    warnings.filter((text) => !XUNIT_SKIP.test(text)),
  )

  const logged = infos.filter((info) => !isHarmless(info)).map(textOfInfo)
  const own = textAt(summary, 'Output', 'ErrorInfo', 'Message')
  const errors = withoutEchoes(own ? [own, ...logged] : logged, listed)
  if (errors.length > 0) {
    const text = [...new Set(errors)].join('\n')
    findings.problems.push({
      message: `${source} shows an error outside its tests.\n${text}`,
      clue: { places: [...framesIn(text)] },
    })
  }
  const fault = missingResults(summary, listed) ?? (errors.length > 0 ? undefined : unexplained(summary, listed))
  if (fault) findings.problems.push({ message: `${source} ${fault}` })
}

function textOfInfo(info: XmlElement): string {
  return [textAt(info, 'Text'), textAt(info, 'Exception')].filter(Boolean).join('\n')
}

function withoutEchoes(errors: string[], { failures }: TrxContents): string[] {
  if (failures.length === 0) return errors
  // The log and the result may differ in how much of the class and the arguments they spell.
  const methodOf = (name: string): string | undefined => name.split('(', 1)[0]?.split('.').at(-1)?.trim()
  const failed = new Set(failures.map(({ name }) => methodOf(name)))
  return errors.filter((text) => {
    const named = XUNIT_ECHO.exec(text)?.[1]
    return named === undefined ? !PLATFORM_ECHO.test(text) : !failed.has(methodOf(named))
  })
}

function missingResults(summary: XmlElement | undefined, { results, unrun }: TrxContents): string | undefined {
  if (unrun.length > 0) return `has no result for ${some(unrun)}. The run stopped early, or the file is incomplete.`
  const total = Number(childAt(summary, 'Counters')?.attributes.total)
  return total > results ? shortfall(total, results) : undefined
}

/** What the summary says went wrong, and no result shows. */
function unexplained(summary: XmlElement | undefined, { failures }: TrxContents): string | undefined {
  const outcome = summary?.attributes.outcome ?? 'Completed'
  const counters = childAt(summary, 'Counters')?.attributes ?? {}
  // Any failed test makes a run "Failed". For another word, a test must have ended that way.
  const isOfATest = failures.some((failure) => outcome === 'Failed' || failure.outcome === outcome)
  if (CUT_OFF.test(outcome) || (FAILED.test(outcome) && !isOfATest))
    return `says that the run ended as "${outcome}" for a reason outside its tests.`
  if (Number(counters.passedButRunAborted) > 0) return 'says that the run was aborted.'
  const hidden = FAILURE_COUNTERS.reduce((sum, name) => sum + (Number(counters[name]) || 0), 0) - failures.length
  return hidden > 0 ? `declares ${count(hidden, 'failure')} that no test shows.` : undefined
}
