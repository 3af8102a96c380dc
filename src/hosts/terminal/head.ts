import { git } from '../../checkout/git.js'
import { gitRoot } from '../../checkout/paths.js'
import type { Part } from '../../model/types.js'
import type { Environment } from '../../process/environment.js'

/** Buildkite, Azure Pipelines, CircleCI and Jenkins, which may check out a commit on no branch. */
const BRANCH_VARIABLES = ['BUILDKITE_BRANCH', 'BUILD_SOURCEBRANCH', 'CIRCLE_BRANCH', 'BRANCH_NAME']

/** The commit and the branch that are checked out. Neither is known before the first commit. */
export function headOf(root: string, env: Environment): Pick<Part, 'commit' | 'branch'> {
  if (!gitRoot(root)) return {}
  const [commit, ref] = git(root, ['rev-parse', 'HEAD', '--symbolic-full-name', 'HEAD'])?.toString().split('\n') ?? []
  if (!commit) return {}
  const name = ref === 'HEAD' ? BRANCH_VARIABLES.map((variable) => env[variable]).find(Boolean) : ref
  return { commit, branch: name?.replace(/^refs\/heads\//, '') }
}
