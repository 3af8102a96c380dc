import { afterRetry } from '../model/attempts.js'
import type { Findings } from '../model/findings.js'
import { stableName } from '../model/id.js'
import { failedAmong, groupBy, withRemarks } from '../model/results.js'
import type { TestResult } from '../model/types.js'
import { someOf } from '../text/words.js'

const LAST_LETTERS = 8192

/** Some tools write each attempt as a case of its own, and others give two tests one name. Only the user knows which. */
export function withSameName(findings: Findings, mode: 'separate' | 'retries', source: string): Findings {
  const { tests } = findings
  if (mode === 'retries') return { ...findings, tests: byName(tests).map(lastWord) }
  const failed = failedAmong(tests)
  const alike = failed.length > 0 ? endingLike(failed, tests) : []
  if (!alike.some(({ status }) => status === 'passed')) return findings
  const mended = byName(alike)
    .filter((own) => own.at(-1)?.status === 'passed')
    .flatMap((own) => own.find(({ status }) => status === 'failed') ?? [])
  if (mended.length === 0) return findings
  const note = `In ${source}, a test of the same name passes after the failure of ${someOf(mended, ({ name }) => name)}. If those are retries, set same-name to retries.`
  return withRemarks(findings, { notes: [note] })
}

const byName = (tests: TestResult[]): TestResult[][] => [...groupBy(tests, stableName).values()]

/** The tests that may be namesakes of the `failed`. Hashing a million whole names would take longer than all the rest. */
function endingLike(failed: TestResult[], tests: TestResult[]): TestResult[] {
  const endings = new Set(failed.map(endingOf))
  const lastLetters = new Uint8Array(LAST_LETTERS)
  for (const test of failed) lastLetters[lastLettersOf(test)] = 1
  const alike: TestResult[] = []
  for (let index = 0; index < tests.length; index++) {
    const test = tests[index] as TestResult
    if (lastLetters[lastLettersOf(test)] === 1 && endings.has(endingOf(test))) alike.push(test)
  }
  return alike
}

const endingOf = ({ name }: TestResult): number => hashOfEnd(name, 8)
/** Rules out most names in half the time. */
const lastLettersOf = ({ name }: TestResult): number => hashOfEnd(name, 3) % LAST_LETTERS

function hashOfEnd(name: string, letters: number): number {
  let hash = name.length
  for (let index = Math.max(0, name.length - letters); index < name.length; index++)
    hash = (hash * 31 + name.charCodeAt(index)) & 0xffffff
  return hash
}

function lastWord(attempts: TestResult[]): TestResult {
  const ran = attempts.filter(({ status }) => status !== 'skipped')
  const [failure, last] = [ran.find(({ status }) => status === 'failed'), ran.at(-1)]
  return failure && last
    ? failure === last
      ? failure
      : afterRetry(failure, last)
    : (last ?? (attempts[0] as TestResult))
}
