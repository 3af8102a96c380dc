// The process behind resident.js. For each message it runs an entry point of the bundle from its first line, with
// the message's arguments, folder and variables. The entry point's chunks stay loaded and compiled.
import { PassThrough } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'

const { exit } = process
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP']
const STREAMS = [process.stdout, process.stderr]

// goldgate watches its size, to tune V8 for a large report. That of the resident says nothing about one run.
process.memoryUsage.rss = () => 0
const intervals = []
const startInterval = setInterval
globalThis.setInterval = (...args) => {
  intervals.push(startInterval(...args))
  return intervals.at(-1)
}

/** Children, timers or requests that a true exit would have cut off. The pipes are the resident's own streams. */
const isBusy = () => process.getActiveResourcesInfo().some((kind) => kind !== 'PipeWrap')

/** A shell that has been told to leave, or a socket that is closing, needs a moment. */
async function settles() {
  for (let waits = 0; waits < 100 && isBusy(); waits++) await sleep(2)
  return !isBusy()
}

function become({ argv, cwd, env, input }) {
  const stdin = input === undefined ? new PassThrough() : new PassThrough().end(input)
  Object.defineProperty(process, 'stdin', { value: stdin, configurable: true })
  process.argv = [process.execPath, ...argv]
  process.chdir(cwd)
  for (const name of Object.keys(process.env)) delete process.env[name]
  Object.assign(process.env, env)
}

async function run({ id, ...command }) {
  // As in a process of its own, a run that has nothing left to wait for is over.
  process.channel.unref()
  const exitHandlers = process.listenerCount('exit')
  become(command)
  const code = await new Promise((exited, crashed) => {
    process.exit = exited
    import(`${pathToFileURL(command.argv[0])}?${id}`).catch(crashed)
  })
  if (process.listenerCount('exit') > exitHandlers || !(await settles())) exit(code)

  for (const interval of intervals.splice(0)) clearInterval(interval)
  for (const signal of SIGNALS) process.removeAllListeners(signal)
  for (const stream of STREAMS) stream.removeAllListeners('error').write(id)
  process.channel.ref()
  process.send(code)
}

process.on('message', run)
process.on('disconnect', () => exit(1))
