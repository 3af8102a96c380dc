import { describe, expect, test } from 'vitest'
import { folder, repository } from '../support/project.js'
import { problemsOf } from '../support/read.js'
import { cli, report } from '../support/resident.js'

describe('a run in which every test skips itself', () => {
  const SKIPS = '1..2\nok 1 - a # SKIP no database\nok 2 - b # SKIP no database\n'
  const run = (tap, ...flags) => report(folder({ tap }), ['run', '--run=cat tap', ...flags])

  test('has run no tests, and says why', async () => {
    const found = await run(SKIPS)
    expect([found.code, problemsOf(found)]).toEqual([
      1,
      'No tests ran, since every one was skipped (no database). If that is expected, set allow-empty.',
    ])
  })

  test.each([
    ['under allow-empty', SKIPS, ['--allow-empty']],
    ['as a shard', SKIPS, ['--shard=1/2']],
    ['if one passes', '1..2\nok 1 # SKIP\nok 2\n', []],
    ['if one ran as a todo', '1..2\nok 1 # SKIP\nnot ok 2 # TODO\n', []],
  ])('is green %s', async (_, tap, flags) => {
    expect((await run(tap, ...flags)).code).toBe(0)
  })

  test('is green where its results are only read', async () => {
    expect((await report(folder({ tap: SKIPS }), ['report', 'tap'])).code).toBe(0)
  })

  test('is red beside a todo that has no body', async () => {
    const assertionResults = ['pending', 'todo'].map((status) => ({ title: status, status }))
    const dir = folder({ 'a.js': '', json: JSON.stringify({ testResults: [{ name: 'a.js', assertionResults }] }) })
    expect((await report(dir, ['run', '--run=cat json'])).code).toBe(1)
  })

  test('is red once all its shards are merged', async () => {
    const dir = folder({ tap: SKIPS })
    for (const index of [1, 2]) await cli(dir, ['run', '--run=cat tap', `--shard=${index}/2`, `--output-dir=${index}`])
    expect(problemsOf(await report(dir, ['report', '*/results.json']))).toContain('no tests ran in any shard')
  })
})

test.each([
  ['a trailing comma', '{"scripts":{"test":"node --test",}}'],
  ['conflict markers', '{\n<<<<<<< HEAD\n}'],
])('a package.json with %s is a problem, and no other suite runs in its place', async (_, manifest) => {
  const dir = repository({ 'package.json': manifest, 'go.mod': 'module m\n', 'tests/test_a.py': 'def test_a(): pass' })
  expect(await report(dir, ['run'])).toMatchObject({
    code: 1,
    tests: [],
    problems: [{ file: 'package.json', message: expect.stringContaining('package.json is not valid JSON') }],
  })
})
