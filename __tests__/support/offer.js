import { BOT, fakeGitHub, REPO } from './fake-github.js'
import { folder, git } from './project.js'
import { pullRequestRepository } from './pull-request.js'
import { startAction } from './resident.js'

export const CAT = { 'turnt.toml': 'command = "cat {filename}"\n' }
export const testedRun = (id, sha, more) => ({
  id,
  head_sha: sha,
  event: 'pull_request',
  workflow_id: 1,
  status: 'completed',
  head_repository: { full_name: REPO },
  ...more,
})

/** The run of the tests, as a workflow_run event has it. */
export const triggeringRun = (sha) => ({
  id: 100,
  head_sha: sha,
  head_branch: 'change',
  event: 'pull_request',
  head_repository: { full_name: REPO },
})

/** The lines of a comment that are boxes, or records of them. */
export const boxLines = (body) => body.split('\n').filter((line) => /^- (?:\[.\]|✅) .* -->$/u.test(line))

/** With the last box that has this text turned over. */
function withTick(body, text) {
  const line = boxLines(body).findLast((own) => own.startsWith('- [') && own.includes(text))
  if (!line) throw new Error(`there is no box with ${text} in:\n${body}`)
  const at = body.lastIndexOf(line)
  return `${body.slice(0, at)}- [${line[3] === ' ' ? 'x' : ' '}]${body.slice(at + 5)}`
}

/** A pull request whose tests have run with `accept: offer`. */
export async function offered(before, after, onBase, prepare) {
  const hub = await fakeGitHub()
  const pr = pullRequestRepository({ ...CAT, ...before }, after, onBase)
  Object.assign(hub, {
    origin: pr.origin,
    pulls: [structuredClone(pr.pull)],
    runs: [testedRun(100, pr.head)],
    people: { writer: 'write', owner: 'admin', reader: 'read' },
  })
  const test = (inputs, options) =>
    startAction(hub, pr.checkout(), { tests: '*.t', accept: 'offer', ...inputs }, { ...pr.options, ...options })
  await (prepare ?? test)(prepare ? test : undefined)
  const [{ id, body } = {}] = hub.comments
  const issue = { number: 7, pull_request: { url: 'pull' } }
  const events = {
    say: (text, login = 'writer') => ({
      action: 'created',
      issue,
      sender: { login, type: 'User' },
      comment: { id: 1, body: text, user: { login } },
    }),
    tick: (login = 'writer', from = body) => ({
      action: 'edited',
      issue,
      sender: { login, type: 'User' },
      changes: { body: { from } },
      comment: { id, user: BOT, body: withTick(from, 'goldgate accept ticked') },
    }),
    /** Ticks or unticks a box in the comment as it now is, and gives the event. */
    click(text, sender = { login: 'writer', type: 'User' }, comment = hub.comments[0]) {
      const from = comment.body
      comment.body = withTick(from, text)
      return { action: 'edited', issue, sender, changes: { body: { from } }, comment: { ...comment } }
    },
  }
  return {
    ...{ hub, pr, body, test, ...events },
    send: (payload) =>
      startAction(
        hub,
        folder(),
        { accept: 'commit' },
        { event: 'issue_comment', payload, env: { GITHUB_RUN_ID: '200' } },
      ),
    answer: () => hub.comments.at(-1).body,
    /** What the branch has gained. */
    gained: () => git(pr.origin, 'log', '--format=', '--name-status', `${pr.head}..change`),
  }
}
