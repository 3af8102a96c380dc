import { expect, test } from 'vitest'
import { addArtifact, storedZip } from '../../support/fake-artifacts.js'
import { fakeGitHub, HEAD, REPO, Refusal } from '../../support/fake-github.js'
import { folder } from '../../support/project.js'
import { startAction } from '../../support/resident.js'

const tap = (word) => ({ run: `printf '1..1\\n${word} 1 - a\\n'`, upload: false, comment: 'never', check: 'always' })
const [RED, GREEN] = [tap('not ok'), tap('ok')]
const inJob = (hub, job, inputs, options) =>
  startAction(hub, folder(), inputs, { env: { GITHUB_JOB: job }, ...options })
/** What branch protection sees: the latest of each name. */
const shown = (hub) => Object.fromEntries(hub.checks.map(({ name, conclusion }) => [name, conclusion]))

test.each([
  [{}, null, 'Tests report (CI / test)', 'Tests report'],
  [{ name: 'Unit' }, { os: 'ubuntu', node: 20 }, 'Unit (ubuntu, 20) report (CI / test)', 'Unit (ubuntu, 20) report'],
  [{}, { os: 'ubuntu', asan: true }, 'Tests (os=ubuntu, asan=true) report (CI / test)', 'Tests (ubuntu, true) report'],
  [
    { shard: '1/2' },
    { os: 'ubuntu', shard: 1 },
    'Tests (ubuntu, shard 1/2) report (CI / test)',
    'Tests (ubuntu, shard 1/2) report',
  ],
  [{ name: 'x'.repeat(130) }, null, `${'x'.repeat(119)}… report (CI / test)`, `${'x'.repeat(130)} report`],
])('both released names: %j %j', async (inputs, matrix, long, short) => {
  const hub = await fakeGitHub()
  await inJob(hub, 'test', { ...GREEN, ...inputs }, { matrix })
  expect(shown(hub)).toEqual({ [long]: 'success', [short]: 'success' })
})

test('the shared name is red until every job is green', async () => {
  const hub = await fakeGitHub()
  await inJob(hub, 'a', RED)
  expect((await inJob(hub, 'b', GREEN)).code).toBe(0)
  expect(shown(hub)).toEqual({
    'Tests report (CI / a)': 'failure',
    'Tests report (CI / b)': 'success',
    'Tests report': 'failure',
  })
  expect(hub.checks.at(-1).output.title).toBe('1 other job of this name failed')
  await inJob(hub, 'a', GREEN)
  expect(new Set(Object.values(shown(hub)))).toEqual(new Set(['success']))
})

test('a red check that lands between reading and writing is not hidden', async () => {
  const elsewhere = await fakeGitHub()
  await inJob(elsewhere, 'a', RED)
  const [other] = elsewhere.checks
  const hub = await fakeGitHub()
  hub.fault = (route) => {
    if (route !== 'POST /check-runs' || hub.checks.length !== 1) return
    hub.checks.push({ ...other, id: 2, head_sha: HEAD })
  }
  await inJob(hub, 'b', GREEN)
  expect(shown(hub)['Tests report']).toBe('failure')
  await inJob(hub, 'a', GREEN)
  expect(shown(hub)['Tests report']).toBe('success')
})

test('the shared name is not made green without a look at the others', async () => {
  const hub = await fakeGitHub()
  await inJob(hub, 'a', RED)
  hub.fault = (route) => (route.endsWith(`${HEAD}/check-runs`) ? new Refusal(502, 'Bad Gateway') : undefined)
  const run = await inJob(hub, 'b', GREEN)
  expect([run.code, run.warnings.length, shown(hub)['Tests report']]).toEqual([0, 1, 'failure'])
})

test("a push's green run does not hide the pull request's red one", async () => {
  const hub = await fakeGitHub()
  await inJob(hub, 'test', RED)
  await inJob(hub, 'test', GREEN, { event: 'push' })
  expect(shown(hub)).toEqual({ 'Tests report (CI / test)': 'failure', 'Tests report': 'failure' })
})

test('a shard that fails for its lost report makes no green check', async () => {
  const hub = await fakeGitHub()
  hub.fault = (route) => (route.includes('twirp') ? new Refusal(403, 'Forbidden') : undefined)
  expect([(await inJob(hub, 'test', { ...GREEN, shard: '1/2', upload: true })).code, hub.checks]).toEqual([1, []])
})

test('one publisher for two workflows keeps both names red', async () => {
  const hub = await fakeGitHub()
  addArtifact(hub, 1, 'goldgate-a', storedZip({ tests: [{ name: 'a', status: 'failed' }] }))
  addArtifact(hub, 2, 'goldgate-a', storedZip({}))
  for (const id of [1, 2]) {
    const trigger = { id, workflow_id: id, head_sha: HEAD, head_branch: 'change', head_repository: { full_name: REPO } }
    await inJob(
      hub,
      'publish',
      { artifacts: 'goldgate-*', upload: false },
      { event: 'workflow_run', payload: { workflow_run: trigger } },
    )
  }
  expect(shown(hub)).toEqual({ 'Tests report (CI / publish)': 'failure', 'Tests report': 'failure' })
})

test('check-name gives one check of that name, which a green leg cannot turn green', async () => {
  const hub = await fakeGitHub()
  const named = { check: 'auto', 'check-name': 'Golden files' }
  await inJob(hub, 'test', { ...GREEN, ...named }, { matrix: { os: 'a' } })
  expect(hub.checks).toMatchObject([{ name: 'Golden files', conclusion: 'success' }])
  await inJob(hub, 'test', { ...RED, ...named }, { matrix: { os: 'b' } })
  await inJob(hub, 'test', { ...GREEN, ...named }, { matrix: { os: 'c' } })
  expect(shown(hub)).toEqual({ 'Golden files': 'failure' })
  expect((await inJob(hub, 'test', { ...GREEN, ...named, check: 'never' })).code).toBe(2)
})
