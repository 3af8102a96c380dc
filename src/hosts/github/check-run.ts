import { randomUUID } from 'node:crypto'
import type { Conclusion } from '../../model/types.js'
import type { Annotation } from '../../render/annotations.js'
import { number } from '../../text/words.js'
import { allOf } from '../requests.js'
import type { Api } from './api.js'

/** 65,535 bytes, less the note on annotations left out. */
export const MAX_CHECK_BYTES = 65_535 - 256
const PER_REQUEST = 50
/** Twenty requests. GitHub allows 80 writes a minute, and nobody reads more. */
const MAX_ANNOTATIONS = 1000
const LEVELS = { error: 'failure', warning: 'warning', notice: 'notice' } as const

export interface CheckRun {
  id: number
  name?: string
  external_id: string | null
  conclusion: string | null
  html_url: string | null
  details_url: string | null
  output?: { title: string | null }
}

export interface CheckRequest {
  /** Tells this job from any other that writes a check run of the same name. */
  key: string
  title: string
  summary: string
  conclusion: Conclusion
  annotations: Annotation[]
  detailsUrl?: string
}

/** Creates a completed check run on the head commit, then appends the annotations that one request cannot carry. */
export async function createCheckRun(
  api: Api,
  name: string,
  check: CheckRequest,
  conclusion = check.conclusion,
): Promise<void> {
  const placed = check.annotations.filter(({ file }) => file)
  const annotations = placed.slice(0, MAX_ANNOTATIONS).map(({ file, line = 1, level, title, message }) => ({
    path: file as string,
    start_line: line,
    end_line: line,
    annotation_level: LEVELS[level],
    title,
    message: message(),
  }))
  const rest = placed.length - annotations.length
  const summary = check.summary + (rest > 0 ? `\n${number(rest)} more annotations were left out.\n` : '')
  const output = (start: number): { title: string; summary: string; annotations: typeof annotations } => ({
    title: check.title,
    summary,
    annotations: annotations.slice(start, start + PER_REQUEST),
  })

  const { commit } = api.event
  const externalId = `goldgate:${check.key}:${check.conclusion}:${randomUUID()}`
  const { id } = await api.send<{ id: number }>(
    (call) =>
      api.rest.checks.create({
        ...call,
        name,
        head_sha: commit,
        external_id: externalId,
        details_url: check.detailsUrl,
        status: 'completed',
        conclusion,
        output: output(0),
      }),
    async () => (await checkRunsOn(api, name)).find((run) => run.external_id === externalId),
  )
  for (let start = PER_REQUEST; start < annotations.length; start += PER_REQUEST) {
    await api.send(
      (call) => api.rest.checks.update({ ...call, check_run_id: id, output: output(start) }),
      async () => {
        const run = await api.send((call) => api.rest.checks.get({ ...call, check_run_id: id }))
        return run.output.annotations_count > start ? run : undefined
      },
    )
  }
}

/** The commit's check runs, replaced ones too. */
export async function checkRunsOn(api: Api, name?: string): Promise<CheckRun[]> {
  const query = { ref: api.event.commit, check_name: name, filter: 'all' } as const
  const listing = api.list(
    (call) => api.rest.checks.listForRef({ ...call, ...query }),
    ({ check_runs }) => check_runs,
  )
  return allOf(listing)
}

/** Which job made a check run and what became of its own tests, from an id such as `goldgate:KEY:success:RANDOM`. */
export function verdictIn({ external_id: id }: CheckRun): { key: string; conclusion: string } | undefined {
  const [maker, key, conclusion] = id?.split(':') ?? []
  return maker === 'goldgate' && key && conclusion ? { key, conclusion } : undefined
}
