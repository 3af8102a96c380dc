import type { Findings } from '../../model/findings.js'
import { isBenchLine } from '../bench/rust.js'
import type { StreamFormat } from '../format.js'
import { CargoLog } from './log.js'
import { addReruns, type RerunStyle } from './rerun.js'
import { problemsOf, testsOf } from './target-run.js'

const OPENING =
  /^\ufeff?(?:running \d+ tests?(?: \(|$)|\{ ?"type": ?"suite"|\{"reason":"compiler-| +Running (?:unittests )?\S+\.rs \(| +Doc-tests \w|error: could not compile `)/

const STOPPED = 'cargo stopped at the first target that failed, so any later ones did not run. Add --no-fail-fast.'

/** The output of cargo test or of a test binary: pretty, terse or JSON. */
export const libtest: StreamFormat = {
  recognises: (line) => OPENING.test(line) || isBenchLine(line),
  reader(findings, { name, skipped }) {
    const log = new CargoLog(name, skipped)
    return {
      write: (text) => log.write(text),
      held: () => log.size,
      end(ending) {
        log.end(ending)
        findings.failureCodes = [101]
        if (log.stoppedAtFailure) findings.stoppedEarly = [STOPPED]
        addCargoLog(findings, log, name, { cargo: 'cargo test', harness: [] })
        if (log.runs.length + findings.problems.length === 0)
          findings.problems.push({ message: `${name} holds no Rust test results.` })
      },
    }
  },
}

export function addCargoLog(findings: Findings, log: CargoLog, source: string, style: RerunStyle): void {
  for (const problem of log.problems) findings.problems.push(problem)
  for (const run of log.runs) {
    const tests = testsOf(run)
    addReruns(run, tests, style)
    for (const test of tests) findings.tests.push(test)
    for (const problem of problemsOf(run, tests, source)) findings.problems.push(problem)
  }
}
