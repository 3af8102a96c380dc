import { isAbsolute, relative, resolve } from 'node:path'
import picomatch from 'picomatch'
import { globSync } from 'tinyglobby'
import type { Problem } from '../model/types.js'
import { repositoryPath, respelled, statOf, withSlashes } from './paths.js'

type GlobInput = 'tests' | 'results' | 'coverage'

export interface Matches {
  /** Relative to the working directory, in the order of the patterns, each once. */
  paths: string[]
  /** Those that a pattern spelled out, as opposed to matched. */
  named: Set<string>
  problems: Problem[]
}

/** Expands the globs of an input. A pattern that starts with `!` excludes. */
export function expandGlobs(input: GlobInput, given: readonly string[], cwd: string): Matches {
  const patterns = given.map((pattern) =>
    pattern.replace(/^(!?)(.*)/s, (_, not, path) => not + withSlashes(respelled(cwd, path))),
  )
  const isLiteral = (pattern: string): boolean => statOf(resolve(cwd, pattern)) !== undefined
  const isExclusion = (pattern: string): boolean => pattern.startsWith('!') && !isLiteral(pattern)
  const excluded = matcher(patterns.filter(isExclusion).map((pattern) => spelled(cwd, pattern.slice(1))))
  const paths = new Set<string>()
  const named = new Set<string>()
  const problems: Problem[] = []
  for (const pattern of patterns.filter((candidate) => !isExclusion(candidate))) {
    const found = isLiteral(pattern) ? [pattern] : search(pattern, cwd, input)
    if (found.length === 0) {
      problems.push({ message: `${input}: nothing matches ${pattern}. ${hintFor(pattern)}` })
    }
    if (found[0] === pattern) named.add(repositoryPath(cwd, resolve(cwd, pattern)))
    for (const path of found) paths.add(repositoryPath(cwd, resolve(cwd, path)))
  }
  return { paths: [...paths].filter((path) => !excluded(path)), named, problems }
}

function hintFor(pattern: string): string {
  const bare = pattern.replace(/\{[^}]*\}/g, '')
  if (bare.includes(',')) return 'A comma does not separate patterns: put each on a line of its own.'
  if (/\\[\w*.]/.test(bare)) return 'A backslash escapes the next character: separate folders with /.'
  return /\s/.test(bare)
    ? 'A space does not separate patterns: put each on a line of its own. Paths start at working-directory.'
    : 'Paths start at working-directory.'
}

function search(pattern: string, cwd: string, input: GlobInput): string[] {
  // The library takes no drive letter in a pattern.
  const { base, glob } = picomatch.scan(pattern)
  if (process.platform === 'win32' && isAbsolute(pattern))
    return glob ? search(glob, resolve(`${base}/`), input).map((path) => `${base}/${path}`) : []
  return globSync(pattern, {
    cwd,
    expandDirectories: false,
    onlyFiles: input !== 'tests',
    dot: input !== 'tests',
    ignore: pattern.includes('node_modules') ? ['**/.git/**'] : ['**/.git/**', '**/node_modules/**'],
  }).sort()
}

function spelled(cwd: string, pattern: string): string {
  return withSlashes(isAbsolute(pattern) ? relative(cwd, pattern) : pattern).replace(/^\.\/|\/$/g, '')
}

/** Matches the paths that a glob names, and everything inside a folder that it names. */
export function matcher(patterns: readonly string[]): (path: string) => boolean {
  if (patterns.length === 0) return () => false
  const matches = picomatch(
    patterns
      .filter(Boolean)
      .map(withSlashes)
      .flatMap((pattern) => [pattern, `${pattern}/**`]),
    { dot: true },
  )
  return (path) => patterns.includes(path) || matches(path)
}
