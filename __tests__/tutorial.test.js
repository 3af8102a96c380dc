import { load } from 'js-yaml'
import { expect, test } from 'vitest'
import { startAction } from './support/action.js'
import { fakeGitHub } from './support/fake-github.js'
import { paste } from './support/paste.js'
import { folder, git, ROOT, read } from './support/project.js'
import { pullRequestRepository } from './support/pull-request.js'

const PAGE = read(ROOT, 'docs/tutorial.md')
/** A block of commands, and the block of output that may follow it. */
const STEP = /^```sh\n([\s\S]*?)```\n(?:\n```text\n([\s\S]*?)```)?/gm
const IDENTITY = {
  GIT_AUTHOR_NAME: 'test',
  GIT_AUTHOR_EMAIL: 'test@example.invalid',
  GIT_COMMITTER_NAME: 'test',
  GIT_COMMITTER_EMAIL: 'test@example.invalid',
}

/** Pastes each command of this part of the page, and compares the last of each block with the output below it. */
async function follow(dir, part, env) {
  for (const [, commands, quoted] of part.matchAll(STEP)) {
    const lines = commands.trimEnd().split('\n')
    const last = quoted && lines.pop()
    for (const line of lines) expect(await paste(dir, line, env), line).toMatchObject({ code: 0 })
    if (last) expect(await paste(dir, last, env)).toMatchObject({ stdout: quoted, code: quoted.includes('✗') ? 1 : 0 })
  }
}

const filesOf = (dir, branch) =>
  Object.fromEntries(
    git(dir, 'ls-tree', '-r', '--name-only', branch)
      .trimEnd()
      .split('\n')
      .map((path) => [path, git(dir, 'show', `${branch}:${path}`)]),
  )

/** The comment that the page's workflow writes on the page's branch. */
async function commentOn(dir) {
  const { permissions, jobs } = load(/```yaml\n([\s\S]*?)```/.exec(PAGE)[1])
  const hub = await fakeGitHub({ writable: Object.keys(permissions) })
  const pr = pullRequestRepository(filesOf(dir, 'main'), filesOf(dir, 'morning'), {})
  hub.pulls = [pr.pull]
  const { code, warnings } = await startAction(hub, pr.checkout(), jobs.test.steps.at(-1).with, pr.options)
  expect([code, warnings]).toEqual([1, []])
  return hub.comments[0].body
}

const withoutMarkup = (text) => text.replace(/<[^>]+>|^### |`/gm, '')

test('the tutorial works in an empty folder, and quotes what goldgate prints', async () => {
  const dir = folder()
  const [before, after] = PAGE.split('## Read the comment')
  const env = { ...IDENTITY, XDG_CACHE_HOME: folder() }
  await follow(dir, before, env)

  const comment = withoutMarkup(await commentOn(dir))
  const quoted = [...after.matchAll(/^> (.+)/gm)].map(([, line]) => withoutMarkup(line))
  expect(quoted).toContainEqual(expect.stringMatching(/^- \[ \] .*Good mourning/))
  for (const line of quoted) expect(comment).toContain(line)

  await follow(dir, after, env)
  expect(git(dir, 'show', 'HEAD:test/moon.out')).toBe('Good morning, moon\n')
})

test("the README's loop is the tutorial's", () => {
  const quoted = [...read(ROOT, 'README.md').matchAll(/^```text\n\$ .*\n([\s\S]*?)```/gm)].flatMap(([, text]) =>
    text.split('…\n'),
  )
  expect(quoted.length).toBeGreaterThan(2)
  for (const piece of quoted) expect(PAGE).toContain(piece)
})
