import { describe, expect, test } from 'vitest'
import { renderMarkdown } from '../../src/render/markdown/document.js'
import { changedRepository, gateOn, lcov, measured, PASS, reportOn, steps } from '../support/coverage.js'
import { fakeGitHub } from '../support/fake-github.js'
import { activeText, all, gfmTrees, textOf } from '../support/gfm.js'
import { folder, read, repository, write } from '../support/project.js'
import { pullRequestRepository } from '../support/pull-request.js'
import { cli, startAction } from '../support/resident.js'

const TAP = { 'r.tap': '1..1\nok 1\n' }

test('each report lists the three kinds of gap, and a path stays text', async () => {
  const odd = 'src/<b>@team *a*.js'
  const dir = changedRepository(
    { 'src/a.js': steps(1), 'src/b.js': steps(1) },
    { 'src/a.js': steps(3), 'src/b.js': steps(2), [odd]: steps(4) },
  )
  const out = folder()
  const found = await gateOn(dir, { cov: lcov('src/a.js', { 1: 1, 2: 1, 3: 0 }) }, `--output-dir=${out}`)
  const [comment] = gfmTrees([renderMarkdown(JSON.parse(read(out, 'results.json')), { compact: true })])
  expect(found.code).toBe(1)
  expect(all(comment, 'summary').map(textOf)).toContain(
    'Coverage: 1 of 6 changed lines ran (16.6%). In all 66.6%. 2 changed files are not in the coverage.',
  )
  expect(all(comment, 'li').map(textOf)).toEqual(
    expect.arrayContaining(['src/a.js:3', `${odd} (4 lines)`, 'src/b.js (1 line)']),
  )
  expect(activeText(comment)).not.toContain('@team')

  const { stdout } = await cli(dir, ['report', 'r.tap', '--coverage=cov', '--min-coverage=80'])
  for (const text of [stdout, read(out, 'report.html')]) {
    expect(text).toContain('Changed, and never ran: src/a.js:3')
    expect(text).toContain('New and not in the coverage, so counted as not run: src/')
    expect(text).toContain('Changed and not in the coverage, so not counted: src/b.js (1 line)')
  }
  expect(read(out, 'report.html')).not.toContain('<b>@team')
})

test('a long list says what it leaves out', async () => {
  const files = Object.fromEntries(Array.from({ length: 300 }, (_, index) => [`src/file${index}.js`, steps(1)]))
  const found = await gateOn(changedRepository({ 'src/a.js': steps(1) }, files), { cov: lcov('src/a.js', { 1: 1 }) })
  expect(renderMarkdown(found, { compact: true, maxBytes: 65_536 })).toMatch(/<li>and \d+ more, in report.html<\/li>/)
})

test('an untracked file whose name holds a secret is masked, and still counts', async () => {
  const secret = 'correct-horse-battery-staple'
  const path = `${secret}.js`
  const dir = write(changedRepository({}, {}), { ...TAP, [path]: steps(1), cov: lcov(path, { 1: 0 }) })
  const found = await measured(dir, ['report', 'r.tap', '--coverage=cov', '--min-coverage=80'], {
    env: { API_TOKEN: secret },
  })
  expect(found).toMatchObject({ code: 1, share: '0 of 1' })
  expect(JSON.stringify(found)).not.toContain(secret)
})

describe('merged shards', () => {
  const call = (amount) => `first()\npay(\n  ${amount},\n)\n`

  async function merged(dir, ...reports) {
    const out = folder()
    for (const [index, cov] of reports.entries()) {
      const shard = [`--shard=${index + 1}/${reports.length}`, `--output-dir=${out}/${index}`]
      await measured(write(dir, { whole: cov }), ['run', `--run=cp whole cov; ${PASS}`, '--coverage=cov', ...shard])
    }
    return measured(out, ['report', '*/results.json', '--min-coverage=80'])
  }
  const project = () => changedRepository({ 'a.js': call(1) }, { 'a.js': call(2), 'new.js': steps(1) })
  const MISSED = lcov('a.js', { 1: 1, 2: 0 })

  test('what one shard ran has run', async () => {
    const other = lcov('a.js', { 1: 1, 2: 1 }) + lcov('new.js', { 1: 1 })
    expect(await merged(project(), MISSED, other)).toMatchObject({ code: 0, share: '2 of 2', unrun: [] })
  })

  test('what no shard ran has not', async () => {
    expect(await merged(project(), MISSED, MISSED)).toMatchObject({ code: 1, gaps: ['a.js:3'], unrun: ['new.js'] })
  })

  test("a shard's doubt is the merge's problem", async () => {
    const cov = lcov('a.js', { 2: 1, 99: 1 }) + lcov('new.js', { 1: 1 })
    expect(await merged(project(), cov)).toMatchObject({ code: 1, said: expect.stringContaining('counts line 99') })
  })

  test('in a pull request, a shard that did not know the changed lines is a problem', async () => {
    const pr = pullRequestRepository({ 'a.js': steps(1) }, { 'a.js': steps(2) })
    const out = folder()
    await reportOn(repository({ 'a.js': steps(2) }), { cov: MISSED }, `--output-dir=${out}`)
    const inputs = { results: `${out}/results.json`, 'min-coverage': 80, upload: false }
    expect(await startAction(await fakeGitHub(), pr.checkout(), inputs, pr.options)).toMatchObject({
      code: 1,
      errors: [{ message: expect.stringContaining('did not know the changed lines') }],
    })
  })
})

test("the action finds a pull request's new, binary and continued lines in a shallow checkout", async () => {
  const pr = pullRequestRepository(
    { 'a.js': 'pay(\n  1,\n)\n', 'nul.js': '"\0"\n' },
    { 'a.js': 'pay(\n  2,\n)\n', 'nul.js': '"\0"\nstep()\n', 'new.js': steps(2) },
  )
  const dir = write(pr.checkout(), { ...TAP, cov: lcov('a.js', { 1: 0 }) + lcov('nul.js', { 1: 1, 2: 1 }) })
  const hub = await fakeGitHub()
  const inputs = { results: 'r.tap', coverage: 'cov', 'min-coverage': 80, upload: false }
  expect(await startAction(hub, dir, inputs, pr.options)).toMatchObject({ code: 1, outputs: { coverage: '25' } })
  expect(hub.comments[0].body).toMatch(/<details open><summary>Coverage: 1 of 4[\s\S]*a\.js#L2[\s\S]*\/new\.js"/)
})
