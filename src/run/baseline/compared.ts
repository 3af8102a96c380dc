import { resolve } from 'node:path'
import { CheckoutFiles } from '../../checkout/files.js'
import { git } from '../../checkout/git.js'
import { type Folders, isFile } from '../../checkout/paths.js'
import { classClue } from '../../formats/junit/class-clue.js'
import { type Baseline, compare, type NoBaseline } from '../../model/compare.js'
import { isComplete } from '../../model/gate.js'
import { withHistory } from '../../model/history.js'
import { stableName } from '../../model/id.js'
import { groupBy, withRemarks } from '../../model/results.js'
import type { Leg, Problem, Report, Results, TestResult } from '../../model/types.js'
import type { Settings } from '../../settings/options.js'
import { some } from '../../text/words.js'

const MAX_NAMES = 200
/** Where a test's name may stand although the test is gone. */
const NOT_SOURCE = 'json jsonl xml tap html md txt log out patch snap ambr snapshot'.split(' ')

/** The results compared with the baseline, and with any sign that the command gave up. */
export function comparedWith(
  results: Results,
  baseline: Baseline | NoBaseline,
  leg: Leg,
  { slowerBy, shard, failOn }: Pick<Settings, 'slowerBy' | 'shard' | 'failOn'>,
  folders: Folders,
): Results {
  const partial = shard !== undefined
  const marked = compare(results, baseline, { slowerBy, partial, leg })
  const compared = marked.baseline && 'report' in baseline ? withHistory(marked, baseline.report) : marked
  if (!('report' in baseline) || !failOn.includes('new') || partial) return compared
  return withRemarks(compared, { problems: signsOfGivingUp(results, baseline.report, folders) })
}

/**
 * Under `fail-on: new` a known failure explains a command's exit code, and so could hide that the command
 * gave up, as the shell does after the first half of `suite1; suite2`. These are the signs that it did.
 */
function signsOfGivingUp(results: Results, baseline: Report, { root, cwd }: Folders): Problem[] {
  const { exitCode, tests } = results
  if (!exitCode || !isComplete(baseline)) return []
  const problems: Problem[] = []
  const failures = tests.filter(({ status }) => status === 'failed').length
  if (
    baseline.exitCode === 1 &&
    baseline.counts.failed > 0 &&
    exitCode !== 1 &&
    exitCode !== failures &&
    isComplete(results)
  )
    problems.push({ message: `The command exited with code ${exitCode}, where in the baseline failed tests gave 1.` })
  const vanished = vanishedSuites(tests, baseline.tests, root, new CheckoutFiles(root, cwd))
  if (vanished.length > 0) {
    problems.push({
      message: `The command failed without running ${some(vanished)}, which the baseline ran and the checkout still has. A shell stops at the first command that fails, so give each suite a step of its own.`,
    })
  }
  return problems
}

function vanishedSuites(now: TestResult[], before: TestResult[], root: string, files: CheckoutFiles): string[] {
  const present = new Set(now.map(stableName))
  const names = new Set(now.map(({ name }) => name))
  // Only some tools name a passing test's file, and a failure's may be that of a helper.
  const keyOf = ({ suite, file }: TestResult): string => suite ?? file ?? ''
  const sourcesOf = (tests: TestResult[]): string[] => {
    const { suite = '', name } = tests[0] as TestResult
    const paths = [
      ...new Set(tests.flatMap(({ file }) => file ?? [])),
      suite,
      suite.split(' ')[1] ?? '',
      ...(classClue(name, suite, suite).sources ?? []),
    ]
    return paths.flatMap((path) => (/\.\w+$/.test(path) && files.find(path)) || [])
  }
  const groups = [...groupBy(before, keyOf)].map(([key, tests]): [string, TestResult[]] => {
    const gone = tests.filter((test) => !present.has(stableName(test)))
    // Tests with neither a suite nor a file cannot be told apart by where they come from.
    return [key, key === '' || gone.length === tests.length ? gone : []]
  })
  const missing = groups.filter(([, gone]) => gone.length > 0)
  if (missing.length === 0) return []
  const running = new Set([...groupBy(now, keyOf).values()].flatMap(sourcesOf))
  return missing.flatMap(([key, gone]) => {
    const sources = key === '' ? [] : sourcesOf(gone)
    if (sources.some((source) => !running.has(source))) return key
    if (sources.length === 0 && gone.every(({ file }) => file)) return []
    // A file that still runs, or no known file: the tests are there if their names still are.
    const lost = gone.map(({ name }) => name).filter((name) => !names.has(name))
    const found = firstDeclared(lost, sources, root)
    return found === undefined ? [] : key || found
  })
}

/** The first of these names that some source file has as a whole string, or as the name of a function. */
function firstDeclared(names: string[], within: string[], root: string): string | undefined {
  const spellings = (name: string): string[] => {
    const leaf = name.split(/ > |::/).at(-1) as string
    const symbol = /^\w+(?=$|[[(/])/.exec(name.split('::').at(-1) as string)?.[0]
    const quoted = ['"', "'", '`'].flatMap((mark) => [`${mark}${leaf}${mark}`, `- ${leaf}${mark}`])
    return [...quoted, ...(symbol ? ['def', 'fn', 'func', 'void', 'fun'].map((word) => `${word} ${symbol}(`) : [])]
  }
  const wanted = names.filter((name) => name && !name.includes('\n')).slice(0, MAX_NAMES)
  if (wanted.length === 0) return undefined
  const paths =
    within.length > 0 ? within.map((path) => `:(literal)${path}`) : NOT_SOURCE.map((ending) => `:!*.${ending}`)
  const search = (scope: string[]): Buffer | undefined =>
    git(
      root,
      ['grep', ...scope, '-I', '-h', '-o', '-F', '-f', '-', '--', ...paths],
      wanted.flatMap(spellings).join('\n'),
    )
  const hits = new Set(
    (search(['--untracked']) ?? search(['--no-index', '--exclude-standard']))?.toString().split('\n'),
  )
  return wanted.find((name) => isFile(resolve(root, name)) || spellings(name).some((text) => hits.has(text)))
}
