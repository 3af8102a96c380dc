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
      comment: { id, user: BOT, body: from.replace('- [ ]', '- [x]') },
    }),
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
