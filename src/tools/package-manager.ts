import { type Agent, detect, resolveCommand } from 'package-manager-detector'
import type { Folders } from '../checkout/paths.js'
import { commandLine } from '../text/shell.js'

/** The project's own, and how it words things. */
export interface PackageManager {
  name: string
  agent: Agent
  /** The exact one that package.json names. */
  version?: string
  /** The words that run a script, and a package's program. */
  run(script: string): string[]
  exec(program: string): string[]
  /** Command lines, for messages. */
  install: string
  add(name: string): string
  testAll: string
}

const TEST_ALL: Partial<Record<Agent, string>> = {
  pnpm: 'pnpm -r test',
  'pnpm@6': 'pnpm -r test',
  yarn: 'yarn workspaces run test',
  'yarn@berry': 'yarn workspaces foreach -A run test',
  bun: "bun run --filter '*' test",
}

export async function packageManagerIn({ root, cwd }: Folders): Promise<PackageManager> {
  const found = await detect({ cwd, stopDir: root })
  // Deno leaves a lock file in projects that it only checks or publishes.
  const isKnown = found && found.name !== 'deno'
  const agent = isKnown ? found.agent : 'npm'
  return { ...packageManagerOf(agent), version: /^\d+\.\d+\.\d+/.exec(found?.version ?? '')?.[0] }
}

export function packageManagerOf(agent: Agent): PackageManager {
  const words = (command: Parameters<typeof resolveCommand>[1], ...args: string[]): string[] => {
    const resolved = resolveCommand(agent, command, args)
    return resolved ? [resolved.command, ...resolved.args] : []
  }
  return {
    name: words('run')[0] ?? agent,
    agent,
    run: (script) => words('run', script),
    // `yarn exec` would take the tool's flags for its own.
    exec: (program) => (agent.startsWith('yarn') ? ['yarn', program] : words('execute-local', program)),
    install: agent === 'npm' ? 'npm ci' : `${words('run')[0]} install`,
    add: (name) => commandLine(words('add', '-D', name)),
    testAll: TEST_ALL[agent] ?? 'npm test --workspaces --if-present',
  }
}
