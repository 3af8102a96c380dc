import { setTimeout as sleep } from 'node:timers/promises'
import { getOctokit } from '@actions/github'
import { clip, firstLine } from '../../text/clip.js'
import { at, numberOf, textOf } from '../../text/json.js'
import type { RunEvent } from './event.js'

type Octokit = ReturnType<typeof getOctokit>

/** What every request is made with. */
interface Call {
  owner: string
  repo: string
  request: { signal: AbortSignal }
}

export interface Patience {
  /** For all requests together. */
  totalMs: number
  /** GitHub itself gives up on a request after ten seconds. */
  requestMs: number
  firstRetryMs: number
}

const PATIENCE: Patience = { totalMs: 30_000, requestMs: 11_000, firstRetryMs: 500 }
const ATTEMPTS = 3
const PAGE_SIZE = 100
const MAX_PAGES = 50

/** A request that failed for good. */
export class ApiError extends Error {
  constructor(
    message: string,
    readonly kind: 'refused' | 'limited' | 'invalid' | 'down',
    readonly status?: number,
    /** How long GitHub asks to wait. */
    readonly waitMs = 0,
  ) {
    super(message)
  }
}

/** GitHub's REST API, with retries where they can help and one deadline for everything. */
export class Api {
  readonly rest: Octokit['rest']
  private readonly deadline: number
  /** A rate limit holds for every request, not only for the one that met it. */
  private limit?: { until: number; error: ApiError }

  constructor(
    token: string,
    readonly event: RunEvent,
    private readonly patience = PATIENCE,
  ) {
    const quiet = (): void => {}
    const log = { debug: quiet, info: quiet, warn: quiet, error: quiet }
    this.rest = getOctokit(token, { baseUrl: event.apiUrl, userAgent: 'goldgate', log }).rest
    this.deadline = Date.now() + patience.totalMs
  }

  /**
   * A write that must not happen twice passes `landed`. When an attempt ends without a clear answer,
   * it looks for the write's result, and the write is repeated only if there is none.
   */
  async send<Data>(
    request: (call: Call) => Promise<{ data: Data }>,
    landed?: () => Promise<Data | undefined>,
  ): Promise<Data> {
    const { owner, repo } = this.event
    for (let attempt = 1; ; attempt++) {
      if (this.limit && this.limit.until >= this.deadline) throw this.limit.error
      if (this.limit && this.limit.until > Date.now()) await sleep(this.limit.until - Date.now())
      const timeLeft = this.deadline - Date.now()
      if (timeLeft <= 0) throw new ApiError('GitHub took too long to answer', 'down')
      const signal = AbortSignal.timeout(Math.min(timeLeft, this.patience.requestMs))
      try {
        const { data } = await request({ owner, repo, request: { signal } })
        // Octokit hands back an empty body when the connection breaks after the headers.
        if (data === '' || (data instanceof ArrayBuffer && data.byteLength === 0))
          throw new Error('the answer was cut off')
        return data
      } catch (thrown) {
        const error = classified(thrown, signal)
        if (error.kind === 'refused' || error.kind === 'invalid') throw error
        if (error.kind === 'limited') this.limit = { until: Date.now() + error.waitMs, error }
        const waitMs = Math.max(error.waitMs, this.patience.firstRetryMs * 3 ** (attempt - 1))
        if (Date.now() + waitMs >= this.deadline || (attempt === ATTEMPTS && !landed)) throw error
        await sleep(waitMs)
        const result = error.kind === 'down' ? await landed?.() : undefined
        if (result !== undefined) return result
        if (attempt === ATTEMPTS) throw error
      }
    }
  }

  /** The items of a listing, page by page, each page with its own retries. */
  async *list<Item>(
    request: (call: Call & { per_page: number; page: number }) => Promise<{ data: Item[] }>,
  ): AsyncGenerator<Item> {
    for (let page = 1; page <= MAX_PAGES; page++) {
      const items = await this.send((call) => request({ ...call, per_page: PAGE_SIZE, page }))
      yield* items
      if (items.length < PAGE_SIZE) return
    }
  }
}

function classified(error: unknown, signal: AbortSignal): ApiError {
  const status = numberOf(at(error, 'response', 'status'))
  const body = at(error, 'response', 'data')
  const errors = at(body, 'errors')
  const [detail]: unknown[] = Array.isArray(errors) ? errors : []
  const said = clip(
    firstLine([at(body, 'message'), at(detail, 'message') ?? detail].flatMap((text) => textOf(text) ?? []).join(': ')),
    200,
  )
  if (status === undefined) {
    const cause = signal.aborted ? 'no answer in time' : clip(firstLine(textOf(at(error, 'message')) ?? ''), 200)
    return new ApiError(`GitHub could not be reached (${cause})`, 'down')
  }
  const message = `GitHub answered ${status}${said ? ` (${said})` : ''}`
  const header = (name: string): number => Number(at(error, 'response', 'headers', name))
  const exhausted = header('x-ratelimit-remaining') === 0
  if (status === 429 || (status === 403 && (exhausted || header('retry-after') >= 0 || /rate limit/i.test(said)))) {
    const waits = [
      header('retry-after') * 1000,
      exhausted ? header('x-ratelimit-reset') * 1000 - Date.now() : Number.NaN,
    ]
    return new ApiError(message, 'limited', status, waits.find(Number.isFinite) ?? 60_000)
  }
  if (status >= 500) return new ApiError(message, 'down', status)
  return new ApiError(message, [401, 403, 404].includes(status) ? 'refused' : 'invalid', status)
}

/** Says what failed, why, and what to do about it. */
export function explain(error: unknown, action: string, permission: string, { fromFork }: RunEvent): string {
  if (!(error instanceof ApiError)) return `Could not ${action}: ${error instanceof Error ? error.message : error}.`
  const cures = {
    refused:
      error.status === 401
        ? 'Check the token input.'
        : fromFork && permission.endsWith('write')
          ? "A fork's pull request gets a read-only token; publish it from a workflow_run job, as in goldgate's examples/fork-publish.yml."
          : `Give the job "${permission}" under permissions.`,
    limited: 'That is a rate limit: rerun the job later.',
    invalid: 'The job summary has the report.',
    down: 'Rerun the job to try again.',
  }
  return `Could not ${action}: ${error.message}. ${cures[error.kind]}`
}
