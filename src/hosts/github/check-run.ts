import { randomUUID } from 'node:crypto'
import type { Conclusion } from '../../model/types.js'
import type { Annotation } from '../../render/annotations.js'
import { clip } from '../../text/clip.js'
import { number } from '../../text/words.js'
import type { Api } from './api.js'
import type { RunEvent } from './event.js'

/** 65,535 bytes, less the note on annotations left out. */
export const MAX_CHECK_BYTES = 65_535 - 256
const PER_REQUEST = 50
/** Twenty requests. GitHub allows 80 writes a minute, and nobody reads more. */
const MAX_ANNOTATIONS = 1000
const LEVELS = { error: 'failure', warning: 'warning', notice: 'notice' } as const

interface CheckRequest {
  name: string
  title: string
  summary: string
  conclusion: Conclusion
  annotations: Annotation[]
  detailsUrl?: string
}

/** Creates a completed check run on the head commit, then appends the annotations that one request cannot carry. */
export async function createCheckRun(api: Api, check: CheckRequest): Promise<void> {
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

  const { name } = check
  const { commit } = api.event
  const externalId = randomUUID()
  const { id } = await api.send<{ id: number }>(
    (call) =>
      api.rest.checks.create({
        ...call,
        name,
        head_sha: commit,
        external_id: externalId,
        details_url: check.detailsUrl,
        status: 'completed',
        conclusion: check.conclusion,
        output: output(0),
      }),
    async () => (await checkRunsNamed(api, name)).find((run) => run.external_id === externalId),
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

export async function checkRunsNamed(api: Api, name: string): Promise<{ id: number; external_id: string | null }[]> {
  const query = { ref: api.event.commit, check_name: name, filter: 'all', per_page: 100 } as const
  return (await api.send((call) => api.rest.checks.listForRef({ ...call, ...query }))).check_runs
}

/** GitHub shows the latest check run of a name, so each job needs its own. */
export function checkName(title: string, { workflow, job }: RunEvent): string {
  return `${clip(title, 120)} report (${clip(workflow, 50)} / ${clip(job, 50)})`
}
