// What a job on GitLab finds for itself: the base, the baseline and its shard.
import { describe, expect, test } from 'vitest'
import { branchJob, fakeGitLab, JOB_TOKEN, mergeRequestJob, Refusal } from '../../support/fake-gitlab.js'
import { CAT } from '../../support/offer.js'
import { folder, git, read, repository, write } from '../../support/project.js'
import { pullRequestRepository } from '../../support/pull-request.js'
import { cli, report } from '../../support/resident.js'

describe('the base', () => {
  const COVERED = [
    'run',
    `--run=printf 'SF:a.js\\nDA:1,1\\nDA:2,0\\nend_of_record\\n' >lcov.info; printf '1..1\\nok\\n'`,
    '--coverage=lcov.info',
    '--min-coverage=40',
  ]
  async function mergeRequest() {
    const pr = pullRequestRepository(
      { 'a.golden': 'old\n', 'a.js': 'one\n' },
      { 'a.golden': 'new\n', 'a.js': 'one\ntwo\n' },
    )
    return { pr, lab: Object.assign(await fakeGitLab(), { head: pr.head, base: pr.fork }) }
  }

  test.each([
    ['a shallow clone', 'change', mergeRequestJob, () => ({})],
    [
      'merged results',
      'merge',
      mergeRequestJob,
      (pr) => ({ CI_COMMIT_SHA: pr.merge, CI_MERGE_REQUEST_SOURCE_BRANCH_SHA: pr.head }),
    ],
    ["a branch's pipeline", 'change', branchJob, () => ({ CI_OPEN_MERGE_REQUESTS: 'acme/compiler!7' })],
  ])('is found for snapshots and coverage in %s', async (_, branch, job, more) => {
    const { pr, lab } = await mergeRequest()
    const dir = pr.checkout(branch)
    const { code, changes } = await report(dir, [...COVERED, '--comment=always'], { env: job(lab, dir, more(pr)) })
    expect([code, changes.files.map(({ path }) => path), git(dir, 'rev-list', '--count', '--all')]).toEqual([
      1,
      ['a.golden'],
      '1\n',
    ])
    expect(lab.notes[0].body).toMatch(/Only 0% of the changed lines ran[\s\S]*This merge request[\s\S]*-old\n\+new/)
  })

  test("that cannot be had fails min-coverage, without showing the job's token", async () => {
    const { pr, lab } = await mergeRequest()
    const dir = pr.checkout('change')
    const CI_REPOSITORY_URL = `${lab.url.replace('//', `//gitlab-ci-token:${JOB_TOKEN}@`)}/acme/compiler.git`
    const { code, stdout } = await cli(dir, COVERED, { env: mergeRequestJob(lab, dir, { CI_REPOSITORY_URL }) })
    expect([code, stdout.includes(JOB_TOKEN), lab.requests]).toEqual([1, false, ['GET /acme/compiler.git/info/refs']])
    expect(stdout).toContain('Set GIT_DEPTH to 0')
  })
})

describe('baseline: auto', () => {
  const ARGS = ['run', '*.t', '--baseline=auto', '--fail-on=new', '--output-dir=out']
  const KEY = 'main unit tests sub/out/results.json'
  async function afterMain(more) {
    const lab = await fakeGitLab()
    const root = repository({ 'sub/turnt.toml': CAT['turnt.toml'], 'sub/a.t': 'new\n', 'sub/a.out': 'old\n' })
    const run = (job, env) =>
      report(`${root}/sub`, ARGS, { env: job(lab, root, { CI_JOB_NAME: 'unit tests', GOLDGATE_TOKEN: '', ...env }) })
    const first = await run(branchJob, {
      CI_COMMIT_BRANCH: 'main',
      CI_COMMIT_SHA: 'c'.repeat(40),
      CI_PIPELINE_ID: '200',
      ...more,
    })
    lab.artifacts[KEY] = read(root, 'sub/out/results.json')
    return { lab, run, first }
  }

  test("comes from the target branch's artifacts with the job's token, which the storage does not get", async () => {
    const { lab, run, first } = await afterMain()
    expect([first.code, first.notes]).toEqual([1, [expect.stringContaining('artifacts:paths')]])
    expect(await run(mergeRequestJob)).toMatchObject({
      code: 0,
      baseline: { source: 'the last successful pipeline of main, at ccccccc' },
    })
    expect(JSON.stringify(lab.storageHeaders)).toMatch(/^(?!.*token).*goldgate/)
  })

  test("excuses nothing when it is a merge request's, a later commit's, damaged or refused", async () => {
    const fork = await afterMain({ CI_PIPELINE_SOURCE: 'merge_request_event' })
    const { lab, run } = await afterMain()
    const runs = [
      await fork.run(mergeRequestJob),
      await run(branchJob, { CI_COMMIT_BRANCH: 'main', CI_PIPELINE_ID: '199' }),
    ]
    lab.artifacts[KEY] = '<html>'
    runs.push(await run(mergeRequestJob))
    lab.fault = () => new Refusal(403, '403 Forbidden')
    runs.push(await run(mergeRequestJob))
    const reasons = ["branch's own pipeline", 'not older', 'results.json of main', 'read_api']
    expect(runs.map(({ code, notes }) => [code, notes.slice(-1)])).toEqual(
      reasons.map((reason) => [1, [expect.stringContaining(reason)]]),
    )
  })

  test('needs output-dir', async () => {
    const dir = folder()
    const { code, stderr } = await cli(dir, ARGS.slice(0, -1), { env: mergeRequestJob(await fakeGitLab(), dir) })
    expect([code, stderr]).toEqual([2, expect.stringContaining('Set output-dir')])
  })
})

