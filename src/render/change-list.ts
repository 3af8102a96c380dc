import type { ChangeList, ListedChange } from '../model/change-list.js'
import { groupBy } from '../model/results.js'
import { exampleOf } from '../review/examples.js'
import { flagOf, sizeOf } from '../review/items.js'
import type { Review } from '../review/review.js'
import type { Change } from '../review/types.js'
import { clip, firstLine, firstWithin } from '../text/clip.js'
import { count } from '../text/words.js'
import { leftOutSummary } from './accept-advice.js'
import { causeFacts, hunksOf } from './caused-by.js'
import { detailsOf, reasonOf } from './describe.js'
import { missedLines } from './exceptions.js'
import { patchExcerpt, textExcerpt } from './excerpt.js'
import { factsOf } from './facts.js'
import { BACKTICKS, marked } from './markup.js'
import { limitsNote, titleOfItem } from './titles.js'
import { switchLines } from './warnings.js'

/** An agent reads this much whole. */
const MAX_LIST_BYTES = 19_000
/** Examples get shorter before any change is left out. */
const EXAMPLE_LINES = [28, 12, 6]
const MAX_NAMES = 10
const MAX_NAME = 200
const MAX_EXAMPLE = 2500
const MAX_PROBLEMS = 5
/** For `leftOut`, and the commas between the changes. */
const [RESERVE, SEPARATOR] = [300, 2]

/** The review for a program. It is at most `maxBytes` long as `renderChanges` prints it. */
export function changeListOf(review: Review, maxBytes = MAX_LIST_BYTES): ChangeList {
  const { report, switchedOff, choices, committed } = review
  const { conclusion, counts } = report
  const head = { version: 1, conclusion, counts, problems: problemsOf(review), notes: notesOf(review) } as const
  const acceptable = new Set(choices.flatMap(({ change, offers }) => (offers.length > 0 ? change.id : [])))
  const onBranch = new Set<Change>([...switchedOff, ...(committed?.items ?? [])])
  const rows = [...switchedOff, ...choices.map(({ change }) => change), ...(committed?.items ?? [])]
  const all = Array.from(groupBy(rows, ({ id }) => id).values(), ([change]) => change as Change)
  const byImportance = [...all.filter(flagOf), ...all.filter((change) => !flagOf(change))]

  const fitting = (maxLines: number): Map<Change, ListedChange> => {
    const listed = new Map<Change, ListedChange>()
    let room = maxBytes - RESERVE - bytesOf(head)
    for (const change of byImportance) {
      const own = listedChange(change, maxLines, acceptable.has(change.id), onBranch.has(change))
      room -= bytesOf(own) + SEPARATOR
      if (room < 0) break
      listed.set(change, own)
    }
    return listed
  }
  let listed = new Map<Change, ListedChange>()
  for (const maxLines of EXAMPLE_LINES) if (listed.size < all.length) listed = fitting(maxLines)

  const changes = all.flatMap((change) => listed.get(change) ?? [])
  const rest = all.filter((change) => !listed.has(change))
  if (rest.length === 0) return { ...head, changes }
  const note = `${count(rest.length, 'more change')} did not fit. --reporter terminal or html shows them, with their ids.`
  return { ...head, changes, leftOut: { changes: rest.length, flagged: rest.filter(flagOf).length, note } }
}

/** Each change has a line of its own. */
export function renderChanges(review: Review): string[] {
  return [`${JSON.stringify(changeListOf(review)).replaceAll('{"id":', '\n{"id":')}\n`]
}

/** The CLI spells a bracket with six bytes where Azure could take it for a command. */
const bytesOf = (value: object): number => Buffer.byteLength(JSON.stringify(value).replace(/##vso\[/gi, '$&12345'))

function problemsOf({ report: { problems } }: Review): string[] {
  const first = problems.slice(0, MAX_PROBLEMS).map(({ message }) => clip(firstLine(message), 300))
  return problems.length > first.length
    ? [...first, `And ${count(problems.length - first.length, 'more problem')}.`]
    : first
}

function notesOf({ fresh, old, committed, plan }: Review): string[] {
  const limits = [fresh, old, committed].map((reading) => (reading ? limitsNote(reading) : ''))
  const leftOut = plan.decisions.size > 0 ? clip(leftOutSummary(plan), 1000) : ''
  return [...limits, leftOut].filter(Boolean)
}

function listedChange(change: Change, maxLines: number, canAccept: boolean, isCommitted: boolean): ListedChange {
  const names = change.kind === 'missed' ? [...new Set(change.places.map(({ name, file }) => name ?? file))] : undefined
  const tests = names ?? [...new Set(change.tests.map(({ name }) => name))]
  const facts = [...factsOf(change), ...causeFacts(change)].map((fact) => marked(fact, BACKTICKS))
  return {
    id: change.id,
    title: marked(titleOfItem(change), BACKTICKS),
    flag: flagOf(change) ?? null,
    count: names?.length ?? sizeOf(change),
    tests: tests.slice(0, MAX_NAMES).map((name) => clip(name, MAX_NAME)),
    example: withinLimit(exampleLines(change, maxLines)),
    ...(facts.length > 0 && { facts }),
    canAccept,
    ...(isCommitted && { committed: true }),
    causes: hunksOf(change).map(({ file, line, endLine }) => ({ file, line, endLine })),
  }
}

function exampleLines(change: Change, maxLines: number): string[] {
  if (change.kind === 'switched-off') return textExcerpt(switchLines(change).join('\n'), maxLines)
  if (change.kind === 'missed') return textExcerpt(missedLines(change).join('\n'), maxLines)
  const [test] = change.tests
  if (change.kind === 'fault' && test) return textExcerpt(detailsOf(test).join('\n') || reasonOf(test), maxLines)
  const diffs = change.kind === 'batch' ? change.snapshots.slice(0, 1).map(({ diff }) => diff) : exampleOf(change)
  const patch = diffs.map((diff) => diff.patch).join('')
  return patch ? patchExcerpt(patch, maxLines) : []
}

/** Lines may be long, and one change must not take the room of all. */
function withinLimit(lines: string[]): string {
  // The last line's end is not counted.
  const shown = firstWithin(lines, MAX_EXAMPLE + 1, (line) => Buffer.byteLength(line) + 1)
  const more = shown.length < lines.length ? [`@@ ${count(lines.length - shown.length, 'more line')}`] : []
  return [...shown, ...more].map((line) => `${line}\n`).join('')
}
