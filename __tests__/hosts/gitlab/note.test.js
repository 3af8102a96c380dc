import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { inert } from '../../../src/hosts/gitlab/thread.js'
import { renderMarkdown } from '../../../src/render/markdown/document.js'
import {
  branchJob,
  fakeGitLab,
  HEAD,
  JOB_TOKEN,
  mergeRequestJob,
  OWNER,
  Refusal,
  TOKEN,
} from '../../support/fake-gitlab.js'
import { activeText, gfmTrees, shapeOf } from '../../support/gfm.js'
import { HOSTILE, reportWith } from '../../support/hostile.js'
import { CAT } from '../../support/offer.js'
import { folder, read, repository } from '../../support/project.js'
import { cli } from '../../support/resident.js'

const SOMEONE = { id: 2, username: 'someone' }
const tap = (word) => ['run', `--run=printf '1..1\\n${word} 1 - a\\n'`, '--comment=always']
const inJob = (lab, args, more, dir = folder()) => cli(dir, args, { env: mergeRequestJob(lab, dir, more) })
const own = (lab) => lab.notes.filter(({ author }) => author === OWNER)
const verdicts = (lab) => own(lab).map(({ body }) => /❌|✅/.exec(body)[0])
const warnings = ({ stderr }) => stderr.match(/warning: .*/g) ?? []

test('one note is kept up to date, behind short pages and beside a copy', async () => {
  const lab = await fakeGitLab()
  for (let index = 0; index < 230; index++)
    lab.addNote('text', SOMEONE, { isHidden: index < 150, system: index % 2 === 0 })
  const dir = repository({ ...CAT, 'a.t': 'new\n', 'a.out': 'old\n' })
  expect((await inJob(lab, ['run', '*.t', '--comment', 'always', '--output-dir=out'], {}, dir)).code).toBe(1)
  const [{ body }] = own(lab)
  for (const text of [body, read(dir, 'out/summary.md')])
    for (const part of [`${lab.url}/acme/compiler/-/blob/${HEAD}/a.`, '/-/jobs/9000', '-old\n+new'])
      expect(text).toContain(part)
  const copy = lab.addNote(body, SOMEONE)
  lab.addNote(body, OWNER)
  await inJob(lab, tap('ok'))
  expect([verdicts(lab), copy.body]).toEqual([['✅'], body])
})

test('each job and matrix leg has its own, and an older commit or a branch pipeline does not replace it', async () => {
  const lab = await fakeGitLab()
  const dir = folder()
  const ofBranch = () =>
    cli(dir, tap('ok'), { env: branchJob(lab, dir, { CI_OPEN_MERGE_REQUESTS: 'other/project!3,acme/compiler!7' }) })
  await ofBranch()
  expect(verdicts(lab)).toEqual(['✅'])
  await inJob(lab, tap('not ok'))
  await ofBranch()
  await inJob(lab, tap('ok'), { CI_COMMIT_SHA: 'c'.repeat(40), CI_PIPELINE_ID: '299' })
  await inJob(lab, tap('ok'), { CI_JOB_NAME: 'test: [arm]', CI_NODE_INDEX: '1', CI_NODE_TOTAL: '2' })
  expect([verdicts(lab), lab.notes[1].body]).toEqual([['❌', '✅'], expect.stringContaining('Tests (arm)')])
})

test('nothing is sent without --comment, without a merge request, or for a pass under failure', async () => {
  const lab = await fakeGitLab()
  const dir = folder()
  await inJob(lab, tap('not ok').slice(0, 2))
  const quiet = await cli(dir, tap('not ok'), { env: branchJob(lab, dir) })
  expect([lab.requests, warnings(quiet)]).toEqual([[], []])
  await inJob(lab, [...tap('ok'), '--comment=failure'])
  expect(lab.notes).toEqual([])
  await cli(dir, [...tap('ok'), '--pull-request=7'], { env: branchJob(lab, dir) })
  expect(verdicts(lab)).toEqual(['✅'])
})

test("the token reaches no test, and neither it nor the job's reaches the note", async () => {
  const lab = await fakeGitLab()
  const dir = repository({ 'turnt.toml': 'command = "env | grep -i token | tee seen.txt"\n', 'a.t': '', 'a.out': '' })
  await inJob(lab, ['run', '*.t', '--comment=always'], {}, dir)
  expect(read(dir, 'seen.txt')).not.toContain(TOKEN)
  expect(lab.notes[0].body).toContain('+CI_JOB_TOKEN=***')
})

