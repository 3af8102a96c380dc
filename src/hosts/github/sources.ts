import { nothingFetched } from '../../formats/stored/load.js'
import { UsageError } from '../../model/errors.js'
import { legOf, variablesOf } from '../../model/part.js'
import type { Settings } from '../../settings/options.js'
import { fingerprintOf } from '../../text/fingerprint.js'
import { parseJson } from '../../text/json.js'
import type { Sources } from '../host.js'
import { BASELINE_PATIENCE } from '../requests.js'
import type { Api } from './api.js'
import type { RunEvent } from './event.js'
import { hasArtifacts, noArtifacts, SHARDS_BY_HAND } from './server.js'

/** Tells this step's comment and artifacts from any other's. `leg` says what counts of the matrix. */
export function stepKey(
  { workflow, job, trigger }: RunEvent,
  { name, matrix, shard }: Settings,
  index = shard?.index,
  leg = variablesOf,
): string {
  const extras = [shard && `${index}/${shard.count}`, trigger?.workflow].filter((part) => part !== undefined)
  return fingerprintOf([workflow, job, name, leg(parseJson(matrix), shard), ...extras])
}

/** What the action can read from other runs. The client is loaded only when asked for. */
export function sourcesFor(settings: Settings, event: RunEvent): Sources {
  const connect = async (input: string): Promise<Api> => {
    if (!settings.token || !event.apiUrl) throw new UsageError(`${input} needs the token input and GITHUB_API_URL.`)
    const [{ Api }, { DOWNLOAD_PATIENCE }] = await Promise.all([import('./api.js'), import('./download.js')])
    return new Api(settings.token, event, input === 'artifacts' ? DOWNLOAD_PATIENCE : BASELINE_PATIENCE)
  }
  // Where goldgate stores no artifacts, the user's own steps may have. So it looks first, and explains afterwards.
  return {
    async stored() {
      const fetched = await (await import('./stored-reports.js')).fetchStored(
        await connect('artifacts'),
        settings.artifacts,
      )
      const isEmpty = fetched.reports.every((report) => typeof report === 'string')
      return isEmpty && !hasArtifacts(event)
        ? nothingFetched(`artifacts: no report was found, and ${noArtifacts(event)}. ${SHARDS_BY_HAND}`)
        : fetched
    },
    async baseline(root, pinned) {
      // A test may move to another shard, so a shard's baseline is the reports of all.
      const { shard, artifacts: patterns } = settings
      const indices = Array.from({ length: shard?.count ?? 1 }, (_, index) => index + 1)
      // Earlier releases stored their reports under keys made with `legOf`.
      const keys = [variablesOf, legOf].map((leg) => indices.map((index) => stepKey(event, settings, index, leg)))
      const api = await connect('baseline: auto')
      const found = await (await import('./baseline.js')).fetchBaseline(api, { keys, patterns, pinned }, root)
      return 'missing' in found && !hasArtifacts(event)
        ? { missing: `None was found, and ${noArtifacts(event)}. Name a results.json in baseline.` }
        : found
    },
  }
}
