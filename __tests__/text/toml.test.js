import { join } from 'node:path'
import { expect, test } from 'vitest'
import { Table } from '../../src/text/toml.js'
import { folder } from '../support/project.js'

const tableOf = (text, encoding) => Table.read(join(folder({ 'a.toml': Buffer.from(text, encoding) }), 'a.toml'))

test('Latin-1 in a comment does no harm', () => {
  expect(tableOf('# größe\ncommand = "echo"\n', 'latin1').value('command', 'string')).toBe('echo')
})

test.each([
  ['latin1', 'has bytes that are not UTF-8'],
  ['utf16le', 'no byte order mark'],
])('a setting in %s is refused with the cause', (encoding, cause) => {
  expect(() => tableOf('command = "echo größe"\n', encoding)).toThrow(cause)
})
