import { expect, test } from 'vitest'
import { changedRepository, gateOn, lcov, steps } from '../support/coverage.js'
import { repository, write } from '../support/project.js'

const THIRD_MISSED = { 1: 1, 2: 1, 3: 0 }

test.each([
  ['marked -diff', 'a.js -diff\n', (text) => text],
  ['marked binary', '*.js binary\n', (text) => text],
  ['with a NUL', '', (text) => text.replace('1', '"\0"')],
  ['in UTF-16', '', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['with CRLF', '', (text) => text.replaceAll('\n', '\r\n')],
  ['with CR', '', (text) => text.replaceAll('\n', '\r')],
])('the changed lines of a source file %s', async (_, attributes, saved) => {
  const dir = changedRepository(
    { '.gitattributes': attributes, 'a.js': saved(steps(2)) },
    { 'a.js': saved(steps(3)), 'new.js': saved(steps(2)) },
  )
  expect(await gateOn(dir, { cov: lcov('a.js', THIRD_MISSED) })).toMatchObject({
    code: 1,
    share: '0 of 3',
    gaps: ['a.js:3'],
    unrun: ['new.js'],
  })
})

test('a binary source that was moved has only its edits as changed lines', async () => {
  const text = `"\0"\n${steps(40)}`
  const dir = changedRepository({ 'a.js': text }, { 'a.js': null, 'b.js': `${text}last()\n` })
  expect((await gateOn(dir, { cov: lcov('b.js', { 1: 0, 42: 1 }) })).share).toBe('1 of 1')
})

test('a file whose name git quotes has its changed lines', async () => {
  const dir = changedRepository({ 'a\t"é".js': steps(2) }, { 'a\t"é".js': steps(3) })
  expect((await gateOn(dir, { cov: lcov('a\t"é".js', THIRD_MISSED) })).share).toBe('0 of 1')
})

test('what is not committed yet is a part of the change', async () => {
  const dir = write(changedRepository({ 'a.js': steps(2) }, {}), { 'a.js': steps(3), 'b.js': steps(3) })
  const cov = lcov('a.js', THIRD_MISSED) + lcov('b.js', THIRD_MISSED)
  expect(await gateOn(dir, { cov })).toMatchObject({ share: '2 of 4', gaps: ['a.js:3', 'b.js:3'] })
})

test('outside a pull request, having nothing to compare with is a note', async () => {
  expect(await gateOn(repository({ 'a.js': steps(3) }), { cov: lcov('a.js', THIRD_MISSED) })).toMatchObject({
    code: 0,
    notes: [expect.stringContaining('The changed lines are unknown')],
  })
})
