import { setTimeout as sleep } from 'node:timers/promises'
import { causeOf } from '../model/errors.js'
import { clip, firstLine } from '../text/clip.js'
import { at, numberOf, textOf } from '../text/json.js'

export interface Patience {
  /** For all requests together. */
  totalMs: number
  /** GitHub itself gives up on a request after ten seconds. */
  requestMs: number
  firstRetryMs: number
}

const PATIENCE: Patience = { totalMs: 30_000, requestMs: 11_000, firstRetryMs: 500 }
export const BASELINE_PATIENCE: Patience = { totalMs: 60_000, requestMs: 20_000, firstRetryMs: 500 }
export const PAGE_SIZE = 100
const ATTEMPTS = 3
const MAX_PAGES = 50

/** A request that failed for good. */
export class ApiError extends Error {
  constructor(
    message: string,
    readonly kind: 'refused' | 'limited' | 'invalid' | 'down',
    readonly status?: number,
    /** How long the host asks to wait. */
    readonly waitMs = 0,
  ) {
    super(message)
  }
}

/** Says what failed, why, and what to do. `refusalCure` is for a 401, 403 or 404, and `again` is the host's own word. */
export function failureSentence(error: unknown, action: string, refusalCure: string, again: 'Rerun' | 'Retry'): string {
  const cures = {
    refused: refusalCure,
    limited: `That is a rate limit: ${again.toLowerCase()} the job later.`,
    invalid: '',
    down: `${again} the job to try again.`,
  }
  return `Could not ${action}: ${causeOf(error)}. ${error instanceof ApiError ? cures[error.kind] : ''}`.trimEnd()
}

/** The value to use in place of a 404. */
export function ifMissing<Value>(value: Value): (error: unknown) => Value {
  return (error) => {
    if (error instanceof ApiError && error.status === 404) return value
    throw error
  }
}

/** Requests to one host, with retries where they can help and one deadline for everything. */
export class Requests {
  private deadline: number
  /** A rate limit holds for every request, not only for the one that met it. */
  private limit?: { until: number; error: ApiError }

  constructor(
    private readonly hostName: string,
    private readonly patience = PATIENCE,
  ) {
    this.deadline = Date.now() + patience.totalMs
  }

  /**
   * When the host says no, `request` throws an error whose `response` has `status`, `headers` and `data`.
   *
   * A write that must not happen twice passes `landed`. When an attempt ends without a clear answer,
   * it looks for the write's result, and the write is repeated only if there is none.
   */
  async send<Data>(
    request: (signal: AbortSignal) => Promise<Data>,
    landed?: () => Promise<Data | undefined>,
  ): Promise<Data> {
    for (let attempt = 1; ; attempt++) {
      if (this.limit && this.limit.until >= this.deadline) throw this.limit.error
      if (this.limit && this.limit.until > Date.now()) await sleep(this.limit.until - Date.now())
      const timeLeft = this.deadline - Date.now()
      if (timeLeft <= 0) throw new ApiError(`${this.hostName} took too long to answer`, 'down')
      const signal = AbortSignal.timeout(Math.min(timeLeft, this.patience.requestMs))
      try {
        return await request(signal)
      } catch (thrown) {
        const error = classified(this.hostName, thrown, signal)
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

  /** Moves the deadline, for work whose size was not known at the start. */
  allow(ms: number): void {
    this.deadline += ms
  }
}

export interface ApiPage<Item> {
  items: Item[]
  headers: Record<string, unknown>
}

/** The items of a listing, each once. A page's length proves nothing: GitLab's may be short, and Gitea's endless. */
export async function* listed<Item>(read: (page: number) => Promise<ApiPage<Item>>): AsyncGenerator<Item> {
  // An item that is added meanwhile pushes another onto the next page as well.
  const seen = new Set<unknown>()
  for (let page = 1; page <= MAX_PAGES; page++) {
    const { items, headers } = await read(page)
    const before = seen.size
    for (const item of items) {
      const id = at(item, 'id') ?? item
      if (seen.has(id)) continue
      seen.add(id)
      yield item
    }
    const namesNext = /rel="?next\b/.test(textOf(headers.link) ?? '') || Boolean(headers['x-next-page'])
    const saysNothing = headers.link === undefined && headers['x-next-page'] === undefined
    const isFullAndNew = items.length === PAGE_SIZE && seen.size > before
    if (!namesNext && !(saysNothing && isFullAndNew)) return
  }
}

export async function allOf<Item>(listing: AsyncIterable<Item>): Promise<Item[]> {
  const items: Item[] = []
  for await (const item of listing) items.push(item)
  return items
}

function classified(hostName: string, error: unknown, signal: AbortSignal): ApiError {
  if (error instanceof ApiError) return error
  const status = numberOf(at(error, 'response', 'status'))
  if (status === undefined) {
    const reason = textOf(at(error, 'cause', 'message')) || textOf(at(error, 'message')) || ''
    const cause = signal.aborted ? 'no answer in time' : clip(firstLine(reason), 200)
    return new ApiError(`${hostName} could not be reached (${cause})`, 'down')
  }
  const said = reasonIn(at(error, 'response', 'data'))
  const message = `${hostName} answered ${status}${said ? ` (${said})` : ''}`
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

/** All its lines, since a ruleset names the broken rule only after a blank one. */
function reasonIn(body: unknown): string {
  const errors = at(body, 'errors')
  const [detail]: unknown[] = Array.isArray(errors) ? errors : []
  const parts = [at(body, 'message') ?? at(body, 'error'), at(detail, 'message') ?? detail]
  const lines = parts.flatMap((part) => textOf(part)?.split('\n') ?? []).map((line) => line.trim())
  return clip(lines.filter(Boolean).join(': '), 400)
}
