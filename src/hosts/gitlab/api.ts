import { rootCertificates } from 'node:tls'
import { getProxyUrl } from '@actions/http-client'
import { Agent, type Dispatcher, fetch, ProxyAgent, type Response } from 'undici'
import { textIn } from '../../checkout/paths.js'
import { remembered } from '../../model/once.js'
import { cliToken, type Environment } from '../../process/environment.js'
import { parseJson } from '../../text/json.js'
import { ApiError, failureSentence, listed, PAGE_SIZE, type Patience, Requests } from '../requests.js'

const MAX_REDIRECTS = 5
const MAX_ANSWER_BYTES = 256 * 1024 * 1024

interface Reply {
  bytes: Buffer
  headers: Record<string, string>
}

/** GitLab's REST API. With no token of the user's it has the job's, which can only read. */
export class GitLabApi {
  private readonly requests: Requests
  private readonly credentials: Record<string, string>
  private readonly ca?: string[]

  constructor(
    private readonly url: string,
    env: Environment,
    patience?: Patience,
  ) {
    this.requests = new Requests('GitLab', patience)
    const token = cliToken(env)
    // Sent as PRIVATE-TOKEN, the job's own would only be called unknown.
    const isJobs = !token || token === env.CI_JOB_TOKEN
    this.credentials = isJobs ? { 'job-token': env.CI_JOB_TOKEN ?? '' } : { 'private-token': token }
    const own = env.CI_SERVER_TLS_CA_FILE && textIn(env.CI_SERVER_TLS_CA_FILE)
    this.ca = own ? [...rootCertificates, textIn(env.NODE_EXTRA_CA_CERTS ?? ''), own].filter(Boolean) : undefined
  }

  /** `read` makes the result of the answer's JSON. If it throws, the answer counts as lost. */
  send<Data>(
    route: { method: string; path: string; body?: object },
    read: (json: unknown) => Data,
    landed?: () => Promise<Data | undefined>,
  ): Promise<Data> {
    return this.requests.send(async (signal) => {
      const { bytes } = await this.exchange(route.method, route.path, route.body, signal)
      return read(parseJson(bytes.toString()))
    }, landed)
  }

  list(path: string): AsyncGenerator<unknown> {
    return listed((page) =>
      this.requests.send(async (signal) => {
        const { bytes, headers } = await this.exchange(
          'GET',
          `${path}&per_page=${PAGE_SIZE}&page=${page}`,
          undefined,
          signal,
        )
        const items = parseJson(bytes.toString())
        if (!Array.isArray(items)) throw new Error('the answer is no list')
        return { items, headers }
      }),
    )
  }

  download(path: string): Promise<Buffer> {
    return this.requests.send(async (signal) => (await this.exchange('GET', path, undefined, signal)).bytes)
  }

  private async exchange(method: string, path: string, body: object | undefined, signal: AbortSignal): Promise<Reply> {
    let url = new URL(`${this.url}${path}`)
    const home = url.origin
    for (let redirects = 0; ; redirects++) {
      // Artifacts come from object storage, which must not get the token.
      const credentials = url.origin === home ? this.credentials : {}
      const response = await fetch(url, {
        method,
        headers: { 'user-agent': 'goldgate', ...(body && { 'content-type': 'application/json' }), ...credentials },
        body: body && JSON.stringify(body),
        redirect: 'manual',
        dispatcher: this.dispatcherFor(url.origin),
        signal,
      })
      const answer = { bytes: await bytesOf(response), headers: Object.fromEntries(response.headers) }
      const { status } = response
      const { location } = answer.headers
      if (response.ok) return answer
      if (status >= 400 || !location || method !== 'GET' || redirects === MAX_REDIRECTS) {
        const data = parseJson(answer.bytes.toString())
        throw Object.assign(new Error(response.statusText), { response: { status, headers: answer.headers, data } })
      }
      url = new URL(location, url)
    }
  }

  /** One for each server, so that its connection serves every request. */
  private readonly dispatcherFor = remembered((origin: string): Dispatcher => {
    const proxy = getProxyUrl(origin)
    return proxy ? new ProxyAgent({ uri: proxy, requestTls: { ca: this.ca } }) : new Agent({ connect: { ca: this.ca } })
  })
}

async function bytesOf({ body }: Response): Promise<Buffer> {
  const chunks: Uint8Array[] = []
  let size = 0
  for await (const chunk of body ?? []) {
    size += chunk.length
    if (size > MAX_ANSWER_BYTES) throw new ApiError("GitLab's answer is larger than 256 MiB", 'invalid')
    chunks.push(chunk)
  }
  return Buffer.concat(chunks)
}

export const explain = (error: unknown, action: string, refusalCure: string): string =>
  failureSentence(error, action, refusalCure, 'Retry')
