import { existsSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { git, gitFields } from '../../checkout/git.js'
import { mergeBase, mergedInto, type Revisions, type WithRevisions } from '../../checkout/revisions.js'
import { type Environment, testEnvironment } from '../../process/environment.js'
import { describeExit, runProcess, succeeded, withTimeout } from '../../process/run.js'
import { withScratch } from '../../process/scratch.js'
import { clip, firstLine } from '../../text/clip.js'
import type { RunEvent } from './event.js'

const FETCH_SECONDS = 120

/** The pull request's changes, if this run is of one. Whatever the checkout lacks is fetched beside it, never into it. */
export function pullRequestRevisions(
  event: RunEvent,
  env: Environment,
  token: string,
  signal: AbortSignal,
): WithRevisions | undefined {
  const { pullNumber, commit: head, base } = event
  if (pullNumber === undefined || !base?.commit || !/^[0-9a-f]{40,64}$/.test(head)) return undefined
  const merge =
    event.name === 'pull_request' && /^[0-9a-f]{40,64}$/.test(env.GITHUB_SHA ?? '') ? env.GITHUB_SHA : undefined
  const baseCommit = base.commit
  return async (root, work) => {
    const isRepository = existsSync(join(root, '.git'))
    const local = isRepository ? (ofMerge(root, 'HEAD', head) ?? sinceMergeBase(root, baseCommit, head)) : undefined
    if (local) return work(local)
    const origin = isRepository
      ? git(root, ['remote', 'get-url', 'origin'])?.toString().trim()
      : `${event.serverUrl}/${event.owner}/${event.repo}`
    if (!origin)
      return work({
        missing: "The checkout lacks the pull request's base, and has no remote called origin to fetch it from.",
      })
    return withScratch(async (folder) => {
      if (!git(folder, ['init', '--quiet', '--bare'])) return work({ missing: 'git is not installed.' })
      if (isRepository) borrowObjects(root, folder)
      const fetchEnv = { ...testEnvironment(env, token), ...gitSettings(root, isRepository, event, token) }
      const fetch = (depth: number, ...commits: string[]): Promise<string | undefined> =>
        fetchInto(folder, origin, depth, commits, fetchEnv, signal)
      // The merge commit's first parent is the base, however far the branch has come from it.
      let failure = merge && (await fetch(2, merge))
      const merged = merge && !failure ? ofMerge(folder, merge, head) : undefined
      if (merged) return work(merged)
      const fork = await mergeBaseOnGitHub(event, token, baseCommit)
      if (fork) failure = await fetch(1, fork, head)
      if (fork && !failure) return work({ folder, base: fork, head })
      return work({
        missing: `The pull request's base could not be fetched${failure ? ` (${failure})` : ''}. Check out with fetch-depth: 2, or give the job "contents: read".`,
      })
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

/** The checkout's own credentials, or else the token. They go by the environment, which no process list shows. */
function gitSettings(root: string, isRepository: boolean, { serverUrl }: RunEvent, token: string): Environment {
  const own = isRepository
    ? gitFields(root, ['config', '-z', '--get-regexp', '^(http\\..*extraheader|core\\.sshcommand)$'])
    : []
  const settings = (own ?? []).map((entry) => [
    entry.slice(0, entry.indexOf('\n')),
    entry.slice(entry.indexOf('\n') + 1),
  ])
  if (token && serverUrl && !settings.some(([key]) => key?.endsWith('extraheader')))
    settings.push([
      `http.${serverUrl}/.extraheader`,
      `AUTHORIZATION: basic ${Buffer.from(`x-access-token:${token}`).toString('base64')}`,
    ])
  return {
    GIT_TERMINAL_PROMPT: '0',
    GIT_CONFIG_COUNT: String(settings.length),
    ...Object.fromEntries(
      settings.flatMap(([key, value], index) => [
        [`GIT_CONFIG_KEY_${index}`, key],
        [`GIT_CONFIG_VALUE_${index}`, value],
      ]),
    ),
  }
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

async function mergeBaseOnGitHub(event: RunEvent, token: string, base: string): Promise<string | undefined> {
  if (!token || !event.apiUrl) return undefined
  try {
    const api = new (await import('./api.js')).Api(token, event)
    const basehead = `${base}...${event.commit}`
    return (await api.send((call) => api.rest.repos.compareCommitsWithBasehead({ ...call, basehead, per_page: 1 })))
      .merge_base_commit.sha
  } catch {
    // The note that the base could not be fetched covers this too.
    return undefined
  }
}
