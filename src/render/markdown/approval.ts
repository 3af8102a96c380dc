import { DIGEST_LENGTH, digestsFor, type Standing } from '../../review/approval.js'
import { ballotOf } from '../../review/ballot.js'
import { count, number } from '../../text/words.js'
import { marked, nameOf, someOf } from '../markup.js'
import { boxLabel } from './accept.js'
import { type Box, boxLine, emptyBox, IN_LIST } from './boxes.js'
import { code, prose } from './escape.js'

/** They take a quarter of a comment. */
const MAX_DIGESTS = 1000
const MAX_APPROVED = 10
/** The first words of the boxes' marks. The digests that a tick approves follow, as one word. */
const [ONE, ALL] = ['approve', 'approve-all']

export const isApprovalBox = ({ mark: [kind] }: Box): boolean => kind === ONE || kind === ALL

export const splitDigests = (word = ''): string[] => word.match(new RegExp(`.{${DIGEST_LENGTH}}`, 'g')) ?? []

/** The boxes whose changes a tick of these approves. */
export const coveredBy = (ticked: readonly Box[], all: readonly Box[]): readonly Box[] =>
  ticked.some(({ mark: [kind] }) => kind === ALL) ? all : ticked

export const digestsBehind = (boxes: readonly Box[]): string[] => boxes.flatMap(({ mark }) => splitDigests(mark[1]))

export function approvedBy(box: Box, people: readonly string[]): Box {
  return { ...box, isDone: true, label: `${box.label} · approved by ${people.map(IN_LIST.code).join(', ')}` }
}

/** A box for each change that waits, and one for all of them. */
export function approvalBoxes(standings: readonly Standing[]): Box[] {
  const waiting = standings.filter(({ open }) => open.length > 0)
  const ballot = ballotOf(waiting)
  const digests = digestsFor(ballot, MAX_DIGESTS)
  const boxOf = (label: string, kind: string, own: string[] = []): Box =>
    emptyBox(label, ...[kind, own.join('')].filter(Boolean))
  const boxes = ballot.boxed.map((own, index) => boxOf(boxLabel(own.change) + newsOf(own), ONE, digests.boxed[index]))
  const unlisted =
    ballot.rest.length > 0 ? `, with ${number(ballot.rest.length)} more that have no flag and no box` : ''
  const all = boxOf(`**All ${count(waiting.length, 'change')}**${unlisted}`, ALL, digests.rest)
  return waiting.length > 1 ? [...boxes, all] : boxes
}

/** Of a change that was approved before, only what is new waits. */
function newsOf({ open, by }: Standing): string {
  return by.length > 0 ? ` · **new in** ${marked(someOf(open, 3, nameOf), IN_LIST)}` : ''
}

/** Empty if nothing needs approval. */
export function approvalSection(standings: readonly Standing[], boxes: readonly Box[], status: string): string {
  const approved = standings.filter(({ open }) => open.length === 0)
  const done = approved
    .slice(0, MAX_APPROVED)
    .map(({ change, by }) => approvedBy(emptyBox(boxLabel(change), 'approved'), by))
  const people = [...new Set(approved.slice(MAX_APPROVED).flatMap(({ by }) => by))]
  const more = emptyBox(count(approved.length - done.length, 'more change'), 'approved')
  const lines = [...boxes, ...done, ...(approved.length > done.length ? [approvedBy(more, people)] : [])].map(boxLine)
  const how = ` If you have write permission, tick each change that is right. ${code(status)} passes once all are approved.`
  return lines.length > 0
    ? `<p><b>Approval of the committed changes.</b>${boxes.length > 0 ? how : ''}</p>\n\n${lines.join('\n')}`
    : ''
}

export const noApproval = (why: string): string => `<p>⚠️ <b>Nothing can be approved here.</b> ${prose(why, 1000)}</p>`
