import { stableName } from '../model/id.js'
import type { Problem, TestResult } from '../model/types.js'
import type { Review } from '../review/review.js'
import { clip, firstLine } from '../text/clip.js'
import { errorLineIn } from '../text/error-line.js'
import { fingerprintOf } from '../text/fingerprint.js'
import { visibleLine } from '../text/visible.js'
import { isAnchored } from './annotations.js'
import { endedBadly, reasonOf, titleOf } from './describe.js'

const MAX_DESCRIPTION = 500
/** GitLab drops a finding without a place. This one stands for the job itself. */
const NO_PLACE = { file: '.gitlab-ci.yml', line: 1 }

interface QualityIssue {
  kind: string
  severity: 'info' | 'minor' | 'major' | 'critical'
  description: string
  /** What stays the same from run to run, since GitLab compares with the target branch by it. */
  identity: string
  file?: string
  line?: number
}

/** GitLab's Code Quality report: one finding for each problem, and each test that needs attention. */
export function* renderCodeQuality({ report, remarkable }: Review): Generator<string> {
  const findings = [...report.problems.map(ofProblem), ...remarkable.flatMap(ofTest)]
  // Findings with equal fingerprints would collapse into one.
  const copies = new Map<string, number>()
  yield '[\n'
  for (const [index, finding] of findings.entries()) {
    const { kind, severity, description, identity } = finding
    const isPlaced = finding.file !== undefined && !/^(?:\.\.\/|\/|\w:)/.test(finding.file)
    const { file = '', line } = isPlaced ? finding : NO_PLACE
    const key = JSON.stringify([report.name, kind, identity, file])
    copies.set(key, (copies.get(key) ?? 0) + 1)
    const issue = {
      check_name: `goldgate/${kind}`,
      description: visibleLine(clip(description, MAX_DESCRIPTION)),
      fingerprint: fingerprintOf([key, copies.get(key)]),
      severity,
      location: { path: file.replace(/^\.\//, ''), lines: { begin: line || 1 } },
    }
    yield `${JSON.stringify(issue)}${index < findings.length - 1 ? ',' : ''}\n`
  }
  yield ']\n'
}

function ofProblem({ message, file, line }: Problem): QualityIssue {
  const description = firstLine(message)
  return { kind: 'problem', severity: 'critical', description, identity: description, file, line }
}

function ofTest(test: TestResult): QualityIssue[] {
  const snapshot = test.diffs?.find(isAnchored)
  const place = snapshot ? { file: snapshot.path, line: snapshot.line } : (!test.line && test.origin) || test
  const finding = (kind: string, severity: QualityIssue['severity'], words: string): QualityIssue[] => [
    {
      kind,
      severity,
      description: `${titleOf(test)}: ${words}`,
      identity: stableName(test),
      file: place.file,
      line: place.line,
    },
  ]
  if (test.status === 'failed')
    return finding('failed', 'major', [reasonOf(test) || 'failed', excerptOf(test)].join(''))
  if (test.flaky) return finding('flaky', 'minor', 'it passed on a retry')
  if (test.slower) return finding('slower', 'minor', 'it is slower than in the baseline')
  return test.todoPassed ? finding('todo-passed', 'info', 'it is marked todo but passes. Remove the mark') : []
}

/** A finding is one line, so it has room for only the error, or the start of the diff. */
function excerptOf(test: TestResult): string {
  const output = endedBadly(test) ? (test.output?.split('\n') ?? []) : []
  const error = output[errorLineIn(output)]
  if (error) return ` (${clip(error.trim(), 240)})`
  const patch = test.diffs?.[0]?.patch ?? ''
  const lines = [/^-.*/m, /^\+.*/m].flatMap((side) => side.exec(patch)?.[0] ?? []).map((line) => clip(line, 120))
  return lines.length > 0 ? ` (${lines.join(' ')})` : ''
}
