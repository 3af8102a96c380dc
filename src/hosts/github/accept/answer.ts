import { randomUUID } from 'node:crypto'
import { filteredSentence, inseparableSentence, leftOutSummary, mergeFirst } from '../../../render/accept-advice.js'
import { MAX_TOLD, mixedSentence, WRITTEN_WITH_FLAGS } from '../../../render/decision.js'
import { headingOf } from '../../../render/headings.js'
import { code, fenced, folded, HTML, prose } from '../../../render/markdown/escape.js'
import type { Choice } from '../../../review/choices.js'
import type { Wish } from '../../../review/decision.js'
import { commandLine, quote } from '../../../text/shell.js'
import { visibleLine } from '../../../text/visible.js'
import { count, number, some } from '../../../text/words.js'
import type { Comment } from '../../comment.js'
import type { Api } from '../api.js'
import { ownReports } from '../artifact-name.js'
import type { RunEvent } from '../event.js'
import { ACTIONS_BOT, threadOf } from '../thread.js'
import { fetchAndApplyCommand } from '../upload.js'
import type { Requested } from './choose.js'
import type { Fitted } from './fit.js'
import type { TestedRun } from './reports.js'

const MAX_LISTED = 100
const OPEN_UP_TO = 10

export interface AcceptAnswer {
  paragraphs: string[]
  /** Whether the same request may yet succeed. */
  mayAskAgain?: boolean
  /** The hidden line that records an approval. */
  record?: string
}

export function refusal(why: string, ...more: string[]): AcceptAnswer {
  return { paragraphs: [`<p>❌ <b>Nothing was accepted.</b> ${why}</p>`, ...more], mayAskAgain: true }
}

export const short = (sha: string): string => code(sha.slice(0, 7))

/** What accepting did not take, as paragraphs. */
export function leftOutText({ plan, inseparable, mixed, vetoed }: Requested, fitted: readonly Fitted[]): string[] {
  const differing = fitted.filter(({ state }) => state === 'differs').map(({ write }) => write)
  const behind = [...differing, ...plan.writes.filter((write) => write.behind)].map(({ path }) => path)
  const refused = fitted.filter((file) => file.refusal).map((file) => `${file.write.path} (${file.refusal})`)
  const objections = vetoed.map(({ path, reason }) => `${path} (${reason})`)
  const sentences = [
    mergeFirst(behind),
    mixedSentence(mixed),
    inseparableSentence(inseparable),
    refused.length > 0 ? `Refused: ${some(refused)}.` : '',
    objections.length > 0
      ? `Shown, but held back once all this commit's reports were read: ${some(objections, 10)}.`
      : '',
    filteredSentence(plan),
    leftOutSummary(plan),
  ]
  return sentences.filter(Boolean).map((sentence) => `<p>${prose(sentence, 2000)}</p>`)
}

/** What was taken and what was left, as paragraphs. */
export function decisionLists(taken: readonly Choice[], left: readonly Choice[]): string[] {
  const [flagged, plain] = [taken.filter(({ flag }) => flag), taken.filter(({ flag }) => !flag)]
  return [changeList('Taken', plain), changeList(WRITTEN_WITH_FLAGS, flagged), changeList('Left', left)]
}

/** Empty without changes. */
function changeList(heading: string, choices: readonly Choice[]): string {
  const items = choices.slice(0, MAX_TOLD).map(({ change }) => `<li>${code(change.id)} ${headingOf(change, HTML)}</li>`)
  const rest = choices.length > MAX_TOLD ? `<li>and ${number(choices.length - MAX_TOLD)} more</li>` : ''
  return items.length > 0 ? `<p>${heading}:</p><ul>${items.join('')}${rest}</ul>` : ''
}

export function fileList(files: readonly Fitted[]): string {
  const items = files
    .slice(0, MAX_LISTED)
    .map(
      ({ write }) => `<li>${code(write.path, 200)}${write.removes ? ' (removed)' : write.before ? '' : ' (new)'}</li>`,
    )
  const rest = files.length > MAX_LISTED ? `<li>and ${number(files.length - MAX_LISTED)} more</li>` : ''
  const list = `<ul>${items.join('')}${rest}</ul>`
  return files.length > OPEN_UP_TO ? folded(count(files.length, 'file'), list) : list
}

/** GitHub keeps the default token from starting workflows. An app's commits, and a person's, do start them. */
export function checksNote(token: string, author: string | undefined, isPush: boolean): string {
  const isOther = /^(?:gh[pou]_|github_pat_)/.test(token) || (author?.endsWith('[bot]') && author !== ACTIONS_BOT)
  if (isOther) return ''
  const cure = isPush
    ? 'pull, and push another commit, which may be an empty one'
    : 'select <b>Approve workflows to run</b> if the merge box offers it, or else close and reopen the pull request. A workflow that runs only on <code>push</code> needs another commit'
  return `<p>The required checks have not run on it. A commit made with the default token starts no workflow run, or one that awaits approval: ${cure}. An app's token avoids this, as goldgate's examples/accept.yml shows.</p>`
}

export function dependabotNote(opener: string | undefined): string {
  return opener === 'dependabot[bot]'
    ? '<p>Dependabot no longer rebases a pull request that has such a commit, and recreating it discards the commit.</p>'
    : ''
}

/** The commands that do in a clone what was asked. Where that is everything and there are flags, a safer one comes first. */
export function cloneCommands(
  event: RunEvent,
  runs: readonly TestedRun[],
  wish: Wish,
  choices: readonly Choice[],
): string[] {
  const flags = [
    ...(wish.unflagged ? ['--unflagged'] : []),
    ...(wish.ids ?? []).map((id) => `--change=${id}`),
    ...(wish.except ?? []).map((id) => `--except=${id}`),
    ...(wish.globs ?? []).map((glob) => `--only=${glob}`),
  ]
  const asked = commandBlock(event, runs, flags)
  if (flags.length > 0 || !choices.some(({ flag }) => flag)) return [asked]
  return [commandBlock(event, runs, ['--unflagged']), '<p>Or, to accept the changes that have a flag too:</p>', asked]
}

function commandBlock(event: RunEvent, runs: readonly TestedRun[], flags: string[]): string {
  const lines = runs.map(({ id, artifacts }) => {
    const [first, ...others] = ownReports(artifacts)
    return first && others.length + flags.length === 0
      ? fetchAndApplyCommand(first.name, { ...event, runId: id })
      : `GH_REPO=${quote(`${event.owner}/${event.repo}`)} ${commandLine(['goldgate', 'accept', '--run', String(id), ...flags])}`
  })
  return fenced(lines.map(visibleLine), 'sh')
}

/** Its hidden last line shows whether it arrived when the reply was lost. */
export function postAnswer(api: Api, pull: number, text: string): Promise<Comment> {
  const thread = threadOf(api, pull)
  const mark = `<!-- goldgate answer ${randomUUID()} -->`
  return thread.create(`${text}\n\n${mark}`, async () => {
    for await (const comment of thread.comments()) if (comment.body.includes(mark)) return comment
    return undefined
  })
}
