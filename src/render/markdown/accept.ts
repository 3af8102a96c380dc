import { type AcceptPlan, portable, snapshotCount } from '../../accept/plan.js'
import type { Review } from '../../review/review.js'
import { firstWithin } from '../../text/clip.js'
import { visibleLine } from '../../text/visible.js'
import { count, number } from '../../text/words.js'
import { acceptAdvice } from '../accept-advice.js'
import { fenced, prose } from './escape.js'
import { otherFiles } from './other-files.js'

const MAX_BYTES = 1500
const BOX_MARK = '<!-- goldgate accept -->'

/** The line that applies the patch comes last, where it is easy to find and to copy. */
export function acceptSection(review: Review, command: string | undefined, withBox: boolean): string {
  const { plan } = review
  // Beside a box, the source files are named in full.
  const { commands, snapshots, leftOut } = acceptAdvice(review, command, !withBox)
  const own = commands.slice(snapshots > 0 ? 1 : 0)
  const note = leftOut && prose(leftOut, 1400)
  const lead = withBox ? boxFor(plan) : `<p><b>To accept</b> ${count(snapshots, 'snapshot')}:`
  return [
    own.length > 0 && `<p><b>To accept</b> what no patch can hold, from the repository's root:</p>\n\n${block(own)}`,
    snapshots > 0
      ? `${lead}${note && `<br><sub>${note}</sub>`}</p>\n\n${block(commands.slice(0, 1))}`
      : note && `<p>No patch. ${note}</p>`,
  ]
    .filter(Boolean)
    .join('\n\n')
}

function boxFor(plan: AcceptPlan): string {
  const paragraphs = [
    `- [ ] **Accept ${count(snapshotCount(portable(plan)), 'snapshot')}** in a commit on this branch ${BOX_MARK}`,
    ...otherFiles(plan),
    '<p>Or comment <code>/goldgate accept GLOB</code> for some of them, or in a clone:',
  ]
  return paragraphs.join('\n\n')
}

function block(lines: string[]): string {
  const fitting = firstWithin(lines.map(visibleLine), MAX_BYTES, (line) => Buffer.byteLength(line) + 1)
  const shown = fitting.filter((line) => !line.includes('```'))
  const rest = lines.length - shown.length
  return fenced([...shown, ...(rest > 0 ? [`# ${number(rest)} not shown: see report.html`] : [])], 'sh')
}

/** Whether an edit ticked the checkbox and changed nothing else. A test's text could imitate the box, but not this. */
export function isTick(before: string, after: string): boolean {
  const [old = '', next = ''] = [before, after].map((body) => body.replaceAll('\r\n', '\n').trim())
  const mark = old.lastIndexOf(BOX_MARK)
  const start = old.lastIndexOf('\n', mark) + 1
  const ticked = (sign: string): string => `${old.slice(0, start)}- [${sign}]${old.slice(start + 5)}`
  return mark >= 0 && old.startsWith('- [ ]', start) && [ticked('x'), ticked('X')].includes(next)
}
