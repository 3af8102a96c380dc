import { readFileSync } from 'node:fs'
import { checkChanges, writeChanges } from '../accept/apply.js'
import { Contents } from '../accept/contents.js'
import { matcher } from '../checkout/globs.js'
import { findFolders } from '../checkout/paths.js'
import { causeOf, UsageError } from '../errors.js'
import { leftOutSummary } from '../render/accept-advice.js'
import { type Change, planAcceptance } from '../report/acceptance.js'
import type { Report, TestResult } from '../report/model.js'
import { RESULTS_FILE } from '../store/names.js'
import { besideFile, loadContents, parseStored, reportFile } from '../store/read.js'
import { visibleLine } from '../text/visible.js'
import { count } from '../text/words.js'

export interface AcceptFlags {
  only?: string[]
  dryRun?: boolean
  run?: string
}

/** `goldgate accept`. Throws, having written nothing, if anything is amiss. */
export async function runAcceptCommand(
  file: string | undefined,
  { only = [], dryRun, run }: AcceptFlags,
): Promise<void> {
  if ((file === undefined) === (run === undefined))
    throw new UsageError(`Name either a ${RESULTS_FILE} or, with --run, a workflow run.`)
  if (run !== undefined && !/^\d{1,15}$/.test(run))
    throw new UsageError(`--run: "${run}" is not a run's number. It ends the address of the run's page.`)
  const { root } = findFolders('.', '.')
  const contents = new Contents()
  const reports =
    file === undefined
      ? await (await import('../github/fetch-run.js')).fetchRunReports(Number(run), root, process.env, contents)
      : [readLocal(file, contents)]
  const tests = reports.flatMap((report) => {
    if (typeof report === 'string') throw new Error(visibleLine(report))
    return report.tests
  })
  const plan = planAcceptance(tests)
  const checked = checkChanges(selected(plan.changes, tests, only), root, contents)
  const refused = checked
    .filter(({ refusal }) => refusal)
    .map(({ change, refusal }) => `  ${visibleLine(change.path)}: ${refusal}`)
  if (refused.length > 0)
    throw new Error(
      `nothing was written. Check out the commit that was tested, or narrow with --only.\n${refused.join('\n')}`,
    )

  const changes = checked.filter(({ done }) => !done).map(({ change }) => change)
  try {
    if (!dryRun) writeChanges(changes, root, contents)
  } catch (error) {
    throw new Error(`nothing was written: ${visibleLine(causeOf(error))}.`)
  }
  const lines = checked.map(
    ({ change, done }) => `${done ? 'current' : change.before ? 'update ' : 'create '} ${visibleLine(change.path)}`,
  )
  lines.push(
    `${dryRun ? 'Would write' : 'Wrote'} ${count(changes.length, 'snapshot')}.`,
    visibleLine(leftOutSummary(plan)),
  )
  process.stdout.write(`${lines.filter(Boolean).join('\n')}\n`)
}

function readLocal(given: string, contents: Contents): Report | string {
  const file = reportFile(given)
  try {
    const report = parseStored(readFileSync(file), file)
    if (typeof report !== 'string') loadContents(report, besideFile(file), contents)
    return report
  } catch (error) {
    return `${file} could not be read: ${causeOf(error)}.`
  }
}

/** A glob may name the snapshot or its test. */
function selected(changes: Change[], tests: TestResult[], only: string[]): Change[] {
  if (only.length === 0) return changes
  const matches = matcher(only.map((pattern) => pattern.replace(/^\.\/|\/$/g, '')))
  const ofTests = new Set(
    tests.flatMap(({ name, diffs }) => (diffs && matches(name) ? diffs.map(({ path }) => path) : [])),
  )
  const chosen = changes.filter(({ path }) => ofTests.has(path) || matches(path))
  if (chosen.length === 0)
    throw new Error(
      `--only ${only.join(' ')} matches nothing that can be accepted. Paths start at the repository's root.`,
    )
  return chosen
}
