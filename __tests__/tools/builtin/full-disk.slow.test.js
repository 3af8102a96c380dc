import { expect, test } from 'vitest'
import { CLI, exec, folder, read, repository } from '../../support/project.js'
import { pathWith, turnt } from '../../support/tools.js'

/** Runs the CLI with a temporary folder of 200 KiB, which is mounted for it alone. */
function withSmallTemp(dir, args, env = {}) {
  const script = 'mount -t tmpfs -o size=200k none "$TMPDIR" && exec "$@"'
  const words = ['--map-root-user', '--mount', 'sh', '-c', script, 'sh', process.execPath, CLI, ...args]
  return exec('unshare', words, { cwd: dir, env: { TMPDIR: folder(), PATH: pathWith(turnt()), ...env } })
}

// Like many programs, it takes no notice of a write that fails.
const CONFIG = { 'turnt.toml': 'command = "sh {filename} 2>/dev/null; true"' }

test.each([
  [['run', '--save'], false],
  [['turnt', '--save'], false],
  [['run', '--save', '--runner=turnt'], false],
  [['run', '--save', '--runner=turnt'], true],
])('%j saves no output that was cut off (with room for its own files: %s)', async (args, hasOwnFolder) => {
  const dir = repository({ ...CONFIG, 'a.t': 'seq 1 100000', 'a.out': 'old\n' })
  const { code, stdout } = await withSmallTemp(dir, [...args, 'a.t'], hasOwnFolder ? { RUNNER_TEMP: folder() } : {})
  expect([code, read(dir, 'a.out')]).toEqual([1, 'old\n'])
  expect(stdout).toContain('the temporary folder is full')
})

test('a test whose output was lost beside another does not pass, and one that fits does', async () => {
  const flag = `${folder()}/full`
  const dir = repository({
    ...CONFIG,
    'big.t': `seq 1 100000; touch ${flag}; while [ ! -e ${flag}.seen ]; do sleep 0.1; done`,
    'lost.t': `while [ ! -e ${flag} ]; do sleep 0.1; done; echo wrong; touch ${flag}.seen; sleep 1`,
    'lost.out': '',
    'small.t': 'echo fine',
    'small.out': 'fine\n',
  })
  expect((await withSmallTemp(dir, ['run', '--jobs=2', 'big.t', 'lost.t'])).stdout).toContain('2 failed')
  expect((await withSmallTemp(dir, ['run', 'small.t'])).code).toBe(0)
})
