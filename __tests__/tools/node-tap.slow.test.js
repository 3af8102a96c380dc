import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { commitAll, exec, folder, write } from '../support/project.js'
import { changes } from '../support/read.js'
import { acceptsLikeOwnUpdate } from '../support/round-trip.js'
import { npmModules } from '../support/tools.js'

test.each([
  ['16.3.10', 'tap --no-coverage'],
  ['21.8.0', 'tap --disable-coverage --allow-empty-coverage'],
])('node-tap %s gives a patch with no setting', async (version, script) => {
  const source = (name) =>
    `require('tap').test('cart', async (t) => t.matchSnapshot(require('../word.js') + '${name}', 'label'))`
  const dir = folder({
    '.gitignore': 'node_modules\n.tap\n.nyc_output\n',
    'package.json': JSON.stringify({ scripts: { test: script } }),
    'word.js': "module.exports = 'old '",
    'test/a.js': source('a'),
    'test/b.js': source('b'),
  })
  symlinkSync(npmModules('tap', version), join(dir, 'node_modules'))
  await exec('npm', ['test'], { cwd: dir, env: { TAP_SNAPSHOT: '1' } })
  write(commitAll(dir), { 'word.js': "module.exports = 'new '" })
  const red = await acceptsLikeOwnUpdate(dir, [], {}, 'TAP_SNAPSHOT=1 npm test')
  expect([red.unowned, red.notes, red.tests.map(changes).sort()]).toEqual([
    undefined,
    undefined,
    [
      ['-old a', '+new a'],
      ['-old b', '+new b'],
    ],
  ])
})
