import { isUtf8 } from 'node:buffer'
import { dirname, relative, resolve } from 'node:path'
import { expandGlobs, type Matches } from '../../checkout/globs.js'
import { contentOf, type Folders, isFile, repositoryPath, shortPath, statOf } from '../../checkout/paths.js'
import { UsageError } from '../../model/errors.js'
import type { Problem } from '../../model/types.js'
import { asArgument, commandLine, quote, shellWord } from '../../text/shell.js'
import { ConfigError } from '../../text/toml.js'
import { count, some } from '../../text/words.js'
import { isChosen, type Output, type Plan, problemOf, type SnapshotTest, STDERR, STDOUT } from '../builtin/test.js'
import type { Request } from '../context.js'
import { type TurntConfig, TurntConfigs, type TurntEnv } from './config.js'
import { type TurntOptions, turntOptionsOf, turntWords } from './options.js'
import { overrideText, withOverrides } from './overrides.js'
import * as python from './python.js'
import { namingAdvice } from './suites.js'

/** The tests that the `tests` input and any files in `args` give. */
export function planTurnt(request: Request, matches: Matches, folders: Folders): Plan {
  const options = turntOptionsOf(request)
  if (request.tests.length + options.files.length === 0) {
    const advice = namingAdvice(folders.cwd) ?? "Turnt does not find tests by itself: name them, as in 'test/**/*.t'."
    throw new UsageError(`tests is not set. ${advice}`)
  }
  const { paths, problems: unmatched } =
    options.files.length > 0 ? expandGlobs('tests', [...request.tests, ...options.files], folders.cwd) : matches
  const problems = [...unmatched]
  const resolver = new TurntResolver(options, folders)
  const tests: SnapshotTest[] = []
  const idle: SnapshotTest[] = []
  const unselected: string[] = []
  // A broken turnt.toml is one problem, not one for each of its tests.
  const errors = new Map<string, Problem>()
  for (const path of paths) {
    try {
      const own = resolver.testsOf(path)
      if (own.length === 0) unselected.push(path)
      tests.push(...own)
      idle.push(...resolver.idleTestsOf(path))
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error
      const problem = problemOf(error, folders.root)
      errors.set(problem.message, problem)
    }
  }
  const unknown =
    paths.length > 0 && errors.size === 0
      ? options.envs.map((env) => env.replace(/^!/, '')).filter((env) => !resolver.envNames.has(env))
      : []
  for (const env of unknown) {
    problems.push({
      message: `envs: no test has an environment called ${env}. They have: ${[...resolver.envNames].join(', ')}.`,
    })
  }
  const notes =
    unselected.length > 0 && unknown.length === 0
      ? [
          `${count(unselected.length, 'file')} did not run, having no environment that is selected: ${some(unselected)}.`,
        ]
      : []
  const warnings = [...resolver.configFiles]
    .filter((file) => !isUtf8(contentOf(file) ?? Buffer.alloc(0)))
    .map(
      (file) =>
        `${shortPath(folders.root, file)} is not UTF-8, so its text had to be guessed, and Turnt itself refuses it. Save it as UTF-8.`,
    )
  return { tests, idle, problems: [...problems, ...errors.values()], notes, warnings }
}

/** Resolves turnt.toml and a file's own overrides as Turnt 1.12 does. */
export class TurntResolver {
  /** Every environment of the configurations met so far, selected or not. */
  readonly envNames = new Set<string>()
  readonly configFiles = new Set<string>()
  private readonly configs: TurntConfigs

  constructor(
    private readonly options: TurntOptions,
    private readonly folders: Folders,
    private readonly onUndecodable?: (path: string) => void,
  ) {
    this.configs = new TurntConfigs(options.config)
  }

  /** One test for each selected environment. Throws a ConfigError. */
  testsOf(path: string): SnapshotTest[] {
    const config = this.configOf(path)
    if (config.file) this.configFiles.add(config.file)
    for (const env of config.envs) this.envNames.add(env.name ?? 'default')
    return config.envs.filter((env) => this.isSelected(env)).map((env) => this.testIn(env, config, path))
  }

