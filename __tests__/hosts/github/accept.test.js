import { join } from 'node:path'
import { unzipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { addArtifact, storedZip } from '../../support/fake-artifacts.js'
import { offered, testedRun } from '../../support/offer.js'
import { folder, git, read } from '../../support/project.js'
import { cli } from '../../support/resident.js'

const ONE = [{ 'a.t': 'old\n', 'a.out': 'old\n' }, { 'a.t': 'new\n' }]

test('a tick makes one commit with the exact bytes and modes, and a second makes none', async () => {
  const binary = Buffer.from([0, 255, 13, 10])
  const { hub, pr, send, tick, answer, gained } = await offered(
    { 'a.t': '#!old\n', 'a.out': '#!old\n', 'b.t': 'b', 'b.out': 'b' },
    { 'a.t': '\ufeffé \r\n', 'b.t': binary, 'c d.t': '' },
  )
  hub.maxTree = 2
  const runs = await Promise.all([send(tick()), send(tick('owner'))])
  expect(runs.map(({ code, errors }) => [code, errors])).toEqual([
    [0, []],
    [0, []],
  ])
  expect(gained()).toBe('M\ta.out\nM\tb.out\nA\tc d.out\n')
  const entry = (path) => git(pr.origin, 'ls-tree', 'change', path).split(/\s/)
  expect([entry('a.out')[0], ...['a', 'b'].map((name) => entry(`${name}.out`)[2])]).toEqual([
    '100755',
    entry('a.t')[2],
    entry('b.t')[2],
  ])
  const answers = hub.comments
    .slice(1)
    .map(({ body }) => body)
    .sort()
  expect(answers).toEqual([
    expect.stringContaining('already accepted'),
    expect.stringMatching(/Accepted 3 snapshots[\s\S]*c d.out[\s\S]*Approve workflows to run/),
  ])
  await send(tick())
  expect([answer(), git(pr.origin, 'rev-list', '--count', `${pr.head}..change`)]).toEqual([
    expect.stringContaining('already accepted'),
    '1\n',
  ])
})

test('every other comment ends quietly and green', async () => {
  const { hub, send, say, tick, body, gained } = await offered(...ONE)
  const copy = hub.addComment(body, { login: 'reader', type: 'User' })
  const edited = tick()
  edited.comment.body += ' and more'
  const payloads = [
    say('looks fine; /goldgate accept later'),
    say('/goldgate acceptable'),
    say('/goldgate accept', 'reader'),
    say('/goldgate accept', 'stranger'),
    { ...say('/goldgate accept'), issue: { number: 7 } },
    { ...say('/goldgate accept'), action: 'edited' },
    tick('reader'),
    { ...tick(), comment: { ...tick().comment, id: copy.id } },
    edited,
  ]
  for (const payload of payloads) expect(await send(payload)).toMatchObject({ code: 0, errors: [], warnings: [] })
  expect([gained(), hub.comments.length]).toEqual(['', 2])
})

test('it says why not, and what to do', async () => {
  const { hub, pr, send, say, answer, gained } = await offered(...ONE)
  const refusal = async (payload = say('/goldgate accept')) => `${(await send(payload)).code} ${answer()}`
  expect(await refusal(say('/goldgate accept nowhere/*'))).toContain('matches no snapshot')
  hub.artifacts[0].created_at = '2026-01-02T00:00:00Z'
  const early = say('/goldgate accept')
  early.comment.created_at = '2026-01-01T00:00:00Z'
  expect(await refusal(early)).toContain('newer report')
  hub.isProtected = true
  expect(await refusal()).toContain('If it is protected')
  hub.granted = ['pull-requests', 'actions']
  expect(await refusal()).toMatch(/^1 .*contents: write/)
  hub.pulls[0].head.repo.full_name = 'guest/compiler'
  hub.runs[0].head_repository.full_name = 'guest/compiler'
  expect(await refusal()).toMatch(/cannot push to a fork[\s\S]*gh run download 100/)
  hub.pulls[0].head.sha = pr.base
  expect(await refusal()).toContain('The branch has moved')
  expect(gained()).toBe('')
})

test("neither the comment's text nor a fork's run of the same commit names the report", async () => {
  const { hub, pr, send, tick, body } = await offered(...ONE)
  hub.runs.push(testedRun(666, pr.head, { head_repository: { full_name: 'guest/compiler' } }))
  addArtifact(hub, 666, 'goldgate-x-0123456789abcdef-a1-abcdef', storedZip({}))
  await send(tick('writer', body.replace('run=100', 'run=666')))
  expect([git(pr.origin, 'show', 'change:a.out'), hub.requests.join()]).toEqual([
    'new\n',
    expect.not.stringContaining('666'),
  ])
})

test('legs are merged, and what they disagree on is left out', async () => {
  const suite = {
    'turnt.toml': 'command = "sh {filename}"\n',
    'a.t': 'echo new',
    'a.out': 'old\n',
    'b.t': 'echo $LEG',
    'b.out': 'old\n',
  }
  const { send, say, answer, gained } = await offered(suite, {}, undefined, (run) =>
    Promise.all(['x', 'y'].map((LEG) => run({}, { matrix: { LEG }, env: { LEG } }))),
  )
  await send(say('/goldgate accept *.t\r\nthanks'))
  expect([gained(), answer()]).toEqual(['M\ta.out\n', expect.stringContaining('matrix legs disagree (b.t)')])
})

describe('when the base branch has changed or added a snapshot', () => {
  const moved = () =>
    offered(
      { 'a.t': 'a\n', 'a.out': 'a\n', 'b.t': 'b\n', 'b.out': 'b\n' },
      { 'turnt.toml': 'command = "tr a-z A-Z < {filename}"\n' },
      { 'b.t': 'bb\n', 'b.out': 'bb\n', 'c.t': 'c\n', 'c.out': 'c\n' },
    )
  const ADVICE = 'The base branch has changed b.out, c.out: merge it first'

  test('all three ways take what fits the head, and name the rest', async () => {
    const { hub, pr, body, send, tick, answer, gained } = await moved()
    expect(body).toContain(ADVICE)
    expect(body).toContain('Accept 1 snapshot')
    const [patched, accepted] = [pr.checkout('change'), pr.checkout('change')]
    const stored = folder(unzipSync(hub.artifacts[0].zip))
    git(patched, 'apply', join(stored, 'accept.patch'))
    expect(await cli(accepted, ['accept', stored])).toMatchObject({ code: 0, stdout: expect.stringContaining(ADVICE) })
    expect([patched, accepted].map((dir) => git(dir, 'status', '--short'))).toEqual([' M a.out\n', ' M a.out\n'])
    const merged = pr.checkout()
    await cli(merged, ['accept', stored])
    expect(read(merged, 'b.out')).toBe('BB\n')
    await send(tick())
    expect([gained(), answer()]).toEqual(['M\ta.out\n', expect.stringContaining(ADVICE)])
  })
})

test('a sample token that the snapshot already had does not keep it from being accepted', async () => {
  const sample = `hf_${'aB'.repeat(17)}`
  const { send, tick, gained } = await offered(
    { 'a.t': `${sample} 1\n`, 'a.out': `${sample} 1\n` },
    { 'a.t': `${sample} 2\n` },
  )
  await send(tick())
  expect(gained()).toBe('M\ta.out\n')
})
