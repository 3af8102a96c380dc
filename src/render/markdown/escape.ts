import { clip } from '../../text/clip.js'
import { visibleLine } from '../../text/visible.js'
import type { Markup } from '../markup.js'

// Text from tests goes only into code fences and into one-line HTML blocks, where Markdown is not
// parsed. So the one thing to escape is HTML.

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }
/** Hosts turn these into mentions, links, emoji or formulas even in HTML, though not inside <code>. */
const ACTIVE_SIGNS = [
  // @name, $x$, #1, GH-1, https://host, www.host, :tada:, 3f2a9c1
  /[@$]|#\d|GH-\d|:\/\/|www\.|:[\w+-]+:|[0-9a-f]{7}/,
  // GitLab's !1, &1, ~label, %"milestone", *iteration:1, [epic:1], [[page]] and GL-1
  /[!&]\d|[~%][\p{L}\p{N}_"?.-]*[\p{L}\p{N}_"]|\*iteration:|\[\w+:|\[\[|GL-\d/u,
  // GitLab's group/project>, and its marks for a change: {+new+} and [-old-]
  /\/[\w.-]+>|[{[][+-]/,
]
const ACTIVE_WORD = new RegExp(ACTIVE_SIGNS.map(({ source }) => source).join('|'), 'iu')
/** A project with Jira links `PROJ-12`. Nobody calls a project UTF. */
const TRACKER_ISSUE = /\b(?!UTF-|SHA-)[A-Z][A-Z0-9_]+-\d/
const MAX_INLINE = 300

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (char) => ENTITIES[char] as string)
}

export function code(text: string, max = MAX_INLINE): string {
  return `<code>${escapeHtml(visibleLine(clip(text, max)))}</code>`
}

export const HTML: Markup = { plain: escapeHtml, code }

export function prose(text: string, max = MAX_INLINE): string {
  return visibleLine(clip(text, max)).replace(/\S+/g, (word) =>
    ACTIVE_WORD.test(word) || TRACKER_ISSUE.test(word) ? `<code>${escapeHtml(word)}</code>` : escapeHtml(word),
  )
}

export function link(html: string, url: string | undefined): string {
  return url ? `<a href="${escapeHtml(url)}">${html}</a>` : html
}

export function fenced(lines: string[], language: string): string {
  const body = lines.join('\n')
  let fence = '```'
  while (body.includes(fence)) fence += '`'
  return `${fence}${language}\n${body}\n${fence}`
}

export function folded(summary: string, body: string, open = false): string {
  return `<details${open ? ' open' : ''}><summary>${summary}</summary>\n\n${body}\n\n</details>`
}

/** A fold with more HTML at the start of its body. */
export const withLead = (fold: string, html: string): string =>
  html ? fold.replace('</summary>\n\n', (end) => `${end}${html}\n\n`) : fold

/** The address of a file, or of its lines from `line` to `last`. */
export function urlOf(
  { file, line, last = 0 }: { file?: string; line?: number; last?: number },
  sourceUrl: string | undefined,
): string | undefined {
  if (!file || !sourceUrl) return undefined
  const path = file.toWellFormed().split('/').map(encodeURIComponent).join('/')
  // GitHub writes a range as #L1-L3, and GitLab as #L1-3.
  const end = last > (line ?? 0) ? `-${sourceUrl.includes('/-/blob/') ? '' : 'L'}${last}` : ''
  return `${sourceUrl}/${path}${line ? `#L${line}${end}` : ''}`
}
