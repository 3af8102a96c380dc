import { resolve } from 'node:path'
import { isInside, realPathOf, repositoryPath } from '../../checkout/paths.js'
import { RESULTS_FILE } from '../../formats/stored/names.js'
import { UsageError } from '../../model/errors.js'
import { cliToken } from '../../process/environment.js'
import { markdownOf } from '../../render/markdown/document.js'
import { withTitle } from '../../render/titles.js'
import { fingerprintOf } from '../../text/fingerprint.js'
import type { FetchBaseline } from '../baseline.js'
import { upsertComment } from '../comment.js'
import type { Service, ServiceContext } from '../host.js'
import { ApiError } from '../requests.js'
import { type GitLabJob, type MergeRequest, readJob } from './job.js'
import { mergeRequestRevisions } from './revisions.js'

const TOKEN_CURE =
  'Set GOLDGATE_TOKEN to a personal, project or group access token with the api scope. CI_JOB_TOKEN cannot write a note.'

/** The CLI in a job of GitLab CI. The client is loaded only when it is needed. */
export function gitLabService(surroundings: ServiceContext): Service {
  const { settings, folders, env, signal, log } = surroundings
  const job = readJob(env, settings)
  const { commit, sourceUrl, request, part } = job
  return {
    job: part,
    links: { commit, sourceUrl, runUrl: job.url, requestName: 'merge request' },
    revisions: mergeRequestRevisions(job, env, settings, signal),
    sources: settings.baseline === 'auto' ? { baseline: baselineOf(job, surroundings) } : undefined,
    async comment(review, layout, occasion) {
      if (!request) return
      if (!cliToken(env)) return log.warn(`No note was written. ${TOKEN_CURE}`)
      const [{ GitLabApi, explain }, { threadOf }] = await Promise.all([import('./api.js'), import('./thread.js')])
      const titled = withTitle(review, settings.shard)
      await upsertComment(threadOf(new GitLabApi(job.apiUrl, env), request), {
        ...occasion,
        key: fingerprintOf([job.name, settings.name, repositoryPath(folders.root, folders.cwd)]),
        about: { commit, run: job.pipeline, push: !job.isOfRequest },
        render: (maxBytes) => markdownOf(titled, { ...layout, compact: true, maxBytes }),
      }).catch((error: unknown) =>
        log.warn(explain(error, 'write the note on the merge request', cureFor(error, request))),
      )
    },
  }
}

function cureFor(error: unknown, { number }: MergeRequest): string {
  const status = error instanceof ApiError ? error.status : undefined
  if (status === 404)
    return `Check that merge request ${number} exists, and that the token's owner can see the project.`
  return status === 403 ? 'GOLDGATE_TOKEN needs the api scope, and a role that may comment.' : TOKEN_CURE
}

/** The target branch's job has left its report where this one will. */
function baselineOf(job: GitLabJob, { settings, folders, env }: ServiceContext): FetchBaseline {
  const project = realPathOf(env.CI_PROJECT_DIR || folders.root)
  const folder = settings.outputDir && resolve(folders.cwd, settings.outputDir)
  if (!folder || !isInside(project, folder))
    throw new UsageError(
      "baseline: auto reads the target branch's output-dir from its artifacts. Set output-dir to a folder in the project, and list it under artifacts:paths.",
    )
  const path = repositoryPath(project, resolve(folder, RESULTS_FILE))
  return async (_, pinned) =>
    // The latest pipeline can change while the shards start, and they would then split the tests differently.
    pinned
      ? { missing: 'Shards take no times from GitLab.' }
      : (await import('./baseline.js')).fetchBaseline(job, path, env)
}
