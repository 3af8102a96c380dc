import { expect, test } from 'vitest'
import { repository } from '../support/project.js'
import { report } from '../support/resident.js'

const FILES = { 'test/cases/jam/expected.txt': 'jam\n3 USD\n', 'test/data.json': '{"price": 42}', 'README.md': 'tea' }
const failure = (expected, actual) =>
  `TAP version 13\nnot ok 1 - jam\n  ---\n  expected: ${JSON.stringify(expected)}\n  actual: ${JSON.stringify(actual)}\n  ...\n1..1\n`
const notesFor = async (tap, ...flags) =>
  (await report(repository({ ...FILES, 'out.tap': tap }), ['run', '--run=cat out.tap; exit 1', ...flags])).notes

test('a failure that expected the text of a file says that update would give a patch', async () => {
  expect(await notesFor(failure('jam\n3 USD\n', 'jam\n3 EUR\n'))).toEqual([expect.stringMatching(/set update to.*jam/)])
  expect(await notesFor(failure('jam\n3 USD\n', 'jam\n3 EUR\n'), '--update=none')).toBeUndefined()
})

test('a value that only stands somewhere in a file does not', async () => {
  expect([await notesFor(failure('42', '41')), await notesFor(failure('tea', 'jam'))]).toEqual([undefined, undefined])
})
