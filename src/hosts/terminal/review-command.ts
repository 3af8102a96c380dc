import { planAcceptance } from '../../accept/plan.js'
import type { Blobs } from '../../model/blobs.js'
import { gate } from '../../model/gate.js'
import type { Results } from '../../model/types.js'
import { wantsColor } from '../../process/streams.js'
import { renderTerminal } from '../../render/terminal/document.js'
import { choicesOf, outcomeOf } from '../../review/choices.js'
import { reviewOf } from '../../review/review.js'
import { firstLine } from '../../text/clip.js'
import { visibleLine } from '../../text/visible.js'
import { count, some } from '../../text/words.js'
import { writeChanges } from './accept-command.js'
import { askAbout } from './review-screen.js'

/** `goldgate review`, once it has results. Returns the exit code. */
export async function runReview(results: Results, blobs: Blobs, root: string, signal: AbortSignal): Promise<number> {
  const plan = planAcceptance(results)
  const choices = choicesOf(results, plan)
  const print = (...lines: string[]): boolean =>
    process.stdout.write(`${lines.filter(Boolean).map(visibleLine).join('\n')}\n`)
  if (choices.length === 0) {
    const review = reviewOf(gate(results))
    process.stdout.write([...renderTerminal(review, { color: wantsColor(process.stdout, process.env) })].join(''))
    print('There is no new snapshot to review.')
    return review.report.conclusion === 'success' ? 0 : 1
  }
  const answers = await askAbout(choices, signal)
  if (!answers) {
    print('Stopped. Nothing was written.')
    return 130
  }
  const { whole, partly } = outcomeOf(choices, (index) => answers[index] === true, plan.changes)
  writeChanges(whole, plan, blobs, root)
  const left = plan.changes.length - whole.length
  const mixed =
    partly.length > 0
      ? ` Only some of the changes were accepted in ${some(
          partly.map(({ path }) => path),
          10,
        )}.`
      : ''
  if (left + results.problems.length > 0)
    print(
      left > 0 ? `Left ${count(left, 'snapshot')} unchanged.${mixed}` : '',
      ...results.problems.slice(0, 10).map(({ message }) => `Problem: ${firstLine(message)}`),
    )
  return 0
}
