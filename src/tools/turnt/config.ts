import { dirname, resolve } from 'node:path'
import { split } from 'shlex'
import { isFile, statOf } from '../../checkout/paths.js'
import { ConfigError, Table } from '../../text/toml.js'
import { STDOUT } from '../builtin/test.js'

/** One environment of a turnt.toml, or the whole file when it has none. */
export interface TurntEnv {
  name?: string
  isDefault: boolean
  command?: string
  /** Snapshot extension → source. */
  outputs: Map<string, string>
  returnCode: number
  outBase: string
  outDir: string
  optsFile?: string
  binary: boolean
  todo: boolean
  diffCommand?: string[]
}

export interface TurntConfig {
  /** Absent when the test has no configuration. */
  file?: string
  /** Where its commands run. */
  folder?: string
  envs: TurntEnv[]
}

/** Finds each test's configuration, reading every file once. */
export class TurntConfigs {
  private readonly byFolder = new Map<string, TurntConfig | ConfigError>()

  constructor(private readonly name: string) {}

  /** `test` is absolute. Throws a ConfigError. */
  of(test: string): TurntConfig {
    const found = this.inFolder(dirname(test))
    if (found instanceof ConfigError) throw found
    return found
  }

  private inFolder(folder: string): TurntConfig | ConfigError {
    const found = this.byFolder.get(folder) ?? this.search(folder)
    this.byFolder.set(folder, found)
    return found
  }

  private search(folder: string): TurntConfig | ConfigError {
    const file = resolve(folder, this.name)
    if (isFile(file)) return readConfig(file, folder)
    const parent = dirname(folder)
    // Like Turnt, never look past a mount point.
    if (parent !== folder && statOf(parent)?.dev === statOf(folder)?.dev) return this.inFolder(parent)
    return { envs: [envOf(Table.empty(file))] }
  }
}

function readConfig(file: string, folder: string): TurntConfig | ConfigError {
  try {
    const root = Table.read(file)
    const envs = root.table('envs')
    return {
      file,
      folder,
      envs: envs ? envs.keys().map((name) => envOf(envs.table(name) as Table, name)) : [envOf(root)],
    }
  } catch (error) {
    if (error instanceof ConfigError) return error
    throw error
  }
}

function envOf(table: Table, name?: string): TurntEnv {
  const output = table.table('output')
  return {
    name,
    isDefault: table.truth('default') ?? true,
    command: table.value('command', 'string'),
    outputs: new Map(
      output ? output.keys().map((key) => [key, output.value(key, 'string') as string]) : [['out', STDOUT]],
    ),
    returnCode: table.value('return_code', 'number') ?? 0,
    outBase: table.value('out_base', 'string') ?? 'out',
    outDir: table.value('out_dir', 'string') ?? '.',
    optsFile: table.value('opts_file', 'string'),
    binary: table.truth('binary') ?? false,
    todo: table.truth('todo') ?? false,
    diffCommand: diffCommandOf(table),
  }
}

function diffCommandOf(table: Table): string[] | undefined {
  const command = table.value('diff', 'string')
  try {
    return command ? split(command) : undefined
  } catch {
    throw table.error('diff', 'has a quote that is never closed')
  }
}
