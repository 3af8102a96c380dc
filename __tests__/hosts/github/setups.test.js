// GitHub as teams set it up, and the servers that resemble it.
import { execFileSync } from 'node:child_process'
import { describe, expect, test } from 'vitest'
import { artifactName } from '../../../src/hosts/github/artifact-name.js'
import { addArtifact, storedZip } from '../../support/fake-artifacts.js'
import { fakeGitea } from '../../support/fake-gitea.js'
import { fakeGitHub, REPO, Refusal } from '../../support/fake-github.js'
import { CAT } from '../../support/offer.js'
import { folder, read, repository } from '../../support/project.js'
import { pullRequestRepository } from '../../support/pull-request.js'
import { cli, startAction } from '../../support/resident.js'

const RED = { ...CAT, 'a.t': 'new\n', 'a.out': 'old\n' }
const GREEN = { ...CAT, 'a.t': 'new\n', 'a.out': 'new\n' }
const said = ({ warnings, errors }) =>
  [...warnings, ...errors].filter(({ title }) => title === 'goldgate').map(({ message }) => message)

describe('a checkout that belongs to another user, as in a container job', () => {
  /** Only root can give files away. For anyone else, git has a switch that makes it act as if. */
  function foreign(dir) {
    if (process.getuid() === 0) execFileSync('chown', ['-R', '1001', dir])
    return process.getuid() === 0 ? {} : { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1' }
  }
  const pr = () =>
    pullRequestRepository({ 'a.golden': 'old\n', 'a.js': 'one\n' }, { 'a.golden': 'new\n', 'a.js': 'one\ntwo\n' })

  test("shows its snapshots and meets min-coverage, while the tests' git is left as it was", async () => {
    const { checkout, options } = pr()
    const [hub, dir] = [await fakeGitHub(), checkout()]
    const run = `git status >/dev/null 2>&1 || echo refused >git.txt; printf 'SF:a.js\\nDA:1,1\\nDA:2,1\\nend_of_record\\n' >lcov.info; printf '1..1\\nok\\n'`
    const env = { ...options.env, ...foreign(dir) }
    const { code, outputs } = await startAction(
      hub,
      dir,
      { run, coverage: 'lcov.info', 'min-coverage': 80 },
      { ...options, env },
    )
    expect([code, outputs.coverage, read(dir, 'git.txt')]).toEqual([0, '100', 'refused\n'])
    expect(hub.comments[0].body).toContain('-old\n+new')
  })

  test("is not trusted at a desk, where git's own words are given", async () => {
    const dir = pr().checkout()
    const { code, stderr } = await cli(dir, ['diff', 'HEAD'], { env: foreign(dir) })
    expect([code, stderr]).toEqual([2, expect.stringMatching(/dubious ownership.*safe\.directory/)])
  })
})

test('a merge queue passes with nothing to review', async () => {
  const [hub, sha] = [await fakeGitHub(), 'c'.repeat(40)]
  const payload = { merge_group: { head_sha: sha, base_sha: sha, base_ref: 'refs/heads/main' } }
  const run = await startAction(hub, folder(), { runner: 'none' }, { event: 'merge_group', payload })
  expect(run).toMatchObject({ code: 0, warnings: [] })
})

test.each([
  ['red', 'true', RED, 2],
  ['red', 'zip', RED, 1],
  ['green', 'true', GREEN, 1],
])('a %s run with upload: %s', async (_, upload, files, amount) => {
  const hub = await fakeGitHub()
  const { outputs } = await startAction(hub, repository(files), { tests: '*.t', upload })
  expect([hub.artifacts.length, outputs['report-url']]).toEqual([
    amount,
    `${hub.serverUrl}/${REPO}/actions/runs/100/artifacts/${amount}`,
  ])
})

test("forks' runs from a branch called main cannot crowd out the baseline", async () => {
  const hub = await fakeGitHub()
  const run = (id, event, from) => ({
    id,
    event,
    head_sha: `${id}`,
    head_branch: 'main',
    workflow: 'ci.yml',
    repository: { id: 1 },
    head_repository: { id: from },
  })
  hub.runs = [run(1, 'push', 1), ...Array.from({ length: 150 }, (_, index) => run(200 + index, 'pull_request', 2))]
  const env = { GITHUB_WORKFLOW_REF: `${REPO}/.github/workflows/ci.yml@refs/heads/main` }
  const dir = repository(RED)
  await startAction(hub, dir, { tests: '*.t', comment: 'never' }, { env: { ...env, GITHUB_RUN_ID: '1' } })
  expect((await startAction(hub, dir, { tests: '*.t', baseline: 'auto', 'fail-on': 'new' }, { env })).code).toBe(0)
})

describe('Enterprise Server', () => {
  const enterprise = async () =>
    Object.assign(await fakeGitHub({ prefix: '/api/v3' }), { serverUrl: 'http://127.0.0.1' })

  test('a passing shard passes, and the final job says why it has nothing', async () => {
    const hub = await enterprise()
    const shard = await startAction(hub, repository(GREEN), { tests: '*.t', shard: '1/1' })
    expect([shard.code, said(shard)]).toEqual([
      0,
      [expect.stringMatching(/Enterprise Server\. Set upload to false, pass output-dir on/)],
    ])
    expect((await startAction(hub, folder(), { artifacts: 'goldgate-*' })).code).toBe(1)
    expect(hub.comments[0].body).toContain('cannot store artifacts on GitHub Enterprise Server')
  })

  test("there is no box or baseline, but reports that the user's own steps stored are read", async () => {
    const hub = await enterprise()
    const run = await startAction(hub, repository(RED), { tests: '*.t', accept: 'offer', baseline: 'auto' })
    expect(said(run)).toEqual([expect.stringContaining('no checkbox')])
    expect(hub.comments[0].body).toMatch(/^(?![\s\S]*- \[ \])[\s\S]*Name a results\.json in baseline[\s\S]*run --save/)
    addArtifact(hub, 100, artifactName('goldgate-', 'own', 'f'.repeat(16), 1), storedZip({}))
    expect((await startAction(hub, folder(), { artifacts: 'goldgate-*', upload: false })).code).toBe(0)
  })
})

describe('Gitea and Forgejo', () => {
  test.each([
    [{ login: 'gitea-actions' }, 100],
    [{ login: 'forgejo-actions' }, 250],
    [{ login: 'reporter', tellsUser: true }, 99],
    [{ login: 'reporter' }, 120],
  ])('as %j, one comment stays among %i others', async (identity, others) => {
    const hub = await fakeGitea(identity)
    for (let index = 0; index < others; index++) hub.addComment('text', { login: 'someone' })
    const first = await startAction(hub, repository(RED), { tests: '*.t', upload: false })
    hub.addComment(hub.comments.at(-1).body, { login: 'someone' })
    const second = await startAction(hub, repository(GREEN), { tests: '*.t', upload: false })
    const own = hub.comments.filter(({ user }) => user.login === identity.login)
    expect(own).toMatchObject([{ html_url: first.outputs['comment-url'], body: expect.stringContaining('✅') }])
    expect([said(first), said(second), hub.comments.length]).toEqual([[], [], others + 2])
  })

  test('a push finds its pull request, and what cannot work is said once', async () => {
    const hub = await fakeGitea()
    const inputs = { tests: '*.t', check: 'always', accept: 'offer', suggest: true }
    const run = await startAction(hub, repository(RED), inputs, {
      event: 'push',
      env: { FORGEJO_ACTIONS: 'true', GITHUB_RUN_NUMBER: '3' },
    })
    expect(said(run)).toEqual([
      expect.stringMatching(/^(?!.*permissions).*artifacts on Forgejo.*no check runs.*no review suggestions/),
    ])
    expect(hub.comments[0].body).toMatch(/^(?![\s\S]*- \[ \])[\s\S]*actions\/runs\/3"[\s\S]*\/src\/commit\/a{40}\/a\./)
  })

  test('a limit and a lost reply make no second comment, and a refusal keeps the verdict', async () => {
    const hub = await fakeGitea()
    const faults = [new Refusal(429, 'Too Many Requests', { 'retry-after': '0' }), 'drop']
    hub.fault = (route) => (route.startsWith('POST') ? faults.shift() : undefined)
    await startAction(hub, repository(RED), { tests: '*.t', upload: false })
    hub.granted = []
    const run = await startAction(hub, repository(GREEN), { tests: '*.t', upload: false })
    expect([hub.comments.length, run.code, said(run)]).toEqual([1, 0, [expect.stringContaining('may write issues')]])
  })
})
