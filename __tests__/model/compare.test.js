import { cpSync } from 'node:fs'
import { join } from 'node:path'
import Ajv from 'ajv/dist/2020.js'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { parseReport } from '../../src/formats/stored/schema.js'
import { parseMarker } from '../../src/hosts/marker.js'
import { compare } from '../../src/model/compare.js'
import { gate } from '../../src/model/gate.js'
import { mergeReports } from '../../src/model/merge.js'
import { renderMarkdown } from '../../src/render/markdown/document.js'
import { folder, git, ROOT, read, repository } from '../support/project.js'
import { problemsOf } from '../support/read.js'
import { cli, report } from '../support/resident.js'

const result = (name, status, extra) => ({ name, status, ...extra })
const diffs = (line, at = 1) => ({ diffs: [{ patch: `@@ -${at} +${at} @@\n-a\n+${line}\n` }] })

function compared(before, after, options = {}) {
  const baseline = { report: gate({ tests: before, problems: [] }), source: 'main' }
  return gate(compare({ tests: after, problems: [] }, baseline, options).marked, options)
}

test('each test is marked, and a weakened gate is listed', () => {
  const pairs = {
    broke: ['passed', 'failed'],
    old: ['failed', 'failed'],
    mended: ['failed', 'passed'],
    same: ['passed', 'passed'],
    born: [undefined, 'passed'],
    stillborn: [undefined, 'failed'],
    gone: ['passed', undefined],
    muted: ['failed', 'skipped'],
    excused: ['passed', 'todo'],
    unmarked: ['todo', 'failed'],
  }
  const side = (index) =>
    Object.entries(pairs).flatMap(([name, statuses]) => (statuses[index] ? result(name, statuses[index]) : []))
  const found = compared(side(0), side(1))
  expect(Object.fromEntries(found.tests.map(({ name, change, was }) => [name, change ?? was]))).toEqual({
    broke: 'new-failure',
    old: 'still-failing',
    mended: 'fixed',
    same: undefined,
    born: 'added',
    stillborn: 'new-failure',
    muted: 'failed',
    excused: 'passed',
    unmarked: 'new-failure',
  })
  const markdown = renderMarkdown(found, { compact: true })
  expect(markdown).toMatch(
    /4 failed \(3 new\)[\s\S]*Compared with main: 1 fixed, 1 added, 1 removed, 1 newly skipped, 1 newly todo\./,
  )
  expect(markdown).toMatch(
    /broke[\s\S]*1 still failing[\s\S]*>old<[\s\S]*2 newly skipped or todo[\s\S]*muted[\s\S]*1 removed[\s\S]*gone/,
  )
})

test('a different diff is pointed out, and a moved one is not', () => {
  const found = compared(
    [result('a', 'failed', diffs('b')), result('b', 'failed', diffs('b'))],
    [result('a', 'failed', diffs('c')), result('b', 'failed', diffs('b', 9))],
  )
  expect(found.tests.map(({ failsDifferently }) => failsDifferently)).toEqual([true, undefined])
  expect(renderMarkdown(found)).toContain('still failing, with a different diff')
})

test("identity survives a build hash, a doctest's moved line and a mutant's", () => {
  const run = (line, hash) => [
    result(`src/lib.rs - add (line ${line})`, 'failed'),
    result(`src/lib.rs - add (line ${line + 5})`, 'passed'),
    result(`src/lib.rs:${line}:3: replace f`, 'failed'),
    result('a', 'failed', { suite: `deps/integ-${hash.repeat(16)}` }),
  ]
  expect(compared(run(1, 'a'), run(6, 'b').reverse(), { failOn: ['new'] })).toMatchObject({
    conclusion: 'success',
    baseline: { removed: [] },
  })
})

test.each([
  ['timeout', 'snapshot', 'new-failure'],
  ['snapshot', 'crash', 'new-failure'],
  ['exit-code', 'exit-code', 'still-failing'],
  ['interrupted', 'interrupted', 'new-failure'],
  [undefined, 'crash', 'still-failing'],
  [undefined, 'timeout', 'new-failure'],
])('after a known failure of kind %s, one of kind %s is %s', (was, kind, change) => {
  expect(compared([result('a', 'failed', { kind: was })], [result('a', 'failed', { kind })]).tests[0].change).toBe(
    change,
  )
})

test.each([
  ['their files', { file: 'a.js' }, { file: 'b.js' }],
  ['their messages', { message: 'a broke' }, { message: 'b broke' }],
  ['their messages, in one file', { file: 'a.js', message: 'a broke' }, { file: 'a.js', message: 'b broke' }],
])('namesakes that swap their failure are told apart by %s', (_, a, b) => {
  const before = [result('x', 'failed', a), result('x', 'passed', { file: b.file })]
  const verdict = (after) => compared(before, after, { failOn: ['new'] }).conclusion
  expect(verdict([result('x', 'passed', { file: a.file }), result('x', 'failed', b)])).toBe('failure')
  expect(verdict([result('x', 'failed', b)])).toBe('failure')
  expect(verdict(before.toReversed())).toBe('success')
})

