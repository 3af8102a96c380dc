import { strFromU8, unzipSync } from 'fflate'
import { expect, test } from 'vitest'
import { fakeGitHub, TOKEN } from '../support/fake-github.js'
import { activeText, gfmTrees, shapeOf } from '../support/gfm.js'
import { HOSTILE, reportWith } from '../support/hostile.js'
import { folder, repository } from '../support/project.js'
import { word } from '../support/read.js'
import { cli, startAction } from '../support/resident.js'

test('through the whole action, no text changes the comment, summary, check run or log', async () => {
  const published = async (text) => {
    const hub = await fakeGitHub()
    const dir = folder({ 'in.json': JSON.stringify(reportWith(text)) })
    const run = await startAction(
      hub,
      dir,
      { results: 'in.json', upload: false, check: 'always' },
      { matrix: { os: text } },
    )
    const trees = gfmTrees([hub.comments[0].body, run.summary, hub.checks[0].output.summary])
    expect(trees.map(activeText).join('')).not.toMatch(/@|#\d/)
    expect(run.log).not.toMatch(/##\[|\u202e|\x00|\x1b\[2J/)
    return { shapes: trees.map(shapeOf), commands: run.commands.map(({ name }) => name) }
  }
  const plain = await published('plain\nline')
  for (let start = 0; start < HOSTILE.length; start += 8)
    expect(await published(HOSTILE.slice(start, start + 8).join('') + '\nline')).toEqual(plain)
})

test('secrets reach neither the comment, the check run nor the artifact', async () => {
  const secrets = [TOKEN, 'p<a>ss&"word"_1', `ghp_${'x1'.repeat(18)}`, 'first-line-of-a-key']
  const leaks = Array.from({ length: 12 }, (_, index) => [
    `${index}.t`,
    `${index} ${'x'.repeat(index * 20)} ${secrets[index % 4]}\n`,
  ])
  const dir = repository({
    'turnt.toml': 'command = "cat {filename}; cat {filename} >&2"',
    ...Object.fromEntries(leaks),
    ...Object.fromEntries(
      leaks.map(([name], index) => [name.replace('.t', '.out'), `${word(index)}\n`.repeat(index + 1)]),
    ),
    [`${TOKEN}.t`]: 'name',
    'clean.t': 'clean\n',
  })
  const hub = await fakeGitHub()
  const env = { DB_PASSWORD: secrets[1], SIGNING_PRIVATE_KEY: `${secrets[3]}\nsecond-line-of-a-key` }
  const run = await startAction(hub, dir, { tests: '*.t', export: 'junit, ctrf, tap' }, { env })
  const files = Object.entries(unzipSync(hub.artifacts[0].zip)).map(([name, bytes]) => `${name}\n${strFromU8(bytes)}`)
  const sent = [JSON.stringify([hub.comments, hub.checks]), run.summary, ...files].join('\n')
  expect(hub.checks[0].annotations).not.toHaveLength(0)
  expect(sent.match(/job-token|word.{1,8}_1|ghp_|first-line/g)).toBeNull()
  expect(sent.match(/^diff --git .*/gm)).toEqual(['diff --git a/clean.out b/clean.out'])
  expect(hub.comments[0].body).toContain('it holds what looks like a secret')
})

test('a secret where a quoted line is cut leaves no part behind', async () => {
  const input = `${'x'.repeat(170)} ${TOKEN}${TOKEN}`
  expect((await cli(folder(), ['report'], { input, env: { MY_TOKEN: TOKEN + TOKEN } })).stdout).toMatch(
    /starts with: x+\s+x* …/,
  )
})