test('parallel is recorded but splits nothing, so a missing job is red and no test is dropped', async () => {
  const lab = await fakeGitLab()
  const dir = repository({ ...CAT, 'a1.t': '', 'a1.out': '', 'b1.t': '', 'b1.out': '', 'c2.t': '', 'c2.out': '' })
  const node = (index) => {
    const env = mergeRequestJob(lab, dir, {
      CI_JOB_NAME: `test ${index}/2`,
      CI_NODE_INDEX: `${index}`,
      CI_NODE_TOTAL: '2',
    })
    return report(dir, ['run', `*${index}.t`, `--output-dir=out/${index}`, '--comment=always'], { env })
  }
  const merge = () =>
    report(dir, ['report', 'out/*/results.json', '--comment=always'], {
      env: mergeRequestJob(lab, dir, { CI_JOB_NAME: 'gate' }),
    })
  expect(await node(1)).toMatchObject({
    counts: { total: 2 },
    part: { job: 'test 1/2', run: '300', shard: { index: 1, count: 2 } },
  })
  expect(lab.notes).toEqual([])
  expect(await merge()).toMatchObject({ code: 1, problems: [{ message: expect.stringContaining('shard 2 of 2') }] })
  await node(2)
  expect(await merge()).toMatchObject({ code: 0, counts: { total: 3 } })
  expect(lab.notes).toMatchObject([{ body: expect.stringContaining('3 passed') }])
})

describe('the reports of several jobs', () => {
  const nodes = (index) => ({ CI_NODE_INDEX: `${index}`, CI_NODE_TOTAL: '2' })
  async function merged(jobs, merging = { CI_JOB_NAME: 'gate' }) {
    const [lab, dir] = [await fakeGitLab(), folder()]
    for (const [index, [word, env, ...flags]] of jobs.entries()) {
      const args = ['run', `--run=printf '1..1\\n${word} 1 - t${index}\\n'`, `--output-dir=out/${index}`, ...flags]
      await cli(dir, args, { env: branchJob(lab, dir, { CI_JOB_ID: `${9000 + index}`, ...env }) })
    }
    const { code, counts } = await report(dir, ['report', 'out/*/results.json'], { env: branchJob(lab, dir, merging) })
    return [code, counts.total]
  }

  test('only a retry replaces another', async () => {
    const [first, second] = [{ CI_JOB_NAME: 'test 1/2' }, { CI_JOB_NAME: 'test 2/2' }]
    expect(
      await merged([
        ['not ok', first],
        ['ok', second],
      ]),
    ).toEqual([1, 2])
    expect(
      await merged([
        ['not ok', first],
        ['ok', first],
      ]),
    ).toEqual([0, 1])
  })

  test.each([
    ['linux, 1', 'linux, 2'],
    ['front', 'back'],
  ])('are shards of one run under parallel:matrix: %s and %s', async (...values) => {
    const jobs = values.map((own, index) => [
      'ok',
      { CI_JOB_NAME: `test: [${own}]`, ...nodes(index + 1) },
      `--shard=${index + 1}/2`,
    ])
    expect(await merged(jobs)).toEqual([0, 2])
  })

  test('under parallel may have names of their own, and each job may read its own', async () => {
    const jobs = [1, 2].map((index) => [
      'ok',
      { CI_JOB_NAME: `test ${index}/2`, ...nodes(index) },
      `--name=Part ${index}`,
    ])
    expect(await merged(jobs)).toEqual([0, 2])
    expect(await merged([jobs[0]], jobs[0][1])).toEqual([0, 1])
    expect(await merged([jobs[0]])).toEqual([1, 1])
  })
})

test('codequality has a placed finding for each failure, with fingerprints that are distinct and steady', async () => {
  const twice = '<testcase name="same"><failure message="no">[[ATTACHMENT|shots/a.png]]</failure></testcase>'.repeat(2)
  const dir = repository({ ...CAT, 'a.t': 'x\nnew\n', 'a.out': 'x\nold\n', 'r.xml': `<testsuite>${twice}</testsuite>` })
  const findings = async () => {
    await cli(dir, [
      'run',
      '*.t',
      '--runner=builtin',
      '--results=r.xml',
      '--export=codequality,junit',
      '--output-dir=out',
    ])
    return JSON.parse(read(dir, 'out/results.codequality.json'))
  }
  const first = await findings()
  const failed = first.filter(({ severity }) => severity === 'major')
  expect(failed).toMatchObject([
    {
      check_name: 'goldgate/failed',
      description: expect.stringMatching(/^a\.t: .*-old \+new/),
      location: { path: 'a.out', lines: { begin: 2 } },
    },
    ...Array(2).fill({ description: 'same: no', location: { path: '.gitlab-ci.yml', lines: { begin: 1 } } }),
  ])
  expect(read(dir, 'out/results.junit.xml')).toContain('<system-out>[[ATTACHMENT|shots/a.png]]</system-out>')
  write(dir, { 'a.t': 'y\nx\nnew\n' })
  const fingerprints = (all) => all.map(({ fingerprint }) => fingerprint)
  expect(fingerprints(await findings())).toEqual([...new Set(fingerprints(first))])
})
