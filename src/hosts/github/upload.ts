import { copyFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { type AcceptCommands, accepting, GIT_APPLY } from '../../accept/commands.js'
import { PATCH_FILE } from '../../formats/stored/names.js'
import { causeOf } from '../../model/errors.js'
import type { Environment } from '../../process/environment.js'
import { withScratch } from '../../process/scratch.js'
import { clip, firstLine } from '../../text/clip.js'
import { quote } from '../../text/shell.js'
import { type RunEvent, testRunOf } from './event.js'

/** With the API's 30 seconds, publishing gives up within a minute unless there is much to send. */
const BASE_MS = 20_000
const BYTES_PER_MS = 10_000

interface Upload {
  name: string
  folder: string
  files: string[]
  retentionDays?: number
  skipArchive?: boolean
}

/** Stores the files as an artifact. Returns its id, or why that failed. */
export async function upload({ name, folder, files, ...options }: Upload, env: Environment): Promise<number | string> {
  if (!env.ACTIONS_RUNTIME_TOKEN || !env.ACTIONS_RESULTS_URL) return 'this runner offers no artifact service'
  try {
    const { DefaultArtifactClient } = await import('@actions/artifact')
    const bytes = files.reduce((sum, file) => sum + statSync(file).size, 0)
    // The client has no deadline of its own.
    const late = sleep(
      (options.skipArchive ? BASE_MS / 2 : BASE_MS) + bytes / BYTES_PER_MS,
      'the artifact service took too long',
      { ref: false },
    )
    return await Promise.race([
      new DefaultArtifactClient().uploadArtifact(name, files, folder, options).then(({ id = 0 }) => id),
      late,
    ])
  } catch (error) {
    return clip(firstLine(causeOf(error)), 300).replace(/\.$/, '')
  }
}

/** Stores one file unzipped, which GitHub then opens in the browser. */
export function uploadPage(
  file: string,
  name: string,
  retentionDays: number | undefined,
  env: Environment,
): Promise<number | string> {
  return withScratch((folder) => {
    copyFileSync(file, join(folder, name))
    return upload({ name, folder, files: [join(folder, name)], retentionDays, skipArchive: true }, env)
  }).catch(causeOf)
}

/** For some of the changes, or for what no one artifact's patch holds. */
export const acceptRunCommands = (event: RunEvent): AcceptCommands =>
  accepting(`goldgate accept --run ${testRunOf(event)}`)

/** Fetches and applies the patch from any folder of a clone. The random end of the name is enough to find it. */
export function fetchAndApplyCommand(name: string, { runId, owner, repo, serverUrl }: RunEvent): string {
  const host = serverUrl.replace(/^https?:\/\//, '')
  const repository = quote(`${host === 'github.com' ? '' : `${host}/`}${owner}/${repo}`)
  return [
    'd=$(mktemp -d)',
    `gh run download ${runId} -R ${repository} -p '*${name.slice(-6)}' -D "$d"`,
    `git -C "./$(git rev-parse --show-cdup)" ${GIT_APPLY} "$d"/*/${PATCH_FILE}`,
  ].join(' && ')
}
