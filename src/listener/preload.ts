// NODE_OPTIONS loads this into every Node process of a command. Each tool's listener then looks for its tool.
import { spawnSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { basename, join, relative } from 'node:path'
import type { ListenerApi } from './api.js'
import { sessionIn } from './environment.js'
import { type Guards, guardsFor } from './guard.js'
import { type Origin, Recorder } from './hearing.js'
import { withSlashes } from './modules.js'
import { INSTRUCTIONS_FILE, type Session } from './protocol.js'
import { realPathOf, selector, targetsFrom } from './selection.js'
import { noteFailure, passOnToChildren } from './wrappers.js'

/** Holds the first command of a process that was restarted. */
const RESTARTED = 'GOLDGATE_RESTARTED'

function listen(folder: string, session: Session): void {
  const firstCommand = process.env[RESTARTED]
  delete process.env[RESTARTED]
  const origin: Origin = {
    command: firstCommand
      ? JSON.parse(firstCommand)
      : [process.execPath, ...process.execArgv, ...process.argv.slice(1)],
    cwd: process.cwd(),
    env: { ...process.env },
  }
  const recorder = new Recorder(folder, session, origin)
  passOnToChildren(folder, session.setup)
  noteFailure(folder, () => recorder.hasHeard)

  const script = process.argv[1] ?? ''
  const program = withSlashes(realPathOf(script))
  const { again, mayBeEmpty } = session
  const shared: Omit<ListenerApi, 'begin' | keyof Guards> = {
    instructions: { ...session, targets: targetsFrom(origin.cwd, session) },
    program,
    scratch: folder,
    mayBeEmpty,
    selects: selector(session),
    restart: (words) => restart(words, origin),
    isRestarted: firstCommand !== undefined,
    isBusy: () => recorder.isBusy,
    wrapperUnless: (own) =>
      own.test(program) && process.execArgv.length === 0
        ? undefined
        : ['node', ...process.execArgv, withSlashes(relative(origin.cwd, script))],
  }
  for (const file of readdirSync(join(__dirname, 'tools'))) {
    const tool = basename(file, '.cjs')
    const api: ListenerApi = { ...shared, ...guardsFor(folder, tool), begin: (run) => recorder.begin({ ...run, tool }) }
    if (!again || again.tool === tool) require(join(__dirname, 'tools', file)).listen(api)
  }
}

function restart(words: string[], { command }: Origin): never {
  const env = { ...process.env, [RESTARTED]: JSON.stringify(command) }
  const { status, signal } = spawnSync(process.execPath, words, { env, stdio: 'inherit' })
  if (signal) process.kill(process.pid, signal)
  process.exit(status ?? 1)
}

// A worker's `chdir` is marked so. Asking worker_threads would slow the start of every process.
const isMainThread = !('disabled' in process.chdir)

try {
  const folder = isMainThread ? sessionIn(process.env) : undefined
  if (folder) listen(folder, JSON.parse(readFileSync(join(folder, INSTRUCTIONS_FILE), 'utf8')))
} catch {
  // The process must start all the same. It may be that of a daemon, which has outlived goldgate.
}
