import ci from 'ci-info'
import { isInside, realPathOf } from '../checkout/paths.js'
import type { Context, Sandboxed } from '../tools/context.js'
import { inCopy } from './copy.js'
import { inPlace } from './in-place.js'
import { pathsUpFrom } from './survey.js'

/** Their own command lines set their variables at a desk too, though not `CI`. */
const HOSTING = ['VERCEL', 'NETLIFY', 'RENDER', 'HEROKU']

/** Runs `work` where it may rewrite any file. `command` may name paths outside the checkout that it needs. */
export function inSandbox<T>(context: Context, command: string, work: (place: Sandboxed) => Promise<T>): Promise<T> {
  return isJobsOwn(context) ? inPlace(context, work) : inCopy(context, pathsUpFrom(context.cwd, command), work)
}

/** Whether a known CI service made this checkout for this job. `CI` is no proof: people set it at their desks. */
export function isJobsOwn({ root, env }: Context): boolean {
  // act and gitlab-ci-local run a job at a desk, and may use the user's own folder for it.
  const isImitation = Boolean(env.ACT) || env.GITLAB_CI === 'false' || (HOSTING.includes(ci.id ?? '') && !env.CI)
  const workspace = env.GITHUB_WORKSPACE || env.CI_PROJECT_DIR
  return ci.name !== null && !isImitation && (!workspace || isInside(realPathOf(workspace), root))
}
