import { visibleLine } from '../../text/visible.js'
import type { Markup } from '../markup.js'
import { fenceAfter } from './fences.js'

// The checkboxes of a comment. Each is one line of a task list, and ends in a hidden mark that says what it is for.

export interface Box {
  /** The words of its mark. */
  mark: string[]
  isTicked: boolean
  /** It has been replaced by a record of what its tick did. */
  isDone: boolean
  /** Markdown. */
  label: string
}

/** accept.yml starts a job only for a comment that has these words. */
const MARK = 'goldgate accept'
// - [x] **Label** <!-- goldgate accept change k3f9a2 -->
const LINE = /^- (\[[ xX]\]|✅) (.*) <!-- goldgate accept((?: [\w-]+)*) -->$/u

/** In a list Markdown is parsed, even within <code>. A code span is the one place where a test's text stays text. */
export const IN_LIST: Markup = {
  plain: (text) => text.replace(/[\\`*_[\]<>&~|!$]/g, '\\$&'),
  code(text) {
    // GitHub's parser matches no run of more than 80 backticks.
    const shown = visibleLine(text).replace(/`{9,}/g, '````…') || ' '
    const longest = Math.max(0, ...(shown.match(/`+/g) ?? []).map(({ length }) => length))
    const [ticks, padding] = ['`'.repeat(longest + 1), longest > 0 ? ' ' : '']
    return ticks + padding + shown + padding + ticks
  },
}

export const emptyBox = (label: string, ...mark: string[]): Box => ({ mark, label, isTicked: false, isDone: false })

export function boxLine({ mark, isTicked, isDone, label }: Box): string {
  const sign = isDone ? '✅' : `[${isTicked ? 'x' : ' '}]`
  return `- ${sign} ${label} <!-- ${[MARK, ...mark].join(' ')} -->`
}

/** Each line of a comment, as a box if it is one. A test's text can imitate a box, but only within a block of code. */
function linesOf(body: string): (Box | string)[] {
  let fence: string | undefined
  return body
    .replaceAll('\r\n', '\n')
    .trim()
    .split('\n')
    .map((line) => {
      const [, sign, label = '', mark = ''] = (!fence && LINE.exec(line)) || []
      fence = fenceAfter(line, fence)
      if (!sign) return line
      return { mark: mark.split(' ').slice(1), isTicked: /x/i.test(sign), isDone: sign === '✅', label }
    })
}

export const boxesIn = (body: string): Box[] => linesOf(body).filter((line) => typeof line !== 'string')

export function withBoxes(body: string, change: (box: Box) => Box): string {
  return linesOf(body)
    .map((line) => (typeof line === 'string' ? line : boxLine(change(line))))
    .join('\n')
}

/** The boxes that an edit has ticked. There are none if it has changed anything but boxes. */
export function tickedBy(before: string, after: string): Box[] {
  const blank = (body: string): string => withBoxes(body, (box) => ({ ...box, isTicked: false }))
  if (blank(before) !== blank(after)) return []
  const old = boxesIn(before)
  return boxesIn(after).filter(({ isTicked }, index) => isTicked && !old[index]?.isTicked)
}
