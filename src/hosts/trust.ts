import { homedir } from 'node:os'
import { join } from 'node:path'
import { useGitSettings } from '../checkout/git.js'
import { realPathOf, statOf } from '../checkout/paths.js'
import type { Environment } from '../process/environment.js'
import { withScratch, writeScratch } from '../process/scratch.js'

/**
 * In a container, a job's checkout often belongs to another user, and git then refuses to read it. During `work`,
 * goldgate's own git calls trust the folder that the CI service made for this job. The tests' calls are left alone.
 */
export function trusting<T>(workspace: string | undefined, env: Environment, work: () => Promise<T>): Promise<T> {
  const user = process.geteuid?.()
  const isForeign = (path: string): boolean => (statOf(path)?.uid ?? user) !== user
  if (!workspace || user === undefined || ![workspace, join(workspace, '.git')].some(isForeign)) return work()
  // Before 2.38 git takes safe.directory only from a global file. It has two, and this stands in for the rarer one.
  return withScratch((folder) => {
    const replaced = env.GIT_CONFIG_GLOBAL || join(env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'git/config')
    const text = `[include]\npath = ${JSON.stringify(replaced)}\n[safe]\ndirectory = *\n`
    const file = writeScratch(join(folder, 'git'), 'config', text)
    useGitSettings(realPathOf(workspace), { XDG_CONFIG_HOME: folder, GIT_CONFIG_GLOBAL: env.GIT_CONFIG_GLOBAL && file })
    return work()
  })
}
