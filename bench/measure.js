import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'

export const DIST = resolve(import.meta.dirname, '../dist')

export const goldgate = (...args) => [process.execPath, join(DIST, 'cli.js'), ...args]

// Python's wait4 gives a child's peak memory, which Node cannot ask for.
const TIMER = `
import json, os, subprocess, sys, time
started = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
unit = 1 if sys.platform == 'darwin' else 1024
print(json.dumps({'seconds': time.perf_counter() - started, 'mib': usage.ru_maxrss * unit / 2**20, 'code': os.waitstatus_to_exitcode(status)}))`

/** Extra certificates would add a constant to every Node's start-up, and so flatter the ratios. */
function once({ words, cwd, env, code = 0, before }) {
  before?.()
  const { stdout, stderr } = spawnSync('python3', ['-c', TIMER, ...words], {
    cwd,
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...env },
    encoding: 'utf8',
  })
  const result = stdout && JSON.parse(stdout)
  if (result?.code !== code)
    throw new Error(`${words.slice(0, 4).join(' ')} exited with ${result?.code}, not ${code}. ${stderr}`)
  return result
}

const medianOf = (items, figureOf) => items.toSorted((a, b) => figureOf(a) - figureOf(b))[items.length >> 1]

/**
 * The median run of each command, and the `times` of all its runs. The commands take turns, so that a noisy moment does
 * not fall on one of them alone.
 */
export function measure(commands, rounds = 3) {
  const all = Array.from({ length: rounds }, () => Object.values(commands).map(once))
  const resultOf = (index) => {
    const runs = all.map((round) => round[index])
    return { ...medianOf(runs, ({ seconds }) => seconds), times: runs.map(({ seconds }) => seconds) }
  }
  return Object.fromEntries(Object.keys(commands).map((name, index) => [name, resultOf(index)]))
}

/** Of two results of one `measure`. The machine's speed drifts, so each run is set against the other's in its own round. */
export function ratio(result, other) {
  const ratios = result.times.map((seconds, round) => seconds / other.times[round])
  return medianOf(ratios, (value) => value)
}

const scratch = mkdtempSync(join(tmpdir(), 'goldgate-bench-'))
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }))

export const inScratch = (work) => work(mkdtempSync(join(scratch, 'case-')))

export function printTimes(title, results) {
  console.log(`\n${title}\n\n| Command | Seconds | Peak MiB |\n|---|--:|--:|`)
  for (const [name, { seconds, mib }] of Object.entries(results))
    console.log(`| ${name} | ${seconds.toFixed(2)} | ${Math.round(mib)} |`)
  console.log()
}

export function target(name, value, most) {
  if (value > most) process.exitCode = 1
  console.log(`${value > most ? 'MISSED' : 'met   '} ${name}: ${value.toFixed(2)} (at most ${most})`)
}
