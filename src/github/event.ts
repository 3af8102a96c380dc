import { readFileSync } from 'node:fs'
import { isFile } from '../checkout/paths.js'
import type { Environment } from '../context.js'
import { at, numberOf, parseJson, textOf } from '../formats/json.js'

/** The workflow run that this step is part of. */
export interface RunEvent {
  name: string
  owner: string
  repo: string
  apiUrl: string
  /** The commit that reviewers see: a pull request's head rather than its merge commit. */
  commit: string
  /** Known only when the payload names it. */
  pullNumber?: number
  fromFork: boolean
  workflow: string
  job: string
  runId: number
  attempt: number
  serverUrl: string
  runUrl?: string
  sourceUrl?: string
}

export function readEvent(env: Environment): RunEvent {
  const path = env.GITHUB_EVENT_PATH
  const payload = path && isFile(path) ? parseJson(readFileSync(path, 'utf8')) : undefined
  const repository = env.GITHUB_REPOSITORY ?? ''
  const [owner = '', repo = ''] = repository.split('/')
  const pull = at(payload, 'pull_request')
  const commit = textOf(at(pull, 'head', 'sha')) ?? env.GITHUB_SHA ?? ''
  const home = env.GITHUB_SERVER_URL && repository && `${env.GITHUB_SERVER_URL}/${repository}`
  return {
    name: env.GITHUB_EVENT_NAME ?? '',
    owner,
    repo,
    apiUrl: (env.GITHUB_API_URL ?? '').replace(/\/$/, ''),
    commit,
    pullNumber: numberOf(at(pull, 'number')),
    fromFork: (textOf(at(pull, 'head', 'repo', 'full_name')) ?? repository) !== repository,
    workflow: env.GITHUB_WORKFLOW ?? '',
    job: env.GITHUB_JOB ?? '',
    runId: Number(env.GITHUB_RUN_ID) || 0,
    attempt: Number(env.GITHUB_RUN_ATTEMPT) || 1,
    serverUrl: env.GITHUB_SERVER_URL ?? '',
    runUrl: home && env.GITHUB_RUN_ID ? `${home}/actions/runs/${env.GITHUB_RUN_ID}` : undefined,
    sourceUrl: home && commit ? `${home}/blob/${commit}` : undefined,
  }
}
