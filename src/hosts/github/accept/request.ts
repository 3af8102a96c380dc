import { isTick } from '../../../render/markdown/accept.js'
import { at, numberOf, textOf } from '../../../text/json.js'
import { type Marker, parseMarker } from '../../marker.js'

/** Someone's wish to accept, as the event states it. */
export interface AcceptRequest {
  pull: number
  person: string
  globs: string[]
  /** When it was made. */
  at?: string
  /** For the checkbox: the comment, and its marker at the moment of the tick. */
  ticked?: { id: number; marker: Marker }
}

const COMMAND = /^\s*\/goldgate accept(?:[ \t]+(.*))?(?:\r?\n|$)/

/** Undefined for any other comment or edit. */
export function requestIn(payload: unknown): AcceptRequest | undefined {
  const text = (...path: string[]): string | undefined => textOf(at(payload, ...path))
  const pull = numberOf(at(payload, 'issue', 'number'))
  const body = text('comment', 'body') ?? ''
  if (pull === undefined || !at(payload, 'issue', 'pull_request')) return undefined
  if (text('action') === 'created') {
    const [command, words = ''] = COMMAND.exec(body) ?? []
    const globs = (words.match(/"[^"]*"|'[^']*'|`[^`]*`|\S+/g) ?? []).map((word) =>
      word.replace(/^(["'`])(.*)\1$/, '$2'),
    )
    const person = text('comment', 'user', 'login')
    return command && person
      ? { pull, person, globs: globs.filter(Boolean), at: text('comment', 'created_at') }
      : undefined
  }
  // The comment's author is goldgate. Whoever ticked the box is the sender.
  const [person, marker, id] = [text('sender', 'login'), parseMarker(body), numberOf(at(payload, 'comment', 'id'))]
  if (text('action') !== 'edited' || !person || !marker || !id || !isTick(text('changes', 'body', 'from') ?? '', body))
    return undefined
  return { pull, person, globs: [], at: text('comment', 'updated_at'), ticked: { id, marker } }
}
