import { basename, dirname, isAbsolute, join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { globSync } from 'tinyglobby'
import { type Matches, matcher } from '../../checkout/globs.js'
import { type Folders, foldersUpFrom, isFile, repositoryPath, statOf } from '../../checkout/paths.js'
import { UsageError } from '../../model/errors.js'
import { escapedPattern } from '../../text/pattern.js'
import { asArgument, commandLine } from '../../text/shell.js'
import { ConfigError, Table } from '../../text/toml.js'
import { runBuiltin } from '../builtin/runner.js'
import { isChosen, type Plan, problemOf, RUNT_LAYOUT, type SnapshotTest } from '../builtin/test.js'
import type { Request, Runner } from '../context.js'
import { TURNT_CONFIG } from '../turnt/options.js'
import { namedRuntFolders, RUNT_CONFIG } from './tool.js'

const DEFAULT_TIMEOUT = 1200

export const runRunt: Runner = (request, context, matches) =>
  runBuiltin(planRunt(request, matches, context), request, context)

/** The tests of runt.toml. `tests` narrows them by path, and `envs` by suite. */
function planRunt({ tests: patterns, envs, args, allowEmpty }: Request, matches: Matches, folders: Folders): Plan {
  const named = namedRuntFolders(matches, folders.cwd)
  const plan: Plan = { tests: [], idle: [], problems: [], notes: [] }
  const suites = new Set<string>()
  const isWanted = runtFilter(args)
  for (const folder of named.length > 0 ? named : [folders.cwd]) {
    try {
      for (const suite of Table.read(join(folder, RUNT_CONFIG)).tables('tests')) {
        const name = suite.required('name', 'string')
        suites.add(name)
        if (isChosen(envs, name)) addSuite(plan, suite, name, folder, folders, { isWanted, allowEmpty })
        else plan.idle = plan.idle.concat(idleSuite(suite, name, folder, folders))
      }
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error
      plan.problems.push(problemOf(error, folders.root))
    }
  }
  for (const env of envs.map((name) => name.replace(/^!/, '')).filter((name) => !suites.has(name))) {
    plan.problems.push({
      message: `envs: ${RUNT_CONFIG} has no suite called ${env}. It has: ${[...suites].join(', ')}.`,
    })
  }
  return named.length > 0 ? plan : narrowed(plan, patterns)
}

/** A mistake in a suite that is not selected is no problem for this run. */
function idleSuite(suite: Table, name: string, folder: string, folders: Folders): SnapshotTest[] {
  const plan: Plan = { tests: [], idle: [], problems: [] }
  try {
    addSuite(plan, suite, name, folder, folders, { isWanted: () => true, allowEmpty: true })
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error
  }
  return plan.tests
}

function narrowed(plan: Plan, patterns: readonly string[]): Plan {
  const spelled = patterns.map((pattern) => pattern.replace(/^(!?)\.\/|\/$/g, '$1'))
  const excluded = matcher(spelled.flatMap((pattern) => (pattern.startsWith('!') ? pattern.slice(1) : [])))
  const wanted = spelled
    .filter((pattern) => !pattern.startsWith('!'))
    .map((pattern) => ({ pattern, matches: matcher([pattern]) }))
  for (const { pattern, matches } of wanted) {
    if (!plan.tests.some(({ path }) => matches(path)))
      plan.problems.push({ message: `tests: no test of ${RUNT_CONFIG} matches ${pattern}.` })
  }
  const isWanted = ({ path }: SnapshotTest): boolean =>
    !excluded(path) && (wanted.length === 0 || wanted.some(({ matches }) => matches(path)))
  return {
    ...plan,
    tests: plan.tests.filter(isWanted),
    idle: plan.idle.concat(plan.tests.filter((test) => !isWanted(test))),
  }
}

interface ChosenSuites {
  isWanted(suite: string, path: string): boolean
  allowEmpty: boolean
}

function addSuite(
  plan: Plan,
  suite: Table,
  name: string,
  folder: string,
  { root, cwd }: Folders,
  { isWanted, allowEmpty }: ChosenSuites,
): void {
  const command = suite.required('cmd', 'string')
  const expectDir = suite.value('expect_dir', 'string')
  const timeout = Math.min(suite.value('timeout', 'number') ?? DEFAULT_TIMEOUT, 2_000_000)
  const matches = suite.strings('paths').map((pattern) => ({ pattern, paths: runtGlob(pattern, folder) }))
  const empty = matches
    .filter(({ pattern, paths }) => paths.length === 0 && isWanted(name, pattern))
    .map(({ pattern }) => pattern)
  const unmatched = `${repositoryPath(root, suite.file)}: in the suite ${name}, nothing matches ${empty.join(', ')}.`
  // Suites often list a folder before it has tests. Only a suite with none at all has surely gone wrong.
  if (empty.length > 0 && empty.length === matches.length && !allowEmpty)
    plan.problems.push({
      message: `${unmatched} Remove the suite, leave it out with !${name} in envs, or set allow-empty.`,
    })
  else if (empty.length > 0) plan.notes?.push(unmatched)

  for (const path of matches.flatMap(({ paths }) => paths)) {
    const base = resolve(folder, expectDir === undefined ? path : join(expectDir, basename(path)))
    const beside = (extension: string): string =>
      join(dirname(base), `${basename(base).replace(/(?<=.)\.[^.]*$/, '')}.${extension}`)
    const test: SnapshotTest = {
      path: repositoryPath(cwd, resolve(folder, path)),
      isDirectory: !isFile(resolve(folder, path)),
      env: name,
      command: command.replaceAll('{}', () => path),
      directory: folder,
      outputs: [{ snapshot: repositoryPath(cwd, beside('expect')), source: RUNT_LAYOUT }],
      todo: false,
      timeout,
      rerun: () => rerunWords(name, path, folder, root),
    }
    if (!isWanted(name, path)) plan.idle.push(test)
    else plan.tests.push(statOf(beside('skip')) ? { ...test, skip: `${basename(beside('skip'))} exists` } : test)
  }
}

function rerunWords(suite: string, path: string, folder: string, root: string): string[] {
  const where = repositoryPath(root, folder)
  // Named outright, any other path would be read as a glob, or as one of Turnt's tests.
  const isTurnts = [...foldersUpFrom(resolve(folder, path))].some((above) => isFile(join(above, TURNT_CONFIG)))
  const isPlain = /^\w[\w./-]*$/.test(path) && !isTurnts
  if (isPlain) return [...(folder === root ? [] : [`--working-directory=${where}`]), `--envs=${suite}`, path]
  const pattern = `^${escapedPattern(`${suite}:${path}`)}$`
  return [`--args=${commandLine(['-i', pattern])}`, asArgument(where)]
}

/** Like Rust's glob crate: wildcards match dot files, and braces and parentheses are literal. */
function runtGlob(pattern: string, cwd: string): string[] {
  if (!/[*?[]/.test(pattern))
    return statOf(resolve(cwd, pattern)) ? [pattern.replace(/^(?:\.\/)+(?=.)|(?<=.)\/+$/g, '')] : []
  const escaped = pattern.replace(/[{}()+@|]|(?<!\[)!/g, '\\$&')
  const options = {
    cwd,
    dot: true,
    onlyFiles: false,
    onlyDirectories: /(?:\*\*|\/)$/.test(pattern),
    expandDirectories: false,
    absolute: isAbsolute(pattern),
  }
  const parent = pattern.endsWith('/**') ? resolve(cwd, pattern.slice(0, -3)) : undefined
  return globSync(escaped, options)
    .map((path) => path.replace(/\/$/, ''))
    .filter((path) => resolve(cwd, path) !== parent)
    .sort()
}

const OPTIONS = {
  include: { type: 'string', short: 'i' },
  exclude: { type: 'string', short: 'x' },
  // The report shows what these two would.
  diff: { type: 'boolean', short: 'd' },
  verbose: { type: 'boolean', short: 'v' },
} as const

/** runt's own filters, which are regular expressions on `SUITE:PATH`. */
function runtFilter(args: readonly string[]): (suite: string, path: string) => boolean {
  const { values, tokens } = parseArgs({ args: [...args], options: OPTIONS, strict: false, tokens: true })
  const wrong = tokens.find((token) => token.kind !== 'option' || !Object.hasOwn(OPTIONS, token.name))
  if (wrong)
    throw new UsageError(
      `args: a runt.toml suite takes only -i PATTERN and -x PATTERN, not ${args[wrong.index]}. For the rest, see the inputs tests, envs and jobs.`,
    )
  const [include, exclude] = [values.include, values.exclude].map((pattern) => {
    if (pattern === undefined) return undefined
    if (typeof pattern !== 'string') throw new UsageError('args: -i and -x need a pattern.')
    try {
      return new RegExp(pattern.replace(/^\(\?i\)/, ''), pattern.startsWith('(?i)') ? 'i' : '')
    } catch {
      throw new UsageError(`args: ${pattern} is not a regular expression.`)
    }
  })
  return (suite, path) => include?.test(`${suite}:${path}`) !== false && !exclude?.test(`${suite}:${path}`)
}
