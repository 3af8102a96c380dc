import { resolve } from 'node:path'
import { isFile } from '../../checkout/paths.js'
import { ConfigError, Table } from '../../text/toml.js'
import type { Context } from '../context.js'
import { type CargoArgs, optionValue } from './args.js'

/** Adds JUnit output without touching the repository. The project's own settings outrank these, but not an override. */
export function toolConfig(junitPath: string): string {
  return `[profile.default.junit]
path = ${JSON.stringify(junitPath)}
report-skipped = "ignored"

# Only its output shows that a test which passed came to its end.
[[profile.default.overrides]]
filter = "all()"
junit.store-success-output = true
`
}

/** Where the project's own configuration sends the JUnit file, if it does. */
export function configuredJunitPath(args: CargoArgs, workspaceRoot: string, { cwd, env }: Context): string | undefined {
  const given = optionValue(args.options, '--config-file')
  const file = given ? resolve(cwd, given) : resolve(workspaceRoot, '.config/nextest.toml')
  if (!isFile(file)) return undefined
  const profile = optionValue(args.options, '--profile', '-P') ?? env.NEXTEST_PROFILE ?? 'default'
  try {
    const config = Table.read(file)
    const store = config.table('store')?.value('dir', 'string') ?? 'target/nextest'
    const chain = new Set([profile])
    for (const name of chain) {
      const table = config.table('profile')?.table(name)
      const path = table?.table('junit')?.value('path', 'string')
      if (path) return resolve(workspaceRoot, store, profile, path)
      chain.add(table?.value('inherits', 'string') ?? 'default')
    }
  } catch (error) {
    // nextest reads the same file, and says what is wrong with it.
    if (!(error instanceof ConfigError)) throw error
  }
  return undefined
}
