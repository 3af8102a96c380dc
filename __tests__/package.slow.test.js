import { cpSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { commitAll, exec, folder, git, ROOT, write } from './support/project.js'

async function packed() {
  const dir = folder()
  await exec('npm', ['pack', '--pack-destination', dir], { cwd: ROOT })
  return join(dir, readdirSync(dir)[0])
}

function cloned() {
  const dir = folder()
  const files = git(ROOT, 'ls-files', '-z', '--cached', '--exclude-standard', ':!dist').split('\0').filter(Boolean)
  for (const file of [...files, 'dist']) cpSync(join(ROOT, file), join(dir, file), { recursive: true })
  return `git+file://${commitAll(dir)}`
}

test.each([
  ['a tarball', packed],
  ['a git URL', cloned],
])('installed from %s, the bin and the typed library work', async (_, source) => {
  const dir = folder({ 'package.json': '{ "type": "module" }', 'r.tap': '1..1\nnot ok 1 - a\n' })
  expect(await exec('npm', ['install', await source()], { cwd: dir })).toMatchObject({ code: 0 })
  expect(await exec('node_modules/.bin/goldgate', ['report', 'r.tap'], { cwd: dir })).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('1 failed'),
  })

  write(dir, {
    'use.ts': `import { type Report, run } from 'goldgate'
const report: Report = await run({ results: ['r.tap'], failOn: ['nothing'] })
// @ts-expect-error: the types must be real, not any
report.counts.nonsense
console.log(report.conclusion, report.counts.failed)`,
  })
  const tsc = [
    join(ROOT, 'node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    'use.ts',
  ]
  expect(await exec(process.execPath, tsc, { cwd: dir })).toMatchObject({ code: 0, stdout: '' })
  expect((await exec(process.execPath, ['use.js'], { cwd: dir })).stdout).toBe('success 1\n')
})
