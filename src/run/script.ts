import { withSlashes } from '../checkout/paths.js'
import { needsStderr } from '../formats/table.js'
import { onPath } from '../process/on-path.js'
import { withScratch, writeScratch } from '../process/scratch.js'
import type { Context } from '../tools/context.js'
import { fromTools, TOOLS } from '../tools/table.js'
import { type Invocation, type Logged, runLogged, type Sinks, withOneOutput } from './logged.js'

const BASH = ['--noprofile', '--norc', '-eo', 'pipefail']
/** Windows PowerShell has no setting that stops at a failed program, so each statement is run and checked by itself. */
const POWERSHELL = [
  "$ErrorActionPreference = 'Stop';",
  'foreach ($statement in [ScriptBlock]::Create([IO.File]::ReadAllText($env:GOLDGATE_SCRIPT)).Ast.EndBlock.Statements)',
  '{ . ([ScriptBlock]::Create($statement.Extent.Text)); if ($LASTEXITCODE) { exit $LASTEXITCODE } }',
].join(' ')

interface ScriptSpec extends Sinks {
  timeout: number | undefined
  /** Whether stderr goes to stdout. */
  oneOutput?: boolean
}

/** Where it can, stderr stays apart, so that it cannot pass for results. */
export function needsOneOutput(script: string, format: string, context: Context): boolean {
  return format === 'auto' ? TOOLS.some((tool) => tool.inCommand?.(script, context)?.needsStderr) : needsStderr(format)
}

/** Like a workflow's own `run:`, with pipefail so that `tests | tee log` keeps its exit code. */
export function runScript(script: string, { oneOutput, ...spec }: ScriptSpec, outer: Context): Promise<Logged> {
  const uncached = fromTools((tool) => tool.inCommand?.(script, outer)?.env)
  const context: Context = { ...outer, env: Object.assign({}, outer.env, ...uncached) }
  const start = (shell: Invocation, env = context.env): Promise<Logged> =>
    runLogged({ ...(oneOutput ? withOneOutput(shell) : shell), ...spec }, { ...context, env })
  const bash = onPath('bash', context.env)
  if (process.platform !== 'win32')
    return start(
      bash ? { command: bash, args: [...BASH, '-c', script] } : { command: '/bin/sh', args: ['-ec', script] },
    )
  // A command line does not reach bash unchanged on Windows.
  return withScratch((folder) => {
    const file = writeScratch(folder, 'script', context.sandbox?.inward(script) ?? script)
    if (bash) return start({ command: bash, args: [...BASH, withSlashes(file)] })
    return start(
      { command: 'powershell', args: ['-NoProfile', '-Command', POWERSHELL] },
      { ...context.env, GOLDGATE_SCRIPT: file },
    )
  })
}
