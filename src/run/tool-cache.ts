import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { causeOf, InstallError } from '../model/errors.js'
import { onPath } from '../process/on-path.js'
import { cacheFolder } from '../process/scratch.js'
import { lastLines } from '../text/clip.js'
import { commandLine } from '../text/shell.js'
import type { Context } from '../tools/context.js'

interface Installable {
  name: string
  version: string
  /** The program, relative to the folder that an installer fills. */
  program: string
  /** Whether an install from an earlier run still works. */
  intact?(folder: string): boolean
  /** Tried in order, skipping those whose first program is not on PATH. Each is a list of command lines. */
  installers(folder: string): string[][][]
  /** What a machine needs for any installer to apply. */
  needs: string
  /** What to do if it cannot be installed, where `runner-version` is not its version. */
  cure?: string
}

/** The program's path in the tool cache, where it is installed on first use. */
export async function cachedTool(tool: Installable, context: Context): Promise<string> {
  const home = join(context.env.RUNNER_TOOL_CACHE || cacheFolder(context.env), `goldgate-${tool.name}`, tool.version)
  // A venv cannot be moved into place. So each install gets a new folder and this file, written last,
  // names it: jobs that install at once cannot spoil each other's work.
  const marker = join(home, `${process.arch}.complete`)
  const cached = existsSync(marker) ? join(home, readFileSync(marker, 'utf8')) : undefined
  if (cached && existsSync(join(cached, tool.program)) && tool.intact?.(cached) !== false) {
    return join(cached, tool.program)
  }
  try {
    mkdirSync(home, { recursive: true })
    const folder = await context.log.group(`Install ${tool.name} ${tool.version}`, () => install(tool, home, context))
    writeFileSync(`${folder}.marker`, basename(folder))
    renameSync(`${folder}.marker`, marker)
    return join(folder, tool.program)
  } catch (error) {
    const why = error instanceof InstallError ? error.message : `Writing to ${home} failed: ${causeOf(error)}.`
    const cure = tool.cure ?? `Check runner-version, or put ${tool.name} on PATH and leave runner-version unset.`
    throw new InstallError(`Could not install ${tool.name} ${tool.version}. ${cure}\n${why}`)
  }
}

async function install(tool: Installable, home: string, context: Context): Promise<string> {
  const folder = mkdtempSync(join(home, `${process.arch}-`))
  const failures: string[] = []
  for (const steps of tool.installers(folder)) {
    if (!onPath(steps[0]?.[0] ?? '', context.env)) continue
    const failure = await firstFailure(steps, home, context)
    if (!failure && existsSync(join(folder, tool.program))) return folder
    failures.push(failure ?? `The installer left no ${tool.program}.`)
    rmSync(folder, { recursive: true, force: true })
    if (context.signal.aborted) break
  }
  rmSync(folder, { recursive: true, force: true })
  throw new InstallError(failures.join('\n') || `Installing it needs ${tool.needs} on PATH.`)
}

/** Runs outside the checkout, so that the project's own tool settings do not steer the install. */
async function firstFailure(
  steps: string[][],
  cwd: string,
  { env, log, signal }: Context,
): Promise<string | undefined> {
  const { exec } = await import('@actions/exec')
  // @actions/exec cannot stop a child, so a cancelled run stops waiting for it.
  const cancelled = new Promise<never>((_, reject) => {
    signal.addEventListener('abort', () => reject(new Error('the run was cancelled')), { once: true })
  })
  cancelled.catch(() => {})
  for (const [program = '', ...args] of steps) {
    let output = ''
    const collect = (chunk: Buffer): void => {
      output += chunk
      log.output(chunk.toString())
    }
    log.output(`$ ${commandLine([program, ...args])}\n`)
    const options = {
      cwd,
      env: env as Record<string, string>,
      silent: true,
      ignoreReturnCode: true,
    }
    const running = exec(`"${onPath(program, env) ?? program}"`, args, {
      ...options,
      listeners: { stdout: collect, stderr: collect },
    })
    const code = await Promise.race([running, cancelled]).catch(causeOf)
    if (code !== 0)
      return `${basename(program)} failed (${typeof code === 'string' ? code : `exit code ${code}`}):\n${lastLines(output, 12)}`
  }
  return undefined
}
