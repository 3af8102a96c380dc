import { type Checked, checkWrites } from '../../accept/apply.js'
import { accepting } from '../../accept/commands.js'
import { type AcceptPlan, narrowedTo, snapshotCount } from '../../accept/plan.js'
import type { Blobs } from '../../model/blobs.js'
import { causeOf } from '../../model/errors.js'
import { withTimeout } from '../../process/run.js'
import { wantsColor, write as writeTo } from '../../process/streams.js'
import { mergeFirst } from '../../render/accept-advice.js'
import { REPORTERS, type ReporterName } from '../../render/reporters.js'
import { renderTerminal } from '../../render/terminal/document.js'
import { painter } from '../../render/terminal/paint.js'
import { acceptable, type Choice, choicesOf } from '../../review/choices.js'
import { explainer } from '../../review/explained.js'
import type { Review } from '../../review/review.js'
import type { Change, Reading } from '../../review/types.js'
import { firstLine } from '../../text/clip.js'
import { commandLine } from '../../text/shell.js'
import { visibleLine } from '../../text/visible.js'
import { count, some } from '../../text/words.js'
import { writeAndList } from './accept-command.js'
import { readKeys } from './keyboard.js'
import { Answers } from './review-answers.js'
import { pagesOf } from './review-pages.js'
import { showReview } from './review-screen.js'
import { type ReviewEnd, ReviewState } from './review-state.js'

/** The review again, with the cause of one change. */
export type Explain = (change: Change, signal: AbortSignal) => Promise<Review>

const MAX_NAMED = 10
const INTERRUPTED = 130

function print(lines: string[]): void {
  for (const line of lines.filter(Boolean)) void writeTo(process.stdout, `${visibleLine(line)}\n`)
}

/** `goldgate review` of a stored report, without a terminal. Returns the exit code. */
export function printReview(review: Review, source: string | number, reporter: ReporterName): number {
  const named = typeof source === 'number' ? ['--run', String(source)] : [source]
  const accept = { ...accepting(commandLine(['goldgate', 'accept', ...named])), isHere: true } as const
  const color = wantsColor(process.stdout, process.env)
  void writeTo(process.stdout, [...REPORTERS[reporter](review, { color, accept })].join(''))
  return review.report.conclusion === 'success' ? 0 : 1
}

/** `goldgate review`, once it has results. Returns the exit code. Those of a stored report have no `explain`. */
export async function runReview(
  review: Review,
  blobs: Blobs,
  root: string,
  signal: AbortSignal,
  explain?: Explain,
): Promise<number> {
  const color = wantsColor(process.stdout, process.env)
  const { report: results, plan: whole } = review
  const checked = checkWrites(whole.writes, root, blobs)
  const plan = stillOpen(whole, checked)
  const changes = review.choices.map(({ change }) => change)
  const choices = acceptable(choicesOf(changes, plan))
  if (choices.length === 0) {
    // The report would show as new what is written already.
    if (checked.length === 0) void writeTo(process.stdout, [...renderTerminal(review, { color })].join(''))
    print([...unaskedLines(checked), 'There is no new snapshot to review.'])
    const isAllWritten = checked.length > 0 && checked.every(({ done }) => done)
    return isAllWritten || review.report.conclusion === 'success' ? 0 : 1
  }

  const answers = new Answers(choices, plan.writes)
  const pages = pagesOf(choices, unmendedOf(review), results.problems, painter(color))
  const state = new ReviewState(pages, answers, plan, root, color, explain !== undefined)
  const ending = await askAndWrite(state, answers, plan, blobs, root, () =>
    askAndExplain(state, review, signal, explain),
  )
  if (ending === 'interrupt') {
    print(['Stopped. Nothing was written.'])
    return INTERRUPTED
  }
  const { writes: written, partly } = ending === 'write' ? answers.outcome() : { writes: [], partly: [] }
  const left = snapshotCount(plan.writes) - snapshotCount(written)
  print([
    ending === 'write' ? '' : 'Wrote 0 snapshots.',
    left > 0 ? `Left ${count(left, 'snapshot')} unchanged.` : '',
    partly.length > 0 ? `Only some of the changes were accepted in ${some(partly, MAX_NAMED)}.` : '',
    ...unaskedLines(checked),
    ...results.problems.slice(0, MAX_NAMED).map(({ message }) => `Problem: ${firstLine(message)}`),
  ])
  return 0
}

