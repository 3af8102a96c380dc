import ci from 'ci-info'
import { isInside, realPathOf } from '../checkout/paths.js'
import type { Context, Sandboxed } from '../tools/context.js'
import { inCopy } from './copy.js'
import { inPlace } from './in-place.js'
import { pathsUpFrom } from './survey.js'

/**
 * The services on which a job has its workspace to itself, by ci-info's names, with the variable that names it.
 * Jenkins' parallel stages share one. So do the steps of Drone, Woodpecker, Harness, Codefresh, Tekton and Cloud Build.
 * Jobs of Gitea, CodeBuild, Bitbucket and Buildkite are also run at a desk, in the user's folder, and look the same.
 */
const OWN_WORKSPACES = new Map([
  // A runner or agent takes one job at a time, in a folder of its own.
  ['GITHUB_ACTIONS', 'GITHUB_WORKSPACE'],
  ['AZURE_PIPELINES', 'PIPELINE_WORKSPACE'],
  // A runner may take several, and gives each its own folder.
  ['GITLAB', 'CI_PROJECT_DIR'],
  // Each job gets a new machine or container, and its own clone. `circleci local` copies the user's folder.
  ['TRAVIS', 'TRAVIS_BUILD_DIR'],
  ['APPVEYOR', 'APPVEYOR_BUILD_FOLDER'],
  ['CIRCLE', undefined],
  ['SEMAPHORE', undefined],
])

/** Runs `work` where it may rewrite any file. `command` may name paths outside the checkout that it needs. */
export async function inSandbox<T extends object>(
  context: Context,
  command: string,
  work: (place: Sandboxed) => Promise<T>,
): Promise<T> {
  const workspace = ownWorkspace(context)
  const done = workspace ? await inPlace(context, workspace, work) : undefined
  return done ?? inCopy(context, pathsUpFrom(context.cwd, command), work, command)
}

/** Whether this checkout is known to be this job's alone. `CI` is no proof: people set it at their desks. */
export const isJobsOwn = (context: Context): boolean => ownWorkspace(context) !== undefined

function ownWorkspace({ root, env }: Context): string | undefined {
  // act and gitlab-ci-local run a job at a desk, and may use the user's own folder for it.
  if (env.ACT || env.GITLAB_CI === 'false') return undefined
  // A job may set another service's variables, for a tool that knows only those.
  const services = Object.entries(ci).flatMap(([name, isOn]) => (isOn === true && /^[A-Z_]+$/.test(name) ? name : []))
  if (services.length === 0 || !services.every((name) => OWN_WORKSPACES.has(name))) return undefined
  const named = services.map((name) => env[OWN_WORKSPACES.get(name) ?? '']).find(Boolean)
  const workspace = realPathOf(named ?? root)
  return isInside(workspace, root) ? workspace : undefined
}
