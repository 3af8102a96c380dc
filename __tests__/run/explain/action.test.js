import { expect, test } from 'vitest'
import { spaced } from '../../support/explain.js'
import { fakeGitHub } from '../../support/fake-github.js'
import { activeText, gfmTrees, shapeOf } from '../../support/gfm.js'
import { git } from '../../support/project.js'
import { pullRequestRepository } from '../../support/pull-request.js'
import { word } from '../../support/read.js'
import { startAction } from '../../support/resident.js'

const each = (extension, textOf) =>
  Object.fromEntries(Array.from({ length: 8 }, (_, index) => [`${index}.${extension}`, textOf(word(index))]))

/** The pull request changes a type, with a `remark` beside it. The base has since edited the same file. */
async function published({ file = 'prog.sh', remark = 'plain', branch = 'merge', isAccepted = true } = {}) {
  const program = (type, unused, last) => ({ [file]: spaced([`unused=${unused}`, type, ':', `last=${last}`]) })
  const outputs = (type) => each('out', (name) => `let ${name}: ${type}\n`)
  const suite = {
    'turnt.toml': 'command = "cat ./*.sh {filename} | sh"',
    ...each('t', (name) => `echo let ${name}: $type`),
  }
  const pr = pullRequestRepository(
    { ...suite, ...program('type=i32', 1, 1), ...outputs('i32') },
    { ...program(`type=int # ${remark}`, 2, 1), ...(isAccepted && outputs('int')) },
    program('type=i32', 1, 2),
  )
  const [hub, dir] = [Object.assign(await fakeGitHub(), { pulls: [pr.pull] }), pr.checkout(branch)]
  const run = await startAction(hub, dir, { tests: '*.t', explain: 60, upload: false }, pr.options)
  return { ...run, comment: hub.comments[0].body, status: git(dir, 'status', '--porcelain', '--ignored') }
}

test.each([
  ['committed snapshots', {}, 0],
  ['failed snapshots', { isAccepted: false }, 1],
  ["a clone of the branch's head", { branch: 'change' }, 0],
])(
  '%s: the comment links and shows the hunk, and an annotation on it says what it changes',
  async (_, options, code) => {
    const run = await published(options)
    expect(run.comment).toMatch(
      /Caused by<\/th>[\s\S]*>8<\/td><td align="left"><a href="[^"]+\/prog.sh#L3"><code>prog.sh:3</,
    )
    expect(run.comment).toMatch(/\+let \w+: int\n```\n\n<p>Caused by .*\n\n```diff\n-type=i32\n\+type=int # plain\n```/)
    expect(run.notices).toMatchObject([
      { file: 'prog.sh', line: '3', message: 'This edit changes 8 snapshots: `i32` → `int`' },
    ])
    expect(run.log).toContain('2 of 2 hunks undone')
    expect([run.code, run.status]).toEqual([code, ''])
  },
)

test("a hunk's text and its file's name stay text", async () => {
  const hostile = '``` <b>@name #1 [a](b) ::error::x ##[error]x'
  const [plain, other] = [
    await published(),
    await published({ file: `${hostile}.sh`, remark: `${hostile} </details>` }),
  ]
  const trees = gfmTrees([plain.comment, other.comment])
  expect([shapeOf(trees[1]), other.errors]).toEqual([shapeOf(trees[0]), []])
  expect(activeText(trees[1])).not.toMatch(/@|#\d/)
})
