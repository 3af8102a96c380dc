import { createHash } from 'node:crypto'
import type { AcceptCommands } from '../../accept/commands.js'
import { digestOf } from '../../accept/plan.js'
import type { Blobs } from '../../model/blobs.js'
import type { Diff, TestResult } from '../../model/types.js'
import { isRemarkable, type Review } from '../../review/review.js'
import { fingerprintOf } from '../../text/fingerprint.js'
import { visibleLine } from '../../text/visible.js'
import { count } from '../../text/words.js'
import { acceptAdvice, STORED_REPORT } from '../accept-advice.js'
import { coverageLine, coverageLists, listLine } from '../coverage.js'
import { badgesOf, benchFigures, comparison, detailsOf, reasonOf, tally, titleOf, verdictNote } from '../describe.js'
import { jsonBatches } from '../json.js'
import { escapeHtml } from '../markdown/escape.js'
import { marked } from '../markup.js'
import { changesSentence, limitsNote } from '../titles.js'
import type { Card, PageData, PassedRow } from './data.js'
import { overviewsOf, pageChangesOf, QUOTES } from './items.js'
import script from './page/main.ts?bundled'
import style from './page/style.css?bundled'

/** Beyond this the file grows slow to open, for names that nobody will read. */
const MAX_ROWS = 100_000
const MAX_IMAGE_BYTES = 48 * 1024 * 1024

/** One self-contained page. Text from tests reaches it only as JSON, and its policy forbids any request. */
export function* renderHtml(review: Review, accept?: AcceptCommands, blobs?: Blobs): Generator<string> {
  const { report, remarkable, committed } = review
  const ofCommits = new Set(committed?.snapshots)
  const tests = [
    ...remarkable.filter(({ status }) => status === 'failed'),
    ...(report.unowned ?? []),
    ...ofCommits,
    ...remarkable.filter(({ status }) => status !== 'failed'),
  ]
  const positions = new Map(tests.map((test, index) => [test, index]))
  const { rows, suites } = rowsOf(report.tests)
  const unlisted = report.tests.length - remarkable.length - rows.length
  const changes = pageChangesOf(review, positions)
  // Where not all fit, each change's example comes first.
  const examples = changes.map(({ example, members: [first = -1] }) =>
    example.length > 0 ? example : tests[first]?.diffs,
  )
  const { images, leftOut } = imagesOf([...examples, ...tests.map(({ diffs }) => diffs)], blobs)
  const head: Omit<PageData, 'cards' | 'rows' | 'changes' | 'images'> = {
    name: report.name,
    key: fingerprintOf([digestOf(review.plan), changes.map(({ id }) => id)]),
    conclusion: report.conclusion,
    tally: tally(review) + verdictNote(report),
    problems: report.problems,
    removed: report.baseline?.removed.map(titleOf) ?? [],
    notes: [
      ...(report.baseline ? [comparison(review)] : []),
      ...(report.changes && committed ? [marked(changesSentence(report.changes, committed), QUOTES)] : []),
      ...[review.fresh, review.old, committed].flatMap((reading) => (reading && limitsNote(reading)) || []),
      ...(review.coverage ? [coverageLine(review.coverage)] : []),
      ...(review.coverage ? coverageLists(review.coverage).map((list) => listLine(list, 2000)) : []),
      ...(report.notes ?? []),
      ...(leftOut > 0 ? [`${count(leftOut, 'picture')} did not fit in this page.`] : []),
      ...(unlisted > 0 ? [`${count(unlisted, 'more test')} that passed are only in results.json.`] : []),
    ],
    accept: adviceOf(review, accept),
    overviews: overviewsOf(review),
    suites,
  }
  const policy = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'; img-src data:`
  yield `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>${escapeHtml(visibleLine(`${report.name}: ${head.tally}`))}</title>
<style>${style}</style>
<body>
<noscript>This report needs JavaScript. summary.md and results.json have the same results.</noscript>
<script type="application/json" id="data">`
  const json = function* (): Generator<string> {
    yield `${JSON.stringify(head).slice(0, -1)},"cards":`
    yield* jsonBatches(tests, (test) => (ofCommits.has(test) ? { ...cardOf(test), committed: true } : cardOf(test)))
    yield ',"changes":'
    yield* jsonBatches(changes)
    yield ',"rows":'
    yield* jsonBatches(rows)
    // One at a time, since together they are most of the page.
    yield ',"images":{'
    for (const [index, [hash, content]] of images.entries())
      yield `${index > 0 ? ',' : ''}"${hash}":"${content.toString('base64')}"`
    yield '}}'
  }
  for (const piece of json()) yield piece.replaceAll('<', '\\u003c')
  yield `</script>\n<script>${script}</script>\n</html>\n`
}

function adviceOf(review: Review, commands: AcceptCommands = STORED_REPORT): PageData['accept'] {
  const { ways, own, leftOut } = acceptAdvice(review, commands)
  return {
    commands: [
      ...ways.map(({ remark, what, command }): [string, string] => [
        `${remark && `${marked(remark, QUOTES)} `}To accept ${what}:`,
        command,
      ]),
      ...own.map((command, index): [string, string] => [
        index > 0 ? '' : 'To accept what goldgate cannot write:',
        command,
      ]),
    ],
    notes: leftOut ? [leftOut] : [],
    choosing: commands.some,
  }
}

/** The first plain passes, and the suites that they refer to by position. */
function rowsOf(tests: readonly TestResult[]): Pick<PageData, 'rows' | 'suites'> {
  const rows: PassedRow[] = []
  const positions = new Map<string, number>()
  for (let index = 0; index < tests.length && rows.length < MAX_ROWS; index++) {
    const test = tests[index] as TestResult
    if (isRemarkable(test)) continue
    const { name, suite = '', durationMs = 0 } = test
    const position = positions.get(suite) ?? positions.size
    if (position === positions.size) positions.set(suite, position)
    rows.push([name, position, durationMs])
  }
  return { rows, suites: [...positions.keys()] }
}

function cardOf(test: TestResult): Card {
  const reason = test.bench ? benchFigures(test).filter(Boolean).join(' · ') : reasonOf(test)
  return {
    ...test,
    message: undefined,
    output: undefined,
    badges: [...badgesOf(test), ...(test.flaky ? ['flaky'] : []), ...(test.todoPassed ? ['marked todo'] : [])],
    reason,
    details: detailsOf(test),
  }
}

function imagesOf(
  diffs: (Diff[] | undefined)[],
  blobs: Blobs | undefined,
): { images: [hash: string, content: Buffer][]; leftOut: number } {
  const hashes = new Set(
    diffs.flatMap((own = []) => own.flatMap(({ image }) => [image?.before ?? [], image?.after ?? []].flat())),
  )
  const images: [string, Buffer][] = []
  let [room, leftOut] = [MAX_IMAGE_BYTES, 0]
  for (const hash of hashes) {
    const content = blobs?.get(hash)
    room -= content?.length ?? 0
    if (content && room >= 0) images.push([hash, content])
    else leftOut++
  }
  return { images, leftOut }
}
