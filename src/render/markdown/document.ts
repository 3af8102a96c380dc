import { groupBy } from '../../model/results.js'
import type { Report, TestResult } from '../../model/types.js'
import { type Review, reviewOf } from '../../review/review.js'
import type { Change } from '../../review/types.js'
import { count, duration, number } from '../../text/words.js'
import { comparison, tally, verdictNote } from '../describe.js'
import { marked } from '../markup.js'
import { changesSentence } from '../titles.js'
import { acceptSection } from './accept.js'
import { code, folded, HTML, link, prose } from './escape.js'
import { type ListItem, listOf } from './fit.js'
import type { Layout } from './layout.js'
import { listedProblem, listedTest } from './list-items.js'
import { listedItem } from './listed-changes.js'
import { noteSection } from './note.js'
import type { MarkdownOptions } from './options.js'
import { readingSection } from './reading.js'
import { benchTable, coverageSection, patienceTables, suiteLabel, suiteTable } from './tables.js'

export const MAX_SUMMARY_BYTES = 1024 * 1024
const MIN_BYTES = 16 * 1024
const OPEN_PROBLEMS = 5

/** For the heading, and the note on what was left out. */
const RESERVE = 200

/** A caller's command that takes `--unflagged` at its end: `goldgate accept out/results.json`. */
const PLAIN_ACCEPT = /goldgate accept(?: [^;&|#]*)?$/

interface Fold {
  title: string
  render(maxBytes: number): string
}

/** The report as GitHub Flavored Markdown, well formed at any size. */
export function renderMarkdown(report: Report, options: MarkdownOptions = {}): string {
  const all = options.accept
  const accept = all === undefined ? undefined : { all, some: PLAIN_ACCEPT.test(all) ? all : undefined }
  return markdownOf(reviewOf(report), { ...options, accept })
}

export function markdownOf(review: Review, layout: Layout = {}): string {
  const options = { ...layout, committed: review.report.changes }
  const maxBytes = Math.max(MIN_BYTES, options.maxBytes ?? MAX_SUMMARY_BYTES)
  const { report, notable, suites } = review
  const quiet = report.conclusion === 'success' && report.counts.failed + report.problems.length === 0
  const listItems = (tests: TestResult[]): ListItem[] => tests.map((test) => listedTest(test, options.sourceUrl))
  const listFold = (tests: TestResult[], title: string): Fold[] =>
    tests.length > 0 ? [{ title, render: (bytes) => listOf(listItems(tests), bytes, 0, options) }] : []

  const removed = report.baseline?.removed.map((test): TestResult => ({ ...test, status: 'skipped' })) ?? []
  const folds = [
    ...listFold(notable.weakened, `⚠️ ${number(notable.weakened.length)} newly skipped or todo`),
    ...listFold(removed, `⚠️ ${number(removed.length)} removed`),
    ...listFold(notable.fixed, `${number(notable.fixed.length)} fixed`),
    ...listFold(notable.todoPassed, `${count(notable.todoPassed.length, 'todo test')} now passing: remove the mark`),
    ...listFold(notable.todo, `${number(notable.todo.length)} todo`),
    ...listFold(notable.flaky, `${number(notable.flaky.length)} flaky`),
    ...listFold(notable.skipped, `${number(notable.skipped.length)} skipped`),
  ]
  if (notable.benches.length > 0) {
    folds.push({
      title: count(notable.benches.length, 'bench', 'benches'),
      render: (bytes) => benchTable(notable.benches, bytes),
    })
  }
  if (report.notes?.length) {
    const notes = report.notes.map((note) => ({ brief: () => prose(note, 1000) }))
    folds.push({
      title: notes.length === 1 ? `Note: ${prose(report.notes[0] ?? '', 70)}` : count(notes.length, 'note'),
      render: (bytes) => listOf(notes, bytes, 0, options),
    })
  }
  if (options.compact && !quiet && suites.length > 1) {
    folds.push({ title: count(suites.length, 'suite'), render: (bytes) => suiteTable(suites, bytes) })
  }
  // Failures come first in importance, so they get whatever the rest does not need, and the rest gets little.
  const foldBytes = (maxBytes * (quiet ? 0.7 : 0.2)) / Math.max(1, folds.length)
  const bodies = folds.map((fold) => fold.render(foldBytes))
  const asOne = options.compact && quiet && folds.length > 1
  const foldText = asOne
    ? [
        folded(
          folds.map((fold) => fold.title).join(' · '),
          folds.map((fold, index) => `<p><b>${fold.title}</b></p>\n\n${bodies[index]}`).join('\n\n'),
        ),
      ]
    : folds.map((fold, index) => folded(fold.title, bodies[index] as string))

  const problems = report.problems.map((problem) => listedProblem(problem, options.sourceUrl))
  const warnings = leadingWarnings(review).map((item) => listedItem(item, true, options))
  const before = [
    headline(review, options),
    noteSection(options.note),
    report.baseline ? `<p>${prose(comparison(review), 500)}</p>` : '',
    listOf(problems, maxBytes * (notable.failed.length > 0 ? 0.2 : 0.45), OPEN_PROBLEMS, options),
    listOf(warnings, maxBytes * 0.1, warnings.length, options),
  ]
  const after = [
    coverageSection(review, maxBytes * 0.08, options.sourceUrl),
    ...foldText,
    options.compact || suites.length === 0 ? '' : suiteTable(suites, maxBytes * 0.1),
    ...(options.compact ? [] : patienceTables(review, maxBytes * 0.04)),
    options.approval ?? '',
    acceptSection(review, options),
  ]
  const hasFailures = review.fresh.items.length > 0
  const all = maxBytes - Buffer.byteLength([...before, ...after].join('\n\n')) - 12
  const committed = changesSection(
    review,
    (hasFailures ? 0.35 : notable.stillFailing.length > 0 ? 0.75 : 1) * all,
    options,
  )
  const room = all - Buffer.byteLength(committed)
  const old =
    notable.stillFailing.length > 0
      ? readingSection(review.old, { maxBytes: (hasFailures ? 0.25 : 1) * room - 100, isOpen: false }, options)
      : ''
  const oldFold =
    old &&
    folded(`${number(notable.stillFailing.length)} still failing`, old, !hasFailures && report.conclusion === 'failure')
  const fresh = readingSection(review.fresh, { maxBytes: room - Buffer.byteLength(oldFold), isOpen: true }, options)
  const text = [...before, fresh, oldFold, committed, ...after].filter(Boolean).join('\n\n')
  // The passing tests get only what nothing else needs.
  const passes = options.listsPasses && passesSection(report.tests, maxBytes - Buffer.byteLength(text) - 3)
  return passes ? `${text}\n\n${passes}\n` : `${text}\n`
}

/** The warnings that would not come first in their own section: switched-off tests have none, and failures go before commits. */
function leadingWarnings({ switchedOff, committed, fresh, old }: Review): Change[] {
  const hasFailures = fresh.items.length + old.items.length > 0
  return [...switchedOff, ...(committed?.items ?? []).filter(({ kind }) => hasFailures && kind === 'warning')]
}

function changesSection(review: Review, maxBytes: number, options: Layout): string {
  const { report, committed } = review
  if (!report.changes || !committed || report.changes.files.length === 0) return ''
  const sentence = `<p>${marked(changesSentence(report.changes, committed, options.requestName), HTML)}</p>`
  const room = maxBytes - Buffer.byteLength(sentence) - 4
  const placement = { maxBytes: room, isOpen: report.counts.failed === 0, above: leadingWarnings(review) }
  return [sentence, readingSection(committed, placement, options)].filter(Boolean).join('\n\n')
}

function headline(review: Review, { commit, runUrl, reportUrl }: Layout): string {
  const { report } = review
  const allowed = report.counts.failed + report.problems.length > 0
  const icon = report.conclusion === 'failure' ? '❌' : allowed ? '⚠️' : report.reviewOnly ? '🔍' : '✅'
  const links = [
    commit && code(commit.slice(0, 7)),
    runUrl && link('run', runUrl),
    reportUrl && link('full report', reportUrl),
  ]
    .filter(Boolean)
    .join(' · ')
  return `<h3>${icon} ${prose(report.name, 150)}: ${tally(review)}${verdictNote(report)}${links && ` <sup><sub>${links}</sub></sup>`}</h3>`
}

/** The passing tests, folded by suite, as far as they fit. */
function passesSection(tests: readonly TestResult[], maxBytes: number): string {
  const passed = tests.filter(({ status }) => status === 'passed')
  if (passed.length === 0 || maxBytes < RESERVE) return ''
  const suites = groupBy(passed, ({ suite }) => suite ?? '')
  const folds: string[] = []
  let room = maxBytes - RESERVE
  let omitted = passed.length
  for (const [suite, own] of suites) {
    const label = suiteLabel(suite, suites.size)
    const foldOf = (items: string[]): string =>
      folded(`✅ ${label}: ${number(own.length)} passed`, `<ul>\n${items.join('')}</ul>`)
    room -= Buffer.byteLength(foldOf([])) + 2
    const items: string[] = []
    for (const { name, durationMs } of own) {
      const item = `<li>${prose(name)}${durationMs ? ` <sub>${duration(durationMs)}</sub>` : ''}</li>\n`
      room -= Buffer.byteLength(item)
      if (room < 0) break
      items.push(item)
    }
    if (items.length > 0) folds.push(foldOf(items))
    omitted -= items.length
    if (room < 0) break
  }
  const note = omitted > 0 && `<p><i>Left out for space: ${number(omitted)} more. results.json has all.</i></p>`
  return ['<p><b>Passing tests</b></p>', ...folds, note].filter(Boolean).join('\n\n')
}
