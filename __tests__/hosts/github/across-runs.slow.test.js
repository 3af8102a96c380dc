import { strToU8, zipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { artifactName } from '../../../src/hosts/github/artifact-name.js'
import { runExample } from '../../support/example.js'
import { addArtifact, storedZip } from '../../support/fake-artifacts.js'
import { fakeGitHub, HEAD, pullRequest, REPO, Refusal } from '../../support/fake-github.js'
import { folder, git, read, repository } from '../../support/project.js'

const BASE = 'b'.repeat(40)

/** Tests a to e, of which those in `broken` fail. */
function suite(broken) {
  const files = [...'abcde'].flatMap((name) => [
    [`test/${name}.t`, broken.includes(name) ? `new ${name}${name}\n` : 'old\n'],
    [`test/${name}.out`, 'old\n'],
  ])
  return repository({ 'turnt.toml': 'command = "cat {filename}"', ...Object.fromEntries(files) })
}

describe('examples/baseline.yml', () => {
  async function push(hub, id, sha, broken, run) {
    hub.runs.push({
      id,
      head_sha: sha,
      head_branch: 'main',
      event: 'push',
      workflow: 'baseline.yml',
      repository: { id: 1 },
      head_repository: { id: 1 },
      ...run,
    })
    const payload = { repository: { default_branch: 'main' }, before: '0'.repeat(40) }
    return runExample(hub, 'baseline.yml', 'test', suite(broken), {
      event: 'push',
      payload,
      env: { GITHUB_RUN_ID: String(id), GITHUB_SHA: sha, GITHUB_REF: 'refs/heads/main' },
    })
  }
  const pull = (hub, broken) => runExample(hub, 'baseline.yml', 'test', suite(broken))

  test("takes the base commit's report over a newer one, and fails only on what is new", async () => {
    const hub = await fakeGitHub()
    await push(hub, 1, BASE, 'ab')
    await push(hub, 2, 'c'.repeat(40), 'abcde')
    expect(await pull(hub, 'a')).toMatchObject({ code: 0, errors: [], outputs: { failed: '1', 'new-failures': '0' } })
    expect(hub.comments[0].body).toMatch(/Compared with the base commit .*bbbbbbb.* 1 fixed/)
    expect(await pull(hub, 'ac')).toMatchObject({
      code: 1,
      errors: [{ file: 'test/c.out' }],
      outputs: { 'new-failures': '1' },
    })
  })

  test('the base commit is the one in the checked-out merge, when the event lags behind', async () => {
    const hub = await fakeGitHub()
    const dir = suite('a')
    const commit = (message, ...parents) =>
      git(dir, 'commit-tree', 'HEAD^{tree}', '-m', message, ...parents.flatMap((parent) => ['-p', parent])).trim()
    const [base, head] = [commit('base'), commit('head')]
    git(dir, 'reset', '--quiet', commit('merge', base, head))
    await push(hub, 1, BASE, 'a')
    await push(hub, 2, base, '')
    expect(
      (await runExample(hub, 'baseline.yml', 'test', dir, { payload: { pull_request: pullRequest(7, head) } })).outputs[
        'new-failures'
      ],
    ).toBe('1')
  })

  test('a re-run on main is not excused by a later commit', async () => {
    const hub = await fakeGitHub()
    await push(hub, 2, 'c'.repeat(40), 'a')
    expect((await push(hub, 1, BASE, 'a')).code).toBe(1)
  })

  test("else takes the base branch's newest, but never a fork's or a pull request's", async () => {
    const hub = await fakeGitHub()
    await push(hub, 1, 'c'.repeat(40), 'a')
    await push(hub, 2, BASE, 'abcde', { head_repository: { id: 2 } })
    await push(hub, 3, BASE, 'abcde', { event: 'pull_request' })
    expect(await pull(hub, 'ab')).toMatchObject({ code: 1, outputs: { 'new-failures': '1' } })
    expect(hub.comments[0].body).toMatch(/Compared with the newest report of main, at .*ccccccc/)
  })

  test.each([
    [undefined, 'No report is stored for main'],
    [new Refusal(403, 'no'), 'actions: read'],
  ])('with none, every failure is new', async (fault, why) => {
    const hub = await fakeGitHub()
    hub.fault = (route) => (route.startsWith('GET /actions') ? fault : undefined)
    expect(await pull(hub, 'a')).toMatchObject({ code: 1, outputs: { 'new-failures': '1' } })
    expect(hub.comments[0].body).toContain(why)
  })
})

describe('examples/shards.yml', () => {
  const shard = (hub, dir, os, index, env) =>
    runExample(hub, 'shards.yml', 'test', dir, { matrix: { os, shard: index }, env })
  const gate = (hub, env) => runExample(hub, 'shards.yml', 'gate', folder(), { env })

  test('gives one comment, patch and gate; a missing shard is red; a re-run replaces', async () => {
    const hub = await fakeGitHub()
    const dirs = { linux: suite('ab'), arm: suite('a') }
    const jobs = Object.keys(dirs).flatMap((os) => [1, 2, 3, 4].map((index) => [os, index]))
    for (const run of await Promise.all(jobs.slice(0, -1).map(([os, index]) => shard(hub, dirs[os], os, index))))
      expect(run).toMatchObject({ errors: [], warnings: [] })
    expect(hub.comments).toEqual([])
    await gate(hub)
    expect(hub.comments[0].body).toContain('Tests (arm): shard 4 of 4 stored no report')

    await shard(hub, dirs.arm, 'arm', 4)
    const merged = await gate(hub)
    expect(merged).toMatchObject({
      code: 1,
      warnings: [],
      outputs: { total: '5', failed: '2' },
      errors: [{ file: 'test/a.out' }, { file: 'test/b.out' }],
    })
    expect(hub.comments).toMatchObject([
      { body: expect.stringMatching(/a\.t.*on arm; linux.*b\.t.*on linux.*legs disagree.*gh run download/s) },
    ])
    expect(hub.comments[0].body.match(/\+new aa/g)).toHaveLength(1)
    git(dirs.arm, 'apply', merged.outputs['patch-file'])
    expect(git(dirs.arm, 'status', '--porcelain')).toBe(' M test/a.out\n')

    const again = { GITHUB_RUN_ATTEMPT: '2' }
    for (const [os, index] of [
      ['linux', 1],
      ['linux', 2],
      ['arm', 1],
    ])
      await shard(hub, suite(''), os, index, again)
    expect(await gate(hub, again)).toMatchObject({ code: 0, outputs: { total: '5' } })
  })

  test('a shard that cannot store its report is red, whatever fail-on says', async () => {
    const hub = await fakeGitHub()
    hub.fault = () => new Refusal(403, 'no')
    const run = await runExample(hub, 'shards.yml', 'test', suite(''), {
      matrix: { os: 'linux', shard: 1 },
      inputs: { 'fail-on': 'nothing' },
    })
    expect(run).toMatchObject({ code: 1, errors: [{ message: expect.stringContaining('Rerun this job') }] })
  })

  test('256 shards take about as many requests', async () => {
    const hub = await fakeGitHub()
    for (let index = 1; index <= 256; index++) {
      const name = artifactName('goldgate-', 'tests', String(index).padStart(16, '0'), 1)
      addArtifact(hub, 100, name, storedZip({ part: { run: '100', attempt: 1, shard: { index, count: 256 } } }))
    }
    expect(await gate(hub)).toMatchObject({ code: 0, outputs: { total: '256' } })
    expect(hub.requests.filter((route) => !/blob|twirp/.test(route)).length).toBeLessThan(265)
  })

  test.each([
    [undefined, 'nothing in run 100 matches goldgate-*'],
    [new Refusal(403, 'no'), 'actions: read'],
  ])('with no reports the gate is red', async (fault, why) => {
    const hub = await fakeGitHub()
    hub.fault = (route) => (route.startsWith('GET /actions') ? fault : undefined)
    expect(await gate(hub)).toMatchObject({ code: 1, errors: [{ message: expect.stringContaining(why) }] })
  })
})

describe('examples/fork-*.yml', () => {
  const FORK = 'visitor/compiler'
  const fromFork = (number, sha, from = FORK) => pullRequest(number, sha, { from })

  async function forkHub() {
    const hub = await fakeGitHub()
    hub.pulls = [
      pullRequest(5, HEAD),
      fromFork(6, 'e'.repeat(40)),
      fromFork(8, HEAD, 'visitor/other'),
      fromFork(9, HEAD),
    ]
    return hub
  }

  function publish(hub, conclusion = 'success') {
    const workflow_run = {
      id: 100,
      conclusion,
      workflow_id: 3,
      event: 'pull_request',
      head_sha: HEAD,
      head_branch: 'change',
      head_repository: { full_name: FORK },
      pull_requests: [],
    }
    const options = {
      event: 'workflow_run',
      payload: { workflow_run, repository: { full_name: REPO } },
      env: { GITHUB_RUN_ID: '101', GITHUB_SHA: BASE },
    }
    return runExample(hub, 'fork-publish.yml', 'publish', folder(), options)
  }

  test('the unprivileged run stores, and the other publishes without a checkout', async () => {
    const hub = await forkHub()
    expect(
      await runExample(hub, 'fork-tests.yml', 'test', suite('a'), { payload: { pull_request: fromFork(9, HEAD) } }),
    ).toMatchObject({ code: 1, warnings: [] })
    const run = await publish(hub, 'failure')
    expect(run).toMatchObject({ code: 1, errors: [], warnings: [] })
    expect(hub.comments).toMatchObject([{ pull: 9, body: expect.stringContaining('+new aa') }])
    expect(hub.checks).toMatchObject([{ head_sha: HEAD, conclusion: 'failure', annotations: [{ path: 'test/a.out' }] }])
    expect(read(run.outputs['patch-file'])).toContain('+new aa')
  })

  test('a forged report chooses neither the verdict, the pull request, the markup nor a path', async () => {
    const hub = await forkHub()
    const evil = {
      name: '</summary><img src=x>\n::error::x @team',
      status: 'failed',
      change: 'still-failing',
      diffs: [{ path: '.github/workflows/x.yml', patch: '+x\n', accept: { after: '0'.repeat(64) } }],
    }
    addArtifact(hub, 100, 'goldgate-forged', storedZip({ pull: 5, name: '<h1>', tests: [evil] }))
    const run = await publish(hub)
    expect(run).toMatchObject({ code: 1, outputs: { failed: '1', 'new-failures': '1', 'patch-file': '' } })
    expect(run.errors).toHaveLength(1)
    expect(hub.comments).toMatchObject([{ pull: 9, body: expect.not.stringMatching(/<img|<h1/) }])
  })

  test('a failed run whose reports all pass is a problem', async () => {
    const hub = await forkHub()
    addArtifact(hub, 100, 'goldgate-good', storedZip({}))
    expect(await publish(hub, 'failure')).toMatchObject({
      code: 1,
      errors: [{ message: expect.stringContaining('none of its reports says why') }],
    })
  })

  const withSize = (zip, size) => {
    zip.writeUInt32LE(size, zip.indexOf('PK\x01\x02') + 24)
    return zip
  }
  test.each([
    ['not a zip', () => Buffer.from('text'), 'cannot be read'],
    ['without a report', () => Buffer.from(zipSync({ other: strToU8('') })), 'has no results.json'],
    ['against the schema', () => storedZip({ tests: [{ name: 'a', status: 'fine' }] }), 'tests.0.status'],
    ['of a newer version', () => storedZip({ version: 2 }), 'Update goldgate'],
    ['that unpacks to too much', () => withSize(storedZip({}), 2 ** 31), 'unpacks to more than'],
    ['that lies about its size', () => withSize(storedZip({ name: 'x'.repeat(5_000_000) }), 100), 'too many bytes'],
  ])('an artifact %s is a problem', async (_, make, why) => {
    const hub = await forkHub()
    addArtifact(hub, 100, 'goldgate-good', storedZip({}))
    addArtifact(hub, 100, 'goldgate-bad', make())
    expect(await publish(hub)).toMatchObject({ code: 1, errors: [{ message: expect.stringContaining(why) }] })
  })
})
