import { describe, expect, test } from 'vitest'
import { BOT, fakeGitHub, HEAD, pullRequest, REPO, Refusal, TOKEN } from '../../support/fake-github.js'
import { folder, isRunning, read, repository, until } from '../../support/project.js'
import { word } from '../../support/read.js'
import { startAction } from '../../support/resident.js'
import { pathWith, turnt } from '../../support/tools.js'

const tap = (...points) => folder({ 'r.tap': `1..${points.length}\n${points.join('\n')}\n` })
const failing = () => tap('not ok 1 - broken')
const passing = () => tap('ok 1 - fine')
const RESULTS = { results: 'r.tap', upload: false }

function suite(failures) {
  const files = Array.from({ length: failures }, (_, index) => [
    [`pkg/t/${index}.t`, `same\nnew${index && word(index)}\n`],
    [`pkg/t/${index}.out`, `same\nold${index && word(index)}\n`],
  ])
  return { 'pkg/turnt.toml': 'command = "cat {filename}"', ...Object.fromEntries(files.flat()) }
}

function runSuite(hub, files, inputs) {
  const all = { runner: 'turnt', tests: 't/*.t', 'working-directory': 'pkg', ...inputs }
  return startAction(hub, repository(files), all, { env: { PATH: pathWith(turnt()) } })
}

test('a Turnt suite gets annotations, a summary, a comment, outputs and a red step', async () => {
  const hub = await fakeGitHub()
  const run = await runSuite(hub, {
    ...suite(1),
    'pkg/t/fresh, one.t': 'hi\n',
    'pkg/t/todo.t': 'TODO: true\n',
    'pkg/t/ok.t': '',
    'pkg/t/ok.out': '',
  })
  expect(run.code).toBe(1)
  expect(run.errors).toMatchObject([
    { file: 'pkg/t/0.out', line: '2', title: 'pkg/t/0.t', message: expect.stringContaining('-old0\n+new0') },
    { file: 'pkg/t/fresh, one.t', line: '1', message: expect.stringContaining('+hi') },
  ])
  expect(run.warnings).toEqual([])
  expect(run.outputs).toMatchObject({
    conclusion: 'failure',
    total: '4',
    passed: '1',
    failed: '2',
    todo: '1',
    skipped: '0',
    flaky: '0',
    'comment-url': hub.comments[0].html_url,
  })
  expect(JSON.parse(read(run.outputs['results-file'])).tests).toHaveLength(4)
  for (const text of [run.summary, hub.comments[0].body, read(run.outputs['summary-file'])])
    expect(text).toContain('-old0\n+new0')
  expect(run.summary).toContain('<table>')
  expect(hub.comments[0].body).toContain(`${hub.serverUrl}/${REPO}/blob/${HEAD}/pkg/t/fresh%2C%20one.t`)
  expect(hub.checks).toEqual([])
})

describe('annotations', () => {
  test('past ten go to a check run on the head commit, none twice', async () => {
    const hub = await fakeGitHub()
    const run = await runSuite(hub, suite(65))
    expect(run.errors).toHaveLength(10)
    expect(hub.checks).toMatchObject([{ head_sha: HEAD, status: 'completed', conclusion: 'failure' }])
    const files = [...run.errors.map(({ file }) => file), ...hub.checks[0].annotations.map(({ path }) => path)]
    expect([files.length, new Set(files).size]).toEqual([65, 65])
  })

  test('check: always and never', async () => {
    const hub = await fakeGitHub()
    await runSuite(hub, suite(11), { check: 'never' })
    expect(hub.checks).toEqual([])
    await startAction(hub, passing(), { ...RESULTS, check: 'always' })
    expect(hub.checks).toMatchObject([{ conclusion: 'success' }, { conclusion: 'success' }])
  })

  test('are warnings when the gate allows the failure', async () => {
    const run = await startAction(await fakeGitHub(), failing(), { ...RESULTS, 'fail-on': 'nothing' })
    expect(run).toMatchObject({ code: 0, errors: [], warnings: [{ title: 'broken' }] })
  })
})

