import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { withDecisions } from '../../src/accept/plan.js'
import { mergeReports } from '../../src/model/merge.js'
import { legOf } from '../../src/model/part.js'
import { folder, read, repository, write } from '../support/project.js'
import { changes, outline, problemsOf } from '../support/read.js'
import { cli, report } from '../support/resident.js'
import { pathWith, turnt } from '../support/tools.js'

describe.each(['builtin', 'turnt'])('runner: %s', (runner) => {
  const run = (dir, args, env) =>
    report(dir, ['run', `--runner=${runner}`, ...args], { env: { PATH: pathWith(turnt()), ...env } })
  const ENVS = '[envs.a]\ncommand = "sh {filename} a"\n[envs.b]\ncommand = "sh {filename} b"\noutput.b = "-"'

  test('retries rerun only what failed, and tell flaky from non-deterministic', async () => {
    const counting = (name, rest) => `test $1 = b && exit; echo ${name} >> log; n=$(grep -c ${name} log); ${rest}`
    const tests = {
      good: 'echo ok',
      flaky: 'test $n = 2 && echo ok || echo first',
      random: 'echo $n',
      wrong: 'echo no',
    }
    const files = Object.entries(tests).flatMap(([name, rest]) => [
      [`${name}.t`, counting(name, rest)],
      [`${name}.out`, 'ok\n'],
      [`${name}.b`, ''],
    ])
    const dir = folder({ 'turnt.toml': ENVS, ...Object.fromEntries(files) })
    const found = await run(dir, ['*.t', '--retries=2', '--output-dir=out'])
    expect(read(dir, 'log').trim().split('\n').sort().join(' ')).toBe(
      'flaky flaky good random random random wrong wrong wrong',
    )
    expect(found.counts).toMatchObject({ total: 8, failed: 2, flaky: 1 })
    expect(changes(found.test('flaky.t', 'a'))).toEqual(['-ok', '+first'])
    expect(found.test('random.t', 'a').diffs[0].note).toContain('non-deterministic')
    expect(read(dir, 'out/accept.patch').match(/^diff .*/gm)).toEqual(['diff --git a/wrong.out b/wrong.out'])
    for (const [failOn, code] of [
      ['failed', 0],
      ['flaky', 1],
    ]) {
      expect((await run(write(dir, { log: '' }), ['flaky.t', '--retries=1', `--fail-on=${failOn}`])).code).toBe(code)
    }
  })

  test('shards run each test once, in any order of globs, and merge into the whole', async () => {
    const dir = repository({
      'turnt.toml': ENVS,
      'a.t': 'echo 1',
      'B.t': 'echo 2',
      'c.t': 'echo 3',
      '.gitignore': 'out',
    })
    const shards = []
    for (const index of [1, 2, 3, 4])
      shards.push(
        await run(dir, [...(index % 2 ? ['c.t'] : []), '*.t', `--shard=${index}/4`, `--output-dir=out/${index}`]),
      )
    const whole = await run(dir, ['*.t'])
    expect(shards.flatMap(outline).sort()).toEqual(outline(whole).sort())
    expect(shards[3]).toMatchObject({ code: 0, tests: [], part: { shard: { index: 4, count: 4 } } })
    const merged = await report(dir, ['report', 'out/*/results.json', '--output-dir=out/all/merged'])
    expect([merged.counts, merged.problems]).toEqual([whole.counts, []])
    await cli(dir, ['accept', 'out/all/merged'])
    expect((await run(dir, ['*.t'])).code).toBe(0)
    expect(problemsOf(await report(dir, ['report', 'out/[123]/results.json']))).toContain(
      'shard 4 of 4 stored no report',
    )
  })
})

