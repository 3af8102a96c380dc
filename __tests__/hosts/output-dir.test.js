import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { folder, read } from '../support/project.js'
import { problemsOf } from '../support/read.js'
import { cli, report } from '../support/resident.js'

const SUITE = { 'turnt.toml': 'command = "cat {filename}"', 'a.t': 'new', 'a.out': 'old' }
const ALL = ['run', 'a.t', '--output-dir=out', '--export=junit,ctrf,tap']

test.each(['--args=--bogus', '--jobs=0', '--no-such-flag'])(
  'an earlier report does not outlive %s',
  async (mistake) => {
    const dir = folder({ ...SUITE, 'out/mine.txt': '' })
    await cli(dir, ALL)
    expect(readdirSync(join(dir, 'out'))).toHaveLength(9)
    expect((await cli(dir, [...ALL, mistake])).code).toBe(2)
    expect(readdirSync(join(dir, 'out'), { recursive: true })).toEqual(['accept-data', 'mine.txt'])
  },
)

test("another tool's files are read, and never overwritten", async () => {
  const theirs = {
    'out/results.json':
      '{"success":false,"testResults":[{"name":"a.js","assertionResults":[{"title":"a","status":"failed"}]}]}',
    'out/summary.md': '# Mine\n',
    'out/report.html': '<!doctype html><title>pytest</title>',
  }
  const dir = folder(theirs)
  const found = await report(dir, ['report', 'out/*.json', '--output-dir=out'])
  expect([found.counts.failed, found.stderr.match(/did not write/g).length]).toEqual([1, 3])
  for (const [path, content] of Object.entries(theirs)) expect(read(dir, path)).toBe(content)
})

test('a report can be read back into its own folder', async () => {
  const dir = folder(SUITE)
  await cli(dir, ALL)
  expect((await report(dir, ['report', 'out/results.json', '--output-dir=out'])).counts.failed).toBe(1)
  expect(read(dir, 'out/accept.patch')).toContain('+new')
})

test("a command's own output is not its baseline", async () => {
  const dir = folder(SUITE)
  for (const baseline of ['out/results.json', 'out/results.json', 'out']) {
    const found = await report(dir, [...ALL, `--baseline=${baseline}`, '--fail-on=new'])
    expect(found).toMatchObject({ code: 1, notes: [expect.stringContaining("this command's own output")] })
  }
})

test('a result file that is named outright must have been written by the command', async () => {
  const dir = folder({ 'old.tap': '1..1\nok 1\n' })
  const found = await report(dir, ['run', '--run=cp old.tap new.tap', '--results=new.tap', '--results=old.tap'])
  expect(problemsOf(found)).toContain('did not write old.tap')
})
