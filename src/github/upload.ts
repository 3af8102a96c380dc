import { statSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { GIT_APPLY } from '../accept/commands.js'
import { PATCH_FILE } from '../formats/stored/names.js'
import { causeOf } from '../model/errors.js'
import type { Environment } from '../process/environment.js'
import { clip, firstLine } from '../text/clip.js'
import { quote } from '../text/shell.js'
import type { RunEvent } from './event.js'

/** With the API's 30 seconds, publishing gives up within a minute unless there is much to send. */
const BASE_MS = 20_000
const BYTES_PER_MS = 10_000

/** Stores the files as an artifact. Returns why that failed, if it did. */
export async function upload(
  name: string,
  folder: string,
  files: string[],
  env: Environment,
): Promise<string | undefined> {
  if (!env.ACTIONS_RUNTIME_TOKEN || !env.ACTIONS_RESULTS_URL) return 'this runner offers no artifact service'
  try {
    const { DefaultArtifactClient } = await import('@actions/artifact')
    const bytes = files.reduce((sum, file) => sum + statSync(file).size, 0)
    // The client has no deadline of its own.
    const late = sleep(BASE_MS + bytes / BYTES_PER_MS, 'the artifact service took too long', { ref: false })
    return await Promise.race([
      new DefaultArtifactClient().uploadArtifact(name, files, folder).then(() => undefined),
      late,
    ])
  } catch (error) {
    return clip(firstLine(causeOf(error)), 300).replace(/\.$/, '')
  }
}

/** Fetches and applies the patch from any folder of a clone, keeping the download out of the work tree. */
export function fetchAndApplyCommand(name: string, { runId, owner, repo, serverUrl }: RunEvent): string {
  const host = serverUrl.replace(/^https?:\/\//, '')
  const repository = quote(`${host === 'github.com' ? '' : `${host}/`}${owner}/${repo}`)
  return [
    `dir="$(git rev-parse --absolute-git-dir)/goldgate/$$-${name.slice(-6)}"`,
    `gh run download ${runId} -R ${repository} -n ${name} -D "$dir"`,
    `git -C "$(git rev-parse --show-toplevel)" ${GIT_APPLY} "$dir/${PATCH_FILE}"`,
  ].join(' && ')
}
