import { join } from 'node:path'
import { lstatOf } from '../checkout/paths.js'

// macOS ignores these in a name, and Windows ignores trailing dots and spaces and knows .git as GIT~1.
const IGNORED = /[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g
const PROTECTED = /^(?:\.git(?:hub)?|git(?:hub)?~\d+)[. ]*(?::.*)?$/i

/** What other CI services run, as GitHub runs .github/. These are folders and files, in lower case. */
const PIPELINES = [
  ...['.gitlab', '.gitea', '.forgejo', '.buildkite', '.circleci', '.azure-pipelines', '.azuredevops', '.woodpecker'],
  ...['.teamcity', '.semaphore', '.tekton', '.builds', '.harness', '.cirrus.star', '.drone.star', '.drone.jsonnet'],
  'jenkinsfile',
]
/** The same for YAML files. Each stands for such names as `.gitlab-ci.yml` and `azure-pipelines-release.yaml`. */
const PIPELINE_STEMS = [
  ...['.gitlab-ci', 'azure-pipelines', '.azure-pipelines', '.vsts-ci', 'buildkite', 'bitbucket-pipelines', '.travis'],
  ...['.drone', '.woodpecker', '.cirrus', 'appveyor', '.appveyor', 'cloudbuild', 'buildspec', 'bitrise', 'codemagic'],
]
const SHORT_NAMES = new Set([...PIPELINES, ...PIPELINE_STEMS].map((name) => name.replace(/^\./, '').slice(0, 6)))

function isPipeline(part: string): boolean {
  const name = part
    .toLowerCase()
    .replace(/:.*/s, '')
    .replace(/[. ]+$/, '')
  const isYaml = /\.ya?ml$/.test(name)
  // As in GITLAB~1.YML.
  const shortName = /^(.{1,6})~\d+(?:\.\w{1,3})?$/.exec(name)?.[1]
  return (
    PIPELINES.includes(name) ||
    (isYaml && PIPELINE_STEMS.some((stem) => name.startsWith(`${stem}.`) || name.startsWith(`${stem}-`))) ||
    SHORT_NAMES.has(shortName ?? '')
  )
}

/** Why a report may not write to this path, if it may not. A stored report can say anything. Links are looked for under `root`. */
export function pathRefusal(root: string | undefined, path: string): string | undefined {
  const parts = path.split(process.platform === 'win32' ? /[\\/]/ : '/')
  const escapes = parts.some((part) => part === '' || part === '.' || part === '..' || part.includes('\0'))
  if (escapes || (process.platform === 'win32' && path.includes(':'))) return 'outside the repository'
  const names = path.replace(IGNORED, '').split(/[\\/]/)
  if (names.some((name) => PROTECTED.test(name))) return 'under .git or .github'
  if (names.some(isPipeline)) return "part of a CI service's pipeline"
  if (root === undefined) return undefined
  let current = root
  for (const part of parts) {
    current = join(current, part)
    if (lstatOf(current)?.isSymbolicLink()) return 'behind a symbolic link'
  }
  return undefined
}
