import type { Finding } from '../../model/findings.js'
import { commandLine } from '../../text/shell.js'
import { minimalInput } from '../rust/failure.js'
import { doctestPlace } from '../rust/target.js'
import { UNNAMED, withoutKind } from './suite.js'
import type { TargetRun } from './target-run.js'

export interface RerunStyle {
  /** How the command starts. */
  cargo: string
  /** Harness options without which the test would not run. */
  harness: string[]
}

/** Gives each failed test the command that reruns just it. */
export function addReruns(run: TargetRun, tests: Finding[], { cargo, harness }: RerunStyle): void {
  const { target, failedAs = target?.selector ?? [], features, suites } = run
  const selection = target?.package ? ['-p', target.package, ...target.selector] : failedAs
  const base = [cargo, commandLine([...selection, ...features])].filter(Boolean).join(' ')
  const seed = suites.find((suite) => suite.seed)?.seed
  for (const test of tests) {
    if (test.status !== 'failed') continue
    const filter =
      suites.length === 0 || test.name === UNNAMED
        ? []
        : ['--', ...harness, ...(test.parents ? ['--exact', ...test.parents] : filterFor(test.name, tests))]
    // A failure that depends on the order needs the other tests too.
    const order =
      seed &&
      `same order: RUSTC_BOOTSTRAP=1 ${base.slice(base.lastIndexOf('cargo test'))} -- -Zunstable-options --shuffle-seed ${seed} --test-threads=1`
    test.reproduce = withComment([base, commandLine(filter)].filter(Boolean).join(' '), test, order)
  }
}

export function withComment(command: string, test: Finding, extra?: string): string {
  const input = minimalInput(test.output ?? '')
  const comments = [input && `minimal failing input: ${input}`, extra].filter(Boolean)
  return comments.length > 0 ? `${command} # ${comments.join('; ')}` : command
}

const MAX_DOCTESTS = 5000

/** Harness arguments that select one test among its target's `tests`. */
export function filterFor(name: string, tests: readonly Finding[]): string[] {
  const place = doctestPlace(name)
  if (!place) return ['--exact', withoutKind(name)]
  // rustdoc splits its arguments at spaces, so the name has to be matched word by word.
  const filter = `${place.line})`
  const others = tests.slice(0, MAX_DOCTESTS).filter((other) => other.name !== name && other.name.includes(filter))
  const skips = others.flatMap((other) => other.name.split(' ').findLast((word) => !name.includes(word)) ?? [])
  return [filter, ...[...new Set(skips)].flatMap((word) => ['--skip', word])]
}
