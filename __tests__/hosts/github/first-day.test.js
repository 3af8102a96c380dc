import { existsSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { unzipSync } from 'fflate'
import { expect, test } from 'vitest'
import { silentLog } from '../../../src/process/log.js'
import { MaskingLog } from '../../../src/process/masks.js'
import { fingerprintOf } from '../../../src/text/fingerprint.js'
import { Masker } from '../../../src/text/secrets.js'
import { addArtifact, storedZip } from '../../support/fake-artifacts.js'
import { fakeGitHub, HEAD, REPO } from '../../support/fake-github.js'
import { CAT } from '../../support/offer.js'
import { commitAll, folder, read, repository, until } from '../../support/project.js'
import { pullRequestRepository } from '../../support/pull-request.js'
import { inTurn, startAction } from '../../support/resident.js'

const RED = { run: "printf '1..1\\nnot ok 1 - a\\n'", upload: false }
const GREEN = { run: "printf '1..1\\nok 1 - a\\n'", upload: false }
const SUITE = { ...CAT, 'a.t': 'new\n', 'a.out': 'old\n' }
const many = (amount) => {
  const cases = Array.from(
    { length: amount },
    (_, index) =>
      `<testcase name="t${index}" file="a.py" line="${index + 1}"><failure message="${'xyz'.repeat(index + 1)}"/></testcase>`,
  )
  return repository({ 'a.py': '\n'.repeat(20), 'r.xml': `<testsuite>${cases.join('')}</testsuite>` })
}

test('report.html is one click away, kept as long as asked, and no stored report', async () => {
  const hub = await fakeGitHub()
  const run = await startAction(hub, repository(SUITE), { tests: '*.t', 'retention-days': 3, annotations: false })
  const url = `${hub.serverUrl}/${REPO}/actions/runs/100/artifacts/2`
  expect(run).toMatchObject({ errors: [], outputs: { 'report-url': url }, summary: expect.stringContaining(url) })
  expect(hub.comments[0].body).toContain(url)
  expect(hub.comments[0].body).not.toContain('- [ ]')
  expect([hub.artifacts[1].mime_type, String(hub.artifacts[1].zip)]).toEqual([
    'text/html',
    expect.stringMatching(/^<!doctype html>/),
  ])
  expect(hub.artifacts.map(({ expires_at: end }) => Math.round((Date.parse(end) - Date.now()) / 864e5))).toEqual([3, 3])
  expect((await startAction(hub, folder(), { artifacts: '*' })).outputs).toMatchObject({ total: '1', failed: '1' })
})

test('a value that the tests mask is hidden everywhere', async () => {
  const hub = await fakeGitHub()
  const script = `printf '1..1\\nnot ok 1 - uses s3cr%s\\n' 3t >out; printf '::add-'; sleep 0.1; echo mask::s3cr''3t; echo ::error::no; cat out; echo "# again s3cr""3t"`
  const run = await startAction(hub, repository({}), { run: script })
  const stored = Object.values(unzipSync(hub.artifacts[0].zip)).map((file) => Buffer.from(file))
  expect(run.commands).toContainEqual({ name: 'add-mask', message: 's3cr3t' })
  expect(run.errors).toMatchObject([{ title: 'uses ***' }])
  expect(
    [run.log.replace('::add-mask::s3cr3t', ''), run.summary, hub.comments[0].body, ...stored].join(),
  ).not.toContain('s3cr3t')
})

test('add-mask and a known secret are found in any chunking, and other text passes whole', async () => {
  const text = 'a::b k3v9-known.\n  ::add-mask::one%25\n:\n##[add-mask]two\r\n::add\nlast::add-mas'
  await fc.assert(
    fc.asyncProperty(fc.array(fc.nat(text.length), { maxLength: 8 }), async (cuts) => {
      let shown = ''
      const output = (piece) => {
        shown += piece
      }
      const masker = new Masker([{ value: 'k3v9-known' }])
      const log = new MaskingLog({ ...silentLog, output }, () => masker)
      const ends = [...cuts.sort((a, b) => a - b), text.length]
      await log.group('', async () => {
        for (const [index, end] of ends.entries()) log.output(text.slice(ends[index - 1] ?? 0, end))
      })
      expect([[...log.values], shown]).toEqual([
        ['one%', 'two'],
        'a::b ***.\n(masked a value)\n:\n(masked a value)\r\n::add\nlast::add-mas',
      ])
    }),
    { seed: 14 },
  )
})

test("sccache gets its variables, keep-env any other, and the report none's value", async () => {
  const hub = await fakeGitHub()
  const script =
    'echo 1..1; echo "not ok 1 - ${ACTIONS_RUNTIME_TOKEN:-none} ${ACTIONS_RESULTS_URL:-none} ${ACTIONS_ID_TOKEN_REQUEST_URL:-none}"'
  const name = async (inputs, env) =>
    (
      await startAction(
        hub,
        repository({}),
        { ...RED, run: script, ...inputs },
        { env: { ACTIONS_ID_TOKEN_REQUEST_URL: `${hub.url}/id`, ...env } },
      )
    ).errors[0].title
  const names = [
    await name(),
    await name({}, { SCCACHE_GHA_ENABLED: 'true' }),
    await name({ 'keep-env': 'ACTIONS_ID_TOKEN_REQUEST_URL' }),
  ]
  expect(names).toEqual(['none none none', '*** *** none', 'none none ***'])
})

test("a green re-run replaces the red check run, which has its job's name and a link", async () => {
  const hub = await fakeGitHub()
  for (const GITHUB_JOB of ['test', 'other'])
    await startAction(hub, many(12), { results: 'r.xml', upload: false }, { env: { GITHUB_JOB } })
  await startAction(hub, folder(), { ...GREEN, comment: 'never' }, { env: { GITHUB_RUN_ATTEMPT: '2' } })
  expect(hub.checks.map(({ name, conclusion }) => `${name} ${conclusion}`)).toEqual([
    'Tests report (CI / test) failure',
    'Tests report (CI / other) failure',
    'Tests report (CI / test) success',
  ])
  expect(hub.checks[0].details_url).toMatch(/actions\/runs\/100$/)
})

test('annotations that a problem matcher may crowd out also go to the check run', async () => {
  const hub = await fakeGitHub()
  const run = 'for i in 1 2 3 4 5 6 7 8; do echo "a.ts($i,1): error TS1: no"; done; touch r.xml'
  await startAction(hub, many(5), { run, results: 'r.xml', upload: false })
  expect(hub.checks[0].annotations).toHaveLength(3)
})

test('with a personal access token the advice is not to add a permission', async () => {
  const hub = await fakeGitHub({ user: { login: 'owner', type: 'User' } })
  const { warnings } = await startAction(hub, folder(), { ...RED, check: 'always' })
  expect(warnings).toMatchObject([{ message: expect.stringMatching(/^(?!.*checks: write).*personal access token/) }])
})

test('under pull_request_target, a checkout without the head is a problem', async () => {
  const pr = pullRequestRepository({ a: '1' }, { a: '2' })
  const on = async (branch) =>
    (
      await startAction(await fakeGitHub(), pr.checkout(branch), GREEN, {
        event: 'pull_request_target',
        payload: { pull_request: pr.pull },
      })
    ).errors
  expect(await inTurn(['main', 'change', 'merge'], on)).toMatchObject([
    [{ message: expect.stringContaining('ran on other code') }],
    [],
    [],
  ])
})

test('a cancelled job comments only on the head, and is no failure to comment on', async () => {
  const hub = await fakeGitHub()
  const cancelled = async (comment) => {
    const dir = folder()
    const running = startAction(
      hub,
      dir,
      { run: 'touch started; sleep 60', upload: false, comment },
      { ownProcess: true },
    )
    await until(() => existsSync(join(dir, 'started')))
    running.child.kill('SIGINT')
    expect((await running).code).toBe(1)
    return hub.comments.map(({ body }) => /✅|❌/.exec(body)[0])
  }
  expect(await cancelled('failure')).toEqual([])
  hub.pulls[0].head.sha = 'c'.repeat(40)
  expect(await cancelled()).toEqual([])
  await startAction(hub, folder(), GREEN)
  expect(await cancelled()).toEqual(['✅'])
  hub.pulls[0].head.sha = HEAD
  expect(await cancelled()).toEqual(['❌'])
})

test("legs that differ only in a variable's name stay apart, and find what the first release stored", async () => {
  const hub = await fakeGitHub()
  const key = fingerprintOf(['CI', 'test', 'Tests', 'linux, true'])
  hub.runs.push({
    id: 50,
    workflow: 'ci.yml',
    event: 'push',
    head_branch: 'main',
    head_sha: 'b'.repeat(40),
    repository: { id: 1 },
    head_repository: { id: 1 },
  })
  addArtifact(hub, 50, `goldgate-tests-${key}-a1-abcdef`, storedZip({ part: { job: 'test', leg: 'linux, true' } }))
  const env = { GITHUB_WORKFLOW_REF: `${REPO}/.github/workflows/ci.yml@refs/heads/main` }
  await startAction(
    hub,
    folder(),
    { ...RED, upload: true, baseline: 'auto' },
    { env, matrix: { os: 'linux', asan: true } },
  )
  await startAction(hub, folder(), { ...GREEN, upload: true }, { matrix: { os: 'linux', tsan: true } })
  expect(hub.comments.map(({ body }) => body)).toEqual([
    expect.stringMatching(/❌ Tests \(os=linux, asan=true\)[\s\S]*Compared with the base commit/),
    expect.stringContaining('✅ Tests (os=linux, tsan=true)'),
  ])
  const merged = await startAction(hub, folder(), { artifacts: 'goldgate-*' })
  expect(JSON.parse(read(merged.outputs['results-file'])).tests).toMatchObject([{ legs: ['os=linux, asan=true'] }])
})

test('with the checkout in a subfolder, paths start at the repository', async () => {
  const hub = await fakeGitHub()
  const workspace = folder({
    'other.txt': '',
    ...Object.fromEntries(Object.entries(SUITE).map(([path, text]) => [`src/t/${path}`, text])),
  })
  commitAll(join(workspace, 'src'))
  const run = await startAction(hub, workspace, { tests: 'src/t/*.t', upload: false })
  expect(run.errors).toMatchObject([{ file: expect.stringMatching(/^t\/a\./) }])
  expect(read(run.outputs['patch-file'])).toContain('+++ b/t/a.out')
  expect(hub.comments[0].body).not.toContain('src/')
})

test.each([
  ['lint', undefined, 0],
  ['test (mac)', undefined, 1],
  ['Integration', 'jobs: { lint: {}, it: { name: Integration, steps: [{ name: Check, uses: acme/goldgate@v1 }] } }', 1],
])('in the fork flow, the failed job %s', async (name, workflow, code) => {
  const hub = await fakeGitHub()
  hub.jobs = [
    { name: 'test (linux)', conclusion: 'success' },
    { name, conclusion: 'failure', steps: [{ name: 'Check' }] },
  ]
  hub.contents['.github/workflows/ci.yml'] = workflow
  addArtifact(hub, 90, 'goldgate-good', storedZip({ part: { job: 'test', leg: 'linux' } }))
  const trigger = {
    id: 90,
    head_sha: HEAD,
    path: '.github/workflows/ci.yml',
    conclusion: 'failure',
    head_branch: 'change',
    head_repository: { full_name: REPO },
  }
  const run = await startAction(
    hub,
    folder(),
    { artifacts: 'goldgate-*', upload: false },
    { event: 'workflow_run', payload: { workflow_run: trigger } },
  )
  expect([run.code, run.summary.includes('stored none')]).toEqual([code, code === 1])
})

test("a push's run and the pull request's that both find no comment leave one, the pull request's", async () => {
  const hub = await fakeGitHub()
  await startAction(hub, folder(), GREEN, { event: 'push' })
  const pushed = hub.comments.pop()
  hub.fault = (route) => void (route === 'POST /issues/7/comments' && hub.comments.push(pushed))
  await startAction(hub, folder(), RED)
  expect(hub.comments).toMatchObject([{ id: pushed.id, body: expect.stringContaining('❌') }])
})
