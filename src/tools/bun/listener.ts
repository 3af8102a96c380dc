import { spawn, spawnSync } from 'node:child_process'
import { copyFileSync, existsSync, readFileSync, statSync } from 'node:fs'
import { dirname, relative, resolve } from 'node:path'
import type { Hearing, ListenerApi } from '../../listener/api.js'
import { isCi } from '../../listener/environment.js'
import type { Input } from '../../listener/protocol.js'

// Bun loads no preload of Node's. Its shim starts Node in the place of `bun test`, and this starts the real one.

const STAND_IN = /\/stand-ins\/bun$/
const WATCH = /^--(?:watch|hot)$/
const UPDATE = /^(?:-u|--update-snapshots)$/
const OUTFILE = '--reporter-outfile'

export function listen(api: ListenerApi): void {
  if (!STAND_IN.test(api.program)) return
  const { isPassive, args, again, only } = api.instructions
  const isDropped = (word: string): boolean => WATCH.test(word) || (UPDATE.test(word) && !isPassive)
  const given = process.argv.slice(2).filter((word) => !isDropped(word))
  const lead = given.splice(0, given.indexOf('test') + 1)
  // What follows a flag may be its value. At worst that keeps a filter, and more tests run.
  const isFilter = (word: string, index: number): boolean =>
    !word.startsWith('-') && !/^-[^=]*$/.test(given[index - 1] ?? '')
  const flags = given.filter((word, index) => !isFilter(word, index))
  const filters = chosenFilters(given.filter(isFilter), api)
  const hearing = api.begin({ flags })
  if (!filters) {
    hearing.write('<testsuites/>')
    return
  }
  const ownReport = again ? undefined : reportIn([...flags, ...args])
  const reporting = ownReport ? [] : ['--reporter=junit', `${OUTFILE}=${hearing.reportFile}`]
  // Some of the tests would overwrite the coverage of all.
  const aside = again || only ? [`--coverage-dir=${dirname(hearing.reportFile)}`] : []
  const words = [...lead, ...flags, ...flagsFor(api, hearing), ...args, ...reporting, ...aside, ...filters]
  // Outside CI a missing snapshot is written, and its test passes.
  const isLeftAlone = (isPassive && !again) || isFocusedAtDesk()
  const env = isLeftAlone ? process.env : { ...process.env, CI: String(!again?.update) }
  const before = changeTimeOf(ownReport)
  const bun = spawn('bun', words, { env, stdio: ['inherit', 'pipe', 'pipe'] })
  bun.stdout.pipe(process.stdout)
  bun.stderr.pipe(process.stderr)
  bun.on('close', (code, signal) => {
    if (ownReport && changeTimeOf(ownReport) !== before) copyFileSync(ownReport, hearing.reportFile)
    if (!refusesOnly(env)) remarkOnFiles(hearing)
    if (signal) process.kill(process.pid, signal)
    process.exitCode = code ?? 1
  })
}

/** Under `CI` Bun refuses `.only`, which at a desk is how people run one test. */
function isFocusedAtDesk(): boolean {
  if (isCi(process.env)) return false
  const focus = String.raw`^[[:space:]]*(test|it|describe)(\.[a-z]+)*\.only[.(]`
  return spawnSync('git', ['grep', '--untracked', '-qE', focus, '--', '*test*', '*spec*']).status === 0
}

/** From 1.3 on. A file that ran then had no `.only`, whatever its source looks like. */
const refusesOnly = (env: NodeJS.ProcessEnv): boolean =>
  isCi(env) && !/^1\.[0-2]\./.test(String(spawnSync('bun', ['--version']).stdout))

/** Its report leaves out the tests that `.only` has passed over. */
function remarkOnFiles({ reportFile, remark }: Hearing): void {
  const report = existsSync(reportFile) ? readFileSync(reportFile, 'utf8') : ''
  const files = new Set(Array.from(report.matchAll(/<testsuite [^>]*\bfile="([^"]+)"/g), ([, file = '']) => file))
  for (const file of files) remark({ kind: 'focusable', text: resolve(file) })
}

/** An earlier run's report must not pass for this one's. */
const changeTimeOf = (file?: string): number | undefined =>
  file && existsSync(file) ? statSync(file).ctimeMs : undefined

function flagsFor({ instructions: { jobs, shard, again }, mayBeEmpty }: ListenerApi, hearing: Hearing): string[] {
  const wanted: [Input, string][] = []
  if (jobs && jobs > 1) wanted.push(['jobs', `--parallel=${jobs}`])
  if (shard && !again?.files) wanted.push(['shard', `--shard=${shard.index}/${shard.count}`])
  // Bun passes over a flag that it does not know.
  const help = wanted.length > 0 ? String(spawnSync('bun', ['test', '--help']).stdout) : ''
  for (const [input, flag] of wanted) if (!help.includes(`${flag.split('=')[0]}=`)) hearing.refuse(input)
  const flags = wanted.map(([, flag]) => flag)
  if (mayBeEmpty) flags.push('--pass-with-no-tests')
  if (again?.update) flags.push('--update-snapshots')
  return flags
}

/** Undefined if none of this command's files is to run. */
function chosenFilters(own: string[], { instructions, selects }: ListenerApi): string[] | undefined {
  const { targets, replaces, again, only } = instructions
  if (again?.files) return again.files
  const given = replaces && targets.length > 0 ? targets : own
  if (only)
    return narrowed(
      given,
      only.files.filter(selects).map((file) => relative('.', file)),
    )
  return replaces || targets.length === 0 ? given : narrowed(own, targets)
}

function narrowed(own: string[], targets: string[]): string[] | undefined {
  const plain = (path: string): string => path.replace(/^\.\//, '')
  const here = targets.filter((target) => !target.startsWith('..'))
  const chosen =
    own.length === 0
      ? here
      : [
          ...here.filter((target) => own.some((filter) => target.includes(plain(filter)))),
          ...own.filter((filter) => here.some((target) => filter.includes(plain(target)))),
        ]
  return chosen.length > 0 ? chosen : undefined
}

/** Bun writes one JUnit file, and the command may already ask for it. */
function reportIn(flags: string[]): string | undefined {
  const joined = flags.find((word) => word.startsWith(`${OUTFILE}=`))
  if (joined) return joined.slice(OUTFILE.length + 1)
  if (flags.includes(OUTFILE)) return flags[flags.indexOf(OUTFILE) + 1]
  // [test.reporter]
  // junit = "reports/bun.xml"
  const config = existsSync('bunfig.toml') ? readFileSync('bunfig.toml', 'utf8') : ''
  return /\bjunit *= *["']([^"'\n]+)["']/.exec(config)?.[1]
}