describe('the comment', () => {
  test('is found past 100 others and updated in place; copies of its marker are left alone', async () => {
    const scout = await fakeGitHub()
    await startAction(scout, failing(), RESULTS)
    const [{ body }] = scout.comments
    const hub = await fakeGitHub()
    for (let index = 0; index < 230; index++) hub.addComment(`comment ${index}`, BOT)
    hub.addComment(body, { login: 'someone', type: 'User' })
    hub.addComment(body, { login: 'other-app[bot]', type: 'Bot' })
    hub.addComment(`> ${body}`, BOT)
    const others = structuredClone(hub.comments)
    await startAction(hub, failing(), RESULTS)
    await startAction(hub, passing(), RESULTS)
    expect(hub.comments.slice(0, -1)).toEqual(others)
    expect(hub.comments.at(-1).body.trimEnd().split('\n')).toEqual([
      expect.stringMatching(/^<!--/),
      expect.stringContaining('✅ Tests: 1 passed'),
    ])
  })

  test.each([
    { login: 'maintainer', type: 'User' },
    { login: 'our-app[bot]', type: 'Bot' },
  ])('is updated under the token of $login', async (user) => {
    const hub = await fakeGitHub({ user })
    await startAction(hub, failing(), RESULTS)
    await startAction(hub, passing(), RESULTS)
    expect(hub.comments).toMatchObject([{ body: expect.stringContaining('✅') }])
  })

  test('is one for each job, workflow, name and matrix leg', async () => {
    const hub = await fakeGitHub()
    for (const options of [
      {},
      { env: { GITHUB_JOB: 'other' } },
      { env: { GITHUB_WORKFLOW: 'Nightly' } },
      { matrix: { os: 'linux' } },
      { matrix: { os: 'mac' } },
    ]) {
      await startAction(hub, failing(), RESULTS, options)
    }
    await startAction(hub, failing(), { ...RESULTS, name: 'Docs' })
    expect(hub.comments).toHaveLength(6)
    expect(hub.comments[4].body).toContain('Tests (mac)')
  })

  test("of a newer commit is not overwritten by an older one's run", async () => {
    const hub = await fakeGitHub()
    const at = (letter, runId, dir) =>
      startAction(hub, dir, RESULTS, {
        payload: { pull_request: pullRequest(7, letter.repeat(40)) },
        env: { GITHUB_RUN_ID: runId },
      })
    await at('2', '20', passing())
    await at('1', '10', failing())
    expect(hub.comments).toMatchObject([{ body: expect.stringContaining('✅') }])
    await at('a', '30', failing())
    await at('2', '40', passing())
    expect(hub.comments).toMatchObject([{ body: expect.stringContaining('❌') }])
  })

  test("keeps a pull request's report over a push's of the same commit, and loses any copy of itself", async () => {
    const hub = await fakeGitHub()
    await startAction(hub, passing(), RESULTS, { event: 'push' })
    hub.addComment(hub.comments[0].body, BOT)
    await startAction(hub, failing(), RESULTS)
    await startAction(hub, passing(), RESULTS, { event: 'push' })
    expect(hub.comments).toMatchObject([{ body: expect.stringContaining('❌') }])
  })

  test('comment: failure posts only on failure, and updates once fixed', async () => {
    const hub = await fakeGitHub()
    const inputs = { ...RESULTS, comment: 'failure' }
    expect((await startAction(hub, passing(), inputs)).outputs['comment-url']).toBe('')
    await startAction(hub, failing(), { ...RESULTS, comment: 'never' })
    expect(hub.comments).toEqual([])
    await startAction(hub, failing(), inputs)
    await startAction(hub, passing(), inputs)
    expect(hub.comments).toMatchObject([{ body: expect.stringContaining('✅') }])
  })

  test('and the summary keep to their limits', async () => {
    const hub = await fakeGitHub()
    const point = (_, index) =>
      `not ok - 試験${index}\n  ---\n  expected: a${word(index)}\n  actual: ${JSON.stringify(`${'語'.repeat(20)}${word(index)}\n`.repeat(30))}\n  ...`
    const run = await startAction(hub, tap(...Array.from({ length: 1000 }, point)), RESULTS)
    expect(run.warnings).toEqual([])
    expect(hub.comments[0].body).toContain('Left out for space')
    expect(Buffer.byteLength(run.summary)).toBeLessThanOrEqual(1024 * 1024)
    expect(run.summary).toContain('more added lines')
    expect(run.summary).toContain('試験999')
  })
})

describe('events', () => {
  test('a push comments on the open pull request with that head, under an API URL with a path', async () => {
    const hub = await fakeGitHub({ prefix: '/api/v3' })
    hub.pulls = [
      pullRequest(1, HEAD, { state: 'closed' }),
      pullRequest(2, 'c'.repeat(40)),
      pullRequest(3, HEAD, { base: 'parent/compiler' }),
    ]
    expect((await startAction(hub, failing(), RESULTS, { event: 'push' })).warnings).toEqual([])
    expect(hub.comments).toEqual([])
    hub.pulls.push(pullRequest(4, HEAD))
    await startAction(hub, failing(), RESULTS, { event: 'push' })
    expect(hub.comments).toMatchObject([{ pull: 4 }])
  })

  test('a merge queue gets the gate and the check run, and no comment', async () => {
    const hub = await fakeGitHub()
    const run = await startAction(
      hub,
      failing(),
      { ...RESULTS, check: 'always' },
      { event: 'merge_group', payload: { merge_group: { head_sha: HEAD } } },
    )
    expect(run).toMatchObject({ code: 1, warnings: [] })
    expect(hub).toMatchObject({ comments: [], checks: [{ head_sha: HEAD }, { head_sha: HEAD }] })
  })
})

