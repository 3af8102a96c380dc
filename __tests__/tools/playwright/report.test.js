import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { templatedAmong } from '../../../src/tools/playwright/templates.js'
import { png } from '../../support/pictures.js'
import { folder, repository, write } from '../../support/project.js'
import { problemsOf, readText } from '../../support/read.js'
import { report } from '../../support/resident.js'

const document = (tests, config) =>
  JSON.stringify({
    config: { rootDir: '/ci/e2e', ...config },
    suites: [
      {
        file: 'a.spec.js',
        specs: tests.map((own, index) => ({ title: `t${index}`, file: 'a.spec.js', tests: [own] })),
      },
    ],
  })
const ended = (status, ...attempts) => ({
  status,
  expectedStatus: 'passed',
  results: attempts.map((own) => ({ status: own })),
})

test('only a test whose last attempt passed is a pass', () => {
  const attempt = fc.constantFrom('passed', 'failed', 'timedOut', 'skipped', 'interrupted', 'odd')
  const outcome = fc.constantFrom('expected', 'unexpected', 'flaky', 'skipped', 'odd', undefined)
  fc.assert(
    fc.property(outcome, fc.array(attempt, { maxLength: 3 }), (status, attempts) => {
      const { conclusion } = readText(document([ended('expected', 'passed'), ended(status, ...attempts)]))
      if (conclusion === 'success')
        expect([attempts.at(-1), status]).toEqual(['passed', expect.stringMatching(/^(expected|flaky)$/)])
    }),
  )
})

test('a report of a run that updates is no pass', () => {
  const passing = [ended('expected', 'passed')]
  expect(problemsOf(readText(document(passing, { updateSnapshots: 'changed' })))).toContain('prove nothing')
  expect(readText(document(passing, { updateSnapshots: 'missing' })).problems).toEqual([])
})

test('a report cannot have a file from outside the checkout published, nor one that git ignores written', async () => {
  const outside = folder({ 'a-actual.png': png(2, 2) })
  const dir = repository({ '.gitignore': 'out\nignored.png\n', 'e2e/a.spec.js': '', 'a.png': png(1, 1) })
  write(dir, { 'out/a-actual.png': png(3, 3), 'ignored.png': png(1, 1) })
  symlinkSync(outside, join(dir, 'out/link'))
  const failure = ([expected, actual]) => {
    const attachments = [
      { name: 'a-expected.png', path: expected },
      { name: 'a-actual.png', path: actual },
    ]
    return { status: 'unexpected', results: [{ status: 'failed', attachments }] }
  }
  const pairs = [
    ['/ci/a.png', join(outside, 'a-actual.png')],
    ['/ci/a.png', '/ci/out/link/a-actual.png'],
    [join(outside, 'a-actual.png'), '/ci/out/a-actual.png'],
    ['/ci/ignored.png', '/ci/out/a-actual.png'],
  ]
  const offersFor = async (own) =>
    (await report(write(dir, { 'out/r.json': document(own.map(failure)) }), ['report', 'out/r.json'])).snapshots
  expect(await offersFor(pairs)).toBeUndefined()
  expect(await offersFor([['/ci/a.png', '/ci/out/a-actual.png']])).toMatchObject([{ path: 'a.png' }])
})

test.each([
  [
    '{testDir}/__screenshots__/{testFilePath}/{arg}{ext}',
    'web/e2e/__screenshots__/cart/a.spec.ts/top.png',
    'web/e2e/logo.png',
  ],
  ['./shots{/projectName}/{testFileDir}/{arg}-{platform}{ext}', 'web/shots/top-linux.txt', 'shots/top-linux.png'],
  ['{snapshotDir}/{testFileName}/{arg}{ext}', 'web/e2e/a.spec.ts/top.png', 'web/public/logo.png'],
  ['art/{arg}{ext}', 'web/art/top.png', 'web/art/README.md'],
])('the template %s finds %s, and not %s', (template, snapshot, other) => {
  const isSnapshot = templatedAmong(
    ['web/playwright.config.ts'],
    () => `export default { snapshotPathTemplate: '${template}' }`,
  )
  expect([isSnapshot(snapshot), isSnapshot(other)]).toEqual(['likely', false])
})