/** The failures that accepting cannot mend, since they have no snapshot to offer. */
function unmendedOf({ choices, fresh }: Review): Reading {
  const isUnmended = ({ change, offers }: Choice): boolean =>
    offers.length === 0 && change.tests.some(({ mended }) => !mended)
  return { items: choices.filter(isUnmended).map(({ change }) => change), isFew: fresh.isFew, unsorted: 0 }
}

/** Shows the review until a key ends it. While a change is explained, the terminal shows the trials. */
async function askAndExplain(
  state: ReviewState,
  { report }: Review,
  signal: AbortSignal,
  explain?: Explain,
): Promise<ReviewEnd> {
  for (;;) {
    const ending = await showReview(state, signal)
    const { change } = state
    if (ending !== 'explain' || !change || !explain) return ending
    print([`Explaining ${change.id}. Ctrl-C goes back to the review.`])
    // As a signal, Ctrl-C would end the review too, and lose its answers.
    const { explanations = [], notes = [] } = await withTimeout(signal, undefined, async (own, stop) => {
      const stopReading = readKeys((key) => ['ctrl-c', 'escape', 'q'].includes(key) && stop('was cancelled'))
      return (await explain(change, own).finally(stopReading)).report
    })
    change.explained = explainer(explanations)(change)
    state.showCause(notes.slice(report.notes?.length))
  }
}

/** If the writing fails, the answers stay, and the user is asked again. */
async function askAndWrite(
  state: ReviewState,
  answers: Answers,
  plan: AcceptPlan,
  blobs: Blobs,
  root: string,
  ask: () => Promise<ReviewEnd>,
): Promise<ReviewEnd> {
  for (;;) {
    const ending = await ask()
    if (ending !== 'write') return ending
    const { writes } = answers.outcome()
    const stale = checkWrites(writes, root, blobs).filter(({ refusal }) => refusal)
    for (const { write } of stale) answers.leaveOut(write.path)
    if (stale.length > 0) {
      state.retry('Nothing was written, since some files have changed during the review.')
      continue
    }
    try {
      await writeAndList(writes, plan, blobs, root)
      return ending
    } catch (error) {
      state.retry(`goldgate: ${causeOf(error)}`)
    }
  }
}

/** Without the snapshots that are written already, or that could not be. */
function stillOpen(plan: AcceptPlan, checked: Checked[]): AcceptPlan {
  const byPath = new Map(checked.map((own) => [own.write.path, own]))
  const open = checked.filter((own) => {
    // A binary snapshot is asked about by way of its readable twin.
    const together = [own, byPath.get(own.write.twin ?? '') ?? own]
    return !together.some(({ refusal }) => refusal) && !together.every(({ done }) => done)
  })
  return narrowedTo(
    plan,
    open.map(({ write }) => write),
  )
}

function unaskedLines(checked: Checked[]): string[] {
  const written = snapshotCount(checked.flatMap(({ write, done }) => (done ? write : [])))
  const refused = checked.filter(({ refusal }) => refusal)
  const lines = refused.slice(0, MAX_NAMED).map(({ write, refusal }) => `Cannot write ${write.path}: ${refusal}.`)
  const behind = refused.filter(({ write }) => write.behind).map(({ write }) => write.path)
  const cure = mergeFirst(behind) || 'Run the tests again, or check out the commit that was tested.'
  return [
    written > 0 ? `Already written: ${count(written, 'snapshot')}.` : '',
    ...lines,
    refused.length > MAX_NAMED ? `Nor ${count(refused.length - MAX_NAMED, 'more file')}.` : '',
    refused.length > 0 ? cure : '',
  ]
}
