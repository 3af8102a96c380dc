import { dirname, join, posix } from 'node:path'
import { listFiles } from '../../checkout/files.js'
import { isFile } from '../../checkout/paths.js'
import type { Finding, Findings } from '../../model/findings.js'
import { once } from '../../model/once.js'
import { withRemarks } from '../../model/results.js'
import type { Problem } from '../../model/types.js'
import { ConfigError, Table } from '../../text/toml.js'

type BareTarget = NonNullable<Finding['bareTarget']>

/** Whether the manifest says `harness = false`, which cargo's JSON does not. Undefined when it cannot be read. */
export function hasOwnHarness({
  packageDir = '.',
  selector: [flag = '', name],
  source,
}: BareTarget): boolean | undefined {
  try {
    const manifest = Table.read(join(packageDir, 'Cargo.toml'))
    const key = flag === '--bins' ? 'bin' : flag.slice(2)
    if (!manifest.keys().includes(key)) return false
    const isIt = (entry: Table): boolean => {
      const path = entry.value('path', 'string')
      return (
        !name ||
        entry.value('name', 'string') === name ||
        (path !== undefined && `/${source}`.endsWith(`/${posix.normalize(path)}`))
      )
    }
    return (key === 'lib' ? manifest.table(key) : manifest.tables(key).find(isIt))?.truth('harness') === false
  } catch (error) {
    if (error instanceof ConfigError) return undefined
    throw error
  }
}

/** A log does not say which package a target is in, so any package that has its source file may be the one. */
function declaredInCheckout(target: BareTarget, root: string, files: () => string[]): boolean | undefined {
  if (target.packageDir) return hasOwnHarness(target)
  const answers = files()
    .filter((file) => posix.basename(file) === 'Cargo.toml')
    .map((file) => join(root, dirname(file)))
    .filter((packageDir) => target.source && isFile(join(packageDir, target.source)))
    .map((packageDir) => hasOwnHarness({ ...target, packageDir }))
  return answers.includes(true) || answers[0]
}

/** Takes back the pass of a binary that should have printed libtest's results, and printed none. */
export function withoutInventedPasses(findings: Findings, root: string): Findings {
  if (!findings.tests.some(({ bareTarget }) => bareTarget)) return findings
  const files = once(() => listFiles(root))
  const problems: Problem[] = []
  const tests = findings.tests.flatMap(({ bareTarget, ...test }) => {
    if (!bareTarget || declaredInCheckout(bareTarget, root, files) !== false) return test
    problems.push({
      message: `${test.suite} ended without running its tests, and Cargo.toml does not give it harness = false. Check the runner setting in .cargo/config.toml, and anything that runs before main.`,
    })
    return test.status === 'passed' ? [] : { ...test, message: 'the test binary failed before its first test' }
  })
  return withRemarks({ ...findings, tests }, { problems })
}
