import type { Settings } from '../../settings/options.js'
import { asksForCheck } from './check-names.js'
import type { RunEvent } from './event.js'
import { hasArtifacts, isGitea, noArtifacts, SHARDS_BY_HAND } from './server.js'

/** What the inputs ask for and this server cannot do, as one warning. Empty if there is nothing. `save` accepts without an artifact. */
export function unavailable(settings: Settings, event: RunEvent, save: string | undefined): string {
  const { upload, shard, accept, suggest } = settings
  const lacksUpload = !hasArtifacts(event) && upload !== 'false'
  const sentences = [
    lacksUpload && `The report was not stored: ${noArtifacts(event)}.`,
    lacksUpload &&
      accept === 'offer' &&
      settings.artifacts.length === 0 &&
      'So the comment has no checkbox: remove accept.',
    lacksUpload && (shard ? SHARDS_BY_HAND : 'Set upload to false.'),
    isGitea(event) &&
      asksForCheck(settings) &&
      `${event.server} has no check runs: require the job's own status instead.`,
    isGitea(event) && suggest && `${event.server} has no review suggestions: remove suggest.`,
    lacksUpload && save && `To accept the new output, run: ${save}`,
  ]
  return sentences.filter(Boolean).join(' ')
}
