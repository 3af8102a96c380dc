import { UsageError } from '../../model/errors.js'
import { legOf, variablesOf } from '../../model/part.js'
import type { Settings } from '../../settings/options.js'
import { fingerprintOf } from '../../text/fingerprint.js'
import { parseJson } from '../../text/json.js'
import type { Sources } from '../host.js'
import type { Api } from './api.js'
import type { RunEvent } from './event.js'

/** Tells this step's comment and artifacts from any other's. The second key is the one that earlier releases gave it. */
export function stepKeys(
  { workflow, job, trigger }: RunEvent,
  { name, matrix, shard }: Settings,
  index = shard?.index,
): [string, string] {
  const extras = [shard && `${index}/${shard.count}`, trigger?.workflow].filter((part) => part !== undefined)
  const keyBy = (leg: typeof legOf): string =>
    fingerprintOf([workflow, job, name, leg(parseJson(matrix), shard), ...extras])
  return [keyBy(variablesOf), keyBy(legOf)]
}

/** What the action can read from other runs. The client is loaded only when asked for. */
export function sourcesFor(settings: Settings, event: RunEvent): Sources {
  const connect = async (input: string): Promise<Api> => {
    if (!settings.token || !event.apiUrl) throw new UsageError(`${input} needs the token input and GITHUB_API_URL.`)
    const [{ Api }, { DOWNLOAD_PATIENCE }] = await Promise.all([import('./api.js'), import('./download.js')])
    return new Api(
      settings.token,
      event,
      input === 'artifacts' ? DOWNLOAD_PATIENCE : { ...DOWNLOAD_PATIENCE, totalMs: 60_000, requestMs: 20_000 },
    )
  }
  return {
    stored: async () =>
      (await import('./stored-reports.js')).fetchStored(await connect('artifacts'), settings.artifacts),
    async baseline(root, pinned) {
      // A test may move to another shard, so a shard's baseline is the reports of all.
      const { shard, artifacts: patterns } = settings
      const each = Array.from({ length: shard?.count ?? 1 }, (_, index) => stepKeys(event, settings, index + 1))
      const keys = [each.map(([key]) => key), each.map(([, key]) => key)]
      return (await import('./baseline.js')).fetchBaseline(
        await connect('baseline: auto'),
        { keys, patterns, pinned },
        root,
      )
    },
  }
}