describe('when GitLab refuses or fails', () => {
  test.each([
    [{ GOLDGATE_TOKEN: '' }, undefined, 'Set GOLDGATE_TOKEN'],
    [{ GOLDGATE_TOKEN: JOB_TOKEN }, undefined, 'CI_JOB_TOKEN cannot write a note'],
    [{ GOLDGATE_TOKEN: 'first-line\nsecond' }, undefined, '401 (401 Unauthorized). Set GOLDGATE_TOKEN'],
    [{}, new Refusal(404, '404 Not Found'), 'merge request 7 exists'],
    [{}, new Refusal(403, '403 Forbidden'), 'api scope'],
    [{}, new Refusal(429, 'Retry later', { 'retry-after': '600' }), 'rate limit'],
    [{}, new Refusal(502, 'Bad Gateway'), 'Retry the job'],
  ])('%j %s: one warning, and the same verdict', async (env, fault, cure) => {
    const lab = Object.assign(await fakeGitLab(), { fault: () => fault })
    const [green, red] = await Promise.all(['ok', 'not ok'].map((word) => inJob(lab, tap(word), env)))
    expect([green.code, red.code, warnings(green), lab.notes]).toEqual([0, 1, [expect.stringContaining(cure)], []])
  })

  test('a short limit or a lost reply, at each request in turn, still leaves one note', async () => {
    const twoRuns = async (lab) => [await inJob(lab, tap('not ok')), await inJob(lab, tap('ok'))].flatMap(warnings)
    const healthy = await fakeGitLab()
    await twoRuns(healthy)
    for (const fault of [new Refusal(429, 'Retry later', { 'retry-after': '0' }), 'drop']) {
      for (const [position, route] of healthy.requests.entries()) {
        const lab = await fakeGitLab()
        lab.fault = () => (lab.requests.length === position + 1 ? fault : undefined)
        expect([route, await twoRuns(lab), verdicts(lab)]).toEqual([route, [], ['✅']])
      }
    }
  })
})

test('a server with its own certificate authority is trusted by CI_SERVER_TLS_CA_FILE', async () => {
  const dir = folder()
  const subject = ['-subj', '/CN=gitlab', '-addext', 'subjectAltName=IP:127.0.0.1']
  execFileSync(
    'openssl',
    ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', 'key', '-out', 'cert', ...subject],
    { cwd: dir, stdio: 'pipe' },
  )
  const lab = await fakeGitLab({ tls: { key: read(dir, 'key'), cert: read(dir, 'cert') } })
  expect(warnings(await inJob(lab, tap('ok')))).toEqual([expect.stringContaining('self-signed certificate')])
  await inJob(lab, tap('ok'), { CI_SERVER_TLS_CA_FILE: join(dir, 'cert') })
  expect(verdicts(lab)).toEqual(['✅'])
})

describe("a test's text", () => {
  const GITLAB = [
    '\n/merge\n',
    '\n```\n/close',
    '\n>>>\n',
    ' !1',
    ' ~bug',
    ' ~"a b"',
    ' %v1',
    ' &1',
    ' $1',
    ' a/b!2',
    ' [epic:1]',
    ' [[page]]',
    ' a/b>',
    ' {+a+}',
    ' PROJ-12 ',
  ]
  const REFERENCE = /@|[#!&$]\d|[~%][\w"]|\[\w+:\w|\[\[|\w\/\w+>|\{\+|PROJ-/

  test('runs no quick action through the whole CLI', async () => {
    const lab = await fakeGitLab()
    const dir = folder({ 'in.json': JSON.stringify(reportWith(GITLAB.join(''))) })
    await inJob(lab, ['report', 'in.json', '--comment=always', '--note=/approve'], {}, dir)
    expect([lab.quickActions, lab.notes[0].body]).toEqual([[], expect.stringContaining('\u200b/merge')])
  })

  test('starts no line with a slash, is no reference, and keeps the shape of the note', () => {
    const texts = fc.sample(fc.array(fc.constantFrom(...GITLAB, ...HOSTILE), { minLength: 1, maxLength: 5 }), 150)
    const plain = texts.map((pieces) => renderMarkdown(reportWith(pieces.join('')), { compact: true }))
    const notes = plain.map(inert)
    expect(notes.filter((note) => /^\/|^>>>/m.test(note))).toEqual([])
    const trees = gfmTrees(notes)
    expect(trees.flatMap((tree) => activeText(tree).split(/\s/)).filter((word) => REFERENCE.test(word))).toEqual([])
    expect(trees.map(shapeOf)).toEqual(gfmTrees(plain).map(shapeOf))
  })

  test('stays a command that can be copied', () => {
    expect(inert('```sh\n/bin/true\n```')).toBe('```sh\n /bin/true\n```')
  })
})
