import type { AcceptPlan } from '../../../accept/plan.js'
import { leftOutSummary, mergeFirst } from '../../../render/accept-advice.js'
import { code, folded, prose } from '../../../render/markdown/escape.js'
import { count, number, some } from '../../../text/words.js'
import type { Fitted } from './commit.js'

const MAX_LISTED = 100
const OPEN_UP_TO = 10

/** What accepting did not take, as paragraphs. */
export function leftOutText(plan: AcceptPlan, fitted: readonly Fitted[]): string[] {
  const paths = (state: Fitted['state']): string[] =>
    fitted.filter((own) => own.state === state).map(({ change }) => change.path)
  const refused = fitted.filter(({ refusal }) => refusal).map(({ change, refusal }) => `${change.path} (${refusal})`)
  const sentences = [
    mergeFirst(paths('differs')),
    refused.length > 0 ? `Refused: ${some(refused)}.` : '',
    leftOutSummary(plan),
  ]
  return sentences.filter(Boolean).map((sentence) => `<p>${prose(sentence, 2000)}</p>`)
}

export function fileList(files: readonly Fitted[]): string {
  const items = files
    .slice(0, MAX_LISTED)
    .map(
      ({ change }) =>
        `<li>${code(change.path, 200)}${change.removes ? ' (removed)' : change.before ? '' : ' (new)'}</li>`,
    )
  const rest = files.length > MAX_LISTED ? `<li>and ${number(files.length - MAX_LISTED)} more</li>` : ''
  const list = `<ul>${items.join('')}${rest}</ul>`
  return files.length > OPEN_UP_TO ? folded(count(files.length, 'file'), list) : list
}

/** GitHub keeps the default token from starting workflows. An app's commits, and a person's, do start them. */
export function checksNote(token: string, author: string | undefined): string {
  const isOther =
    /^(?:gh[pou]_|github_pat_)/.test(token) || (author?.endsWith('[bot]') && author !== 'github-actions[bot]')
  return isOther
    ? ''
    : "<p>The required checks have not run on it. A commit made with the default token starts no workflow run, or one that awaits approval: select <b>Approve workflows to run</b> if the merge box offers it, or else close and reopen the pull request. An app's token avoids this, as goldgate's examples/accept.yml shows.</p>"
}
