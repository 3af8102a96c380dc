import { writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { git, gitRefusal } from '../checkout/git.js'
import { isGitRoot } from '../checkout/paths.js'
import { mergeBase, mergedInto, type Revisions, type WithRevisions, workTreeSince } from '../checkout/revisions.js'
import type { Environment } from '../process/environment.js'
import { describeExit, runProcess, succeeded, withTimeout } from '../process/run.js'
import { withScratch } from '../process/scratch.js'
import { clip, firstLine } from '../text/clip.js'

const FETCH_SECONDS = 120

export type GitSetting = [key: string, value: string]

/** What a host knows of a pull or merge request's commits. */
export interface Commits {
  head: string
  /** The base branch's commit, or the merge base itself. */
  base: string
  /** The merge of the two, when that is what was tested. */
  merge?: string
  /** Asked only if git cannot tell. */
  mergeBase(): Promise<string | undefined>
  /** Where to fetch from. `origin` is the checkout's own remote, if it has one. */
  remote(root: string, origin: string | undefined): { url: string | undefined; settings: GitSetting[] }
  /** What to do when the base cannot be had. */
  cure: string
}

/** Such as `3f2a9c1…`, in full. Anything else could be taken for an option of git's. */
export const isCommitId = (text = ''): boolean => /^[0-9a-f]{40,64}$/.test(text)

/** For a request whose base the host has not named. The default branch stands in, as it does at a desk. */
export function withoutBase(why: string): WithRevisions {
  return async (root, work) => {
    const sinceDefault = workTreeSince(root, 'origin/HEAD')
    return work('missing' in sinceDefault ? { missing: why } : sinceDefault)
  }
}

/** A request's changes. Whatever the checkout lacks is fetched beside it, never into it. */
export function revisionsOf(commits: Commits, env: Environment, signal: AbortSignal): WithRevisions {
  const { head, base, merge } = commits
  return async (root, work) => {
    const isRepository = isGitRoot(root)
    const local = isRepository ? (ofMerge(root, 'HEAD', head) ?? sinceMergeBase(root, base, head)) : undefined
    if (local) return work(local)
    const origin = isRepository ? git(root, ['remote', 'get-url', 'origin'])?.toString().trim() : undefined
    const refusal = isRepository && !origin && gitRefusal(root)
    if (refusal) return work({ missing: refusal })
    const { url, settings } = commits.remote(root, origin)
    if (!url)
      return work({ missing: 'The checkout lacks the base branch, and has no remote called origin to fetch it from.' })
    return withScratch(async (folder) => {
      if (!git(folder, ['init', '--quiet', '--bare'])) return work({ missing: 'git is not installed.' })
      if (isRepository) borrowObjects(root, folder)
      const fetchEnv = { ...env, ...asVariables(settings) }
      const fetch = (depth: number, ...wanted: string[]): Promise<string | undefined> =>
        fetchInto(folder, url, depth, wanted, fetchEnv, signal)
      // The merge commit's first parent is the base, however far the branch has come from it.
      let failure = merge && (await fetch(2, merge))
      const merged = merge && !failure ? ofMerge(folder, merge, head) : undefined
      if (merged) return work(merged)
      const fork = await commits.mergeBase()
      if (fork) failure = await fetch(1, fork, head)
      if (fork && !failure) return work({ folder, base: fork, head })
      return work({ missing: `The base could not be fetched${failure ? ` (${failure})` : ''}. ${commits.cure}` })
    })
  }
}

const hasCommit = (folder: string, commit: string): boolean =>
  git(folder, ['cat-file', '-e', `${commit}^{tree}`]) !== undefined

function ofMerge(folder: string, merge: string, head: string): Revisions | undefined {
  const base = mergedInto(folder, merge, head)
  return base && hasCommit(folder, base) ? { folder, base, head: merge, tip: head } : undefined
}

function sinceMergeBase(folder: string, base: string, head: string): Revisions | undefined {
  const fork = mergeBase(folder, base, head)
  return fork ? { folder, base: fork, head } : undefined
}

/** So that the server sends only what the checkout lacks. A partial clone has holes that it would then not fill. */
function borrowObjects(root: string, folder: string): void {
  const [gitDir, commit] = git(root, ['rev-parse', '--git-common-dir', 'HEAD'])?.toString().split('\n') ?? []
  if (!gitDir || git(root, ['config', '--get', 'remote.origin.promisor'])) return
  writeFileSync(join(folder, 'objects/info/alternates'), `${resolve(root, gitDir, 'objects')}\n`)
  writeFileSync(join(folder, 'shallow'), `${commit}\n`)
  git(folder, ['update-ref', 'refs/heads/checkout', commit as string])
}

/** Credentials go by the environment, which no process list shows. */
function asVariables(settings: GitSetting[]): Environment {
  const pairs = settings.flatMap(([key, value], index) => [
    [`GIT_CONFIG_KEY_${index}`, key],
    [`GIT_CONFIG_VALUE_${index}`, value],
  ])
  return { GIT_TERMINAL_PROMPT: '0', GIT_CONFIG_COUNT: String(settings.length), ...Object.fromEntries(pairs) }
}

/** Returns why it failed, if it did. */
async function fetchInto(
  cwd: string,
  url: string,
  depth: number,
  commits: string[],
  env: Environment,
  outer: AbortSignal,
): Promise<string | undefined> {
  let said = ''
  const args = ['fetch', '--quiet', '--no-tags', '--no-auto-gc', `--depth=${depth}`, '--', url, ...commits]
  const exit = await withTimeout(outer, FETCH_SECONDS, (signal) =>
    runProcess({
      command: 'git',
      args,
      cwd,
      env,
      signal,
      onStdout: () => {},
      onStderr: (chunk) => {
        said += chunk
      },
    }),
  )
  return succeeded(exit)
    ? undefined
    : clip(firstLine(said).replace(/\/\/[^/@]*@/, '//') || `git ${describeExit(exit)}`, 200)
}
