import { portable, snapshotCount } from '../../accept/plan.js'
import { type Ballot, ballotOf } from '../../review/ballot.js'
import { acceptable, type Choice } from '../../review/choices.js'
import { writtenBy } from '../../review/decision.js'
import { flagOf } from '../../review/items.js'
import type { Review } from '../../review/review.js'
import type { Change } from '../../review/types.js'
import { clip, firstWithin } from '../../text/clip.js'
import { visibleLine } from '../../text/visible.js'
import { count, number } from '../../text/words.js'
import { acceptAdvice, CHOOSING } from '../accept-advice.js'
import { FLAG_LABELS } from '../headings.js'
import { marked } from '../markup.js'
import { countedTitle } from '../titles.js'
import { boxLine, emptyBox, IN_LIST } from './boxes.js'
import { fenced, HTML, prose } from './escape.js'
import type { Layout } from './layout.js'
import { otherFiles } from './other-files.js'

const MAX_BYTES = 1500
/** No box is ever left out for space, so its quotes get shorter until it is this small. */
const MAX_LABEL_BYTES = 400
const QUOTE_LENGTHS = [200, 60, 20]

/** The first words of the boxes' marks. A box with no word accepts everything. */
export const ACCEPT_MARKS = { change: 'change', rest: 'rest', commit: 'ticked' }

/** The line that applies the patch comes last, where it is easy to find and to copy. */
export function acceptSection(review: Review, { accept, boxes }: Layout): string {
  // Beside a box, the source files are named in full.
  const { ways, canChoose, own, leftOut } = acceptAdvice(review, accept, !boxes)
  const note = leftOut && prose(leftOut, 1400)
  const commands = ways.map(({ remark, what, command }, index) => {
    const lead = `${remark && `${marked(remark, HTML)} `}<b>To accept</b> ${what}${boxes ? ', run this in a clone' : ''}`
    const choosing = index === 0 && canChoose && !boxes ? `<br><sub>${marked(CHOOSING, HTML)}</sub>` : ''
    return `<p>${lead}:${choosing}${note && index === 0 ? `<br><sub>${note}</sub>` : ''}</p>\n\n${block([command])}`
  })
  return [
    own.length > 0 && `<p><b>To accept</b> what no patch can hold, from the repository's root:</p>\n\n${block(own)}`,
    ...(boxes ? boxParagraphs(review, boxes) : []),
    ...(ways.length > 0 ? commands : [note && `<p>No patch. ${note}</p>`]),
  ]
    .filter(Boolean)
    .join('\n\n')
}

/** The changes that a commit on the pull request's head can take. */
export function ballotFor({ choices, plan }: Pick<Review, 'choices' | 'plan'>): Ballot<Choice> {
  return ballotOf(writtenBy(portable(plan), acceptable(choices)))
}

function boxParagraphs(review: Review, boxes: NonNullable<Layout['boxes']>): string[] {
  const { plan } = review
  if (boxes === 'all') {
    const all = emptyBox(`**Accept ${count(snapshotCount(portable(plan)), 'snapshot')}** in a commit on this branch`)
    return [boxLine(all), ...otherFiles(plan), '<p>Or comment <code>/goldgate accept GLOB</code> for some of them.</p>']
  }
  const { boxed, rest } = ballotFor(review)
  const list = boxed.map(({ change, flag }) => ({
    ...emptyBox(boxLabel(change), ACCEPT_MARKS.change, change.id),
    isTicked: !flag,
  }))
  const amount = new Set(rest.flatMap(({ offers }) => offers.map(({ key }) => key))).size
  const others = `${count(rest.length, 'more change')} without a flag, in ${count(amount, 'snapshot')}`
  if (rest.length > 0) list.push({ ...emptyBox(others, ACCEPT_MARKS.rest), isTicked: true })
  const byComment =
    rest.length > 0
      ? 'To choose among the rest, comment <code>/goldgate accept ID ID …</code> or <code>/goldgate accept --unflagged --except ID</code>. Each change above has its id, and the full report has all.'
      : 'Or comment <code>/goldgate accept</code> with ids, or with globs of tests.'
  return [
    `<p><b>Accept ${count(snapshotCount(portable(plan)), 'snapshot')}</b>, or some of them. Tick the changes that are right:</p>`,
    list.map(boxLine).join('\n'),
    ...otherFiles(plan),
    '<p>Nothing happens until you tick this:</p>',
    boxLine(emptyBox('**Commit the ticked changes** to this branch', ACCEPT_MARKS.commit)),
    `<p><sub>${byComment}</sub></p>`,
  ]
}

/** "`k3f9a2` **Check:** `sum.t`: `42` → `41`" */
export function boxLabel(change: Change): string {
  const flag = flagOf(change)
  const title = countedTitle(change)
  const titles = QUOTE_LENGTHS.map((max) =>
    marked(title, { ...IN_LIST, code: (text) => IN_LIST.code(clip(text, max)) }),
  )
  const fitting = titles.find((text) => Buffer.byteLength(text) <= MAX_LABEL_BYTES) ?? titles.at(-1)
  return `\`${change.id}\` ${flag ? `**${FLAG_LABELS[flag]}:** ` : ''}${fitting}`
}

function block(lines: string[]): string {
  const fitting = firstWithin(lines.map(visibleLine), MAX_BYTES, (line) => Buffer.byteLength(line) + 1)
  const shown = fitting.filter((line) => !line.includes('```'))
  const rest = lines.length - shown.length
  return fenced([...shown, ...(rest > 0 ? [`# ${number(rest)} not shown: see report.html`] : [])], 'sh')
}