describe('when GitHub refuses', () => {
  test.each([
    [passing, 0],
    [failing, 1],
  ])('a read-only token gives one warning, no retry and the same verdict', async (dir, code) => {
    const hub = await fakeGitHub({ writable: [] })
    const run = await startAction(hub, dir(), { ...RESULTS, check: 'always' })
    expect(run).toMatchObject({
      code,
      warnings: [{ message: expect.stringMatching(/pull-requests: write[\s\S]*checks: write/) }],
    })
    expect(hub.requests.filter((route) => route.startsWith('POST'))).toHaveLength(2)
    expect(run.summary).toContain('Tests:')
  })

  test.each([new Refusal(502, 'Bad Gateway'), new Refusal(403, 'secondary rate limit', { 'retry-after': '1' })])(
    '%s once is retried',
    async (refusal) => {
      const hub = await fakeGitHub()
      const faults = [refusal]
      hub.fault = (route) => (route.startsWith('POST') ? faults.pop() : undefined)
      expect((await startAction(hub, passing(), RESULTS)).warnings).toEqual([])
      expect(hub.comments).toHaveLength(1)
    },
  )

  test.each([
    [new Refusal(500, 'down'), 3],
    [new Refusal(422, 'the reason'), 1],
    [
      new Refusal(403, 'API rate limit exceeded', { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '9999999999' }),
      1,
    ],
  ])('%s for good takes %i requests', async (refusal, requests) => {
    const hub = await fakeGitHub()
    hub.fault = () => refusal
    expect(
      await startAction(hub, passing(), { ...RESULTS, check: refusal.status === 403 ? 'always' : 'never' }),
    ).toMatchObject({
      code: 0,
      warnings: [{ message: expect.stringContaining(refusal.message) }],
    })
    expect(hub.requests).toHaveLength(requests)
  })
})

test('a proxy setting that the client refuses costs only the comment', async () => {
  const env = {
    http_proxy: 'socks5://127.0.0.1:1',
    GITHUB_API_URL: 'http://api.github.localhost:1',
    no_proxy: '',
    NO_PROXY: '',
  }
  expect(await startAction(await fakeGitHub(), passing(), RESULTS, { env })).toMatchObject({
    code: 0,
    warnings: [{ message: expect.stringContaining('Nothing was sent') }],
  })
})

describe('processes', () => {
  test('output is logged in a group, and cannot give workflow commands', async () => {
    const script = String.raw`echo 1..1; echo 'not ok 1 - ##[error]name'; echo '::error::out'; printf 'x\r::add-path::y\n#' >&2; sleep 0.1; printf '#[warning]split' >&2`
    const run = await startAction(
      await fakeGitHub(),
      folder({ 't.sh': script }),
      { run: 'sh t.sh', upload: false },
      { ownProcess: true },
    )
    expect(run.commands.map(({ name }) => name)).toEqual(['group', 'endgroup', 'error'])
    expect(run.log).toMatch(/::group::[\s\S]*::error::out[\s\S]*::endgroup::/)
    expect(run.log).not.toContain('##[')
  })

  test('tests get no inputs or tokens, and a token that they find is not published', async () => {
    const hub = await fakeGitHub()
    const dir = folder({ 'leak.tap': `1..1\nnot ok 1 - ${TOKEN}\n` })
    const env = {
      ACTIONS_RUNTIME_TOKEN: 'runtime',
      ACTIONS_ID_TOKEN_REQUEST_TOKEN: 'oidc',
      GH_TOKEN: TOKEN,
      KEPT: 'yes',
    }
    const run = await startAction(
      hub,
      dir,
      { run: 'env > env.txt; cat leak.tap', upload: false },
      { env, ownProcess: true },
    )
    expect(read(dir, 'env.txt')).toContain('KEPT=yes')
    expect(read(dir, 'env.txt')).not.toMatch(/^(INPUT_|ACTIONS_|GH_TOKEN)/m)
    expect(hub.comments[0].body + run.summary + read(run.outputs['results-file'])).not.toContain(TOKEN)
  })

  test('output streams, and a cancelled job still reports what ran', async () => {
    const hub = await fakeGitHub()
    const dir = folder()
    const running = startAction(
      hub,
      dir,
      { run: 'sleep 600 & echo $! > pid\necho 1..2; echo ok 1 - early; wait' },
      { ownProcess: true },
    )
    let log = ''
    running.child.stdout.on('data', (chunk) => {
      log += chunk
    })
    await until(() => log.includes('ok 1 - early'))
    running.child.kill('SIGINT')
    expect(await running).toMatchObject({ code: 1, outputs: { passed: '1', conclusion: 'failure' } })
    expect(hub.comments[0].body).toContain('was cancelled')
    expect(isRunning(read(dir, 'pid'))).toBe(false)
  })

  test('a wrong input fails the step with its name', async () => {
    const run = await startAction(await fakeGitHub(), folder(), { comment: 'sometimes' }, { ownProcess: true })
    expect(run).toMatchObject({
      code: 2,
      outputs: { conclusion: 'failure' },
      errors: [{ message: 'comment: "sometimes" is not one of always, failure, never.' }],
    })
  })
})
