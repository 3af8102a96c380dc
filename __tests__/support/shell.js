// One shell that stays open, for the thousands of git commands that set the tests up. To start a process, Node forks
// itself, and a test worker is large enough for that to take longer than git does.
import { execFileSync, spawn } from 'node:child_process'
import { mkdtempSync, openSync, readFileSync, readSync, writeSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { quote } from 'shlex'

let shell

/** It talks through named pipes, since Node cannot wait on a child's own. It ends when this process does. */
function startShell() {
  const home = mkdtempSync(join(tmpdir(), 'gg-shell-'))
  execFileSync('mkfifo', ['scripts', 'codes'], { cwd: home })
  spawn('/bin/sh', ['-c', 'LC_ALL=C sh <scripts >codes; rm -r "$PWD"'], { cwd: home, stdio: 'ignore' }).unref()
  return { home, scripts: openSync(join(home, 'scripts'), 'w'), codes: openSync(join(home, 'codes'), 'r') }
}

/** Runs a script in this folder, and returns its stdout. It throws if the script fails. */
export function inShell(dir, script) {
  shell ??= startShell()
  writeSync(shell.scripts, `(cd ${quote(dir)} && eval ${quote(script)}) </dev/null >stdout 2>stderr; echo $?\n`)
  const reply = Buffer.alloc(8)
  const code = reply.toString('utf8', 0, readSync(shell.codes, reply)).trim()
  const printed = (name) => readFileSync(join(shell.home, name), 'utf8')
  if (code !== '0') throw new Error(`${script} exited with ${code}:\n${printed('stderr')}`)
  return printed('stdout')
}