describe('merging', () => {
  const stored = (part, tests, name = 'Tests') => ({ name, part, problems: [], tests: structuredClone(tests) })
  const shard = (index, extra, tests = [{ name: `t${index}`, status: 'passed' }]) =>
    stored({ run: '1', attempt: 1, job: 'test', shard: { index, count: 2, plan: 'p' }, ...extra }, tests)
  const failed = (line) => ({
    name: 'a',
    status: 'failed',
    message: 'differs',
    diffs: [{ path: 'a.out', patch: `+${line}\n`, accept: { after: line } }],
  })

  test('a re-run shard replaces its earlier attempt, in any order', () => {
    const reports = [shard(1, { attempt: 2 }), shard(2), shard(1, {}, [{ name: 't1', status: 'failed' }])]
    for (const order of [reports, reports.toReversed()])
      expect(mergeReports(order)).toMatchObject({
        problems: [],
        tests: [{ name: 't1', status: 'passed' }, { name: 't2' }],
      })
  })

  test.each([
    ['another run', [shard(1), shard(2, { run: '2' })], 'stored no report'],
    ['another list of tests', [shard(1), shard(2, { shard: { index: 2, count: 2, plan: 'q' } })], 'list of tests'],
    ['another leg', [shard(1), shard(2), shard(1, { leg: 'mac' })], 'Tests (mac): shard 2 of 2 stored no report'],
    ['another job, in part', [shard(1), shard(2), shard(1, { job: 'mac' })], 'shard 1 of 2 has more reports'],
    ['no tests', [shard(1, {}, []), shard(2, {}, [])], 'no tests ran in any shard'],
  ])('shards of %s are a problem', (_, reports, problem) =>
    expect(problemsOf(mergeReports(reports))).toContain(problem),
  )

  test('legs give one result for each test, with identical diffs once', () => {
    const leg = (name, test) =>
      stored({ leg: name }, [test, { name: 'b', status: 'passed' }, { name: 'b', status: 'passed' }])
    const same = mergeReports([leg('linux', failed('x')), leg('mac', failed('x'))])
    expect(outline(same)).toEqual(['failed a', 'passed b', 'passed b'])
    expect(same.tests[0]).toMatchObject({ legs: ['linux', 'mac'], diffs: [{ accept: { after: 'x' } }] })
    const decided = (...legs) => withDecisions(mergeReports(legs)).tests
    const [split] = decided(leg('linux', failed('x')), leg('mac', failed('x')), leg('win', failed('y')))
    expect(split.diffs).toMatchObject([
      { note: 'on linux; mac', withheld: 'matrix legs disagree' },
      { note: 'on win', withheld: 'matrix legs disagree' },
    ])
    const [partly] = decided(leg('linux', { name: 'a', status: 'passed' }), leg('mac', failed('x')))
    expect(partly).toMatchObject({ status: 'failed', legs: ['mac'], diffs: [{ withheld: 'matrix legs disagree' }] })
  })

  test('when one of two jobs that look alike runs again, neither failure is lost', () => {
    const call = (attempt, status) => stored({ run: '1', job: 'test', attempt }, [{ name: 'a', status }])
    expect(outline(mergeReports([call(1, 'failed'), call(1, 'passed'), call(2, 'passed')]))).toContain('failed a')
    expect(outline(mergeReports([call(1, 'failed'), call(1, 'passed'), call(2, 'passed'), call(2, 'passed')]))).toEqual(
      ['passed a', 'passed a'],
    )
  })

  test('reports of different names are legs too', () => {
    expect(
      mergeReports([stored(undefined, [failed('x')], 'Linux'), stored(undefined, [failed('x')], 'Mac')]).tests,
    ).toMatchObject([{ legs: ['Linux', 'Mac'] }])
  })

  test.each([
    [{ os: 'linux', shard: 1 }, 'linux'],
    [{ version: 1, n: 1 }, '1'],
    [{ n: '1/2', target: { cpu: 'arm', bits: 64 } }, 'arm, 64'],
    [{ chunk: 0 }, ''],
    [{ third_party: 'on', shard: 1 }, 'on'],
    [{ split_debug: 'on', shardIndex: 1 }, 'on'],
  ])('the leg of %j is %j', (matrix, leg) => expect(legOf(matrix, { index: 1, count: 2 })).toBe(leg))
})

test('with run, shard records which part it is', async () => {
  const dir = folder()
  await cli(dir, ['run', '--run=echo 1..1; echo ok', '--shard=1/2', '--output-dir=out'])
  expect(problemsOf(await report(dir, ['report', join('out', 'results.json')]))).toContain('shard 2 of 2')
})
