import { join } from 'node:path'
import { lstatOf } from '../checkout/paths.js'

// macOS ignores these in a name, and Windows ignores trailing dots and spaces and knows .git as GIT~1.
const IGNORED = /[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g
const PROTECTED = /^(?:\.git(?:hub)?|git(?:hub)?~\d+)$/

/** What other CI services run, as GitHub runs .github/. These are folders and files, in lower case. */
const PIPELINES = [
  ...['.gitlab', '.gitea', '.forgejo', '.buildkite', '.circleci', '.azure-pipelines', '.azuredevops', '.woodpecker'],
  ...['.teamcity', '.semaphore', '.tekton', '.builds', '.harness', '.cirrus.star', '.drone.star', '.drone.jsonnet'],
]
/** Their YAML files, without the extension. At the root each also stands for such names as `azure-pipelines-release`. */
const PIPELINE_STEMS = [
  ...['.gitlab-ci', 'azure-pipelines', '.azure-pipelines', '.vsts-ci', 'buildkite', 'bitbucket-pipelines', '.travis'],
  ...['.drone', '.woodpecker', '.cirrus', 'appveyor', '.appveyor', 'cloudbuild', 'buildspec', 'bitrise', 'codemagic'],
]
const JENKINS = 'jenkinsfile'
/** How Windows starts their short names, as in GITLAB~1.YML. */
const SHORT_STARTS = [...PIPELINES, ...PIPELINE_STEMS, JENKINS].map((name) => name.replace(/^\./, '').slice(0, 6))

/** The name that a file system may take this one for: `.GitHub. ` and `.github::$DATA` are both `.github`. */
function plainName(name: string): string {
  const withoutStream = name.replace(IGNORED, '').replace(/:.*/s, '')
  return withoutStream.toLowerCase().replace(/[. ]+$/, '')
}

function isPipeline(names: string[]): boolean {
  const file = names.at(-1) ?? ''
  const stem = /^(.*)\.ya?ml$/.exec(file)?.[1] ?? ''
  const isVariantOf = (own: string): boolean =>
    names.length === 1 && (stem.startsWith(`${own}.`) || stem.startsWith(`${own}-`))
  const isShortName = (name: string): boolean => SHORT_STARTS.some((start) => name.startsWith(`${start}~`))
  return (
    file === JENKINS ||
    PIPELINE_STEMS.some((own) => stem === own || isVariantOf(own)) ||
    names.some((name) => PIPELINES.includes(name) || isShortName(name))
  )
}

/** Why a report may not write to this path, if it may not. A stored report can say anything. Links are looked for under `root`. */
export function pathRefusal(root: string | undefined, path: string): string | undefined {
  const parts = path.split(process.platform === 'win32' ? /[\\/]/ : '/')
  const escapes = parts.some((part) => part === '' || part === '.' || part === '..' || part.includes('\0'))
  if (escapes || (process.platform === 'win32' && path.includes(':'))) return 'outside the repository'
  const names = path.split(/[\\/]/).map(plainName)
  if (names.some((name) => PROTECTED.test(name))) return 'under .git or .github'
  if (isPipeline(names)) return "part of a CI service's pipeline"
  if (root === undefined) return undefined
  let current = root
  for (const part of parts) {
    current = join(current, part)
    if (lstatOf(current)?.isSymbolicLink()) return 'behind a symbolic link'
  }
  return undefined
}