describe('a known failure excuses only its own leg', () => {
  const leg = (os, kind) => ({
    ...gate({ tests: [result('a', kind ? 'failed' : 'passed', { kind })], problems: [] }),
    part: { leg: os },
  })
  test.each([
    [{ linux: undefined, mac: 'crash' }, { linux: undefined, mac: 'crash' }, 'still-failing'],
    [{ linux: undefined, mac: 'crash' }, { linux: 'crash', mac: 'crash' }, 'new-failure'],
    [{ linux: undefined, mac: 'crash' }, { linux: 'crash' }, 'new-failure'],
    [{ linux: undefined, mac: 'crash' }, { mac: 'crash' }, 'still-failing'],
    [{ mac: 'crash' }, { linux: 'crash', mac: 'crash' }, 'new-failure'],
    [{ mac: 'crash' }, { linux: 'crash' }, 'new-failure'],
    [{ linux: 'snapshot', mac: 'snapshot' }, { linux: 'snapshot', mac: 'timeout' }, 'new-failure'],
    [{ linux: 'snapshot', mac: 'timeout' }, { linux: 'snapshot', mac: 'timeout' }, 'still-failing'],
  ])('%j, then %j: %s', (before, after, change) => {
    const merged = (legs) => mergeReports(Object.entries(legs).map(([os, kind]) => leg(os, kind)))
    const [found] = compare(merged(after), { report: gate(merged(before)), source: 'main' }).marked.tests
    expect(found.change).toBe(change)
  })
})

test('an incomplete report is no baseline, but one whose problem came after its tests is', () => {
  const tests = [result('a', 'failed')]
  const against = (more) =>
    compare({ tests, problems: [] }, { report: gate({ tests, problems: [], ...more }), source: 'main' }).marked
  for (const more of [{ problems: [{ message: 'killed' }] }, { stoppedEarly: ['It stopped.'] }]) {
    expect(against(more)).toMatchObject({ tests, notes: [expect.stringContaining('main was incomplete')] })
    expect(against(more).tests[0].change).toBeUndefined()
  }
  expect(against({ problems: [{ message: 'a leak', testsRan: true }] }).tests[0].change).toBe('still-failing')
})

test('a run compared with any reordering of itself has no change', () => {
  const tests = fc.array(
    fc.record({ name: fc.constantFrom('a', 'b'), status: fc.constantFrom('passed', 'failed', 'todo', 'skipped') }),
    { minLength: 1 },
  )
  fc.assert(
    fc.property(
      tests.chain((list) => fc.tuple(fc.constant(list), fc.shuffledSubarray(list, { minLength: list.length }))),
      ([before, after]) => {
        const found = compared(before, after, { failOn: ['new'] })
        expect(found.tests.filter(({ change, was }) => was || (change && change !== 'still-failing'))).toEqual([])
        expect(found.baseline.removed).toEqual([])
      },
    ),
  )
})

test.each([
  [109, undefined, 'success'],
  [111, undefined, 'failure'],
  [50, undefined, 'success'],
  [106, 5, 'failure'],
  [119, 20, 'success'],
])('a bench of %i ns after 100 ± 10, with slower-by %s, is a %s', (ns, slowerBy, conclusion) => {
  const bench = (time, deviationNs) => [result('b', 'passed', { bench: { ns: time, deviationNs } })]
  const found = compared(bench(100, 10), bench(ns, 2), { slowerBy, failOn: ['slower'] })
  expect(found.conclusion).toBe(conclusion)
  expect(renderMarkdown(found)).toContain(`${Math.abs(ns - 100)}.0%`)
  expect(compared(bench(100, 10), bench(ns, 2)).conclusion).toBe('success')
})

describe('from the command line', () => {
  const FILES = {
    'old.tap': '1..2\nnot ok 1 - a\nok 2 - b\n',
    'new.tap': '1..2\nnot ok 1 - a\nnot ok 2 - b\n',
    'junk.json': '{"version":1,"tests":3}',
  }

  test.each([
    ['old.tap', 'base/results.json', 'new', 0],
    ['old.tap', 'base/results.json', 'new,failed', 1],
    ['new.tap', 'base/results.json', 'new', 1],
    ['old.tap', 'none', 'new', 1],
    ['old.tap', 'not-yet.json', 'new', 1],
  ])('%s against %s with fail-on %s exits with %i', async (file, baseline, failOn, code) => {
    const dir = folder(FILES)
    await cli(dir, ['report', 'old.tap', '--output-dir=base'])
    expect(await report(dir, ['report', file, `--baseline=${baseline}`, `--fail-on=${failOn}`])).toMatchObject({
      code,
      problems: [],
    })
  })

  test("a broken baseline is a problem, and a stored report's own marks excuse nothing", async () => {
    const dir = folder(FILES)
    expect(problemsOf(await report(dir, ['report', 'old.tap', '--baseline=junk.json']))).toContain(
      'The baseline junk.json is not a valid',
    )
    await cli(dir, ['report', 'old.tap', '--output-dir=base'])
    await cli(dir, ['report', 'old.tap', '--baseline=base/results.json', '--output-dir=next'])
    expect((await report(dir, ['report', 'next/results.json', '--fail-on=new'])).code).toBe(1)
    expect((await cli(dir, ['report', 'old.tap', '--baseline=auto'])).code).toBe(2)
  })
})

