import { ACCEPT_MARKS } from '../../../render/markdown/accept.js'
import { isApprovalBox } from '../../../render/markdown/approval.js'
import { type Box, boxesIn, tickedBy } from '../../../render/markdown/boxes.js'
import { at, numberOf, textOf } from '../../../text/json.js'
import { type Marker, parseMarker } from '../../marker.js'

interface Asker {
  pull: number
  person: string
  isBot: boolean
  /** When it was asked. */
  at?: string
}

/** A comment at the moment of a tick. */
interface Ticked {
  id: number
  marker: Marker
  boxes: Box[]
}

/** Someone's wish to accept, as the event states it. */
export interface AcceptRequest extends Asker {
  kind: 'accept'
  /** Those after `/goldgate accept`. */
  words: string[]
  ticked?: Ticked
}

export interface ApprovalRequest extends Asker {
  kind: 'approve'
  ticked: Ticked
  /** The boxes that this edit has ticked. */
  newly: Box[]
}

const COMMAND = /^\s*\/goldgate accept(?:[ \t]+(.*))?(?:\r?\n|$)/

/** None for any other comment or edit, and none for a tick that only chooses a change. */
export function requestsIn(payload: unknown): (AcceptRequest | ApprovalRequest)[] {
  const text = (...path: string[]): string | undefined => textOf(at(payload, ...path))
  const pull = numberOf(at(payload, 'issue', 'number'))
  const body = text('comment', 'body') ?? ''
  if (pull === undefined || !at(payload, 'issue', 'pull_request')) return []
  const askerAt = (user: string[], time: string): Asker => {
    const person = text(...user, 'login') ?? ''
    return {
      pull,
      person,
      isBot: text(...user, 'type') === 'Bot' || person.endsWith('[bot]'),
      at: text('comment', time),
    }
  }
  if (text('action') === 'created') {
    const [command, rest = ''] = COMMAND.exec(body) ?? []
    const quoted = rest.match(/"[^"]*"|'[^']*'|`[^`]*`|\S+/g) ?? []
    const words = quoted.map((word) => word.replace(/^(["'`])(.*)\1$/, '$2')).filter(Boolean)
    const asker = askerAt(['comment', 'user'], 'created_at')
    return command && asker.person ? [{ kind: 'accept', ...asker, words }] : []
  }
  // The comment's author is goldgate. Whoever ticked the box is the sender.
  const asker = askerAt(['sender'], 'updated_at')
  const [marker, id] = [parseMarker(body), numberOf(at(payload, 'comment', 'id'))]
  if (text('action') !== 'edited' || !asker.person || !marker || !id) return []
  const newly = tickedBy(text('changes', 'body', 'from') ?? '', body)
  const ticked = { id, marker, boxes: boxesIn(body) }
  const approving = newly.filter(isApprovalBox)
  const commits = newly.some(({ mark: [kind] }) => kind === undefined || kind === ACCEPT_MARKS.commit)
  return [
    ...(approving.length > 0 ? [{ kind: 'approve', ...asker, ticked, newly: approving } as const] : []),
    ...(commits ? [{ kind: 'accept', ...asker, words: [], ticked } satisfies AcceptRequest] : []),
  ]
}
