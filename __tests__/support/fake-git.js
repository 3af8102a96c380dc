// The Git database and collaborator routes, over the real repository in `hub.origin`. Fields, enums and statuses
// follow GitHub's OpenAPI description (@octokit/openapi 24.0.0).
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { check, found, Refusal } from './fake-refusal.js'

const MODES = ['100644', '100755', '040000', '160000', '120000']

function plumbing({ origin, user }, args, input) {
  const identity = { NAME: user.login, EMAIL: 'bot@example.invalid' }
  const names = ['AUTHOR', 'COMMITTER'].flatMap((role) =>
    Object.entries(identity).map(([key, value]) => [`GIT_${role}_${key}`, value]),
  )
  const env = { ...process.env, ...Object.fromEntries(names), GIT_INDEX_FILE: join(origin, '.git/fake-index') }
  try {
    return execFileSync('git', args, { cwd: origin, env, input, encoding: 'utf8', stdio: 'pipe' }).trimEnd()
  } catch {
    throw new Refusal(422, args[0] === 'merge-base' ? 'Update is not a fast forward' : `git ${args[0]} failed`)
  }
}

const blob = (hub, content) => plumbing(hub, ['hash-object', '-w', '--stdin', '--no-filters'], content)

function createTree(hub, { body: { base_tree: base, tree } }) {
  check(Array.isArray(tree), 'tree is required')
  check(
    tree.length <= (hub.slowAbove ?? Infinity),
    'Sorry, your request timed out. Consider building the tree incrementally',
  )
  plumbing(hub, ['read-tree', base ?? '--empty'])
  const rows = tree.map(({ path, mode, type, sha, content }) => {
    check(path && MODES.includes(mode) && ['blob', 'tree', 'commit'].includes(type), 'Invalid tree entry')
    check((sha === undefined) !== (content === undefined), 'Use either tree.sha or content')
    if (sha === null) plumbing(hub, ['cat-file', '-e', `${base}:${path}`])
    return sha === null ? `0 ${'0'.repeat(40)}\t${path}\0` : `${mode} ${sha ?? blob(hub, content)}\t${path}\0`
  })
  plumbing(hub, ['update-index', '-z', '--index-info'], rows.join(''))
  return { sha: plumbing(hub, ['write-tree']) }
}

function getTree(hub, { query }, sha) {
  const recursive = query.has('recursive')
  const rows = plumbing(hub, ['ls-tree', '-z', ...(recursive ? ['-r', '-t'] : []), sha])
    .split('\0')
    .slice(0, -1)
  const tree = rows.map((row) => /^(?<mode>\d+) (?<type>\w+) (?<sha>\w+)\t(?<path>.*)$/s.exec(row).groups)
  const truncated = recursive && tree.length > (hub.maxTree ?? 100_000)
  return { sha, truncated, tree: truncated ? tree.slice(0, hub.maxTree) : tree }
}

function updateRef(hub, { body: { sha, force = false } }, encoded) {
  const ref = decodeURIComponent(encoded)
  check(!hub.isProtected, hub.rule ?? 'Protected branch update failed')
  if (!force) plumbing(hub, ['merge-base', '--is-ancestor', `refs/${ref}`, sha])
  plumbing(hub, ['update-ref', `refs/${ref}`, sha])
  for (const { head } of hub.pulls) if (`heads/${head.ref}` === ref) head.sha = sha
  return { object: { sha } }
}

export const GIT_ROUTES = [
  ['GET ~/collaborators/([^/]+)/permission', undefined, (hub, _, login) => ({ permission: found(hub.people[login]) })],
  [
    'GET ~/contents/(.+)',
    undefined,
    (hub, _, path) => ({ content: Buffer.from(found(hub.contents[decodeURIComponent(path)])).toString('base64') }),
  ],
  [
    'GET ~/git/commits/(\\w+)',
    undefined,
    (hub, _, sha) => ({
      sha,
      tree: { sha: plumbing(hub, ['rev-parse', `${sha}^{tree}`]) },
      message: plumbing(hub, ['log', '-1', '--format=%B', sha]),
    }),
  ],
  ['GET ~/git/trees/(\\w+)', undefined, getTree],
  [
    'GET ~/git/ref/(.+)',
    undefined,
    (hub, _, ref) => ({ object: { sha: plumbing(hub, ['rev-parse', `refs/${decodeURIComponent(ref)}`]) } }),
  ],
  [
    'POST ~/git/blobs',
    'contents',
    (hub, { body }) => ({ sha: blob(hub, Buffer.from(body.content, body.encoding ?? 'utf-8')) }),
  ],
  ['POST ~/git/trees', 'contents', createTree],
  [
    'POST ~/git/commits',
    'contents',
    (hub, { body: { tree, parents = [], message } }) => ({
      sha: plumbing(hub, ['commit-tree', tree, ...parents.flatMap((parent) => ['-p', parent])], message),
      author: { name: hub.user.login },
    }),
  ],
  ['PATCH ~/git/refs/(.+)', 'contents', updateRef],
]
