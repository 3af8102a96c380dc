import { selectByGlobs } from '../../../accept/selection.js'
import { ACCEPT_MARKS, ballotFor } from '../../../render/markdown/accept.js'
import type { Box } from '../../../render/markdown/boxes.js'
import { code } from '../../../render/markdown/escape.js'
import { digestOfBallot } from '../../../review/ballot.js'
import type { Choice } from '../../../review/choices.js'
import { isByChange, unknownIds, type Wish } from '../../../review/decision.js'
import { ID } from '../../../review/ids.js'
import { some } from '../../../text/words.js'
import type { Shown } from './reports.js'
import type { AcceptRequest } from './request.js'

const REGROUPED =
  'The stored reports do not give the changes that the comment showed. Use one release of goldgate in both workflows, or accept by globs, or in a clone.'
const EDITED = 'These are not the boxes that goldgate wrote. Rerun the tests, and tick in the new report.'

/** What the person has asked for, or else why that cannot be known, as HTML. */
export function wishOf({ ticked, words }: AcceptRequest, shown: readonly Shown[]): Wish | string {
  const isAsShown = ({ offer, ...own }: Shown): boolean => offer.changes === digestOfBallot(ballotFor(own))
  const [first] = shown
  if (ticked && first) {
    if (ticked.boxes.some(({ mark }) => mark.length === 0)) return first.offer.changes ? EDITED : {}
    return isAsShown(first) ? wishInBoxes(ticked.boxes, first) : REGROUPED
  }
  const choices = shown.flatMap((own) => own.choices)
  const wish = wishInWords(words, choices)
  const writes = shown.flatMap(({ plan }) => plan.writes)
  // A mistyped id must not pass for a glob that happens to match nothing.
  const strays = wish.globs?.filter(
    (word) => word.startsWith('--') || (ID.test(word) && selectByGlobs(writes, [word]).writes.length === 0),
  )
  if (/^--(?:change|except|only)=?$/.test(words.at(-1) ?? '')) return `${code(words.at(-1) ?? '')} needs a value.`
  const unknown = [...unknownIds(wish, choices), ...(strays ?? [])]
  if (unknown.length > 0)
    return `${code(some(unknown))} is no id of a change that a comment offers, and matches no snapshot or test.`
  return isByChange(wish) && !shown.every(isAsShown) ? REGROUPED : wish
}

function wishInBoxes(boxes: readonly Box[], shown: Shown): Wish | string {
  const { boxed, rest } = ballotFor(shown)
  const idsOf = (choices: Choice[]): string[] => choices.map(({ change }) => change.id)
  const marks = boxes.filter(({ isTicked }) => isTicked).map(({ mark }) => mark)
  const named = marks.flatMap(([kind, id = '']) => (kind === ACCEPT_MARKS.change ? id : []))
  if (!named.every((id) => idsOf(boxed).includes(id))) return EDITED
  const ids = marks.some(([kind]) => kind === ACCEPT_MARKS.rest) ? [...named, ...idsOf(rest)] : named
  return ids.length > 0 ? { ids } : 'No change is ticked.'
}

/** Ids, globs, and the flags of `goldgate accept`. */
export function wishInWords(words: readonly string[], choices: readonly Choice[]): Wish {
  const known = new Set(choices.map(({ change }) => change.id))
  const lists: Record<string, string[]> = { '--change': [], '--except': [], '--only': [] }
  // A flag holds until the next, so that `--except A B` leaves both.
  let flag: string | undefined
  for (const word of words.flatMap((own) => /^(--\w+)=(.*)$/s.exec(own)?.slice(1) ?? own)) {
    if (Object.hasOwn(lists, word)) flag = word
    else if (word !== '--unflagged') lists[flag ?? (known.has(word) ? '--change' : '--only')]?.push(word)
  }
  const { '--change': ids = [], '--except': except, '--only': globs } = lists
  return { ids: ids.length > 0 ? ids : undefined, except, globs, unflagged: words.includes('--unflagged') }
}
