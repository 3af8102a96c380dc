import { afterRetry } from '../model/attempts.js'
import type { Findings } from '../model/findings.js'
import { idOf } from '../model/id.js'
import { groupBy, withRemarks } from '../model/results.js'
import type { TestResult } from '../model/types.js'
import { some } from '../text/words.js'

/** Some tools write each attempt as a case of its own, and others give two tests one name. Only the user knows which. */
export function withSameName(findings: Findings, mode: 'separate' | 'retries', source: string): Findings {
  const { tests } = findings
  const failed = tests.filter(({ status }) => status === 'failed')
  if (mode === 'separate' && failed.length === 0) return findings
  // Hashing a million names would take longer than all the rest.
  const endings = new Set(failed.map(endingOf))
  const keyOf = (test: TestResult): string => idOf(test, false)
  const attempts = groupBy(mode === 'retries' ? tests : tests.filter((test) => endings.has(endingOf(test))), keyOf)
  if (mode === 'retries') return { ...findings, tests: [...attempts.values()].map(lastWord) }
  const mended = [...attempts.values()]
    .filter((own) => own.at(-1)?.status === 'passed')
    .flatMap((own) => own.find(({ status }) => status === 'failed') ?? [])
  if (mended.length === 0) return findings
  const note = `In ${source}, a test of the same name passes after the failure of ${some(mended.map(({ name }) => name))}. If those are retries, set same-name to retries.`
  return withRemarks(findings, { notes: [note] })
}

function endingOf({ name }: TestResult): number {
  let hash = name.length
  for (let index = Math.max(0, name.length - 8); index < name.length; index++)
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
