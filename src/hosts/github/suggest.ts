import { storedBytes } from '../../accept/line-ends.js'
import { blobId } from '../../accept/patch.js'
import type { FileWrite } from '../../accept/plan.js'
import { suggestionsFor } from '../../accept/suggestions.js'
import type { Blobs } from '../../model/blobs.js'
import { fenced } from '../../render/markdown/escape.js'
import { fingerprintOf } from '../../text/fingerprint.js'
import { count } from '../../text/words.js'
import { type Api, itself } from './api.js'

const MAX_SUGGESTIONS = 20
const MARKER = /^<!-- goldgate suggestion ([0-9a-f]+) -->/

/** Posts one review with the suggestions that no earlier run has made. One bad anchor would void it all. */
export async function suggestChanges(
  api: Api,
  pull: number,
  writes: readonly FileWrite[],
  blobs: Blobs,
): Promise<void> {
  const { commit } = api.event
  // The files are listed for the head, so an older commit's anchors cannot be checked.
  if ((await api.pull(pull)).head.sha !== commit) return
  // A suggestion cannot change a binary twin too.
  const byPath = new Map(writes.filter(({ twin }) => !twin).map((write) => [write.path, write]))
  const comments = []
  const files = api.list((call) => api.rest.pulls.listFiles({ ...call, pull_number: pull }), itself)
  for await (const { filename: path, sha, patch } of files) {
    const write = byPath.get(path)
    const { before, after } = write ? storedBytes(write, blobs) : {}
    // The tests ran on the merge commit, where the snapshot may differ from the head's.
    if (!patch || !before || !after || blobId(before) !== sha) continue
    const copies = new Map<string, number>()
    for (const { first, last, old, lines } of suggestionsFor(before, after, patch)) {
      // Line numbers stay out of the key, since a later commit may move the lines.
      const text = JSON.stringify([old, lines])
      copies.set(text, (copies.get(text) ?? 0) + 1)
      const key = fingerprintOf([path, text, String(copies.get(text))])
      const block = lines.length > 0 ? fenced(lines, 'suggestion') : '```suggestion\n```'
      const start = first < last ? { start_line: first, start_side: 'RIGHT' } : {}
      comments.push({
        path,
        line: last,
        side: 'RIGHT',
        ...start,
        body: `<!-- goldgate suggestion ${key} -->\n${block}`,
      })
    }
  }
  if (comments.length === 0) return

  // The bound comes first, or each run would post the next twenty.
  const bounded = comments.slice(0, MAX_SUGGESTIONS)
  const unposted = async (): Promise<typeof bounded> => {
    const posted = new Set<string | undefined>()
    const earlier = api.list((call) => api.rest.pulls.listReviewComments({ ...call, pull_number: pull }), itself)
    for await (const { body } of earlier) posted.add(MARKER.exec(body)?.[1])
    return bounded.filter(({ body }) => !posted.has(MARKER.exec(body)?.[1]))
  }
  const fresh = await unposted()
  if (fresh.length === 0) return
  const rest =
    comments.length > bounded.length
      ? ` ${count(comments.length - bounded.length, 'further change')} did not fit; the accept patch has them all.`
      : ''
  const body = `If the new output is right, these suggestions update the snapshots.${rest}`
  await api.send<object>(
    (call) =>
      api.rest.pulls.createReview({
        ...call,
        pull_number: pull,
        commit_id: commit,
        event: 'COMMENT',
        body,
        comments: fresh,
      }),
    async () => ((await unposted()).length === 0 ? {} : undefined),
  )
}
