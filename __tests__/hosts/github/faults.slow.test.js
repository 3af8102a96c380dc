import { existsSync, mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { blobId } from '../../../src/accept/patch.js'
import { Api } from '../../../src/hosts/github/api.js'
import { artifactName } from '../../../src/hosts/github/artifact-name.js'
import { fetchBaseline } from '../../../src/hosts/github/baseline.js'
import { readEvent } from '../../../src/hosts/github/event.js'
import { deliver } from '../../../src/hosts/github/remote.js'
import { fetchStored } from '../../../src/hosts/github/stored-reports.js'
import { BlobCollector } from '../../../src/model/blobs.js'
import { gate } from '../../../src/model/gate.js'
import { reviewOf } from '../../../src/review/review.js'
import { startAction } from '../../support/action.js'
import { addArtifact, storedZip } from '../../support/fake-artifacts.js'
import { BOT, fakeGitHub, HEAD, REPO, Refusal, TOKEN } from '../../support/fake-github.js'
import { CLI, cli, exec, folder, read } from '../../support/project.js'

const FAULTS = {
  403: new Refusal(403, 'Resource not accessible by integration'),
  404: new Refusal(404, 'Not Found'),
  422: new Refusal(422, 'Invalid'),
  429: new Refusal(429, 'Too Many Requests', { 'retry-after': '0' }),
  502: new Refusal(502, 'Bad Gateway'),
  drop: 'drop',
  hang: 'hang',
}
const PASSING = ['429', '502', 'drop', 'hang']
const KEY = '0123456789abcdef'

/** The real client, with less patience so that a hang is over soon. */
function apiFor(hub, extra) {
  const env = {
    GITHUB_REPOSITORY: REPO,
    GITHUB_API_URL: hub.apiUrl,
    GITHUB_EVENT_NAME: 'push',
    GITHUB_SHA: HEAD,
    GITHUB_RUN_ID: '100',
  }
  return new Api(TOKEN, { ...readEvent(env), ...extra }, { totalMs: 60_000, requestMs: 2500, firstRetryMs: 1 })
}

async function publishAll(hub, event) {
  const contents = new BlobCollector()
  const changes = [{ path: 'a.out', left: [], ...contents.offer(Buffer.from('a\n'), Buffer.from('b\n')).accept }]
  hub.files = [{ filename: 'a.out', patch: '@@ -0,0 +1 @@', sha: blobId(Buffer.from('a\n')) }]
  const checkAnnotations = Array.from({ length: 120 }, (_, index) => ({
    level: 'error',
    title: `t${index}`,
    file: 'a',
    message: () => 'm',
  }))
  const warnings = []
  const delivery = {
    review: reviewOf(gate({ tests: [], problems: [] })),
    markdown: {},
    key: KEY,
    comment: { create: true },
    check: { names: [{ name: 'Tests report', isShared: true }], annotations: checkAnnotations, urge: 'needed' },
    suggestions: { changes, blobs: contents.blobs },
  }
  await deliver(apiFor(hub, event), delivery, { warn: (message) => warnings.push(message) })
  const titles = hub.checks.flatMap(({ annotations }) => annotations.map(({ title }) => title))
  expect(new Set(titles).size).toBe(titles.length)
  const written = [hub.comments.filter(({ body }) => body.includes(HEAD)).length, hub.checks.length, hub.reviews.length]
  for (const amount of written) expect(amount).toBeLessThanOrEqual(1)
  return { complete: written.join() === '1,1,1' && titles.length === 120, warnings }
}

const earlier = (hub, user) =>
  hub.addComment(`<!-- goldgate v=1 key=${KEY} commit=old run=1 by=${user.login} -->`, user)

const SCENARIOS = {
  'a first report': (hub) => publishAll(hub),
  'an update, under workflow_run': (hub) => {
    for (const user of [{ login: 'someone', type: 'User' }, BOT, BOT]) earlier(hub, user)
    return publishAll(hub, {
      name: 'workflow_run',
      trigger: { runId: 99, repository: REPO, branch: 'change', event: 'pull_request' },
    })
  },
  'a merge': async (hub) => {
    addArtifact(hub, 100, 'goldgate-a', storedZip({}))
    const { reports } = await fetchStored(apiFor(hub), ['goldgate-*'])
    const warnings = reports.filter((found) => typeof found === 'string')
    return { complete: reports.length - warnings.length === 1, warnings }
  },
  'a baseline': async (hub) => {
    hub.runs.push({
      id: 1,
      head_sha: 'base',
      head_branch: 'main',
      event: 'push',
      workflow: 'ci.yml',
      repository: { id: 1 },
      head_repository: { id: 1 },
    })
    addArtifact(hub, 1, artifactName('goldgate-', 'tests', KEY, 1), storedZip({}))
    const found = await fetchBaseline(apiFor(hub, { workflowId: 'ci.yml' }), { keys: [[KEY]], patterns: [] }, folder())
    return { complete: 'report' in found, warnings: found.missing ? [found.missing] : [] }
  },
}

describe.concurrent.each(Object.entries(SCENARIOS))('%s', (_, scenario) => {
  test.each(Object.keys(FAULTS))(
    'with %s at each request in turn: nothing is posted twice or lost in silence',
    async (name) => {
      const healthy = await fakeGitHub()
      expect(await scenario(healthy)).toEqual({ complete: true, warnings: [] })
      const attempts = healthy.requests.flatMap((route, position) =>
        ['once', 'for good'].map(async (duration) => {
          const hub = await fakeGitHub()
          const struck = (asked) => (duration === 'once' ? hub.requests.length === position + 1 : asked === route)
          hub.fault = (asked) => (struck(asked) ? FAULTS[name] : undefined)
          const { complete, warnings } = await scenario(hub)
          if (duration === 'once' && PASSING.includes(name))
            expect({ route, complete, warnings }).toEqual({ route, complete: true, warnings: [] })
          else expect({ route, said: complete || warnings.length > 0 }).toEqual({ route, said: true })
        }),
      )
      await Promise.all(attempts)
    },
  )
})

const TAP = {
  'pass.tap': '1..1\nok 1\n',
  'fail.tap': `1..3000\n${'not ok - a test with a name long enough to fill a pipe\n'.repeat(3000)}`,
}

describe.concurrent('the whole action', () => {
  const EVERYWHERE = Object.keys(FAULTS).map((name) => [name, /./])
  const IN_UPLOAD = ['403', '502', 'drop'].flatMap((name) => [
    [name, /blob/],
    [name, /Finalize/],
  ])

  test.each([...EVERYWHERE, ...IN_UPLOAD])(
    'with %s on %s keeps its verdict, summary and outputs, and warns once',
    async (name, where) => {
      const hub = await fakeGitHub()
      hub.fault = (route) => (where.test(route) ? FAULTS[name] : undefined)
      const run = await startAction(hub, folder(TAP), { results: 'pass.tap', 'check-name': 'Tests' })
      expect(run).toMatchObject({
        code: 0,
        errors: [],
        outputs: { conclusion: 'success', passed: '1' },
        summary: expect.stringContaining('1 passed'),
      })
      expect(run.warnings).toHaveLength(1)
      expect(Math.max(hub.comments.length, hub.checks.length, hub.artifacts.length)).toBeLessThanOrEqual(1)
    },
  )

  test('with a closed log still comments and sets its outputs', async () => {
    const hub = await fakeGitHub()
    const running = startAction(hub, folder(TAP), { run: 'cat fail.tap', upload: false, 'fail-on': 'nothing' })
    running.child.stdout.destroy()
    expect(await running).toMatchObject({
      code: 0,
      outputs: { failed: '3000' },
      summary: expect.stringContaining('3,000 failed'),
    })
    expect(hub.comments).toHaveLength(1)
  })

  test.each([
    [
      'full',
      (dir) => mkdirSync(join(dir, 'out')) ?? symlinkSync('/dev/full', join(dir, 'out/results.json.partial')),
      'out',
      'the disk is full',
    ],
    // Permission bits do not stop root, but nobody can write to /sys.
    ['read-only', () => {}, '/sys/goldgate', /permission denied|read-only/],
  ])('with a %s output-dir warns once, and publishes', async (_, spoil, outputDir, cause) => {
    const [hub, dir] = [await fakeGitHub(), folder(TAP)]
    spoil(dir)
    const run = await startAction(hub, dir, { results: 'pass.tap', 'output-dir': outputDir })
    expect(run).toMatchObject({
      code: 0,
      outputs: { conclusion: 'success', 'results-file': '' },
      warnings: [{ message: expect.stringMatching(cause) }],
    })
    expect([hub.comments.length, existsSync(join(dir, 'out/results.json'))]).toEqual([1, false])
  })
})

test.each([
  ['fail.tap', 1],
  ['pass.tap', 0],
])('the CLI keeps its exit code for %s when stdout is closed or full', async (file, code) => {
  const dir = folder(TAP)
  const running = cli(dir, ['report', file, '--reporter=json', '--output-dir=out'])
  running.child.stdout.destroy()
  expect(await running).toMatchObject({ code, stderr: '' })
  expect(read(dir, 'out/results.json')).toContain('"tests"')
  const full = await exec('sh', ['-c', 'exec "$@" >/dev/full', 'sh', process.execPath, CLI, 'report', file], {
    cwd: dir,
  })
  expect(full).toMatchObject({ code, stderr: 'goldgate: warning: Could not print the report: the disk is full.\n' })
})