  /** The same for the other environments, whose mistakes are no problem for this run. */
  idleTestsOf(path: string): SnapshotTest[] {
    const config = this.configOf(path)
    return config.envs.flatMap((env) => {
      try {
        return this.isSelected(env) ? [] : this.testIn(env, config, path)
      } catch (error) {
        if (error instanceof ConfigError) return []
        throw error
      }
    })
  }

  private configOf(path: string): TurntConfig {
    return this.configs.of(resolve(this.folders.cwd, path))
  }

  private isSelected({ name = 'default', isDefault }: TurntEnv): boolean {
    return isChosen(this.options.envs, name, isDefault)
  }

  private testIn(base: TurntEnv, config: TurntConfig, path: string): SnapshotTest {
    const absolute = resolve(this.folders.cwd, path)
    const isDirectory = statOf(absolute)?.isDirectory() ?? false
    const source = isDirectory ? base.optsFile && resolve(absolute, base.optsFile) : absolute
    const text = source && !base.binary && (!isDirectory || isFile(source)) ? overrideText(source) : ''
    if (text === undefined) this.onUndecodable?.(path)
    const env = withOverrides(base, text ?? '', source || absolute)
    if (!env.command) throw noCommand(config, absolute, isDirectory, this.options.config)
    if (env.command.includes('\0') || env.args?.includes('\0'))
      throw new ConfigError(absolute, 'its command has a NUL character. Set binary = true')

    const directory = config.folder ?? dirname(absolute)
    const filename = relative(directory, absolute)
    const values = {
      filename: shellWord(filename),
      base: shellWord(python.stem(python.basename(filename))),
      args: this.options.args ?? env.args ?? '',
    }
    const blamed = (inherited: boolean): string => (inherited && config.file) || source || absolute
    return {
      path,
      isDirectory,
      env: env.name,
      command: filledIn(env.command, values, blamed(env.command === base.command), 'command'),
      directory,
      outputs: outputsOf(env, path, isDirectory, blamed(env.outputs === base.outputs)),
      exitCode: env.returnCode,
      todo: env.todo,
      optional: !env.isDefault,
      rerun: () => rerunWords(repositoryPath(this.folders.root, absolute), env, this.options),
      diffCommand: env.diffCommand,
    }
  }
}

function rerunWords(path: string, env: TurntEnv, options: TurntOptions): string[] {
  // Turnt runs an environment that is not a default only by name, and calls a nameless one "default".
  const name = env.name ?? (env.isDefault ? undefined : 'default')
  const args = turntWords(options, undefined)
  return [name ? `--envs=${name}` : [], args.length > 0 ? `--args=${commandLine(args)}` : [], asArgument(path)].flat()
}

function noCommand(config: TurntConfig, test: string, isDirectory: boolean, configName: string): ConfigError {
  if (config.file)
    return new ConfigError(config.file, 'no command is set. Add command = "…" here, or a CMD: line to the test')
  const cure = isDirectory
    ? 'A directory is one test; to run the files in it, name them with a glob'
    : 'Add one, or a CMD: line'
  return new ConfigError(test, `no ${configName} above it gives it a command. ${cure}`)
}

function outputsOf(env: TurntEnv, path: string, isDirectory: boolean, blamed: string): Output[] {
  const filename = python.basename(path)
  const stem = python.stem(filename)
  const folder = python.normpath(python.join(isDirectory ? path : python.dirname(path), env.outDir))
  return [...env.outputs].map(([extension, source]) => ({
    snapshot: python.join(folder, `${isDirectory ? env.outBase : stem}.${extension}`),
    source:
      source === STDOUT || source === STDERR
        ? source
        : python.join(python.dirname(path), filledIn(source, { filename, base: quote(stem) }, blamed, 'output')),
  }))
}

function filledIn(template: string, values: Record<string, string>, blamed: string, what: string): string {
  try {
    return python.format(template, values)
  } catch (error) {
    throw error instanceof RangeError ? new ConfigError(blamed, `in the ${what}, ${error.message}`) : error
  }
}
