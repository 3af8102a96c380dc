import type { Environment } from '../../process/environment.js'

/** What runs the workflow. Only the first has everything that goldgate uses. */
export type Server = 'GitHub' | 'GitHub Enterprise Server' | 'Gitea' | 'Forgejo'

/** Where @actions/artifact agrees to work: `github.com`, `acme.ghe.com`, `github.localhost`. */
const WITH_ARTIFACTS = /^github\.com$|\.ghe\.com$|\.localhost$/

export function serverOf(env: Environment): Server {
  if (env.FORGEJO_ACTIONS === 'true') return 'Forgejo'
  if (env.GITEA_ACTIONS === 'true' || /\/api\/v1\/?$/.test(env.GITHUB_API_URL ?? '')) return 'Gitea'
  const url = env.GITHUB_SERVER_URL ?? ''
  return URL.canParse(url) && !WITH_ARTIFACTS.test(new URL(url).hostname) ? 'GitHub Enterprise Server' : 'GitHub'
}

/** Forgejo is a fork of Gitea, with the same API. */
export const isGitea = ({ server }: { server: Server }): boolean => server === 'Gitea' || server === 'Forgejo'

export const hasArtifacts = ({ server }: { server: Server }): boolean => server === 'GitHub'

export const noArtifacts = ({ server }: { server: Server }): string => `goldgate cannot store artifacts on ${server}`

export const SHARDS_BY_HAND =
  'Set upload to false, pass output-dir on with your own artifact steps, and name the results.json files in the results of the final job.'
