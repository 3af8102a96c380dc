// Runs once, before all the quick tests, and sets the variables that they inherit.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { quote } from 'shlex'
import { CACHE } from './tools.js'

/** A version manager's `python3` is a script that takes longer than Python itself to start. */
function usePythonItself(folder) {
  const python = execFileSync('python3', ['-c', 'import sys; print(sys.executable)'], { encoding: 'utf8' }).trim()
  writeFileSync(join(folder, 'python3'), `#!/bin/sh\nexec ${quote(python)} "$@"\n`, { mode: 0o755 })
  process.env.PATH = folder + delimiter + process.env.PATH
}

/** goldgate keeps a file for each folder that it runs in, and the tests make hundreds. Go's builds are worth keeping. */
function useOwnCache(folder) {
  process.env.XDG_CACHE_HOME = join(folder, 'cache')
  process.env.GOCACHE ??= join(CACHE, 'go-build')
}

export function setup() {
  const folder = mkdtempSync(join(tmpdir(), 'gg-surroundings-'))
  usePythonItself(folder)
  useOwnCache(folder)
  return () => rmSync(folder, { recursive: true })
}
