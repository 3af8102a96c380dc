import { getOctokit } from '@actions/github'
import { ApiError, type ApiPage, failureSentence, listed, PAGE_SIZE, type Patience, Requests } from '../requests.js'
import type { RunEvent } from './event.js'
import { isGitea } from './server.js'

type Octokit = ReturnType<typeof getOctokit>
type Pull = Awaited<ReturnType<Octokit['rest']['pulls']['get']>>['data']

/** What every request is made with. */
interface Call {
  owner: string
  repo: string
  request: { signal: AbortSignal }
}

/** GitHub's REST API, or Gitea's likeness of it. */
export class Api {
  readonly rest: Octokit['rest']
  /** For a route that GitHub lacks. */
  readonly request: Octokit['request']
  readonly requests: Requests

  constructor(
    token: string,
    readonly event: RunEvent,
    patience?: Patience,
  ) {
    const quiet = (): void => {}
    const log = { debug: quiet, info: quiet, warn: quiet, error: quiet }
    const client = getOctokit(token, { baseUrl: event.apiUrl, userAgent: 'goldgate', log })
    this.rest = client.rest
    this.request = client.request
    this.requests = new Requests(isGitea(event) ? event.server : 'GitHub', patience)
  }

  /** `landed` is as for `Requests.send`. */
  send<Data>(
    request: (call: Call) => Promise<{ data: Data }>,
    landed?: () => Promise<Data | undefined>,
  ): Promise<Data> {
    const { owner, repo } = this.event
    return this.requests.send(
      async (signal) => whole((await request({ owner, repo, request: { signal } })).data),
      landed,
    )
  }

  pull(number: number): Promise<Pull> {
    return this.send((call) => this.rest.pulls.get({ ...call, pull_number: number }))
  }

  /** The items of a listing, each page with its own retries. `itemsIn` finds them where the answer is an object. */
  list<Data, Item>(
    request: (
      call: Call & { per_page: number; page: number },
    ) => Promise<{ data: Data; headers: ApiPage<Item>['headers'] }>,
    itemsIn: (data: Data) => Item[],
  ): AsyncGenerator<Item> {
    return listed((page) =>
      this.send(async (call) => {
        const { data, headers } = await request({ ...call, per_page: PAGE_SIZE, page })
        return { data: { items: [...itemsIn(whole(data))], headers } }
      }),
    )
  }
}

/** For a listing whose answer is the list itself. */
export const itself = <Item>(items: Item[]): Item[] => items

/** Octokit hands back an empty body when the connection breaks after the headers. */
function whole<Data>(data: Data): Data {
  if (data === '' || (data instanceof ArrayBuffer && data.byteLength === 0)) throw new Error('the answer was cut off')
  return data
}

/** Says what failed, why, and what to do about it. */
export function explain(error: unknown, action: string, permission: string, event: RunEvent): string {
  const status = error instanceof ApiError ? error.status : undefined
  return failureSentence(error, action, refusalCure(status, permission, event), 'Rerun')
}

function refusalCure(status: number | undefined, permission: string, event: RunEvent): string {
  const { fromFork, isCli } = event
  if (isCli)
    return status === 401
      ? 'Check GOLDGATE_TOKEN.'
      : `Check GITHUB_REPOSITORY and the pull request's number, and that GOLDGATE_TOKEN has "${permission}".`
  if (status === 401) return 'Check the token input.'
  if (isGitea(event))
    return fromFork
      ? "A fork's pull request gets a read-only token."
      : 'Give the token input a token that may write issues and pull requests.'
  return fromFork && permission.endsWith('write')
    ? "A fork's pull request gets a read-only token; publish it from a workflow_run job, as in goldgate's examples/fork-publish.yml."
    : `Give the job "${permission}" under permissions.`
}
