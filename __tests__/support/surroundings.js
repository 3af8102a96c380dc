// Runs once, before all the quick tests, and sets the variables that they inherit.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, statfsSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { quote } from 'shlex'

/** A version manager's `python3` is a script that takes longer than Python itself to start. */
function usePythonItself(folder) {
  const python = execFileSync('python3', ['-c', 'import sys; print(sys.executable)'], { encoding: 'utf8' }).trim()
  writeFileSync(join(folder, 'python3'), `#!/bin/sh\nexec ${quote(python)} "$@"\n`, { mode: 0o755 })
  process.env.PATH = folder + delimiter + process.env.PATH
}

/** goldgate keeps a file for each folder that it runs in, and the tests make hundreds. */
function useOwnCache(folder) {
  process.env.XDG_CACHE_HOME = join(folder, 'cache')
}

const MEMORY = '/dev/shm'
const NEEDED_BYTES = 2 * 1024 ** 3

/** In a container it is often small, and does not let a script run. */
function canUseMemory() {
  if (process.platform !== 'linux' || process.env.TMPDIR) return false
  const mount = readFileSync('/proc/mounts', 'utf8')
    .split('\n')
    .findLast((line) => line.includes(` ${MEMORY} `))
  if (!mount || mount.includes('noexec')) return false
  const { bavail, bsize } = statfsSync(MEMORY)
  return bavail * bsize > NEEDED_BYTES
}

export function setup() {
  // The tests make and delete thousands of small files, which takes a tenth of their time on a disk.
  if (canUseMemory()) process.env.TMPDIR = MEMORY
  const folder = mkdtempSync(join(tmpdir(), 'gg-surroundings-'))
  usePythonItself(folder)
  useOwnCache(folder)
  return () => rmSync(folder, { recursive: true })
}
