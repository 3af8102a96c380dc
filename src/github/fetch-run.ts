import type { Contents } from '../accept/contents.js'
import type { Environment } from '../context.js'
import type { Report } from '../report/model.js'
import { Api, ApiError } from './api.js'
import { latestAttempts, parseArtifactName } from './artifact-name.js'
import { DOWNLOAD_PATIENCE, downloadReports, listArtifacts } from './download.js'
import { localRepository } from './local-repository.js'

/** Every report that a run stored, for `goldgate accept --run`. */
export async function fetchRunReports(
  runId: number,
  root: string,
  env: Environment,
  contents: Contents,
): Promise<(Report | string)[]> {
  const { event, token } = localRepository(root, env)
  const api = new Api(token, event, DOWNLOAD_PATIENCE)
  const where = `run ${runId} of ${event.owner}/${event.repo}`
  try {
    const artifacts = latestAttempts((await listArtifacts(api, runId)).filter(({ name }) => parseArtifactName(name)))
    return artifacts.length > 0
      ? await downloadReports(api, artifacts, contents)
      : [`There is no stored report in ${where}. Was upload turned off?`]
  } catch (error) {
    if (!(error instanceof ApiError)) throw error
    return [`Could not read ${where}: ${error.message}. Check the number and the token, or set GH_REPO.`]
  }
}
