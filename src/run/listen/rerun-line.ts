import { resolve } from 'node:path'
import { repositoryPath } from '../../checkout/paths.js'
import type { TestResult } from '../../model/types.js'
import { commandLine, quote } from '../../text/shell.js'
import type { Context } from '../../tools/context.js'
import type { Heard } from '../../tools/driver.js'
import { scriptAround } from './scripts.js'

/** Gives each failure the command that reruns it alone. `program` starts the tool, unless a wrapper did. */
export function withRerunLines(tests: TestResult[], run: Heard, program: string[], context: Context): TestResult[] {
  const { root } = context
  const where = run.cwd === root ? '' : `cd ${quote(repositoryPath(root, run.cwd))} && `
  // Only what the script spells out: any other value may be a secret.
  const script = scriptAround(run, context.env)?.text ?? ''
  const variables = Object.entries(run.env)
    .filter(([name, value]) => value !== true && script.includes(`${name}=`) && script.includes(value))
    .map(([name, value]) => `${name}=${quote(String(value))} `)
  return tests.map((test) => {
    if (!test.file || (test.status !== 'failed' && !test.flaky)) return test
    const file = repositoryPath(run.cwd, resolve(root, test.file))
    const words = [...(run.program ?? program), ...run.driver.rerun(test, file, run.flags)]
    return { ...test, reproduce: where + variables.join('') + commandLine(words) }
  })
}
