// A tick commits exactly what its comment showed.

import fc from 'fast-check'
import { unzipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { digestOf, planAcceptance, portable } from '../../../src/accept/plan.js'
import { pathRefusal } from '../../../src/accept/safe-path.js'
import { formatMarker, parseMarker } from '../../../src/hosts/marker.js'
import { BOT, Refusal } from '../../support/fake-github.js'
import { offered, testedRun, triggeringRun } from '../../support/offer.js'
import { folder, git, read } from '../../support/project.js'
import { cli, startAction } from '../../support/resident.js'

const ONE = [{ 'a.t': 'old\n', 'a.out': 'old\n' }, { 'a.t': 'new\n' }]
const BY_VARIABLE = { 'turnt.toml': 'command = "echo $WORD"\n', 'a.t': '', 'a.out': 'old\n' }
const OTHERS = ['CODEOWNERS', 'run.sh', 'src/main.js']
/** A suite whose update rewrites these files, and whose one test passes once it has. */
const rewriting = (paths) => ({
  run: `echo 1..1; grep -q new ${paths[0]} && echo ok 1 - s || echo not ok 1 - s`,
  update: `for f in ${paths.join(' ')}; do mkdir -p $(dirname $f); echo new >$f; done`,
  tests: '',
})
const old = (paths) => Object.fromEntries(paths.map((path) => [path, 'old\n']))

test('a report that no comment showed adds nothing to a tick or a command', async () => {
  for (const how of ['tick', 'say']) {
    const offer = await offered({ ...ONE[0], ...old(OTHERS) }, ONE[1])
    const second = await offer.test({ ...rewriting(OTHERS), name: 'Other', comment: 'never', accept: '' })
    expect(read(second.outputs['patch-file'])).toContain('CODEOWNERS')
    await offer.send(how === 'tick' ? offer.tick() : offer.say('/goldgate accept'))
    expect([offer.gained(), offer.answer()]).toEqual(['M\ta.out\n', expect.stringContaining('Accepted 1 snapshot')])
  }
})

describe('a later run of the same commit', () => {
  const shown = () => offered(BY_VARIABLE, {}, undefined, (run) => run({}, { env: { WORD: 'shown' } }))

  test('from another pull request or a dispatch cannot swap the bytes', async () => {
    const { hub, pr, test: run, send, tick } = await shown()
    for (const [id, event] of [
      [101, 'pull_request'],
      [102, 'workflow_dispatch'],
    ]) {
      hub.runs.push(testedRun(id, pr.head, { event, pull_requests: [{ number: 7 }, { number: 8 }] }))
      await run({ comment: 'never' }, { env: { WORD: 'swapped', GITHUB_RUN_ID: String(id) } })
    }
    await send(tick())
    expect(git(pr.origin, 'show', 'change:a.out')).toBe('shown\n')
  })

  test('that replaces the report voids the old box, and offers its own', async () => {
    const { hub, pr, test: run, send, tick, answer, gained } = await shown()
    await run({}, { env: { WORD: 'again', GITHUB_RUN_ATTEMPT: '2' } })
    await send(tick())
    expect([gained(), answer()]).toEqual(['', expect.stringMatching(/no longer have what[\s\S]*untick it/)])
    await send(tick('writer', hub.comments[0].body))
    expect(git(pr.origin, 'show', 'change:a.out')).toBe('again\n')
  })

  test('in another workflow may veto', async () => {
    const { hub, pr, test: run, send, tick, answer, gained } = await shown()
    hub.runs.push(testedRun(101, pr.head, { workflow_id: 2 }))
    await run({ comment: 'never' }, { env: { WORD: 'old', GITHUB_RUN_ID: '101', GITHUB_JOB: 'arm' } })
    await send(tick())
    expect([gained(), answer()]).toEqual(['', expect.stringMatching(/held back.*a\.out \(matrix legs disagree\)/)])
  })
})

test.each([
  ['that stores its merge', {}, {}],
  ['that stores nothing', { upload: false }, {}],
  ['under workflow_run', {}, { event: 'workflow_run', env: { GITHUB_RUN_ID: '150' } }],
])("a final job's box, %s, commits the reports that it merged", async (_, inputs, options) => {
  const files = { ...old(['a.out', 'b.out', 'c.out']), 'a.t': 'a\n', 'b.t': 'b\n', 'c.t': 'c\n' }
  const { hub, pr, test: run, send, say, gained } = await offered(files, {}, undefined, () => {})
  for (const shard of ['1/2', '2/2']) await run({ tests: 'a.t\nb.t', shard, name: 'Unit' })
  await run({ tests: 'c.t', name: 'Other', comment: 'never' })
  const trigger = triggeringRun(pr.head)
  const payload = options.event ? { workflow_run: trigger } : pr.options.payload
  await startAction(
    hub,
    folder(),
    { artifacts: 'goldgate-unit-*', accept: 'offer', ...inputs },
    { payload, ...options },
  )
  expect(hub.comments[0].body).toContain('Accept 2 snapshots')
  await send(say('/goldgate accept'))
  expect(gained()).toBe('M\ta.out\nM\tb.out\n')
})

test('the command needs a comment that offers, and a box that is bound to nothing is no offer', async () => {
  const { hub, body, send, say, tick, answer, gained } = await offered(...ONE)
  const [comment] = hub.comments
  comment.updated_at = '2026-01-02T00:00:00Z'
  const early = say('/goldgate accept')
  early.comment.created_at = '2026-01-01T00:00:00Z'
  await send(early)
  expect(answer()).toContain('A newer report')
  comment.body = body.replace(/ plan=\w+/, '')
  for (const payload of [tick('writer', comment.body), say('/goldgate accept')]) {
    await send(payload)
    expect(answer()).toContain('No comment offers')
  }
  hub.comments.length = 0
  await send(say('/goldgate accept'))
  expect([gained(), answer()]).toEqual(['', expect.stringContaining('No comment offers')])
})

test('a marker reads back as it was written, and as the first release reads it', () => {
  const offer = fc.option(
    fc.record({
      digest: fc.constant('f'.repeat(64)),
      patterns: fc.array(fc.string({ minLength: 1 }), { maxLength: 4 }),
    }),
    { nil: undefined },
  )
  fc.assert(
    fc.property(offer, fc.boolean(), (own, push) => {
      const marker = { key: 'k', commit: 'c', run: 1, by: BOT.login, push, offer: own }
      expect(parseMarker(`${formatMarker(marker)}\ntext`)).toEqual(marker)
      expect(formatMarker(marker)).toMatch(/^<!-- goldgate v=1 key=k [^\n>]{1,480} -->$/)
    }),
  )
})

test('the digest is the one that comments already hold, whatever the order, and stands for what can be committed', () => {
  const changes = [
    { path: 'b.out', after: '3', crlf: true },
    { path: 'c.out', after: '4', behind: true },
    { path: 'a.out', before: '1', after: '2' },
  ]
  expect(digestOf({ writes: changes.map((change) => ({ ...change, snapshots: [{ diff: {} }] })) })).toBe(
    '3de827eb2c83b0e961642820bab47331882d52bae20d4b059a531c2a7e2fb324',
  )
})

test('what is no known snapshot is named beside the box, and a pipeline is refused', async () => {
  const expected = Array.from({ length: 40 }, (_, index) => `want/${index}.txt`)
  const paths = [...expected, ...OTHERS, 'x.snap', 'a.out', '.gitlab-ci.yml']
  const files = { ...old(paths), 'a.t': '' }
  const { body, send, tick, gained } = await offered(files, {}, undefined, (run) => run(rewriting(paths)))
  const paragraphs = body.replace(/<\/?\w+>/g, '').split('\n\n')
  const box = paragraphs.findIndex((text) => text.includes('Commit the ticked changes'))
  expect(paragraphs[box - 2]).toBe(
    '⚠️ 43 of them are not known snapshots: CODEOWNERS, run.sh, src/main.js, want/*.txt (40 files).',
  )
  for (const text of ['Accept 45 snapshots', "part of a CI service's pipeline (.gitlab-ci.yml)"])
    expect(body).toContain(text)
  await send(tick())
  expect([gained().split('\n').length - 1, gained().includes('gitlab')]).toEqual([45, false])
})

test("other services' pipelines are refused however they are spelt, and their snapshots are not", () => {
  const refused = [
    ...[
      '.gitlab-ci.yml',
      'sub/.GitLab-CI.yaml',
      '.gitlab/ci/a.yml',
      '.gitea/workflows/a.yml',
      '.forgejo/workflows/a.yml',
    ],
    ...[
      '.buildkite/hooks/pre',
      'azure-pipelines.yml',
      'azure-pipelines-release.yml',
      '.circleci/config.yml',
      'Jenkinsfile',
    ],
    ...['.travis.yml. ', 'GITLAB~1.YML', '.git\u200cea/a', '.gitlab-ci.yml::$DATA'],
  ]
  expect(refused.filter((path) => !pathRefusal(undefined, path))).toEqual([])
  const allowed = [
    'Jenkinsfile.snap',
    'azure-pipelines.out',
    'gitlab/a.out',
    'buildkite.t.expect',
    'a~1.out',
    't/jenkinsfile/a.out',
    't/cloudbuild-basic.yaml',
  ]
  expect(allowed.filter((path) => pathRefusal(undefined, path))).toEqual([])
})

test('a file under a clean filter is left out by name, and goldgate accept still writes it', async () => {
  const files = { ...ONE[0], '.gitattributes': 'key.out filter=git-crypt\nwide.out working-tree-encoding=UTF-16LE\n' }
  const { hub, pr, body, send, tick, answer, gained } = await offered(files, {
    ...ONE[1],
    'key.t': 'secret\n',
    'wide.t': 'w\0',
  })
  const named = 'key.out (filter=git-crypt), wide.out (working-tree-encoding=UTF-16LE)'
  for (const text of ['Accept 1 snapshot', named, 'goldgate accept --run 100']) expect(body).toContain(text)
  const [stored, clone] = [folder(unzipSync(hub.artifacts[0].zip)), pr.checkout('change')]
  expect(read(stored, 'accept.patch')).not.toContain('key.out')
  await cli(clone, ['accept', stored])
  await send(tick())
  expect([gained(), answer(), read(clone, 'key.out')]).toEqual([
    'M\ta.out\n',
    expect.stringContaining(named),
    'secret\n',
  ])
})

test('a readable twin stays behind with its binary snapshot', () => {
  const accept = { after: 'new' }
  const diffs = [
    { path: 'a.js.md', patch: '', accept },
    { path: 'a.js.snap', patch: '', twin: 'a.js.md', accept },
  ]
  const portableWith = (more) => {
    const snapshots = [{ path: 'a.js.snap', uses: [{ name: 'a', outcome: 'differs', ...accept, ...more }] }]
    return portable(planAcceptance({ tests: [{ name: 'a', status: 'failed', diffs }], snapshots })).length
  }
  expect([{}, { filter: 'Git LFS' }, { behind: true }].map(portableWith)).toEqual([2, 0, 0])
})

test('a run that GitHub files under another commit offers no box, and says why', async () => {
  const { hub, pr, test: run } = await offered(...ONE, undefined, () => {})
  const { warnings } = await run(
    { 'pull-request': 7 },
    { event: 'workflow_dispatch', payload: {}, env: { GITHUB_SHA: pr.base } },
  )
  expect([hub.comments[0].body.includes('- [ ]'), warnings]).toMatchObject([
    false,
    [{ message: expect.stringContaining('no checkbox') }],
  ])
})

test("a fork's pull request gets no box under workflow_run", async () => {
  const { hub, pr } = await offered(...ONE, undefined, (run) => run({ comment: 'never' }))
  hub.pulls[0].head.repo.full_name = 'guest/compiler'
  const trigger = {
    id: 100,
    head_sha: pr.head,
    head_branch: 'change',
    event: 'pull_request',
    head_repository: { full_name: 'guest/compiler' },
  }
  await startAction(
    hub,
    folder(),
    { artifacts: 'goldgate-*', accept: 'offer' },
    { event: 'workflow_run', payload: { workflow_run: trigger } },
  )
  expect(hub.comments).toMatchObject([{ body: expect.stringMatching(/^(?![\s\S]*- \[ \])[\s\S]*To accept/) }])
})

test("a box that a writer's own token posted works with the default token", async () => {
  const { hub, send, tick, gained } = await offered(...ONE)
  hub.comments[0].user = { login: 'owner', type: 'User' }
  await send(tick())
  expect(gained()).toBe('M\ta.out\n')
})

describe('every request gets an answer', () => {
  const many = (amount, content) =>
    Object.fromEntries(Array.from({ length: amount }, (_, index) => [`${index}.t`, content(index)]))

  test('a tree that times out goes in smaller steps, and equal files share a request', async () => {
    const { hub, send, tick, gained } = await offered(
      {},
      many(120, (index) => (index % 2 ? '' : `${index}\n`)),
    )
    hub.slowAbove = 20
    let trees = 0
    hub.fault = (route) => (route === 'POST /git/trees' && ++trees === 1 ? new Refusal(502, 'Server Error') : undefined)
    await send(tick())
    const amountOf = (route) => hub.requests.filter((own) => own === route).length
    // 120, 60 and 30 entries are too many, and then come eight steps of 15.
    expect([gained().split('\n').length - 1, amountOf('POST /git/blobs'), trees]).toEqual([120, 1, 11])
  })

  test('once, though the replies are lost', async () => {
    const { hub, send, tick, answer, gained } = await offered(...ONE)
    hub.fault = (route) => (/^PATCH \/git|^POST \/issues/.test(route) ? 'drop' : undefined)
    expect(await send(tick())).toMatchObject({ code: 0, warnings: [] })
    expect([gained(), hub.comments.length, answer()]).toEqual(['M\ta.out\n', 2, expect.stringContaining('Accepted 1')])
  })

  test('that does not deny a commit which may have landed', async () => {
    const { hub, send, tick, answer } = await offered(...ONE)
    const faults = { 'PATCH /git/refs': 'drop', 'GET /git/ref': new Refusal(403, 'Forbidden') }
    hub.fault = (route) => faults[route.split('/heads')[0]]
    await send(tick())
    expect(answer()).toContain('may or may not be on the branch')
  })

  test('after a long rate limit, a broken rule, or a failed look at the permission', async () => {
    const { hub, send, tick, answer, gained } = await offered(...ONE)
    const failing = (pattern, refusal) => (route) => (pattern.test(route) ? refusal : undefined)
    hub.fault = failing(/POST \/git/, new Refusal(403, 'secondary rate limit', { 'retry-after': '3600' }))
    expect([(await send(tick())).summary, answer()]).toEqual(Array(2).fill(expect.stringContaining('rate limit')))
    hub.fault = failing(/collaborators/, new Refusal(403, 'Resource not accessible by integration'))
    await send(tick())
    expect(answer()).toMatch(/Nothing was accepted.*not accessible/)
    Object.assign(hub, {
      fault() {},
      isProtected: true,
      rule: 'Repository rule violations found\n\nCommits must have verified signatures.',
    })
    await send(tick())
    expect([gained(), answer()]).toEqual(['', expect.stringMatching(/verified signatures.*signs only a bot's commit/)])
  })

  test('with what Dependabot and a workflow on push need', async () => {
    const { hub, pr, send, tick, answer } = await offered(...ONE)
    hub.pulls[0].user = { login: 'dependabot[bot]' }
    hub.runs = [testedRun(100, pr.head, { event: 'push' })]
    await send(tick('writer', hub.comments[0].body.replace(' plan=', ' event=push plan=')))
    expect(answer()).toMatch(/push another commit[\s\S]*Dependabot no longer rebases/)
  })
})
