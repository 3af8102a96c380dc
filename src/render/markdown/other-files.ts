import { posix } from 'node:path'
import { type AcceptPlan, editsSource, portable } from '../../accept/plan.js'
import { groupBy } from '../../model/results.js'
import { firstWithin } from '../../text/clip.js'
import { count, number } from '../../text/words.js'
import { code } from './escape.js'

/** Up to this many files are named one by one. */
const MAX_NAMED = 30
/** Beyond that, so many files of one folder and extension are named as one. */
const SMALLEST_GROUP = 4
const MAX_BYTES = 5000

/** Names the files that a tick would commit although nothing says that they are snapshots, as paragraphs. */
export function otherFiles(plan: AcceptPlan): string[] {
  const writes = portable(plan)
  const unknown = writes.filter((write) => !write.isKnown && !editsSource(write)).map(({ path }) => path)
  const sources = writes.filter(editsSource).map(({ path }) => path)
  const kind = unknown.length === 1 ? 'is not a known snapshot' : 'are not known snapshots'
  return [
    unknown.length > 0 && `<p>⚠️ <b>${number(unknown.length)} of them ${kind}:</b> ${named(unknown)}.</p>`,
    sources.length > 0 && `<p>This edits source files, for their inline snapshots: ${named(sources)}.</p>`,
  ].filter((paragraph) => paragraph !== false)
}

/** The odd ones first, so that one script cannot hide behind 200 files of expected output. */
function named(paths: string[]): string {
  const byKind = groupBy(paths.toSorted(), (path) => posix.join(posix.dirname(path), `*${posix.extname(path)}`))
  const listed = [...byKind]
    .sort(([, a], [, b]) => a.length - b.length)
    .flatMap(([pattern, own]) =>
      paths.length > MAX_NAMED && own.length >= SMALLEST_GROUP && !pattern.endsWith('*')
        ? { html: `${code(pattern)} (${count(own.length, 'file')})`, files: own.length }
        : own.map((path) => ({ html: code(path), files: 1 })),
    )
  const shown = firstWithin(listed, MAX_BYTES, ({ html }) => Buffer.byteLength(html) + 2)
  const rest = paths.length - shown.reduce((sum, { files }) => sum + files, 0)
  const more = rest > 0 ? ` and <b>${number(rest)} more: read accept.patch first</b>` : ''
  return shown.map(({ html }) => html).join(', ') + more
}
