// note, summary and pull-request.
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { gate } from '../../../src/model/gate.js'
import { markdownOf } from '../../../src/render/markdown/document.js'
import { reviewOf } from '../../../src/review/review.js'
import { fakeGitHub, HEAD, TOKEN } from '../../support/fake-github.js'
import { all, gfmTrees, textOf } from '../../support/gfm.js'
import { folder, read } from '../../support/project.js'
import { pullRequestRepository } from '../../support/pull-request.js'
import { inTurn, startAction } from '../../support/resident.js'

const XML =
  '<testsuite><testcase classname="cart" name="adds"/><testcase classname="till" name="pays @me"/><testcase classname="till" name="rounds"><failure/></testcase></testsuite>'
const published = async (inputs) => {
  const hub = await fakeGitHub()
  const run = await startAction(hub, folder({ 'r.xml': XML }), { results: 'r.xml', upload: false, ...inputs })
  return { ...run, comment: hub.comments[0].body }
}

test('the note stands under the verdict, as Markdown and without the token', async () => {
  const { comment, summary, outputs } = await published({ note: `See **the [guide](docs/a.md)**.\r\n\r\n# ${TOKEN}` })
  for (const text of [comment, summary, read(outputs['summary-file'])])
    expect(text).toContain('</h3>\n\nSee **the [guide](docs/a.md)**.\n\n# ***\n\n')
})

test('no note swallows the report, or takes it over its size', () => {
  const review = reviewOf(gate({ tests: [{ name: 'broken', status: 'failed' }], problems: [] }))
  const notes = [
    '```sh\nopen',
    '~~~~\n```',
    '<!-- open',
    '<details><summary>a</summary>',
    '<pre>',
    '1. ```sh\n   make\n   ```',
    '> ```\n> open',
    '1. a\n\n   ```\n   open',
    '`<details>`',
    `\`\`\`\n${'語'.repeat(70_000)}`,
  ]
  const texts = notes.map((note) => markdownOf(review, { note, maxBytes: 16_384 }))
  for (const tree of gfmTrees(texts))
    expect(all(tree, 'ul').map((list) => [list.parentNode.nodeName, textOf(list).trim()])).toEqual([
      ['#document-fragment', expect.stringMatching(/^broken \w{6}$/)],
    ])
  expect(Buffer.byteLength(texts.at(-1))).toBeLessThan(16_384)
})

test('summary: all lists the passing tests by suite, and none writes nothing', async () => {
  const [usual, full, none] = await inTurn([{}, { summary: 'all' }, { summary: 'none' }], published)
  expect(full.summary).toMatch(/cart: 1 passed[\s\S]*adds[\s\S]*till: 1 passed[\s\S]*pays <code>@me/)
  expect([usual.summary, full.comment].join()).not.toContain('adds')
  expect([none.summary, none.comment]).toEqual(['', expect.stringContaining('rounds')])
})

test('the passing tests fit in any size, and those left out are counted', () => {
  fc.assert(
    fc.property(fc.nat(1500), fc.integer({ min: 1, max: 300 }), fc.nat(20_000), (amount, suites, more) => {
      const tests = Array.from({ length: amount }, (_, index) => ({
        name: `é${index}`,
        suite: `s${index % suites}`,
        status: 'passed',
      }))
      const text = markdownOf(reviewOf(gate({ tests, problems: [] })), { listsPasses: true, maxBytes: 16_384 + more })
      const omitted = Number(/space: ([\d,]+) more/.exec(text)?.[1].replace(',', '') ?? 0)
      expect(Buffer.byteLength(text)).toBeLessThanOrEqual(16_384 + more)
      expect((text.match(/<li>é/g)?.length ?? 0) + omitted).toBe(amount)
    }),
    { numRuns: 30 },
  )
})

test('pull-request comments from another event, about the commit that was tested', async () => {
  const pr = pullRequestRepository({ 'a.golden': 'old\n' }, { 'a.golden': 'new\n' })
  const inputs = { run: "printf '1..1\\nok\\n'", 'pull-request': 7, 'check-name': 'Tests', upload: false }
  for (const [branch, commit] of [
    ['merge', pr.head],
    ['change', pr.head],
    ['main', pr.base],
  ]) {
    const hub = Object.assign(await fakeGitHub(), { pulls: [pr.pull], mergeBase: pr.fork })
    await startAction(hub, pr.checkout(branch, []), inputs, { event: 'issue_comment', env: { GITHUB_SHA: HEAD } })
    expect(hub).toMatchObject({
      comments: [{ pull: 7, body: expect.stringContaining(`commit=${commit}`) }],
      checks: [{ head_sha: commit }],
    })
    expect(hub.comments[0].body.includes('-old\n+new')).toBe(branch !== 'main')
  }
  const wrong = await startAction(await fakeGitHub(), folder(), { ...inputs, 'pull-request': '#7' })
  expect([wrong.code, wrong.errors[0].message]).toEqual([2, expect.stringContaining('pull-request: "#7"')])
})
