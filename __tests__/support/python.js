// Runs once, before all the tests. A version manager's `python3` is a script that takes longer than Python itself
// to start, so the tests get the interpreter that it stands for.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { quote } from 'shlex'

export function setup() {
  const python = execFileSync('python3', ['-c', 'import sys; print(sys.executable)'], { encoding: 'utf8' }).trim()
  const folder = mkdtempSync(join(tmpdir(), 'gg-python-'))
  writeFileSync(join(folder, 'python3'), `#!/bin/sh\nexec ${quote(python)} "$@"\n`, { mode: 0o755 })
  process.env.PATH = folder + delimiter + process.env.PATH
  return () => rmSync(folder, { recursive: true })
}
