import { readFileSync } from 'node:fs'
import { isFile } from '../../checkout/paths.js'
import type { Environment } from '../../process/environment.js'
import { at, numberOf, parseJson, textOf } from '../../text/json.js'
import { isGitea, type Server, serverOf } from './server.js'

/** Under other events, a run's commit need not be what it tested. */
export const TESTING_EVENTS = ['pull_request', 'pull_request_target', 'push', 'workflow_dispatch']

export interface Base {
  branch: string
  commit?: string
}

/** Under workflow_run, the run that ran the tests. */
interface Trigger {
  runId: number
  workflow: string
  /** Of the workflow's file. */
  path: string
  /** Where its commit came from, which may be a fork. */
  repository: string
  branch: string
  event: string
  conclusion: string
}

/** The workflow run that this step is part of. */
export interface RunEvent {
  name: string
  owner: string
  repo: string
  apiUrl: string
  /** The commit that reviewers see: a pull request's head rather than its merge commit. */
  commit: string
  /** Known only when the payload or the user names it. */
  pullNumber?: number
  /** Why the pull request that the user has named could not be read. */
  unread?: string
  /** Whether GitHub files this run under another commit than the one that it tested. */
  isElsewhere?: boolean
  fromFork: boolean
  branch?: string
  /** Absent when only the pull request knows it. */
  base?: Base
  defaultBranch?: string
  /** In a merge queue, the last pull request of the group and the branch that it is for. */
  queued?: { pull: number; base: string }
  trigger?: Trigger
  /** The file or id of the workflow that runs the tests. */
  workflowId?: string
  workflow: string
  job: string
  runId: number
  attempt: number
  serverUrl: string
  runUrl?: string
  sourceUrl?: string
  server: Server
  /** Whether the CLI speaks for it, and not the action. */
  isCli?: boolean
}

export function readPayload({ GITHUB_EVENT_PATH: path }: Environment): unknown {
  return path && isFile(path) ? parseJson(readFileSync(path, 'utf8')) : undefined
}

export function readEvent(env: Environment): RunEvent {
  const payload = readPayload(env)
  const repository = env.GITHUB_REPOSITORY ?? ''
  const [owner = '', repo = ''] = repository.split('/')
  const pull = at(payload, 'pull_request')
  const commit = textOf(at(pull, 'head', 'sha') ?? at(payload, 'workflow_run', 'head_sha')) ?? env.GITHUB_SHA ?? ''
  const home = env.GITHUB_SERVER_URL && repository && `${env.GITHUB_SERVER_URL}/${repository}`
  const server = serverOf(env)
  const runNumber = (isGitea({ server }) && env.GITHUB_RUN_NUMBER) || env.GITHUB_RUN_ID
  const event = {
    name: env.GITHUB_EVENT_NAME ?? '',
    owner,
    repo,
    apiUrl: (env.GITHUB_API_URL ?? '').replace(/\/$/, ''),
    commit,
    pullNumber: numberOf(at(pull, 'number')),
    fromFork: (textOf(at(pull, 'head', 'repo', 'full_name')) ?? repository) !== repository,
    branch: /^refs\/heads\/(.+)/.exec(env.GITHUB_REF ?? '')?.[1],
    base: baseOf(payload, env),
    defaultBranch: textOf(at(payload, 'repository', 'default_branch')),
    queued: queuedOf(payload),
    trigger: triggerOf(at(payload, 'workflow_run')),
    workflowId:
      textOf(at(payload, 'workflow_run', 'workflow_id')) ??
      /\/\.github\/workflows\/([^/@]+)@/.exec(env.GITHUB_WORKFLOW_REF ?? '')?.[1],
    workflow: env.GITHUB_WORKFLOW ?? '',
    job: env.GITHUB_JOB ?? '',
    runId: Number(env.GITHUB_RUN_ID) || 0,
    attempt: Number(env.GITHUB_RUN_ATTEMPT) || 1,
    serverUrl: env.GITHUB_SERVER_URL ?? '',
    runUrl: home && runNumber ? `${home}/actions/runs/${runNumber}` : undefined,
    server,
  }
  return atCommit(event, commit)
}

/** The event as being about this commit. */
export function atCommit(event: RunEvent, commit: string): RunEvent {
  const { serverUrl, owner, repo } = event
  const files = `${serverUrl}/${owner}/${repo}/${isGitea(event) ? 'src/commit' : 'blob'}`
  return { ...event, commit, sourceUrl: serverUrl && repo && commit ? `${files}/${commit}` : undefined }
}

function triggerOf(run: unknown): Trigger | undefined {
  const runId = numberOf(at(run, 'id'))
  const text = (...path: string[]): string => textOf(at(run, ...path)) ?? ''
  return runId
    ? {
        runId,
        workflow: text('workflow_id'),
        path: text('path'),
        repository: text('head_repository', 'full_name'),
        branch: text('head_branch'),
        event: text('event'),
        conclusion: text('conclusion'),
      }
    : undefined
}

/** Only its branch names them: `gh-readonly-queue/main/pr-7-3f2a9c1…`. */
function queuedOf(payload: unknown): RunEvent['queued'] {
  const run = at(payload, 'workflow_run')
  const ref = at(run, 'event') === 'merge_group' ? at(run, 'head_branch') : at(payload, 'merge_group', 'head_ref')
  const [, base, pull] = /^(?:refs\/heads\/)?gh-readonly-queue\/(.+)\/pr-(\d+)-\w+$/.exec(textOf(ref) ?? '') ?? []
  return base ? { pull: Number(pull), base } : undefined
}

function baseOf(payload: unknown, env: Environment): Base | undefined {
  const text = (...path: string[]): string | undefined => textOf(at(payload, ...path))
  const branch = text('pull_request', 'base', 'ref') ?? text('merge_group', 'base_ref')?.replace(/^refs\/heads\//, '')
  if (branch) return { branch, commit: text('pull_request', 'base', 'sha') ?? text('merge_group', 'base_sha') }
  const main = text('repository', 'default_branch')
  if (!main || text('workflow_run', 'event')?.startsWith('pull_request')) return undefined
  // Another branch is not compared with its own last push, or a second push would excuse the first one's failures.
  return { branch: main, commit: env.GITHUB_REF === `refs/heads/${main}` ? text('before') : undefined }
}

/** The run that ran the tests: under workflow_run, the one that triggered this one. */
export function testRunOf({ trigger, runId }: RunEvent): number {
  return trigger?.runId ?? runId
}

/** The event of that run. */
export function testEventOf({ trigger, name }: RunEvent): string {
  return trigger?.event ?? name
}

/** What the comment's marker says of this run. */
export function aboutRun(event: RunEvent): { commit: string; run: number; push: boolean } {
  return { commit: event.commit, run: testRunOf(event), push: testEventOf(event) === 'push' }
}
