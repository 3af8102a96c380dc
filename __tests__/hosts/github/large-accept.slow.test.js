import { expect, test } from 'vitest'
import { startAction } from '../../support/action.js'
import { fakeGitHub } from '../../support/fake-github.js'
import { CAT, offered } from '../../support/offer.js'
import { exec, folder, git, write } from '../../support/project.js'

const pictures = (amount) =>
  Object.fromEntries(Array.from({ length: amount }, (_, index) => [`${index}.t`, Buffer.from(`\0${index}`)]))

test.concurrent('more binary files than GitHub takes in a minute are paced', async () => {
  const { hub, send, tick, gained } = await offered({}, pictures(90))
  await send(tick())
  expect([gained().split('\n').length - 1, hub.wasLimited]).toEqual([90, undefined])
})

test.concurrent('more than it takes in an hour get the command for a clone', async () => {
  const { hub, send, tick, answer } = await offered({}, pictures(451))
  await send(tick())
  expect(answer()).toMatch(/451 of the files[\s\S]*gh run download 100/)
  expect(hub.requests).not.toContain('POST /git/blobs')
})

test.concurrent('Git LFS: no raw bytes are offered, with the content checked out or only its pointer', async () => {
  const dir = folder({ ...CAT, '.gitattributes': '*.out filter=lfs -text\n', 'a.t': 'old\n', 'a.out': 'old\n' })
  git(dir, 'init', '--quiet')
  git(dir, 'lfs', 'install', '--local')
  git(dir, 'add', '--all')
  git(dir, 'commit', '--quiet', '--message=start')
  write(dir, { 'a.t': 'new\n', 'b.t': 'added\n' })
  const commentOn = async () => {
    const hub = await fakeGitHub()
    const { outputs } = await startAction(hub, dir, { tests: '*.t', accept: 'offer' })
    expect([outputs['patch-file'], hub.comments[0].body.includes('- [ ]')]).toEqual(['', false])
    return hub.comments[0].body
  }
  expect(await commentOn()).toContain('a.out (Git LFS), b.out (Git LFS)')
  write(dir, { 'a.out': (await exec('git', ['cat-file', 'blob', 'HEAD:a.out'], { cwd: dir })).stdout })
  expect(await commentOn()).toMatch(/only its Git LFS pointer, and needs lfs: true \(a\.t\)/)
})
