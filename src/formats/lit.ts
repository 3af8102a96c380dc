import type { Finding } from '../model/findings.js'
import type { TestResult } from '../model/types.js'
import { type JsonObject, numberOf, objectsIn, textOf } from '../text/json.js'
import { some } from '../text/words.js'
import { explainFailure } from './failure-text/explain.js'
import type { DocumentFormat } from './format.js'
import { addStop } from './remarks.js'

/** Any other code, a suite's own included, is a failure. */
const CODES = new Map<unknown, Pick<TestResult, 'status' | 'todoPassed' | 'flaky' | 'kind'>>([
  ['TIMEOUT', { status: 'failed', kind: 'timeout' }],
  ['UNRESOLVED', { status: 'failed', kind: 'crash' }],
  ['PASS', { status: 'passed' }],
  ['FLAKYPASS', { status: 'passed', flaky: true }],
  ['XPASS', { status: 'passed', todoPassed: true }],
  ['XFAIL', { status: 'todo' }],
  ['UNSUPPORTED', { status: 'skipped' }],
  ['SKIPPED', { status: 'skipped' }],
  ['EXCLUDED', { status: 'skipped' }],
])

/** What `lit -o FILE` writes. */
export const lit: DocumentFormat = {
  matches: (document) =>
    Array.isArray(document.tests) &&
    ('__version__' in document || objectsIn(document.tests.slice(0, 1)).some((test) => 'code' in test)),
  read(document, findings, { name }) {
    findings.failureCodes = [1]
    const listed = objectsIn(document.tests)
    for (const found of listed) findings.tests.push(testOf(found))
    // A test that is left out on purpose is UNSUPPORTED or EXCLUDED.
    const unrun = listed.filter(({ code }) => code === 'SKIPPED').map((found) => testOf(found).name)
    if (unrun.length > 0) addStop(findings, `${name} shows that lit stopped before ${some(unrun)}.`)
  },
}

function testOf({ name: full, code, elapsed, output }: JsonObject): Finding {
  const [first = '', ...rest] = (textOf(full) ?? '').trim().split(' :: ')
  const name = rest.join(' :: ') || first
  const seconds = numberOf(elapsed)
  const test: Finding = {
    name,
    suite: rest.length > 0 ? first : undefined,
    status: 'failed',
    ...CODES.get(code),
    durationMs: seconds && seconds * 1000,
  }
  if (test.status === 'skipped') test.message = textOf(output)
  else if (test.status !== 'passed') {
    test.file = name
    // FileCheck says which CHECK line was not met.
    const unmet = /: error: (.+)/.exec(textOf(output) ?? '')?.[1]
    explainFailure(test, code === 'FAIL' || code === 'XFAIL' ? unmet : textOf(code), textOf(output))
  }
  return test
}
