// The recipes for other CI services. Their scripts run in a shell, against the fakes.
import { cpSync, existsSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { load } from 'js-yaml'
import { expect, test } from 'vitest'
import { fakeGitHub, REPO, TOKEN } from '../support/fake-github.js'
import { fakeGitLab, mergeRequestJob } from '../support/fake-gitlab.js'
import { commitAll, exec, folder, git, ROOT, read, write } from '../support/project.js'
import { pullRequestRepository } from '../support/pull-request.js'
import { pathWith } from '../support/tools.js'

const SUITE = {
  'test/turnt.toml': 'command = "cat {filename}"\n',
  'test/a.t': 'old\n',
  'test/a.out': 'old\n',
  'test/b.t': '',
  'test/b.out': '',
}
const changed = () => pullRequestRepository(SUITE, { 'test/a.t': 'new \n' })

function recipe(page, heading) {
  const text = read(ROOT, 'docs', page)
  return load(/```yaml\n([\s\S]*?)```/.exec(text.slice(text.indexOf(`## ${heading}`)))[1])
}

const product = folder()
for (const part of ['package.json', 'dist']) cpSync(join(ROOT, part), join(product, part), { recursive: true })
commitAll(product)

/** A fresh machine. Its function runs a script, with goldgate's address leading to this working copy. */
function machine() {
  const home = folder()
  return (script, cwd, env) => {
    const local = script
      .replace('https://github.com/OWNER/goldgate.git', `file://${product}`)
      .replaceAll('/tmp/goldgate', join(home, 'goldgate'))
    const own = { npm_config_prefix: home, npm_config_offline: 'true', PATH: pathWith(join(home, 'bin')), TMPDIR: home }
    return exec('bash', ['-e', '-c', local], { cwd, env: { ...own, ...env } })
  }
}

/** Runs jobs as GitLab does: each in its own checkout, with the artifacts of those that it needs. */
function pipeline(config, lab, checkout, variables) {
  const artifacts = folder()
  return async (name, more) => {
    const job = { ...config.default, ...config[name] }
    const dir = checkout()
    if (job.needs?.length) cpSync(artifacts, dir, { recursive: true })
    const script = [...(job.before_script ?? []), ...job.script].join('\n')
    const run = await machine()(script, dir, mergeRequestJob(lab, dir, { CI_JOB_NAME: name, ...variables, ...more }))
    for (const path of job.artifacts?.paths ?? []) cpSync(join(dir, path), join(artifacts, path), { recursive: true })
    for (const path of Object.values(job.artifacts?.reports ?? {})) expect(existsSync(join(dir, path)), path).toBe(true)
    const id = lab.jobs.push({ id: lab.jobs.length + 1, name })
    const patch = 'goldgate-report/accept.patch'
    if (existsSync(join(dir, patch))) lab.artifacts[`${id} ${patch}`] = read(dir, patch)
    return run
  }
}
const labFor = async (pr) => Object.assign(await fakeGitLab(), { head: pr.head, base: pr.fork })

test('GitLab: a note, and a job that accepts once', async () => {
  const config = recipe('gitlab.md', 'Comment on the merge request')
  const pr = changed()
  const lab = await labFor(pr)
  const project = join(folder(), 'compiler')
  symlinkSync(pr.origin, `${project}.git`)
  const person = { CI_PROJECT_URL: project, GITLAB_USER_NAME: 'test', GITLAB_USER_EMAIL: 'test@example.invalid' }
  const merged = { CI_COMMIT_SHA: pr.merge, CI_MERGE_REQUEST_SOURCE_BRANCH_SHA: pr.head }
  const job = pipeline(config, lab, () => pr.checkout('merge', ['--depth=20']), merged)
  expect((await job('test')).code).toBe(1)
  expect(lab.notes).toMatchObject([{ body: expect.stringMatching(/run the job \*\*accept[\s\S]*-old\n\+new/) }])
  expect(await job('accept', person)).toMatchObject({ code: 0 })
  expect(git(pr.origin, 'log', '--format=', '--name-status', `${pr.head}..change`)).toBe('M\ttest/a.out\n')
  expect((await job('accept', { ...person, GITLAB_USER_NAME: 'later' })).stderr).toContain('rejected')

  lab.head = git(pr.origin, 'rev-parse', 'change').trim()
  const next = pipeline(config, lab, () => pr.checkout('change'), { CI_PIPELINE_ID: '301' })
  expect((await next('test')).code).toBe(0)
  expect(await next('accept')).toMatchObject({ code: 1, stdout: expect.stringContaining('nothing to accept') })
  expect(JSON.stringify(lab.storageHeaders)).not.toContain('token')
  expect(lab.notes).toMatchObject([{ body: expect.stringContaining('✅') }])
})

test('GitLab: without a token', async () => {
  const pr = changed()
  const lab = await labFor(pr)
  const job = pipeline(recipe('gitlab.md', 'Show failures'), lab, () => pr.checkout('change'), { GOLDGATE_TOKEN: '' })
  expect([(await job('test')).code, lab.requests]).toEqual([1, []])
})

test('GitLab: shards', async () => {
  const pr = changed()
  const lab = await labFor(pr)
  const job = pipeline(recipe('gitlab.md', 'Split the tests'), lab, () => pr.checkout('change'))
  for (const index of ['1', '2', '3', '4'])
    await job('test', { CI_JOB_NAME: `test ${index}/4`, CI_NODE_INDEX: index, CI_NODE_TOTAL: '4' })
  expect((await job('report')).code).toBe(1)
  expect(lab.notes).toMatchObject([{ body: expect.stringContaining('Tests: 1 failed, 1 passed <') }])
})

async function onGitHub() {
  const pr = changed()
  const hub = Object.assign(await fakeGitHub({ user: { login: 'ci-account', type: 'User' } }), { pulls: [pr.pull] })
  const env = { GITHUB_API_URL: hub.apiUrl, GITHUB_REPOSITORY: REPO, GOLDGATE_TOKEN: TOKEN }
  return { hub, env, dir: pr.checkout('merge', ['--depth=2']) }
}

test('Azure Pipelines', async () => {
  const { hub, env, dir } = await onGitHub()
  const { steps } = recipe('other-ci.md', 'Run on Azure')
  const run = machine()
  const runs = []
  for (const { bash } of steps.filter((step) => step.bash))
    runs.push(await run(bash, dir, { ...env, SYSTEM_PULLREQUEST_PULLREQUESTNUMBER: '7' }))
  expect(runs.map(({ code }) => code)).toEqual([0, 1, 0])
  const files = [runs[2].stdout.split(']')[1].trim(), join(dir, steps.find(({ task }) => task).inputs.testResultsFiles)]
  for (const text of [hub.comments[0].body, ...files.map((file) => read(file))]) expect(text).toContain('+new')
})

test('Buildkite', async () => {
  const { hub, env, dir } = await onGitHub()
  const agent = write(folder(), { 'buildkite-agent': '#!/bin/sh\necho "$@" >annotation; cat >>annotation\n' })
  const script = recipe('other-ci.md', 'Run on Buildkite').steps[0].command.replaceAll('$$', '$')
  const { code } = await machine()(script, dir, { ...env, PATH: pathWith(agent), BUILDKITE_PULL_REQUEST: '7' })
  expect([code, read(dir, 'annotation'), hub.comments.length]).toEqual([
    1,
    expect.stringMatching(/--style error[\s\S]*\+new/),
    1,
  ])
})
