import { rmSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { fakeGitHub, REPO } from '../support/fake-github.js'
import { folder, git, read, repository, write } from '../support/project.js'
import { pullRequestRepository } from '../support/pull-request.js'
import { cli, report, startAction } from '../support/resident.js'

const snapshots = (amount, type, extension = 'out') =>
  Object.fromEntries(
    Array.from({ length: amount }, (_, index) => [`t/${index}.${extension}`, `x${index}: ${type} = 1\n`]),
  )
const SUITE = { 'turnt.toml': 'command = "cat {filename}"', ...snapshots(6, 'i32'), ...snapshots(6, 'i32', 't') }
const ODD = 'x3: int = 77\n'
const ACCEPTED = { ...snapshots(6, 'int'), ...snapshots(6, 'int', 't'), 't/3.out': ODD, 't/3.t': ODD }
const OVERVIEW = /changes 6 snapshots\.[\s\S]*<code>i32<\/code> → <code>int<\/code>.*>5, <b>1 exception</

async function hubFor({ pull }) {
  return Object.assign(await fakeGitHub(), { pulls: [pull] })
}

describe('on a pull request', () => {
  test.each([
    ['the default shallow clone', (pr) => pr.checkout()],
    ['a full clone', (pr) => pr.checkout('merge', [])],
    ["a shallow clone of the branch's head", (pr) => pr.checkout('change')],
  ])('%s shows the odd change first, and is left as it was', async (_, checkout) => {
    const pr = pullRequestRepository(SUITE, ACCEPTED)
    const [hub, dir] = [await hubFor(pr), checkout(pr)]
    const state = () => git(dir, 'count-objects', '-v') + git(dir, 'log', '--all', '--oneline')
    const before = state()
    const run = await startAction(hub, dir, { tests: 't/*.t', upload: false }, pr.options)
    expect(run).toMatchObject({ code: 0, warnings: [], notices: [{ file: 't/3.out', line: '1' }] })
    expect(hub.comments[0].body).toMatch(OVERVIEW)
    expect(hub.comments[0].body).toMatch(/6 passed[\s\S]*\+x3: int = 77[\s\S]*5 snapshots: <\/b>/)
    expect(state()).toBe(before)
  })

  test('without a merge commit, GitHub says where the branch began', async () => {
    const pr = pullRequestRepository(SUITE, ACCEPTED)
    const hub = Object.assign(await hubFor(pr), { mergeBase: pr.fork })
    await startAction(
      hub,
      pr.checkout('main'),
      { runner: 'none', upload: false },
      { ...pr.options, event: 'pull_request_target', env: { GITHUB_SHA: pr.base } },
    )
    expect(hub.comments[0].body).toMatch(OVERVIEW)
  })

  test('runner: none needs no checkout, and reads past 3,000 files', async () => {
    const pr = pullRequestRepository(snapshots(3100, 'i32', 'snap'), snapshots(3100, 'int', 'snap'))
    const [hub, server] = [await hubFor(pr), folder({ 'acme/x': '' })]
    symlinkSync(pr.origin, join(server, REPO))
    const env = { ...pr.options.env, GITHUB_SERVER_URL: `file://${server}` }
    const run = await startAction(hub, folder(), { runner: 'none', upload: false }, { ...pr.options, env })
    expect([run.code, run.errors]).toEqual([0, []])
    expect(hub.comments[0].body).toContain('<b>3,100 snapshots: </b><code>i32')
  })

  test('a base that cannot be had is one note, and no change is no comment', async () => {
    const pr = pullRequestRepository(SUITE, { 'README.md': '' })
    const [hub, dir] = [await hubFor(pr), pr.checkout()]
    await startAction(hub, dir, { runner: 'none', upload: false }, pr.options)
    expect(hub.comments).toEqual([])
    git(dir, 'remote', 'set-url', 'origin', join(dir, 'gone'))
    const run = await startAction(hub, dir, { tests: 't/*.t', upload: false }, pr.options)
    expect([run.code, JSON.parse(read(run.outputs['results-file'])).notes]).toEqual([
      0,
      [expect.stringContaining('could not be fetched')],
    ])
  })

  test('it comes through shards, and through a job that only has their artifacts', async () => {
    const pr = pullRequestRepository(SUITE, ACCEPTED)
    const hub = await hubFor(pr)
    for (const shard of ['1/2', '2/2']) await startAction(hub, pr.checkout(), { tests: 't/*.t', shard }, pr.options)
    const trigger = {
      id: 100,
      head_sha: pr.head,
      head_branch: 'change',
      head_repository: { full_name: REPO },
      event: 'pull_request',
      conclusion: 'success',
    }
    const options = { event: 'workflow_run', payload: { workflow_run: trigger }, env: { GITHUB_RUN_ID: '101' } }
    expect((await startAction(hub, folder(), { artifacts: 'goldgate-*', upload: false }, options)).code).toBe(0)
    expect(hub.comments[0].body).toMatch(OVERVIEW)
  })
})

describe('goldgate diff', () => {
  const insta = (line, body) => `---\nsource: src/lib.rs\nassertion_line: ${line}\n---\n${body}\n`
  const long = 'a line\n'.repeat(20)
  function edited() {
    const dir = repository({
      'a.snap': insta(1, 'old'),
      'meta.snap': insta(1, 'same'),
      'gone.golden': 'x\n',
      'from.expect': long,
      'ui/a.rs': '',
      'ui/a.stderr': 'e\n',
      'log.stderr': '',
      'other.txt': '',
    })
    git(dir, 'mv', 'from.expect', 'to.expect')
    rmSync(join(dir, 'gone.golden'))
    return write(dir, {
      'a.snap': insta(2, 'new'),
      'meta.snap': insta(2, 'same'),
      'new.verified.txt': 'n\n',
      'ui/a.stderr': 'f\n',
      'log.stderr': 'x',
      'other.txt': 'x',
    })
  }

  test('knows the usual names, renames, removals and metadata', async () => {
    const dir = edited()
    const found = await report(dir, ['diff', 'HEAD'])
    expect([found.code, ...found.changes.files.map(({ status, path }) => `${status} ${path}`)]).toEqual([
      0,
      'changed a.snap',
      'removed gone.golden',
      'changed meta.snap',
      'added new.verified.txt',
      'renamed to.expect',
      'changed ui/a.stderr',
    ])
    const { stdout } = await cli(dir, ['diff', 'HEAD'])
    expect(stdout).toContain('changes 5 snapshots; 1 more only in metadata')
    expect(stdout).not.toMatch(/^ +[-+]assertion_line/m)
  })

  test('takes globs, and says what is wrong with a base', async () => {
    const dir = edited()
    expect((await report(dir, ['diff', 'HEAD', '*.txt', '!new*'])).changes.files).toMatchObject([{ path: 'other.txt' }])
    expect(await cli(dir, ['diff', 'nope'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('nope is not a commit'),
    })
  })
})
