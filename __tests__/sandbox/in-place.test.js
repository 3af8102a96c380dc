import { chmodSync, statSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { goldenProject, JOB, stop, updating } from '../support/desk.js'
import { CLI, exec, folder, git, read, write } from '../support/project.js'
import { changes } from '../support/read.js'
import { cli, report } from '../support/resident.js'
import { redRun, stateOf } from '../support/round-trip.js'

test.each([
  [true, (dir) => ({ CI: 'true', GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: dir })],
  [true, () => ({ TF_BUILD: 'True' })],
  [false, () => ({ CI: 'true' })],
  [false, () => ({ CI: 'true', BUILD_NUMBER: '7' })],
  [false, (dir) => ({ CI: 'true', GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: dir, ACT: 'true' })],
  [false, () => ({ CI: 'true', GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: folder() })],
  [false, () => ({ CI: 'true', GITLAB_CI: 'false' })],
  [false, () => ({ JENKINS_URL: 'http://127.0.0.1:1/', BUILD_ID: '3', GITHUB_ACTIONS: 'true' })],
  [false, () => ({ CI: 'woodpecker' })],
  [false, (dir) => ({ CODEBUILD_BUILD_ARN: 'arn:aws:codebuild:local:0:build/local', CODEBUILD_SRC_DIR: dir })],
  [false, (dir) => ({ CI: 'true', BITBUCKET_COMMIT: '0'.repeat(40), BITBUCKET_CLONE_DIR: dir })],
  [false, (dir) => ({ CI: 'true', BUILDKITE: 'true', BUILDKITE_BUILD_CHECKOUT_PATH: dir })],
])('in place is %s under %s', async (isInPlace, envFor) => {
  const [dir, out] = [goldenProject(), folder()]
  await report(dir, ['run', ...updating(`pwd -P > ${out}/place`)], { env: envFor(dir) })
  expect(read(out, 'place') === `${dir}\n`).toBe(isInPlace)
})

test.each(['src/target/debug/a.golden', 'fixtures/node_modules/a.golden', 'build/a.golden'])(
  'a tracked %s comes back, and is offered',
  async (golden) => {
    const dir = goldenProject(golden)
    for (const env of [JOB, {}]) {
      const red = await redRun(dir, updating(`echo new > ${golden}`), { env })
      expect([changes(red.test('a')), read(dir, golden)]).toEqual([['-old', '+new'], 'old\n'])
    }
  },
)

test('a new snapshot among tracked ones below target/ is offered, and does not stay', async () => {
  const dir = goldenProject('target/debug/a.golden')
  const red = await redRun(dir, updating('echo new | tee target/debug/a.golden target/debug/b.golden'), { env: JOB })
  expect([red.patch.includes('b/target/debug/b.golden'), git(dir, 'status', '--porcelain')]).toEqual([true, ''])
})

test('ignored files, links, what is behind them, the index and HEAD come back', async () => {
  // Beside the checkout, in the same workspace.
  const outside = folder({ 'b.golden': 'old\n' })
  const dir = write(goldenProject('out/a.golden', { '.gitignore': 'out\n' }), {
    'out/gone.log': 'x',
    notes: 'staged\n',
  })
  symlinkSync(outside, join(dir, 'shared'))
  symlinkSync('out', join(dir, 'alias'))
  git(dir, 'add', 'notes')
  const head = git(dir, 'rev-parse', 'HEAD')
  const update = [
    'echo new | tee out/a.golden out/new.golden shared/b.golden notes; rm out/gone.log',
    'rm alias; mkdir alias; touch alias/a.golden',
    'git add -f .; git -c user.name=a -c user.email=a@example.invalid commit -qm blessed',
  ]
  await redRun(dir, updating(update.join('; ')), { env: { ...JOB, CI_PROJECT_DIR: dirname(dir) } })
  expect([read(outside, 'b.golden'), git(dir, 'rev-parse', 'HEAD')]).toEqual(['old\n', head])
})

test("what a link leads to outside the workspace is neither blessed nor undone, since it is not the job's own", async () => {
  const [dir, shared, waiting] = [goldenProject(), folder({ 'b.golden': 'old\n' }), stop()]
  symlinkSync(shared, join(dir, 'shared'))
  const running = redRun(dir, updating(`echo new | tee a.golden shared/b.golden; ${waiting.command}`), { env: JOB })
  await waiting.reached()
  write(shared, { theirs: "another job's" })
  waiting.open()
  expect(changes((await running).test('a'))).toEqual(['-old', '+new'])
  expect([read(shared, 'b.golden'), read(shared, 'theirs')]).toEqual(['old\n', "another job's"])
})

test('a folder that was moved, with a link or a file in its place, comes back', async () => {
  const dir = goldenProject('data/a.golden', { 'other/deep/b': 'b' })
  await redRun(dir, updating('mv data moved; ln -s moved data; rm -r other; echo x > other'), { env: JOB })
})

test("a folder's mode comes back, and what it holds stays", async () => {
  const dir = goldenProject('data/a.golden', { 'data/b': 'b' })
  chmodSync(join(dir, 'data'), 0o750)
  await redRun(dir, updating('echo new > data/a.golden; chmod 500 data'), { env: JOB })
  expect(statSync(join(dir, 'data')).mode & 0o777).toBe(0o750)
})

test('a job that is cancelled during the update gets its checkout back', async () => {
  const [dir, waiting] = [goldenProject(), stop()]
  const before = stateOf(dir)
  const running = cli(dir, ['run', ...updating(`echo new > a.golden; ${waiting.command}`)], {
    env: JOB,
    ownProcess: true,
  })
  await waiting.reached()
  running.child.kill('SIGTERM')
  expect([(await running).code, stateOf(dir)]).toEqual([1, before])
})

test.each(['> said.txt 2>&1', '2>&1 | tee test.log'])("goldgate's own log is whole after %s", async (redirection) => {
  const dir = goldenProject()
  const command = `"${process.execPath}" "${CLI}" run --verbose --run 'sh check.sh' --update 'echo new > a.golden; echo bless$((1+1)); sleep 0.1'`
  await exec('sh', ['-c', `${command} ${redirection}`], { cwd: dir, env: JOB })
  expect(read(dir, redirection.match(/\w+\.\w+/)[0])).toMatch(/^[^\0]*bless2[^\0]*1 failed/)
})
