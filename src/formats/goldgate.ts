import type { Report } from '../report/model.js'
import { parseReport } from '../report/schema.js'
import type { DocumentFormat } from './format.js'

/** Our own results.json. Its counts and verdict are ignored, and worked out again from its tests. */
export const goldgate: DocumentFormat = {
  matches: (document) =>
    typeof document.version === 'number' && ('conclusion' in document || 'counts' in document || 'tests' in document),
  read(document, findings, { name }) {
    const report = parseReport(document)
    if (typeof report === 'string') findings.problems.push({ message: `${name} ${report}.` })
    else findings.stored = [...(findings.stored ?? []), withSafePlaces(report)]
  },
}

/** Its paths cannot be checked against a checkout, since the job that reads it may have none. */
function withSafePlaces(report: Report): Report {
  const leavesRepository = (path = ''): boolean => /^\/|(?:^|\/)\.\.(?:\/|$)/.test(path)
  for (const item of [report.problems, report.tests].flat()) {
    if (leavesRepository(item.file)) Object.assign(item, { file: undefined, line: undefined })
  }
  for (const diff of report.tests.flatMap((test) => test.diffs ?? []))
    if (leavesRepository(diff.path)) diff.line = undefined
  return report
}
