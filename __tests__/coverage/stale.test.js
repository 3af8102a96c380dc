import { statSync, utimesSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { changedRepository, gateOn, lcov, measured, PASS, steps } from '../support/coverage.js'
import { until, write } from '../support/project.js'

const project = () => changedRepository({ 'a.js': steps(1), 'b.js': steps(1) }, { 'a.js': steps(2) })
const RAN = lcov('a.js', { 1: 1, 2: 1 })

describe('when goldgate runs the tests', () => {
  const run = (files, command, pattern) =>
    measured(write(project(), files), [
      'run',
      `--run=${command}; ${PASS}`,
      `--coverage=${pattern}`,
      '--min-coverage=80',
    ])

  test.each(['old.info', '*.info'])('a file that they did not write is a problem: %s', async (pattern) => {
    const found = await run({ 'old.info': RAN }, 'true', pattern)
    expect(found).toMatchObject({
      code: 1,
      paths: [],
      problems: [{ message: expect.stringContaining('did not write old.info') }],
    })
  })

  test('a file that they wrote again is believed, even with the same content and date', async () => {
    expect(await run({ 'a.info': RAN, copy: RAN }, 'cp -p copy a.info', 'a.info')).toMatchObject({
      code: 0,
      share: '1 of 1',
    })
  })

  test('an old file beside a new one is a problem if it alone has a changed file', async () => {
    const found = await run({ 'old.info': RAN, next: lcov('b.js', { 1: 1 }) }, 'cp next new.info', '*.info')
    expect(found).toMatchObject({ code: 1, paths: ['b.js'], said: expect.stringContaining('did not write old.info') })
  })

  test('an old file adds nothing to what a new one says of the change', async () => {
    const found = await run({ 'old.info': RAN, next: lcov('a.js', { 2: 0 }) }, 'cp next new.info', '*.info')
    expect(found).toMatchObject({ code: 1, share: '0 of 1', notes: [expect.stringContaining('not counted: old.info')] })
    expect(found.said).not.toContain('old.info')
  })

  test('the old file of a module that did not change counts in the total', async () => {
    expect(await run({ 'old.info': lcov('b.js', { 1: 1 }), next: RAN }, 'cp next new.info', '*.info')).toMatchObject({
      code: 0,
      paths: ['a.js', 'b.js'],
      notes: [expect.stringContaining('only in the total: old.info')],
    })
  })
})

describe('when it only reports', () => {
  const reportIn = (dir, ...args) => measured(dir, ['report', 'r.tap', '--coverage=cov', ...args])

  test('a file from before the last edit is a note, and under min-coverage a problem', async () => {
    const dir = write(project(), { 'r.tap': '1..1\nok 1\n', cov: RAN })
    const stats = (path) => statSync(join(dir, path))
    await until(() => write(dir, { 'a.js': steps(3) }) && stats('a.js').mtimeMs > stats('cov').ctimeMs)
    const words = expect.stringContaining('cov is older than the last edit of a.js')
    expect(await reportIn(dir)).toMatchObject({ code: 0, notes: [words] })
    const held = await reportIn(dir, '--min-coverage=80')
    expect([held.code, held.said, held.notes]).toEqual([1, words, undefined])
  })

  test('a file that was unpacked after the checkout may keep its old date', async () => {
    const dir = write(project(), { 'r.tap': '1..1\nok 1\n', cov: RAN })
    utimesSync(join(dir, 'cov'), 1000, 1000)
    expect(await reportIn(dir, '--min-coverage=80')).toMatchObject({ code: 0, share: '1 of 1' })
  })

  test('a file that counts lines past the end of its source is of another version', async () => {
    expect(await gateOn(project(), { cov: lcov('a.js', { 2: 1, 9: 1 }) })).toMatchObject({
      code: 1,
      said: expect.stringContaining('cov counts line 9 of a.js, which has 2 lines'),
    })
  })

  test("but not in Kotlin, which puts inlined functions' lines there", async () => {
    const dir = changedRepository({ 'A.kt': steps(1) }, { 'A.kt': steps(2) })
    expect(await gateOn(dir, { cov: lcov('A.kt', { 2: 1, 9: 1 }) })).toMatchObject({ code: 0, share: '1 of 1' })
  })
})
