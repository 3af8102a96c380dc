import { type Fetched, nothingFetched } from '../../formats/stored/load.js'
import type { Environment } from '../../process/environment.js'
import { ApiError } from '../requests.js'
import { Api } from './api.js'
import { ownReports } from './artifact-name.js'
import { DOWNLOAD_PATIENCE, downloadReports, listArtifacts } from './download.js'
import { localRepository } from './local-repository.js'

/** Every report that a run stored, for `goldgate accept --run`. */
export async function fetchRunReports(runId: number, root: string, env: Environment): Promise<Fetched> {
  const { event, token } = localRepository(root, env)
  const api = new Api(token, event, DOWNLOAD_PATIENCE)
  const where = `run ${runId} of ${event.owner}/${event.repo}`
  try {
    const artifacts = ownReports(await listArtifacts(api, runId))
    return artifacts.length > 0
      ? await downloadReports(api, artifacts, true)
      : nothingFetched(`There is no stored report in ${where}. Was upload turned off?`)
  } catch (error) {
    if (!(error instanceof ApiError)) throw error
    return nothingFetched(`Could not read ${where}: ${error.message}. Check the number and the token, or set GH_REPO.`)
  }
}
