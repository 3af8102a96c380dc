import { spawn, spawnSync } from 'node:child_process'
import { copyFileSync, existsSync, readFileSync } from 'node:fs'
import type { Ear } from '../../listener/ear.js'
import type { Input } from '../../listener/protocol.js'

// Bun loads no preload of Node's. Its shim starts Node in the place of `bun test`, and this starts the real one.

const STAND_IN = /\/stand-ins\/bun$/
const WATCH = /^--(?:watch|hot)$/
const UPDATE = /^(?:-u|--update-snapshots)$/
const OUTFILE = '--reporter-outfile'

export function listen(ear: Ear): void {
  if (!STAND_IN.test(ear.program)) return
  const { isPassive, args, jobs, shard, again } = ear.orders
  const isDropped = (word: string): boolean => WATCH.test(word) || (UPDATE.test(word) && !isPassive)
  const given = process.argv.slice(2).filter((word) => !isDropped(word))
  const lead = given.splice(0, given.indexOf('test') + 1)
  // What follows a flag may be its value. At worst that keeps a filter, and more tests run.
  const isFilter = (word: string, index: number): boolean =>
    !word.startsWith('-') && !/^-[^=]*$/.test(given[index - 1] ?? '')
  const flags = given.filter((word, index) => !isFilter(word, index))
  const filters = chosenFilters(given.filter(isFilter), ear)

  const wanted: [Input, string][] = []
  if (jobs && jobs > 1) wanted.push(['jobs', `--parallel=${jobs}`])
  if (shard && !again?.files) wanted.push(['shard', `--shard=${shard.index}/${shard.count}`])
  const hearing = ear.begin({ flags })
  // Bun passes over a flag that it does not know.
  const help = wanted.length > 0 ? String(spawnSync('bun', ['test', '--help']).stdout) : ''
  for (const [input, flag] of wanted) if (!help.includes(`${flag.split('=')[0]}=`)) hearing.refuse(input)
  if (!filters) {
    hearing.write('<testsuites/>')
    process.exit(0)
  }

  const ownReport = reportIn([...flags, ...args])
  const words = [...lead, ...flags, ...wanted.map(([, flag]) => flag), ...args]
  if (!ownReport) words.push('--reporter=junit', `${OUTFILE}=${hearing.reportFile}`)
  if (ear.mayBeEmpty) words.push('--pass-with-no-tests')
  if (again?.update) words.push('--update-snapshots')
  // Outside CI a missing snapshot is written, and its test passes.
  const env = isPassive && !again ? process.env : { ...process.env, CI: String(!again?.update) }
  const bun = spawn('bun', [...words, ...filters], { env, stdio: ['inherit', 'pipe', 'pipe'] })
  bun.stdout.pipe(process.stdout)
  bun.stderr.pipe(process.stderr)
  bun.on('close', (code, signal) => {
    if (ownReport && existsSync(ownReport)) copyFileSync(ownReport, hearing.reportFile)
    if (signal) process.kill(process.pid, signal)
    process.exitCode = code ?? 1
  })
}

/** Undefined if none of this command's files is to run. */
function chosenFilters(own: string[], { orders: { targets, replaces, again } }: Ear): string[] | undefined {
  if (again?.files) return again.files
  if (targets.length === 0) return own
  if (replaces) return targets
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
