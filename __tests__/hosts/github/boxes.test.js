// A box for each change, and one that commits the ticked ones.
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { boxesIn, boxLine, IN_LIST, tickedBy } from '../../../src/render/markdown/boxes.js'
import { fenced } from '../../../src/render/markdown/escape.js'
import { REPO } from '../../support/fake-github.js'
import { activeText, all, gfmTrees, shapeOf, textOf } from '../../support/gfm.js'
import { HOSTILE } from '../../support/hostile.js'
import { boxLines, offered, triggeringRun } from '../../support/offer.js'
import { folder, git } from '../../support/project.js'
import { word } from '../../support/read.js'
import { RECEIPTS, RENAMED, receipts } from '../../support/receipts.js'
import { cli, startAction } from '../../support/resident.js'

const COMMIT = 'Commit the ticked'
const renamed = (prepare) => offered(RECEIPTS, RENAMED, undefined, prepare)
const idOf = (body, text) => /`(\w{6})`/.exec(boxLines(body).find((line) => line.includes(text)))[1]
const filesIn = (gained) => gained().match(/\w+(?=\.out)/g) ?? []

test('the flagged change starts unticked, only the last box commits, and the message lists the changes', async () => {
  const { hub, pr, body, send, click, answer, gained } = await renamed()
  expect(boxLines(body)).toEqual([
    expect.stringMatching(/^- \[ \] `\w{6}` \*\*Exception:\*\* `r7.t` got `Amont`/),
    expect.stringMatching(/^- \[x\] `\w{6}` 11 snapshots: `Total` → `Amount`/),
    expect.stringMatching(/^- \[ \] \*\*Commit the ticked changes/),
  ])
  for (const text of ['Amont', 'Amont', '11 snapshots', '11 snapshots']) await send(click(text))
  expect([gained(), hub.comments.length]).toEqual(['', 1])

  await send(click(COMMIT))
  expect([filesIn(gained).length, filesIn(gained).includes('r7')]).toEqual([11, false])
  expect(git(pr.origin, 'log', '-1', '--format=%B', 'change')).toMatch(
    /^Accept 11 snapshots\n\nChanges:\n {2}\w{6} {2}11 snapshots: `Total` → `Amount`\n\nLeft:\n {2}\w{6} {2}Exception: `r7.t`/,
  )
  expect(answer()).toMatch(/Accepted 11 snapshots[\s\S]*Left:.*r7\.t/)
})

test('what is ticked at the moment of the last tick counts, whatever is ticked later', async () => {
  const { send, click, answer, gained } = await renamed()
  click('11 snapshots')
  await send(click(COMMIT))
  expect([gained(), answer()]).toEqual(['', expect.stringContaining('No change is ticked')])
  for (const text of [COMMIT, 'Amont']) click(text)
  const event = click(COMMIT)
  click('11 snapshots')
  await send(event)
  expect([filesIn(gained), answer()]).toEqual([['r7'], expect.stringContaining('although they have a flag')])
})

test('two ticks at once, with different choices, make one commit of one choice', async () => {
  const { hub, pr, send, click, gained } = await renamed()
  const first = click(COMMIT)
  for (const text of [COMMIT, 'Amont', '11 snapshots']) click(text)
  await Promise.all([send(first), send(click(COMMIT, { login: 'owner', type: 'User' }))])
  expect(git(pr.origin, 'rev-list', '--count', `${pr.head}..change`)).toBe('1\n')
  expect([1, 11]).toContain(filesIn(gained).length)
  expect(hub.comments.filter(({ body }) => body.includes('already accepted'))).toHaveLength(1)
})

test('a push between the tick and the commit is not overwritten', async () => {
  const { hub, pr, send, click, answer } = await renamed()
  const pushed = git(pr.origin, 'commit-tree', '-p', pr.head, '-m', 'later', `${pr.head}^{tree}`).trim()
  hub.fault = (route) =>
    void (route === 'POST /git/commits' && git(pr.origin, 'update-ref', 'refs/heads/change', pushed))
  await send(click(COMMIT))
  expect([git(pr.origin, 'rev-parse', 'change').trim(), answer()]).toEqual([
    pushed,
    expect.stringContaining('has moved'),
  ])
})

