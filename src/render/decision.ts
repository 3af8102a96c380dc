import type { Offered } from '../review/choices.js'
import type { Change } from '../review/types.js'
import { clip } from '../text/clip.js'
import { count, someOf } from '../text/words.js'
import { titleOf } from './describe.js'
import { headingOf } from './headings.js'
import { BACKTICKS, labelOf } from './markup.js'

// What accepting says that it did, on a terminal, in a reply and in a commit's message.

export const MAX_TOLD = 20
export const WRITTEN_WITH_FLAGS = 'Written although they have a flag'

/** A heading, and a line for each change. There are no lines without changes. */
export function changeLines(heading: string, changes: readonly { change: Change }[]): string[] {
  if (changes.length === 0) return []
  const lines = changes.slice(0, MAX_TOLD).map(({ change }) => `  ${change.id}  ${headingOf(change, BACKTICKS)}`)
  const rest = changes.length - lines.length
  return [`${heading}:`, ...lines, ...(rest > 0 ? [`  and ${count(rest, 'more change')}`] : [])]
}

/** Empty if there are none. */
export function mixedSentence(mixed: readonly Offered[]): string {
  const names = someOf(mixed, (offer) => clip(titleOf(labelOf(offer)), 80), MAX_TOLD)
  const verb = mixed.length === 1 ? 'has' : 'have'
  return (
    names &&
    `Not written: ${count(mixed.length, 'snapshot')} also ${verb} a change that was left (${names}). A snapshot needs all its changes in one request.`
  )
}
