import { migrated } from '../../model/migrate.js'
import type { Clues, Diff, Report, TestResult } from '../../model/types.js'
import { kindIn } from '../failure-kind.js'
import type { DocumentFormat } from '../format.js'
import { parseReport } from './schema.js'

/** Our own results.json. Its counts and verdict are ignored, and worked out again from its tests. */
export const goldgate: DocumentFormat = {
  matches: (document) =>
    typeof document.version === 'number' && ('conclusion' in document || 'counts' in document || 'tests' in document),
  read(document, findings, { name }) {
    const report = parseReport(document)
    if (typeof report === 'string') findings.problems.push({ message: `${name} ${report}.` })
    else findings.stored = [...(findings.stored ?? []), withSafePlaces(migrated(report, isTimeout))]
  },
}

const isTimeout = (test: TestResult): boolean => kindIn(test) === 'timeout'

/** Its paths cannot be checked against a checkout, since the job that reads it may have none. */
function withSafePlaces(report: Report): Report {
  const leavesRepository = (path = ''): boolean => /^\/|(?:^|\/)\.\.(?:\/|$)/.test(path)
  const safe = <Item extends { file?: string }>(item: Item): Item =>
    leavesRepository(item.file) ? { ...item, file: undefined, line: undefined } : item
  const safeDiff = (diff: Diff): Diff => (leavesRepository(diff.path) ? { ...diff, line: undefined } : diff)
  const safeTest = (found: TestResult): TestResult => {
    const traced = leavesRepository(found.origin?.file) ? { ...found, origin: undefined } : found
    const test = leavesRepository(found.switchedOff?.file) ? { ...traced, switchedOff: undefined } : traced
    return safe(
      test.diffs?.some(({ path }) => leavesRepository(path)) ? { ...test, diffs: test.diffs.map(safeDiff) } : test,
    )
  }
  const safeClues = (clues: Clues | undefined): Clues | undefined =>
    clues && {
      ...clues,
      leftovers: clues.leftovers?.filter(
        ({ places }) => places.length > 0 && !places.some(({ file }) => leavesRepository(file)),
      ),
      accepted: clues.accepted?.filter(({ path }) => !leavesRepository(path)),
      texts: clues.texts?.filter(({ path }) => !leavesRepository(path)),
      sources: clues.sources?.filter(({ file }) => !leavesRepository(file)),
    }
  return {
    ...report,
    clues: safeClues(report.clues),
    problems: report.problems.map(safe),
    tests: report.tests.map(safeTest),
    unowned: report.unowned?.map(safeTest),
    coverage: report.coverage && {
      ...report.coverage,
      files: report.coverage.files.filter(({ path }) => !leavesRepository(path)),
      unmentioned: report.coverage.unmentioned?.filter(({ path }) => !leavesRepository(path)),
    },
    changes: report.changes && {
      ...report.changes,
      clues: safeClues(report.changes.clues),
      files: report.changes.files.filter(({ path }) => !leavesRepository(path)),
    },
  }
}