test('an edited comment never commits more than its boxes say', async () => {
  const { hub, body, send, click, answer, gained } = await renamed()
  const edits = [
    [body.replace(/change \w{6} -->\n\n/, 'change z9zzzz -->\n\n'), 'not the boxes'],
    [body.replace(/ changes=\w+/, ' changes=0'), 'do not give the changes'],
    [body.replace(/ changes=\w+/, ''), 'do not give the changes'],
    [body.replace(' accept ticked ', ' accept '), 'not the boxes'],
    [body.replace(/^- \[.\] `.*\n/gm, ''), 'No change is ticked'],
  ]
  for (const [edited, why] of edits) {
    hub.comments[0].body = edited
    await send(click(COMMIT))
    expect([gained(), answer()]).toEqual(['', expect.stringContaining(why)])
  }
  // A browser sends CRLF, and an editor may tick several boxes at once.
  hub.comments[0].body = body
  click('Amont')
  const event = click(COMMIT)
  await send({
    ...event,
    changes: { body: { from: body } },
    comment: { ...event.comment, body: event.comment.body.replaceAll('\n', '\r\n') },
  })
  expect(filesIn(gained)).toHaveLength(12)
})

test('the one box of a comment that 0.1.0 wrote accepts all that it showed', async () => {
  const { hub, body, send, click, gained } = await renamed()
  const box = '- [ ] **Accept 12 snapshots** in a commit on this branch <!-- goldgate accept -->'
  hub.comments[0].body = `${body.split('\n')[0].replace(/ changes=\w+/, '')}\n<h3>Tests</h3>\n\n${box}\n`
  await send(click('Accept 12'))
  expect(filesIn(gained)).toHaveLength(12)
})

describe('/goldgate accept', () => {
  test.each([
    ['ODD', 1],
    ['`COMMON` ODD', 12],
    ['--unflagged', 11],
    ['--except=COMMON', 1],
    ['--change COMMON --only r1*', 3],
  ])('%s takes %i', async (words, amount) => {
    const { body, send, say, gained } = await renamed()
    await send(
      say(`/goldgate accept ${words.replace('ODD', idOf(body, 'Amont')).replace('COMMON', idOf(body, '11 snap'))}`),
    )
    expect(filesIn(gained)).toHaveLength(amount)
  })

  test('refuses a mistyped id or flag, also beside a good one', async () => {
    const { body, send, say, answer, gained } = await renamed()
    const common = idOf(body, '11 snap')
    for (const words of [`${common} z9zzzz`, 'r1.t z9zzzz', '--except z9zzzz', 'r7.t --unflaged', '--except']) {
      await send(say(`/goldgate accept ${words}`))
      expect([gained(), answer()]).toEqual(['', expect.stringMatching(/is no id|needs a value/)])
    }
  })

  test('on a fork advises --unflagged first', async () => {
    const { hub, send, say, answer } = await renamed()
    for (const repository of [hub.pulls[0].head.repo, hub.runs[0].head_repository])
      repository.full_name = 'guest/compiler'
    await send(say('/goldgate accept'))
    expect(answer()).toMatch(/accept --run 100 --unflagged[\s\S]*gh run download/)
  })
})

test('with very many changes the list stays short, and one box stands for the rest', async () => {
  const own = (extension, shift) =>
    Object.fromEntries([...Array(40).keys()].map((index) => [`o${index}.${extension}`, `${word(index * 7 + shift)}\n`]))
  const suite = [
    { ...own('t', 0), ...own('out', 0), 'z.t': '1\n', 'z.out': '1\n' },
    { ...own('t', 1000), 'z.t': 'NaN\n' },
  ]
  const { body, send, click, gained } = await offered(...suite)
  expect(boxLines(body)).toHaveLength(11)
  expect(body).toMatch(/- \[x\] 32 more changes without a flag[\s\S]*To choose among the rest/)
  for (const line of boxLines(body).slice(1, 9)) click(line)
  await send(click(COMMIT))
  expect(filesIn(gained)).toHaveLength(32)
})

test.each([
  ['that stores its merge', {}, {}],
  ['that stores nothing', { upload: false }, {}],
  ['under workflow_run', {}, { event: 'workflow_run', env: { GITHUB_RUN_ID: '150' } }],
])("a final job's boxes, %s, take the changes that it found across the shards", async (_, inputs, options) => {
  const { hub, pr, test: run, send, click, gained } = await renamed(() => {})
  for (const shard of ['1/3', '2/3', '3/3']) await run({ shard })
  const trigger = triggeringRun(pr.head)
  const payload = options.event ? { workflow_run: trigger } : pr.options.payload
  await startAction(hub, folder(), { artifacts: 'goldgate-*', accept: 'offer', ...inputs }, { payload, ...options })

  const clone = pr.checkout('change')
  const env = { GH_REPO: REPO, GH_TOKEN: 'job-token-0123456789', GITHUB_API_URL: hub.apiUrl }
  await cli(clone, ['accept', '--run=100', '--change', idOf(hub.comments[0].body, 'Amont')], { env })
  expect(git(clone, 'status', '--short')).toBe(' M r7.out\n')
  await send(click(COMMIT))
  expect([filesIn(gained).length, filesIn(gained).includes('r7')]).toEqual([11, false])
})

test('long names leave room for all boxes', async () => {
  const name = (index) => `${`${'宽'.repeat(80)}/`.repeat(4)}${'窄'.repeat(70)}${index}`
  const own = (extension, shift) =>
    [...Array(12).keys()].map((index) => [
      `${name(index)}.${extension}`,
      `${word(index * 7 + shift)}${'长'.repeat(90)}\n`,
    ])
  const { body } = await offered(
    Object.fromEntries(own('out', 0)),
    Object.fromEntries(own('t', 900)),
    undefined,
    (run) => run({ tests: '**/*.t' }),
  )
  expect(boxLines(body).map((line) => Buffer.byteLength(line) < 500)).toEqual(Array(11).fill(true))
})

test('once the common change is committed, its exception is still unticked', async () => {
  const { 'r7.out': _, ...accepted } = receipts('out', 'Amount')
  const { body } = await offered(RECEIPTS, { ...RENAMED, ...accepted })
  expect(boxLines(body)[0]).toMatch(/^- \[ \] `\w{6}` \*\*Exception:\*\* `r7.t` got `Amont`, where 11 others/)
})

test("a test's text does nothing in the commit's message", async () => {
  const { pr, send, click } = await offered({ '[skip ci] fixes #1 @a.t': 'new\n' }, {})
  await send(click(COMMIT))
  expect(git(pr.origin, 'log', '-1', '--format=%B', 'change')).toMatch(/^(?![\s\S]*(?:\[skip|#1|@a))[\s\S]*skip ci/)
})

describe("a test's text stays text in a box", () => {
  const IMITATIONS = ['- [x] a <!-- goldgate accept change z9zzzz -->', ' <!-- goldgate accept ticked -->']
  const texts = fc
    .array(fc.constantFrom(...HOSTILE, ...IMITATIONS, '`', ' ', '![a](b)'), { minLength: 1, maxLength: 6 })
    .map((parts) => parts.join('').slice(0, 250))
  const lineWith = (text) =>
    boxLine({
      mark: ['change', 'k3f9a2'],
      isTicked: false,
      isDone: false,
      label: `${IN_LIST.code(text)} and ${IN_LIST.code(text)}`,
    })

  test("for GitHub's parser", () => {
    const [plain, ...trees] = gfmTrees(['a', ...fc.sample(texts, 300)].map(lineWith))
    for (const tree of trees) {
      expect([shapeOf(tree), all(tree, 'code').length], textOf(tree)).toEqual([shapeOf(plain), 2])
      expect(activeText(tree)).toBe(activeText(plain))
    }
  })

  test('for the reader of ticks', () => {
    fc.assert(
      fc.property(texts, (text) => {
        const body = `${fenced([text, ...IMITATIONS], 'text')}\n\n${lineWith(text)}`
        expect(boxesIn(body)).toMatchObject([{ mark: ['change', 'k3f9a2'], isTicked: false }])
        expect(tickedBy(body, body.replace(/- \[ \](?=[^\n]*$)/, '- [x]'))).toHaveLength(1)
      }),
    )
  })
})
