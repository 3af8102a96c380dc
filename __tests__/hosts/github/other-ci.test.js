// The CLI on a CI service other than GitHub's, for a repository on GitHub.
import { Writable } from 'node:stream'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { write } from '../../../src/process/streams.js'
import { fakeGitHub, REPO, Refusal, TOKEN } from '../../support/fake-github.js'
import { CAT } from '../../support/offer.js'
import { folder, read, repository } from '../../support/project.js'
import { pullRequestRepository } from '../../support/pull-request.js'
import { cli } from '../../support/resident.js'

const PERSON = { login: 'ci-account', type: 'User' }
const COMMENT = ['--comment=always', '--pull-request=7']
const tap = (word) => ['run', `--run=printf '1..1\\n${word} 1 - a\\n'`]
const envOf = (hub, more) => ({
  env: { GITHUB_API_URL: hub.apiUrl, GITHUB_REPOSITORY: REPO, GOLDGATE_TOKEN: TOKEN, ...more },
})

test("it keeps one comment for each job, with the pull request's diffs and links", async () => {
  const pr = pullRequestRepository(
    { ...CAT, 'a.t': 'old\n', 'a.out': 'old\n', 'b.golden': 'was\n' },
    { 'a.t': 'new\n', 'b.golden': 'is\n' },
  )
  const hub = Object.assign(await fakeGitHub({ user: PERSON, prefix: '/api/v3' }), { pulls: [pr.pull] })
  const step = (key) => envOf(hub, { BUILDKITE_STEP_KEY: key, BUILDKITE_BUILD_URL: `${hub.url}/builds/3` })
  const dir = pr.checkout('merge', [])
  expect((await cli(dir, ['run', '*.t', ...COMMENT, '--note=Mine'], step('unit'))).code).toBe(1)
  const shown = [
    `commit=${pr.head}`,
    '/builds/3',
    'Mine',
    `${hub.url}/${REPO}/blob/${pr.head}/a.`,
    '-old\n+new',
    '-was\n+is',
    'goldgate run --save',
  ]
  for (const text of shown) expect(hub.comments[0].body).toContain(text)
  await cli(dir, [...tap('ok'), ...COMMENT], step('lint'))
  expect(hub.comments.map(({ body }) => /❌|✅/.exec(body)[0])).toEqual(['❌', '✅'])
  await cli(dir, [...tap('ok'), '--comment=failure', '--pull-request=7'], step('unit'))
  expect(hub.comments.map(({ body }) => /❌|✅/.exec(body)[0])).toEqual(['✅', '✅'])
})

test('without --comment it sends nothing, and the token never reaches a test', async () => {
  const hub = await fakeGitHub({ user: PERSON })
  const dir = repository({ 'turnt.toml': 'command = "env | tee -a seen.txt"\n', 'a.t': '' })
  const options = envOf(hub, { COPY: `Bearer ${TOKEN}` })
  await cli(dir, ['run', '*.t', '--pull-request=7'], options)
  await cli(dir, ['turnt', 'a.t'], options)
  expect(hub.requests).toEqual([])
  await cli(dir, ['run', '*.t', ...COMMENT, `--note=${TOKEN}`], options)
  expect(read(dir, 'seen.txt')).toContain('GITHUB_REPOSITORY')
  expect(read(dir, 'seen.txt') + hub.comments[0].body).not.toContain(TOKEN)
  expect((await cli(dir, ['run', '*.t', '--keep-env=GOLDGATE_TOKEN'], options)).code).toBe(2)
})

test.each([
  [{ GOLDGATE_TOKEN: '' }, [], 'GOLDGATE_TOKEN is not set'],
  [{ GOLDGATE_TOKEN: 'another-token' }, [], '401 (Bad credentials). Check GOLDGATE_TOKEN'],
  [{ GITHUB_REPOSITORY: '' }, [], 'set GITHUB_REPOSITORY'],
  [{ GITHUB_REPOSITORY: 'acme/other' }, [], 'Check GITHUB_REPOSITORY'],
  [{}, ['--pull-request=false'], 'names no pull request'],
])('with %j %j it warns once, and the verdict stands', async (env, flags, cure) => {
  const hub = await fakeGitHub({ user: PERSON })
  const { code, stderr } = await cli(folder(), [...tap('ok'), ...COMMENT, ...flags], envOf(hub, env))
  expect([code, stderr.match(/warning: .*/g), hub.comments]).toEqual([0, [expect.stringContaining(cure)], []])
})

