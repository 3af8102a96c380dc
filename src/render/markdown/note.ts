import { clip } from '../../text/clip.js'
import { fenceAfter } from './fences.js'

/** At most 12,000 bytes, so that the smallest comment still has room for the report. */
const MAX_LENGTH = 4000
/** Left open, each of these would swallow the rest of the report. */
const BLOCKS = ['pre', 'script', 'style', 'textarea', 'table', 'details']
/** What stands before a block in a list or a quote: `  1. `, `> - `. */
const MARGIN = /^(?:[\s>]|[-*+] |\d+[.)] )*/

/** The user's own Markdown, with whatever it leaves open closed. */
export function noteSection(note: string | undefined): string {
  if (!note) return ''
  const text = clip(note.replace(/\r\n?/g, '\n'), MAX_LENGTH)
  let fence: string | undefined
  let indent = ''
  const outside: string[] = []
  for (const line of text.split('\n')) {
    const [margin = ''] = MARGIN.exec(line) ?? []
    const next = fenceAfter(line.slice(margin.length), fence)
    if (!fence && next) indent = margin.replace(/[^>\s]/g, ' ')
    if (!fence && !next) outside.push(line.replace(/`[^`]*`/g, ''))
    fence = next
  }
  const html = outside.join('\n').toLowerCase()
  const times = (sign: RegExp): number => html.match(sign)?.length ?? 0
  const closings = [
    fence && indent + fence,
    html.lastIndexOf('<!--') > html.lastIndexOf('-->') && '-->',
    ...BLOCKS.map((tag) =>
      `</${tag}>`.repeat(Math.max(0, times(RegExp(`<${tag}\\b`, 'g')) - times(RegExp(`</${tag}>`, 'g')))),
    ),
    note.length > MAX_LENGTH && '\n<p><i>The rest of this note was left out for space.</i></p>',
  ]
  return [text, ...closings].filter(Boolean).join('\n')
}
