import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { pullRequest } from './fake-github.js'
import { folder, git, gitInTurn, repository, write } from './project.js'

/**
 * A pull request as GitHub holds it: a branch, a base that has moved on since, and their merge commit.
 * A file whose content is null is removed.
 */
export function pullRequestRepository(before, after, onBase = { 'base-only.snap': 'later\n' }) {
  const origin = repository(before)
  const commit = (files, ...then) => {
    for (const [path, content] of Object.entries(files)) if (content === null) rmSync(join(origin, path))
    write(origin, Object.fromEntries(Object.entries(files).filter(([, content]) => content !== null)))
    return gitInTurn(origin, 'add --all', 'commit --quiet --allow-empty --message=change', ...then)
  }
  git(origin, 'checkout', '--quiet', '-b', 'change')
  commit(after, 'checkout --quiet main')
  const merging = ['checkout --quiet -b merge', 'merge --quiet --no-edit --no-ff change >&2']
  const [fork, head, base, merge] = commit(onBase, ...merging, 'rev-parse main^ change main merge').split('\n')
  const pull = pullRequest(7, head)
  pull.base.sha = base
  return {
    ...{ origin, fork, head, base, merge, pull },
    options: { payload: { pull_request: pull }, env: { GITHUB_SHA: merge } },
    /** As actions/checkout does it. */
    checkout(branch = 'merge', depth = ['--depth=1']) {
      const dir = folder()
      git(dir, 'clone', '--quiet', '--template=', ...depth, `--branch=${branch}`, `file://${origin}`, '.')
      return dir
    },
  }
}
