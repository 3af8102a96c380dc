import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { commitAll, folder, git, read, repository, write } from '../../support/project.js'
import { outline } from '../../support/read.js'
import { cli, report } from '../../support/resident.js'

const SUITE = {
  'turnt.toml': 'command = "cat {filename}"\n',
  ...Object.fromEntries(
    ['a', 'b', 'c'].flatMap((name) => [
      [`${name}.t`, 'new\n'],
      [`${name}.out`, name === 'c' ? 'new\n' : 'old\n'],
    ]),
  ),
}

function desk(files = SUITE) {
  const [dir, cache] = [repository(files), folder()]
  const run = (...args) =>
    report(dir, ['run', ...args], { env: { XDG_CACHE_HOME: cache, GOLDGATE_TOKEN: 'hidden-token' } })
  const stateFiles = () => readdirSync(join(cache, 'goldgate/failed')).map((name) => `goldgate/failed/${name}`)
  return { dir, cache, run, stateFiles }
}

test('--failed runs what failed, also after a run of one test, and all once nothing has', async () => {
  const { dir, run } = desk()
  const whole = await run('*.t')
  const failed = await run('--failed')
  expect([failed.code, outline(failed)]).toEqual([1, ['failed a.t', 'failed b.t']])
  expect(failed.notes).toEqual(['Only what failed last time has run.'])
  expect(failed.selection.keys).not.toEqual(whole.selection.keys)
  expect(git(dir, 'status', '--short', '--ignored')).toBe('')

  write(dir, { 'a.out': 'new\n', 'b.out': 'new\n' })
  await run('a.t')
  expect(outline(await run('--failed'))).toEqual(['passed b.t'])
  const all = await run('--failed')
  expect([all.counts.passed, all.stderr]).toEqual([3, expect.stringContaining('No test failed last time, so all')])
})

test('named tests narrow it, and a failed test that has moved cannot make it green', async () => {
  const { dir, run } = desk()
  await run('*.t')
  expect(outline(await run('--failed', 'b.t', 'c.t'))).toEqual(['failed b.t'])
  await run('*.t')
  for (const extension of ['t', 'out']) git(dir, 'mv', `a.${extension}`, `moved.${extension}`)
  write(dir, { 'b.out': 'new\n' })
  const found = await run('--failed')
  expect([found.code, outline(found)]).toEqual([1, ['passed b.t', 'passed c.t', 'failed moved.t']])
})

test('after a problem, or with a damaged state, all tests run', async () => {
  const { cache, run, stateFiles } = desk({ ...SUITE, 'sub/turnt.toml': 'command = [', 'sub/d.t': '' })
  await run('**/*.t')
  expect(await run('--failed')).toMatchObject({ counts: { total: 3 }, stderr: expect.stringContaining('a problem') })
  write(cache, { [stateFiles()[0]]: '{"runs": [' })
  expect(await run('--failed', '*.t')).toMatchObject({
    counts: { total: 3 },
    stderr: expect.stringContaining('No earlier'),
  })
})

test('a command that cannot be narrowed runs whole, and one with a token is not kept', async () => {
  const { cache, run, stateFiles } = desk({ 'a.tap': '1..2\nok 1 - a\nnot ok 2 - b\n' })
  await run('--run=cat a.tap')
  expect(await run('--failed')).toMatchObject({
    counts: { total: 2 },
    stderr: expect.stringContaining('all of them ran'),
  })
  await run('--run=cat a.tap # hidden-token')
  expect(read(cache, stateFiles()[0])).not.toContain('hidden-token')
})

test.each([
  [['--failed', '--comment=always'], '--failed cannot be combined with --comment'],
  [['--watch', '--save'], '--watch cannot be combined with --save'],
  [['--watch', '--results=a.tap'], '--watch has no effect where no tests are run'],
])('%s is refused', async (args, message) => {
  expect(await cli(folder(), ['run', ...args])).toMatchObject({ code: 2, stderr: expect.stringContaining(message) })
})

test('a report has its commit and branch, so history can name them, and a shard says that it is one', async () => {
  // The baseline's timings decide which tests the shard gets, so all of them fail.
  const [dir, base, out] = [repository({ ...SUITE, 'c.out': 'old\n' }), folder(), folder()]
  const commit = git(dir, 'rev-parse', 'HEAD').trim()
  await cli(dir, ['run', '*.t', `--output-dir=${base}`])
  git(commitAll(dir), 'checkout', '--quiet', '--detach')
  const args = ['run', '*.t', `--baseline=${base}/results.json`, '--shard=1/2', `--output-dir=${out}`]
  const { stdout } = await cli(dir, args, { env: { BUILDKITE_BRANCH: 'topic' } })
  expect(stdout).toContain(`failing since ${commit.slice(0, 7)} on main`)
  for (const text of [stdout, read(out, 'summary.md'), read(out, 'report.html')])
    expect(text).toContain('Tests (shard 1/2): ')
  expect(JSON.parse(read(out, 'results.json'))).toMatchObject({ name: 'Tests', part: { branch: 'topic' } })
})
