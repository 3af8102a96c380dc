import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { resolve } from 'node:path'
import { type Folders, findFolders, realPathOf, statOf } from '../../checkout/paths.js'
import { UsageError } from '../../model/errors.js'
import { cancellation } from '../../process/environment.js'
import { silentLog } from '../../process/log.js'
import { write } from '../../process/streams.js'
import { ConfigError } from '../../text/toml.js'
import { executeTests } from '../builtin/engine/execute.js'
import { problemOf, type SnapshotTest } from '../builtin/test.js'
import { parseTurntOptions, type TurntOptions } from './options.js'
import { TurntResolver } from './plan.js'
import { judgeLikeTurnt, type Verdict } from './verdict.js'

const HELP = `Usage: goldgate turnt [OPTIONS] [FILE]...

Turnt's own command line, on the built-in engine.

Options:
  --save             Overwrite the snapshots with the new output.
  --diff             Show how each output differs from its snapshot.
  -p, --print        Show each command's output, and check nothing.
  -v, --verbose      Show what the commands print on stderr.
  -a, --args TEXT    The value of {args}.
  -j, --parallel     Run tests in parallel.
  -c, --config TEXT  The configuration file's name. Default: turnt.toml
  -e, --env TEXT     An environment to run. May be repeated.
  -h, --help         Show this text.
`

/** A test, or a file whose configuration is broken, which takes a test's place in the output. */
type TestOrFault = SnapshotTest | { path: string; cause: string }

/** `goldgate turnt`. Returns the exit code. */
export async function runTurntCommand(words: string[]): Promise<number> {
  const options = parseTurntOptions(words)
  if (options.help) void write(process.stdout, HELP)
  const missing = options.files.find((file) => !existsSync(file))
  if (missing !== undefined && !options.help) throw new UsageError(`${missing} does not exist.`)
  if (options.help || options.files.length === 0) return 0

  const folders = findFolders('.', '.')
  const notice = (path: string): unknown =>
    void write(process.stdout, `${path}: Could not decode text. Consider setting \`binary=true\`.\n`)
  const resolver = new TurntResolver(options, folders, notice)
  const items = options.files.flatMap((path): TestOrFault[] => {
    try {
      return resolver.testsOf(path)
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error
      return [{ path, cause: problemOf(error, folders.cwd).message }]
    }
  })
  return (options.print ? printAll(items) : await checkAll(items, options, folders)) ? 0 : 1
}

function printAll(items: TestOrFault[]): boolean {
  const outcomes = items.map((item) => {
    void write(process.stderr, 'cause' in item ? `goldgate: ${item.cause}\n` : `$ ${item.command}\n`)
    return (
      'command' in item && spawnSync(item.command, { shell: true, cwd: item.directory, stdio: 'inherit' }).status === 0
    )
  })
  return outcomes.every(Boolean)
}

async function checkAll(items: TestOrFault[], options: TurntOptions, { root, cwd }: Folders): Promise<boolean> {
  const verdicts = items.map((item, index): Verdict | undefined =>
    'cause' in item
      ? {
          ok: false,
          stdout: `not ok ${index + 1} - ${item.path}\n# ${item.cause}\n`,
          stderr: `goldgate: ${item.cause}\n`,
        }
      : undefined,
  )
  let printed = 0
  const flush = (): void => {
    for (let verdict = verdicts[printed]; verdict; verdict = verdicts[++printed]) {
      if (verdict.stderr) void write(process.stderr, verdict.stderr)
      void write(process.stdout, verdict.stdout)
    }
  }
  void write(process.stdout, `1..${items.length}\n`)
  flush()
  const tests = items.filter((item) => 'command' in item)
  const places = items.flatMap((item, index) => ('command' in item ? index : []))
  // As many as Python's thread pool gives Turnt.
  const jobs = options.parallel ? Math.min(32, availableParallelism() + 4) : 1
  const snapshots = options.save
    ? tests.flatMap(({ outputs }) => outputs.map(({ snapshot }) => resolve(cwd, snapshot)))
    : []
  const seen = new Map(snapshots.map((file) => [realPathOf(file), statOf(file)?.ctimeMs]))
  const log = { ...silentLog, warn: (message: string) => void write(process.stderr, `goldgate: ${message}\n`) }
  await executeTests(
    tests,
    {
      jobs,
      saves: options.save,
      inspect(test, execution, index) {
        const place = places[index] as number
        verdicts[place] = judgeLikeTurnt(test, place + 1, execution, options, cwd, seen)
        flush()
      },
    },
    { root, cwd, env: process.env, signal: cancellation(), log },
  )
  return verdicts.every((verdict) => verdict?.ok)
}
