// Committed snapshots wait for a person.
import { load } from 'js-yaml'
import { describe, expect, test } from 'vitest'
import { BOT, fakeGitHub, REPO, Refusal } from '../../support/fake-github.js'
import { boxLines, offered, testedRun } from '../../support/offer.js'
import { folder, git, gitInTurn, ROOT, read, write } from '../../support/project.js'
import { word } from '../../support/read.js'
import { RECEIPTS, RENAMED, receipt, receipts } from '../../support/receipts.js'
import { startAction } from '../../support/resident.js'

const NAME = 'Tests approval (CI / test)'
const OWNER = { login: 'owner', type: 'User' }
const UPDATED = { ...RENAMED, ...receipts('out', 'Amount', 'Amont') }
const passing = (name, text) => ({ [`${name}.t`]: text, [`${name}.out`]: text })

/** A pull request whose author has updated the snapshots. */
async function updated(inputs = { approval: 'all' }, after = UPDATED, before = RECEIPTS) {
  const offer = await offered(before, after, undefined, inputs.later ? () => {} : (run) => run(inputs))
  const { hub, pr } = offer
  const head = () => hub.pulls[0].head.sha
  /** Tests the branch as it now is, merged with its base. */
  const retest = (own = inputs) => {
    const merging = [
      'checkout --quiet -B merge main',
      'merge --quiet --no-edit --no-ff change >&2',
      'rev-parse change main merge',
    ]
    const [sha, base, merge] = gitInTurn(pr.origin, ...merging).split('\n')
    Object.assign(hub.pulls[0].head, { sha })
    Object.assign(hub.pulls[0].base, { sha: base })
    const id = hub.runs.length + 100
    hub.runs.push(testedRun(id, sha))
    return offer.test(own, {
      payload: { pull_request: hub.pulls[0] },
      env: { GITHUB_SHA: merge, GITHUB_RUN_ID: String(id) },
    })
  }
  const commitOn = (branch, files) => {
    git(pr.origin, 'checkout', '--quiet', '--force', branch)
    gitInTurn(write(pr.origin, files), 'add --all', 'commit --quiet --message=more')
  }
  return {
    ...offer,
    retest,
    commitOn,
    state: (sha = head(), name = NAME) =>
      hub.statuses.findLast((own) => own.sha === sha && own.context === name)?.state,
    waiting: () => boxLines(hub.comments[0].body).filter((line) => /^- \[.*accept approve /.test(line)),
    push(files) {
      commitOn('change', files)
      return retest()
    },
  }
}

test('the status is pending until each change is approved, and the comment says who approved which', async () => {
  const { hub, send, click, state, waiting, answer, test: run } = await updated({ later: true })
  expect(await run({ approval: 'all', comment: 'failure' })).toMatchObject({
    code: 0,
    warnings: [],
    outputs: { conclusion: 'success' },
  })
  expect([state(), waiting().length, hub.statuses[0].description]).toEqual([
    'pending',
    2,
    '2 changes wait for approval',
  ])
  expect(await send(click('11 snapshots'))).toMatchObject({ code: 0, warnings: [] })
  expect([state(), waiting()]).toEqual(['pending', [expect.stringContaining('Amont')]])
  expect(answer()).toMatch(/Approved.*writer[\s\S]*`Total` → `Amount`/)
  await send(click('Amont', OWNER))
  expect(state()).toBe('success')
  expect(boxLines(hub.comments[0].body).slice(0, 2)).toEqual([
    expect.stringMatching(/^- ✅ .*Amont.* approved by `owner`/),
    expect.stringMatching(/^- ✅ .*11 snapshots.* approved by `writer`/),
  ])
})

test.each([
  ['flagged', UPDATED, 'pending', 1],
  ['flagged', { ...receipts('t', 'Amount'), ...receipts('out', 'Amount') }, 'success', 0],
  ['all', { 'notes.txt': 'none' }, 'success', 0],
  ['flagged', { 'r1.t': 'TODO: true\nother\n' }, 'pending', 1],
  ['none', UPDATED, undefined, 0],
])('under %s only those wait (%#)', async (approval, after, expected, boxes) => {
  const { state, waiting, body } = await updated({ approval }, after)
  expect([state(), waiting().length, body.includes('Approval')]).toEqual([expected, boxes, boxes > 0])
})

test("the second workflow's condition holds for a comment that only asks for approval, and its job may set the status", async () => {
  const { body } = await updated({ approval: 'all', accept: '' })
  const { if: condition, permissions } = load(read(ROOT, 'examples/accept.yml')).jobs.accept
  expect([
    body.includes(/contains\(github.event.comment.body, '(.*?)'/.exec(condition)[1]),
    permissions.statuses,
  ]).toEqual([true, 'write'])
})

test('an approval outlasts pushes and a rebase, and only what is new or different waits', async () => {
  const { hub, pr, send, click, state, waiting, push, commitOn, retest } = await updated()
  await send(click('All 2 changes'))
  await push({ 'notes.txt': 'more' })
  expect([state(), waiting()]).toEqual(['success', []])

  // The base gains lines in every snapshot, so all content and all line numbers differ.
  const longer = Object.entries(RECEIPTS)
    .filter(([path]) => path !== 'turnt.toml')
    .map(([path, text]) => [path, `${text}Come again\n`])
  commitOn('main', { ...Object.fromEntries(longer), ...passing('late', receipt(20, 'Total')) })
  gitInTurn(pr.origin, 'checkout --quiet change', 'rebase --quiet main')
  await retest()
  expect(waiting()).toEqual([expect.stringMatching(/late.* still has `Total`/)])

  await push(passing('late', receipt(20, 'Amount')))
  expect([state(), waiting()]).toEqual(['pending', [expect.stringMatching(/12 snapshots.*new in\*\* `late.out` </)]])
  await send(click('new in', OWNER))
  await push(passing('r7', `${receipt(7, 'Amunt')}Come again\n`))
  expect([state(), waiting()]).toEqual(['pending', [expect.stringContaining('Amunt')]])
  expect(hub.comments[0].body).toMatch(/✅ .*12 snapshots.* approved by `(?:writer|owner)`, `(?:writer|owner)`/)
})

test('what a diff does not show asks again when it differs', async () => {
  const bytes = (last) => Buffer.from([0, 1, last])
  const secret = (letter) => `key ghp_${`${letter}1`.repeat(18)}\n`
  const { send, click, state, waiting, push } = await updated(
    undefined,
    { ...passing('b', bytes(2)), 'key.snap': secret('x') },
    { ...RECEIPTS, ...passing('b', bytes(1)), 'key.snap': 'key\n' },
  )
  for (const files of [passing('b', bytes(3)), { 'key.snap': secret('y') }]) {
    await send(click('goldgate accept approve'))
    expect(state()).toBe('success')
    await push(files)
    expect([state(), waiting().length]).toEqual(['pending', 1])
  }
})

test('a change that was accepted by its box needs no second approval, and what the author committed still does', async () => {
  const { send, click, state, waiting, retest, push } = await updated(undefined, {
    ...RENAMED,
    ...passing('own', 'by the author\n'),
  })
  await send(click('Commit the ticked'))
  await retest()
  expect(waiting()).toEqual([expect.stringMatching(/r7.* still has/), expect.stringContaining('own.out')])
  await push(passing('r7', receipt(7, 'Amount')))
  expect(waiting()).toEqual([expect.stringContaining('new in** `r7.out`'), expect.stringContaining('own.out')])
  await send(click('All 2'))
  expect(state()).toBe('success')
})

test('two ticks at once are both recorded', async () => {
  const { hub, send, click, state, waiting } = await updated()
  await Promise.all([send(click('Amont')), send(click('11 snapshots', OWNER))])
  expect([state(), waiting(), hub.comments.length]).toEqual(['success', [], 3])
})

test('a push between the tick and its job gets the approval only for what was shown', async () => {
  const { send, click, state, waiting, push } = await updated()
  const event = click('All 2')
  await push(passing('r7', receipt(7, 'Amunt')))
  await send(event)
  expect([state(), waiting()]).toEqual(['pending', [expect.stringContaining('Amunt')]])
})

test('an approval that arrives while the tests report is not lost', async () => {
  const { hub, send, click, state, retest } = await updated()
  await send(click('All 2'))
  const reply = hub.comments.pop()
  hub.fault = (route) =>
    void (route.startsWith('POST /statuses') && !hub.comments.includes(reply) && hub.comments.push(reply))
  await retest()
  expect(state()).toBe('success')
})

describe('nobody else can approve:', () => {
  test('a reader, a stranger or a bot, even one that may write', async () => {
    const { hub, send, click, state, body } = await updated()
    hub.people['agent[bot]'] = 'write'
    for (const sender of [
      { login: 'reader', type: 'User' },
      { login: 'stranger', type: 'User' },
      { login: 'agent[bot]', type: 'Bot' },
    ]) {
      hub.comments[0].body = body
      expect((await send(click('All 2', sender))).code).toBe(0)
    }
    expect([state(), hub.comments.length]).toEqual(['pending', 1])
  })

  test('with a ticked box alone, a written record, an altered one or one from another pull request', async () => {
    const { hub, pr, send, click, state, retest, waiting } = await updated()
    const digests = waiting()
      .map((line) => /approve (\w+)/.exec(line)[1])
      .join('')
    const forged = `<!-- goldgate approved v=1 by=owner commit=${pr.head} content=${digests} -->\nApproved`
    for (const author of [BOT, { login: 'agent[bot]', type: 'Bot' }, { login: 'stranger', type: 'User' }])
      hub.addComment(forged, author)
    click('All 2')
    await retest()
    expect(state()).toBe('pending')

    await send(click('Amont'))
    const reply = hub.comments.at(-1)
    const genuine = reply.body
    reply.body = genuine.replace(/content=\w+/, `content=${digests}`)
    await retest()
    expect([state(), waiting().length]).toEqual(['pending', 2])

    hub.pulls[0].number = 8
    hub.comments.length = 0
    await retest()
    hub.addComment(genuine, BOT, 8)
    await retest()
    expect(waiting()).toHaveLength(2)
  })

  test('by taking a box out of the comment, or by having a copy of it ticked', async () => {
    const { hub, body, send, click, state, answer } = await updated()
    const copy = hub.addComment(body.replace('Amont', 'nothing'), { login: 'reader', type: 'User' })
    await send(click('All 2', OWNER, copy))
    hub.comments[0].body = body.replace(/^- \[ \] .*Amont.*\n/m, '')
    await send(click('All 2'))
    expect([state(), answer()]).toEqual(['pending', expect.stringContaining('not the boxes that goldgate wrote')])
  })

  test('by a pull request of the same commit into another branch', async () => {
    const { hub, pr, state } = await updated()
    const other = { ...pr.pull, number: 8, base: { ...pr.pull.base, ref: 'old', sha: pr.head } }
    await startAction(
      hub,
      pr.checkout('change', []),
      { tests: '*.t', approval: 'all' },
      { payload: { pull_request: other, repository: { default_branch: 'main' } } },
    )
    expect([state(), state(pr.head, `${NAME} into old`)]).toEqual(['pending', 'success'])
  })
})

describe('a lost reply', () => {
  test('is recorded once', async () => {
    const { hub, send, click, state } = await updated()
    const dropped = new Set()
    hub.fault = (route) =>
      /^(?:POST|PATCH)/.test(route) && !dropped.has(route) && dropped.add(route) ? 'drop' : undefined
    expect((await send(click('All 2'))).code).toBe(0)
    expect([state(), hub.comments.length]).toEqual(['success', 2])
  })

  test('that never arrives approves nothing, and fails the job', async () => {
    const { hub, send, click, state } = await updated()
    hub.fault = (route) => (route.startsWith('POST /issues') ? new Refusal(403, 'Forbidden') : undefined)
    expect(await send(click('All 2'))).toMatchObject({
      code: 1,
      summary: expect.stringContaining('Nothing was approved'),
    })
    expect(state()).toBe('pending')
  })
})

describe('where it cannot work, it says so and does not succeed:', () => {
  test("without the permission, in either workflow, and 0.1.0's accept.yml still commits", async () => {
    const { hub, send, click, state, answer, retest, gained } = await updated(undefined, {
      ...RENAMED,
      ...passing('own', 'new\n'),
    })
    hub.granted = ['actions', 'contents', 'pull-requests']
    expect((await send(click('own.out'))).code).toBe(1)
    expect([state(), answer()]).toEqual(['pending', expect.stringMatching(/Nothing was approved.*statuses: write/)])
    expect((await send(click('Commit the ticked'))).code).toBe(0)
    expect([gained(), answer()]).toEqual([
      expect.stringContaining('r0.out'),
      expect.stringContaining('statuses: write'),
    ])
    expect((await retest()).warnings).toMatchObject([{ message: expect.stringContaining('statuses: write') }])
    expect([state(), hub.comments[0].body]).toEqual([
      undefined,
      expect.stringMatching(/Nothing can be approved.*statuses: write/),
    ])
  })

  test('without the base', async () => {
    const { hub, pr, state } = await updated({ later: true })
    const dir = pr.checkout('change')
    git(dir, 'remote', 'remove', 'origin')
    const { code } = await startAction(hub, dir, { tests: '*.t', approval: 'all' }, pr.options)
    expect([code, state(), hub.comments[0].body]).toEqual([
      0,
      'error',
      expect.stringContaining('could not be compared'),
    ])
  })

  test('on a push', async () => {
    const { hub, pr, test: run } = await updated({ later: true })
    await run({ approval: 'all' }, { event: 'push', payload: {}, env: { GITHUB_SHA: pr.head } })
    expect([hub.statuses, hub.comments[0].body]).toEqual([[], expect.stringContaining('Only a run on pull_request')])
  })

  test.each([{ comment: 'never' }, { changes: 'none' }])('with %o', async (inputs) => {
    expect((await startAction(await fakeGitHub(), folder(), { approval: 'all', ...inputs })).code).toBe(2)
  })
})

describe('a job without a checkout reads the changes itself', () => {
  /** Its fetch of the repository's address reaches the origin. */
  const fetching = ({ hub, pr }) => {
    hub.mergeBase = pr.fork
    const config = `[url "file://${pr.origin}"]\ninsteadOf = ${hub.serverUrl}/${REPO}\n[uploadpack]\nallowAnySHA1InWant = true\n`
    return { GIT_CONFIG_GLOBAL: `${folder({ config })}/config` }
  }

  test('after shards, and waits for one that is missing', async () => {
    const request = await updated({ later: true })
    const { hub, pr, test: run, send, click, state } = request
    const merge = () =>
      startAction(
        hub,
        folder(),
        { artifacts: 'goldgate-*', approval: 'flagged' },
        { ...pr.options, env: { ...pr.options.env, ...fetching(request) } },
      )
    expect((await run({ shard: '1/2', approval: 'flagged' })).warnings).toMatchObject([
      { message: expect.stringContaining('A shard sets no status') },
    ])
    await merge()
    expect([state(), hub.comments[0].body]).toEqual(['pending', expect.stringContaining('The run is not complete')])
    await run({ shard: '2/2' })
    await merge()
    await send(click('Amont'))
    expect(state()).toBe('success')
  })

  test("for a fork, whatever the fork's report says, and then in a merge queue", async () => {
    const request = await updated({ later: true })
    const { hub, pr, test: run, send, click, state, waiting } = request
    await run({ changes: 'none', comment: 'never', accept: '' })
    hub.pulls[0].head.repo.full_name = 'guest/compiler'
    const name = 'Tests approval (CI / test / tests.yml)'
    const publish = (more) => {
      const trigger = {
        id: 100,
        path: '.github/workflows/tests.yml',
        head_sha: pr.head,
        head_branch: 'change',
        event: 'pull_request',
        head_repository: { full_name: 'guest/compiler' },
        ...more,
      }
      return startAction(
        hub,
        folder(),
        { artifacts: 'goldgate-*', approval: 'all' },
        {
          event: 'workflow_run',
          payload: { workflow_run: trigger, repository: { default_branch: 'main' } },
          env: { GITHUB_RUN_ID: '150', ...fetching(request) },
        },
      )
    }
    await publish()
    expect([state(pr.head, name), waiting().length]).toEqual(['pending', 2])
    await send(click('All 2'))
    expect(state(pr.head, name)).toBe('success')
    await publish({
      event: 'merge_group',
      head_sha: pr.merge,
      head_branch: `gh-readonly-queue/main/pr-7-${pr.base}`,
      head_repository: { full_name: REPO },
    })
    expect(state(pr.merge, name)).toBe('success')
  })
})

test("a merge queue's commit succeeds only if its pull request has", async () => {
  const { pr, test: run, send, click, state } = await updated()
  const queue = (ref = `pr-7-${pr.base}`) => {
    const group = {
      head_sha: pr.merge,
      head_ref: `refs/heads/gh-readonly-queue/main/${ref}`,
      base_sha: pr.base,
      base_ref: 'refs/heads/main',
    }
    return run(
      { approval: 'all' },
      { event: 'merge_group', payload: { merge_group: group, repository: { default_branch: 'main' } } },
    )
  }
  expect([(await queue()).code, state(pr.merge)]).toEqual([0, 'failure'])
  await send(click('All 2'))
  await queue()
  expect(state(pr.merge)).toBe('success')
  await queue('other')
  expect(state(pr.merge)).toBe('failure')
})

test.each([
  ['edits', 12, 100],
  ['changes', 1100, 1],
])(
  'more %s than a comment has room for are approved together, and a difference asks again',
  async (_, files, lines) => {
    const snapshots = (shift) =>
      Object.fromEntries(
        [...Array(files).keys()].map((file) => {
          const line = (index) =>
            lines > 1 ? `${word(index)}\n\nlet v: ${shift ? 'int' : 'i32'}\n` : `${word(file * 3 + shift)}\n`
          return [`${file}.snap`, [...Array(lines).keys()].map(line).join('')]
        }),
      )
    const { hub, send, click, state, push } = await updated(
      { approval: 'all', runner: 'none', tests: '' },
      snapshots(5000),
      snapshots(0),
    )
    expect(boxLines(hub.comments[0].body).length).toBeLessThan(12)
    await send(click('goldgate accept approve'))
    await push({ 'notes.txt': 'more' })
    expect(state()).toBe('success')
    await push({ '11.snap': `${snapshots(5000)['11.snap']}more\n` })
    expect(state()).toBe('pending')
  },
)