describe('stored data of version 1', () => {
  const file = join(ROOT, '__tests__/fixtures/stored/results-v1.json')

  test('opens whole, and fits the published schema, which refuses a wrong status', async () => {
    const stored = JSON.parse(read(file))
    expect(parseReport(structuredClone(stored))).toEqual(stored)
    const validate = new Ajv().compile(JSON.parse(read(ROOT, 'docs/results.schema.json')))
    expect([validate(stored), validate({ ...stored, tests: [{ name: 'a', status: 'fine' }] })]).toEqual([true, false])
    const { stdout } = await cli(ROOT, [
      'run',
      'examples/calc/tests/*.calc',
      '--shard=1/1',
      `--baseline=${file}`,
      '--reporter=json',
    ])
    expect(parseReport(JSON.parse(stdout))).toEqual(JSON.parse(stdout))
  })

  test('a report with the fields that 9e48899 added opens whole, and can be accepted', async () => {
    const out = join(ROOT, '__tests__/fixtures/stored/v1-9e48899')
    const stored = JSON.parse(read(out, 'results.json'))
    expect(parseReport(structuredClone(stored))).toEqual(stored)
    const dir = repository({ 'a.golden': 'old\n', 'gone.golden': 'unused\n' })
    await cli(dir, ['accept', out])
    expect([git(dir, 'status', '--porcelain'), read(dir, 'a.golden')]).toEqual([
      ' M a.golden\n D gone.golden\n',
      'new\n',
    ])
  })

  test('a report of 540b886 opens whole, can be accepted, and matches a run that names its projects', async () => {
    const out = join(ROOT, '__tests__/fixtures/stored/v1-540b886')
    const stored = JSON.parse(read(out, 'results.json'))
    expect(parseReport(structuredClone(stored))).toEqual(stored)
    const [{ path, uses }] = stored.snapshots
    const dir = repository({ [path]: read(out, 'accept-data', uses[0].before) })
    await cli(dir, ['accept', out])
    expect(read(dir, path)).toContain('"new"')

    const tests = stored.tests.map((own, index) => ({
      ...own,
      suite: `a.test.js [${index < 2 ? 'client' : 'server'}]`,
    }))
    const { marked, gone } = compare({ tests, problems: [] }, { report: stored, source: 'the base' })
    expect([marked.tests.map(({ change }) => change), gone]).toEqual([
      [undefined, ...Array(3).fill('still-failing')],
      [],
    ])
  })

  const released = join(ROOT, '__tests__/fixtures/stored/v1')
  const suite = () =>
    repository({
      'turnt.toml': 'command = "sh {filename}"',
      ...{ 'a.t': 'echo new', 'a.out': 'old\n', 'b.t': 'exit 3', 'b.out': '', 'c.out': 'ok\n' },
      'c.t': 'test $OS = linux && echo ok || echo win',
    })

  test.each([
    ['merged', 'windows', 'windows', 0],
    ['merged', 'linux', 'linux', 0],
    ['merged', 'linux', 'windows', 1],
    ['linux', 'linux', 'linux', 0],
  ])('the %s report is a baseline for the leg %s behaving like %s', async (stored, name, OS, code) => {
    const args = ['run', '*.t', `--name=${name}`, `--baseline=${join(released, stored)}`, '--fail-on=new']
    expect((await cli(suite(), args, { env: { OS } })).code).toBe(code)
  })

  test('its legs merge into the same patch, and its files are known as our own', async () => {
    const dir = suite()
    cpSync(join(released, 'merged'), join(dir, 'out'), { recursive: true })
    const { stderr } = await cli(dir, ['report', `${released}/{linux,windows}/results.json`, '--output-dir=out'])
    expect([stderr, read(dir, 'out/accept.patch')]).toEqual(['', read(released, 'merged/accept.patch')])
    await cli(dir, ['accept', join(released, 'merged')])
    expect(git(dir, 'diff', '--name-only')).toBe('a.out\n')
  })

  test("a comment's marker is read, with fields that come later", () => {
    const marker = '<!-- goldgate v=1 key=0123456789abcdef commit=abc run=7 by=github-actions[bot] later=x -->\n<h3>'
    expect(parseMarker(marker)).toEqual({
      key: '0123456789abcdef',
      commit: 'abc',
      run: 7,
      by: 'github-actions[bot]',
      push: false,
    })
  })
})
