import { cpSync, existsSync, lstatSync, readdirSync, readFileSync, readlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { exec, folder, git, read } from './project.js'
import { report } from './resident.js'

const NOT_OURS =
  /^(?:\.git|node_modules|target|Cargo\.lock|wip|test-results|\.vitest.*|\.tap|\.nyc_output|\.pytest_cache|\.inline-snapshot)$/

/** Every file's mode and bytes, and the index. */
export function stateOf(dir, at = '') {
  const entries = readdirSync(join(dir, at)).flatMap((name) => {
    const path = join(at, name)
    const stat = lstatSync(join(dir, path))
    if (NOT_OURS.test(name)) return []
    if (stat.isSymbolicLink()) return [[path, `→ ${readlinkSync(join(dir, path))}`]]
    if (stat.isDirectory()) return [[`${path}/`, ''], ...Object.entries(stateOf(dir, path))]
    return [[path, `${stat.mode} ${readFileSync(join(dir, path), 'latin1')}`]]
  })
  return { ...Object.fromEntries(entries), ...(at ? {} : { index: git(dir, 'ls-files', '--stage') }) }
}

/** A red run that must leave the checkout as it was. `accept` applies its patch. */
export async function redRun(dir, args, options) {
  const [before, out] = [stateOf(dir), folder()]
  const found = await report(dir, ['run', `--output-dir=${out}`, ...args], options)
  expect(stateOf(dir)).toEqual(before)
  expect(found.code).toBe(1)
  const file = join(out, 'accept.patch')
  const patch = existsSync(file) ? read(file) : ''
  return { ...found, out, patch, accept: () => git(dir, 'apply', '--whitespace=nowarn', file) }
}

/** Breaks, reports and accepts. The files must then be just what the tool's own `update` makes of them. */
export async function acceptsLikeOwnUpdate(dir, args, options, update) {
  const twin = folder()
  cpSync(dir, twin, { recursive: true, verbatimSymlinks: true })
  await exec('sh', ['-c', update], { cwd: twin, ...options })
  expect(stateOf(twin)).not.toEqual(stateOf(dir))
  const red = await roundTrip(dir, args, options)
  expect(stateOf(dir)).toEqual(stateOf(twin))
  return red
}

/** Break, report, accept, green. Returns the red report. */
export async function roundTrip(dir, args, options) {
  const red = await redRun(dir, args, options)
  expect(red.patch, JSON.stringify([red.problems, red.notes, red.tests])).not.toBe('')
  red.accept()
  const green = await report(dir, ['run', ...args], options)
  expect([green.problems, green.tests.filter(({ status }) => status === 'failed'), green.code]).toEqual([[], [], 0])
  return red
}