test('min-coverage does not pass for want of a token', async () => {
  const pr = pullRequestRepository({ 'a.js': 'one\n' }, { 'a.js': 'one\ntwo\n' })
  const run = `--run=printf 'SF:a.js\\nDA:1,1\\nDA:2,0\\nend_of_record\\n' >lcov.info; printf '1..1\\nok\\n'`
  const args = ['run', run, '--coverage=lcov.info', '--min-coverage=40', ...COMMENT]
  const { code, stdout } = await cli(pr.checkout('change'), args, envOf(await fakeGitHub(), { GOLDGATE_TOKEN: '' }))
  expect([code, stdout]).toEqual([1, expect.stringContaining('Pull request 7 was not read')])
})

test("a mirror's pipeline on GitLab comments on GitHub", async () => {
  const hub = await fakeGitHub({ user: PERSON })
  await cli(
    folder(),
    [...tap('ok'), ...COMMENT],
    envOf(hub, { GITLAB_CI: 'true', CI_API_V4_URL: hub.url, CI_PROJECT_ID: '5' }),
  )
  expect(hub.comments).toHaveLength(1)
})

test('a limit and a lost reply make one comment', async () => {
  const hub = await fakeGitHub({ user: PERSON })
  const faults = [new Refusal(429, 'Too Many Requests', { 'retry-after': '1' }), 'drop']
  hub.fault = (route) => (route.startsWith('POST') ? faults.shift() : undefined)
  const { code, stderr } = await cli(folder(), [...tap('not ok'), ...COMMENT], envOf(hub))
  expect([code, stderr.includes('warning'), hub.comments.length]).toEqual([1, false, 1])
})

describe("Azure Pipelines' commands in a test's text", () => {
  const COMMAND = '##vso[task.prependpath]/x'
  const suite = () =>
    repository({
      'turnt.toml': 'command = "cat {filename}; cat {filename} >&2"\n',
      'a.t': `${COMMAND}\n`,
      'a.out': '',
      '##vso[a.b].t': '',
    })

  test('stay text in all that the CLI prints', async () => {
    const dir = suite()
    const commands = [
      ...['terminal', 'markdown', 'tap', 'junit', 'ctrf', 'codequality', 'html'].map((name) => [
        'run',
        '*.t',
        '--verbose',
        `--reporter=${name}`,
        '--output-dir=out',
      ]),
      ['run', '--run=printf "##v"; sleep 0.1; printf "so[a.b]\\n"'],
      ['turnt', '--diff', 'a.t'],
      ['accept', 'out', '--dry-run'],
    ]
    for (const args of commands) {
      const { stdout, stderr } = await cli(dir, args)
      // The agent's search passes over invisible characters.
      expect((stdout + stderr).replaceAll('\u200b', '')).toMatch(/^(?![\s\S]*##vso\[)[\s\S]*vso/)
    }
  })

  test('and JSON still has the exact text', async () => {
    const { stdout } = await cli(suite(), ['run', 'a.t', '--reporter=json'])
    expect([stdout.includes('##vso['), JSON.parse(stdout).tests[0].diffs[0].patch]).toEqual([
      false,
      expect.stringContaining(COMMAND),
    ])
  })

  test('in any pieces', async () => {
    const pieces = fc.array(fc.constantFrom('#', '##', 'v', 'vso', 'so', '[', '##vso[', 'é', '\n'), { maxLength: 30 })
    await fc.assert(
      fc.asyncProperty(pieces, async (texts) => {
        let written = ''
        const stream = new Writable({
          write(chunk, _, done) {
            written += chunk
            done()
          },
        })
        for (const text of texts) await write(stream, text)
        expect(written).toBe(texts.join('').replaceAll('##vso[', '##vso ['))
      }),
    )
  })
})
