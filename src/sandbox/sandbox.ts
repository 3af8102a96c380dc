import ci from 'ci-info'
import { isInside, realPathOf } from '../checkout/paths.js'
import type { Context, Sandboxed } from '../tools/context.js'
import { inCopy } from './copy.js'
import { inPlace } from './in-place.js'
import { pathsUpFrom } from './survey.js'

/** Their own command lines set their variables at a desk too, though not `CI`. */
const HOSTING = ['VERCEL', 'NETLIFY', 'RENDER', 'HEROKU']

/** Runs `work` where it may rewrite any file. `command` may name paths outside the checkout that it needs. */
export async function inSandbox<T extends object>(
  context: Context,
  command: string,
  work: (place: Sandboxed) => Promise<T>,
): Promise<T> {
  const done = isJobsOwn(context) ? await inPlace(context, workspaceOf(context), work) : undefined
  return done ?? inCopy(context, pathsUpFrom(context.cwd, command), work)
}

const workspaceOf = ({ root, env }: Context): string => realPathOf(env.GITHUB_WORKSPACE || env.CI_PROJECT_DIR || root)

/** Whether a known CI service made this checkout for this job. `CI` is no proof: people set it at their desks. */
export function isJobsOwn(context: Context): boolean {
  const { root, env } = context
  // act and gitlab-ci-local run a job at a desk, and may use the user's own folder for it.
  const isImitation = Boolean(env.ACT) || env.GITLAB_CI === 'false' || (HOSTING.includes(ci.id ?? '') && !env.CI)
  return ci.name !== null && !isImitation && isInside(workspaceOf(context), root)
}
