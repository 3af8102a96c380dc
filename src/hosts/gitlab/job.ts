import { legOf } from '../../model/part.js'
import { MAX_SHARDS, type Part, type Shard } from '../../model/types.js'
import type { Environment } from '../../process/environment.js'
import type { Settings } from '../../settings/options.js'

export interface MergeRequest {
  /** The id of the project that it is in, which for a fork is not the job's own. */
  project: string
  projectUrl: string
  number: number
}

/** What GitLab's variables say of this job. */
export interface GitLabJob {
  apiUrl: string
  project: string
  /** With its place under `parallel`, as in `test 2/4`. */
  name: string
  /** The commit that reviewers see: the merge request's head rather than its merge with the target. */
  commit: string
  /** That merge, in a merged results pipeline or a merge train. */
  merge?: string
  /** Known only in a merge request's own pipeline. */
  mergeBase?: string
  /** The branch to compare with. */
  target?: string
  request?: MergeRequest
  isOfRequest: boolean
  pipeline: number
  url?: string
  sourceUrl?: string
  part: Part
}

/** A job under `parallel: matrix`: `test: [linux, 20]`. */
const MATRIX_NAME = /^(.*): \[(.*)\]$/
/** A job under `parallel: 4`: `test 2/4`. */
const NODE_NUMBER = / \d+\/\d+$/

/** A mirror of a repository on GitHub reports there, when it is told to. */
export function reportsToGitLab(env: Environment, { pullRequest }: Settings): boolean {
  const isForGitHub = Boolean(env.GITHUB_REPOSITORY) && pullRequest !== undefined && !env.CI_MERGE_REQUEST_IID
  return env.GITLAB_CI === 'true' && !isForGitHub
}

export function readJob(env: Environment, { pullRequest: named, shard }: Settings): GitLabJob {
  const tested = env.CI_COMMIT_SHA ?? ''
  const commit = env.CI_MERGE_REQUEST_SOURCE_BRANCH_SHA || tested
  const projectUrl = env.CI_PROJECT_URL || env.CI_MERGE_REQUEST_PROJECT_URL
  const name = env.CI_JOB_NAME ?? ''
  const request = requestOf(env, named)
  const isOfRequest = request !== undefined && String(request.number) === env.CI_MERGE_REQUEST_IID
  return {
    apiUrl: (env.CI_API_V4_URL || (env.CI_SERVER_URL ? `${env.CI_SERVER_URL}/api/v4` : '')).replace(/\/$/, ''),
    project: env.CI_MERGE_REQUEST_PROJECT_ID || env.CI_PROJECT_ID || '',
    name,
    commit,
    merge: commit === tested ? undefined : tested,
    mergeBase: isOfRequest ? env.CI_MERGE_REQUEST_DIFF_BASE_SHA : undefined,
    target: env.CI_MERGE_REQUEST_TARGET_BRANCH_NAME || env.CI_DEFAULT_BRANCH,
    request,
    isOfRequest,
    pipeline: Number(env.CI_PIPELINE_ID) || 0,
    url: env.CI_JOB_URL || env.CI_PIPELINE_URL,
    sourceUrl: projectUrl && commit ? `${projectUrl}/-/blob/${commit}` : undefined,
    part: partOf(env, shard),
  }
}

function partOf(env: Environment, split: Shard | undefined): Part {
  const name = env.CI_JOB_NAME || undefined
  const [, matrixName, values] = MATRIX_NAME.exec(name ?? '') ?? []
  return {
    run: env.CI_PIPELINE_ID,
    // A retry is a new job of the same name, with a higher id. Only the latest releases of GitLab count the retries.
    attempt: (name && Number(env.CI_JOB_ID)) || undefined,
    job: split ? name : (matrixName ?? name),
    event: env.CI_PIPELINE_SOURCE,
    branch: env.CI_COMMIT_BRANCH,
    commit: env.CI_COMMIT_SHA,
    leg: values && legIn(values, split),
    // The jobs of a matrix are numbered too, but each runs all the tests.
    shard: values === undefined ? nodeOf(env) : undefined,
  }
}

/** A matrix's values, less the one that numbers the shards. If none does, any of them might stand for that number. */
function legIn(values: string, split: Shard | undefined): string | undefined {
  if (!split || split.count === 1) return values
  const rest = legOf(values.split(', '), split)
  return rest === values ? undefined : rest || undefined
}

function requestOf(env: Environment, named: number | undefined): MergeRequest | undefined {
  // In a branch's pipeline: group/project!7,other/project!12
  const open = (env.CI_OPEN_MERGE_REQUESTS ?? '').split(',').map((reference) => reference.split('!'))
  const [, ofBranch] = open.find(([path]) => path === (env.CI_PROJECT_PATH ?? path)) ?? []
  const number = named ?? Number(env.CI_MERGE_REQUEST_IID || ofBranch)
  const project = env.CI_MERGE_REQUEST_PROJECT_ID || env.CI_PROJECT_ID
  const projectUrl = env.CI_MERGE_REQUEST_PROJECT_URL || env.CI_PROJECT_URL || ''
  return number > 0 && project ? { project, projectUrl, number } : undefined
}

function nodeOf(env: Environment): Shard | undefined {
  const [index, count] = [Number(env.CI_NODE_INDEX), Number(env.CI_NODE_TOTAL)]
  const of = env.CI_JOB_NAME?.replace(NODE_NUMBER, '') ?? ''
  const isValid = Number.isInteger(index) && Number.isInteger(count) && index >= 1 && index <= count
  return isValid && count > 1 && count <= MAX_SHARDS ? { index, count, of } : undefined
}
