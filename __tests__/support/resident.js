// `cli`, `report` and `startAction` without a new process for each run. Starting Node and compiling the bundle cost
// ten times what most runs do, so a resident process, on the same Node, runs the same entry point again and again.
//
// A test of the process itself (its signals, its streams, its exit, what it inherits, what Node or a library reads
// only once) passes `ownProcess: true`. GOLDGATE_TEST_OWN_PROCESSES=1 gives every run its own.
import { spawn } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { join } from 'node:path'
import * as action from './action.js'
import * as project from './project.js'
import { v8Flags } from './v8-flags.js'

const MAIN = join(import.meta.dirname, 'resident-main.js')
const MAX_IDLE = 4
/** The last to have run is first, since it has compiled the most. */
const idle = []

/** ci-info looks at the variables only once, so each CI service needs a resident of its own. */
const CI_SERVICES = project.read(project.ROOT, 'node_modules/ci-info/vendors.json')
const tellsCiService = (name) => name === 'CI' || CI_SERVICES.includes(`"${name}"`)

function residentFor(node, env = {}) {
  const kind = [node, ...Object.keys(env).filter(tellsCiService).sort()].join(' ')
  const index = idle.findIndex((resident) => resident.kind === kind)
  if (index >= 0) return idle.splice(index, 1)[0]
  const flags = node === process.execPath ? v8Flags() : v8Flags(24)
  const resident = spawn(node, [...flags, MAIN], {
    env: project.cleanEnv(),
    stdio: ['pipe', 'pipe', 'pipe', 'ipc'],
    serialization: 'advanced',
  })
  return Object.assign(resident, { kind })
}

function release(resident) {
  if (!resident.connected) return
  idle.unshift(resident)
  if (idle.length > MAX_IDLE) idle.pop().disconnect()
}

/** What a stream gives before `mark`, or before it ends. */
function textUntil(mark, stream) {
  return new Promise((done) => {
    let [text, tail] = ['', '']
    const finish = () => {
      stream.off('data', take).off('end', finish)
      done(text.replace(mark, ''))
    }
    const take = (chunk) => {
      text += chunk
      tail = tail.slice(-mark.length) + chunk
      if (tail.includes(mark)) finish()
    }
    stream.setEncoding('utf8').on('data', take).on('end', finish)
  })
}

/** The code that a run gives to `process.exit`, whether or not the resident lives on. */
async function codeFrom(resident) {
  const over = new AbortController()
  const [code] = await Promise.race(['message', 'exit'].map((event) => once(resident, event, over)))
  over.abort()
  return code
}

async function execInResident(node, argv, { cwd, env, input }) {
  const [resident, id] = [residentFor(node, env), randomUUID()]
  resident.send({ id, argv, cwd, env: project.cleanEnv(env), input })
  const [code, stdout, stderr] = await Promise.all([
    codeFrom(resident),
    textUntil(id, resident.stdout),
    textUntil(id, resident.stderr),
  ])
  release(resident)
  return { code, stdout, stderr }
}

function withStart({ ownProcess, ...options } = {}) {
  const isReadAtStart = Object.keys(options.env ?? {}).some((name) => /^NODE_|^https?_proxy$/i.test(name))
  const needsOwn = ownProcess || isReadAtStart || process.env.GOLDGATE_TEST_OWN_PROCESSES
  return { ...options, start: needsOwn ? project.exec : execInResident }
}

export const cli = (cwd, args, options) => project.cli(cwd, args, withStart(options))
export const report = (cwd, args, options) => project.report(cwd, args, withStart(options))
export const startAction = (hub, workspace, inputs, options) =>
  action.startAction(hub, workspace, inputs, withStart(options))

/** Runs at the same time would each need a resident, and starting one takes longer than they do. */
export async function inTurn(items, work) {
  const results = []
  for (const item of items) results.push(await work(item))
  return results
}
