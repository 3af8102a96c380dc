import { changeLines } from '../../../render/decision.js'
import type { Choice } from '../../../review/choices.js'
import { clip } from '../../../text/clip.js'
import { TRAILER } from './branch.js'
import type { AcceptRequest } from './request.js'

/** What GitHub acts on in a commit's message: `[skip ci]`, `fixes #1`, `GH-1`, `@name` and an issue's address. */
const ACTIVE = /\[(?=\s*(?:skip|ci|no|actions)\b)|#(?=\d)|GH-(?=\d)|@(?=\w)|:(?=\/\/)|skip-(?=checks)/gi
const MAX_LINE = 200

/** `amount` is such as "19 snapshots". */
export function commitMessage(
  amount: string,
  taken: Choice[],
  left: Choice[],
  request: AcceptRequest,
  head: string,
): string {
  const listed = (heading: string, choices: Choice[]): string =>
    changeLines(heading, choices)
      .map((line) => clip(line, MAX_LINE).replace(ACTIVE, '$&\u200b'))
      .join('\n')
  const paragraphs = [`Accept ${amount}`, listed('Changes', taken), listed('Left', left)]
  return [...paragraphs, `Requested by ${request.person} in #${request.pull}.`, `${TRAILER}: ${head}`]
    .filter(Boolean)
    .join('\n\n')
}
