import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { renderMarkdown } from '../../src/render/markdown/document.js'
import { standingsOf } from '../../src/review/approval.js'
import { reviewOf } from '../../src/review/review.js'
import { fakeGitHub } from '../support/fake-github.js'
import { drawn } from '../support/pictures.js'
import { commitAll, folder, git, repository, write } from '../support/project.js'
import { pullRequestRepository } from '../support/pull-request.js'
import { cli, report, startAction } from '../support/resident.js'
import { filesOf } from '../support/review.js'

const [RED, BLUE, BLACK] = ['ff0000', '0000ff', '000000']
const button = (index, colour) => [10 + 3 * index, 20 + index, 40, 12, colour]
const SPOT = [90, 70, 9, 9, BLACK]
/** Each is of another size, and has its own text. */
const page = (index, ...boxes) =>
  drawn(120 + index, 100 + 10 * index, [[0, 55 + index, 20 + index, 3, '333333'], ...boxes])
const pages = (make, amount = 8) =>
  filesOf(amount, (index) => [`__snapshots__/p${index}.png`, page(index, ...make(index))])
const OLD = pages((index) => [button(index, RED)])

const rowsOf = ({ stdout }) =>
  JSON.parse(stdout).changes.map(
    ({ flag, count, title }) => `${flag ?? count} ${title.replaceAll('__snapshots__/', '')}`,
  )
const reviewed = async (after, before = OLD) =>
  rowsOf(await cli(write(repository(before), after), ['diff', 'HEAD', '--reporter=changes']))

const RECOLOURED = 'The colour `#ff0000` → `#0000ff`, in a region of 40 × 12 pixels'

test('one button is one change, and a further region is its exception', async () => {
  expect(await reviewed(pages((index) => [button(index, BLUE), ...(index === 5 ? [SPOT] : [])]))).toEqual([
    'exception `p5.png`: a region of 9 × 9 pixels changed, on top of the change that 7 others have.',
    `8 ${RECOLOURED}`,
  ])
})

test('another shade is an exception, and so is a label that changed with the colour', async () => {
  const label = ([x, y]) => [x + 5, y + 3, 2, 6, 'ffffff']
  const after = pages((index) => [
    button(index, index === 1 ? '0000e0' : BLUE),
    ...(index === 2 ? [label(button(2))] : []),
  ])
  expect((await reviewed(after)).map((row) => row.split(':')[0])).toEqual([
    'exception `p1.png`',
    'exception `p2.png`',
    `6 ${RECOLOURED}`,
  ])
})

test("a theme's colour is one change in things of any shape, but a second thing in one image stands out", async () => {
  const links = (colour) => (index) => [button(index, colour), [5, 80, 10 + 5 * index, 2, colour]]
  expect(await reviewed(pages(links(BLUE)), pages(links(RED)))).toEqual(['8 The colour `#ff0000` → `#0000ff`'])
  const once = (colour) => (index) => links(colour)(index).slice(0, index === 3 ? 2 : 1)
  expect(await reviewed(pages(once(BLUE)), pages(once(RED)))).toEqual([
    expect.stringMatching(/^exception `p3/),
    `8 ${RECOLOURED}`,
  ])
})

test('a long page of links keeps the changes that it shares with the short ones', async () => {
  const long = (colour, extra) =>
    filesOf(6, (index) => {
      const links = Array.from({ length: 2 + 20 * index }, (_, row) => [5, 40 + 20 * row, 10 + row, 2, colour])
      return [`__snapshots__/p${index}.png`, drawn(150, 2200, [...links, ...extra])]
    })
  expect(await reviewed(long(BLUE, [[90, 5, 9, 9, BLACK]]), long(RED, []))).toEqual(['6 3 regions changed'])
})

test('the button that the window cuts off is no exception to another change', async () => {
  const link = (colour) => [5, 5, 20, 2, colour]
  const after = pages((index) => [link(BLUE), [90, index === 0 ? 95 : 70, 9, index === 0 ? 5 : 9, BLACK]])
  const rows = await reviewed(
    after,
    pages(() => [link(RED)]),
  )
  expect(rows.map((row) => row.split(' ')[0])).toEqual(['8', '7', '1'])
})

test('a new background is one change, and text that came with it is no part of that', async () => {
  const on = (ground, extra) =>
    filesOf(8, (index) => [
      `__snapshots__/p${index}.png`,
      drawn(60 + index, 40, [[5, 5, 9, 9, BLACK], ...(index === 2 ? extra : [])], ground),
    ])
  expect(await reviewed(on('eeeeff', [[30, 20, 9, 9, BLACK]]), on('ffffff', []))).toEqual([
    'check `p2.png`: a region of 62 × 40 pixels changed',
    '7 The colour `#ffffff` → `#eeeeff`',
  ])
})

test('a banner that pushes each page down is one change', async () => {
  const lines = (index, top) =>
    Array.from({ length: 30 }, (_, row) => [0, top + 4 * row, 10 + ((row * 7 + index) % 90), 2, BLACK])
  const before = filesOf(6, (index) => [`__snapshots__/p${index}.png`, drawn(120, 150, lines(index, 30))])
  // Half of them grow, and the others lose their last rows.
  const after = filesOf(6, (index) => [
    `__snapshots__/p${index}.png`,
    drawn(120, index % 2 ? 150 : 166, [[10, 8, 60, 16, RED], ...lines(index, 46)]),
  ])
  expect(await reviewed(after, before)).toEqual([
    '6 A region of 60 × 16 pixels changed, and what is below moved down by 16 pixels',
  ])
})

test('a blank image is a warning, however many there are', async () => {
  const blank = filesOf(8, (index) => [`__snapshots__/p${index}.png`, drawn(50, 50)])
  expect(await reviewed(blank)).toEqual(['warning the image is now blank'])
})

test('noise and anti-aliasing make no region', async () => {
  const edge = (grey) => [
    [70, 70, 10, 10, BLACK],
    [80, 70, 1, 10, grey],
  ]
  const before = pages((index) => [button(index, RED), ...edge('808080')])
  const noisy = pages((index) => [
    [60, 0, 50, 10, index % 2 ? 'fefefd' : 'ffffff'],
    button(index, index === 6 ? '0000fe' : BLUE),
    ...edge(index === 4 ? 'a0a0a0' : '808080'),
  ])
  expect(await reviewed(noisy, before)).toEqual([`8 ${RECOLOURED}`])
  expect(
    await reviewed(
      pages((index) => [button(index, RED), ...edge('a0a0a0')]),
      before,
    ),
  ).toEqual(['8 Nothing differs but anti-aliasing, faint shades or the encoding'])
})

test('where many images have something of their own, none is flagged', async () => {
  const rows = await reviewed(pages((index) => [button(index, BLUE), [70, 70, 4 * index + 2, 5, BLACK]]))
  expect(rows.map((row) => row.split(' ')[0])).toEqual(['8', ...Array(8).fill('1')])
})

/** A Turnt suite whose output is the image in each NAME.in. */
function suite() {
  const outputs = pages((index) => [[80, 5, 9, 9, '00ff00'], button(index, RED), ...(index === 5 ? [SPOT] : [])])
  const named = (files, ending) =>
    Object.entries(files).map(([path, content]) => [path.replace(/.*\/(.*)png/, `$1${ending}`), content])
  const config = { 'turnt.toml': 'command = "cat {filename}"\noutput.png = "-"\n' }
  const dir = repository({ ...config, ...Object.fromEntries([...named(OLD, 'png'), ...named(OLD, 'in')]) })
  git(dir, 'checkout', '-b', 'change')
  return write(dir, Object.fromEntries(named(outputs, 'in')))
}

test('the exception keeps its flag and its id once the common change is accepted', async () => {
  const dir = suite()
  const flagged = async () =>
    JSON.parse((await cli(dir, ['run', '*.in', '--reporter=changes'])).stdout).changes.filter(({ flag }) => flag)
  const [first] = await flagged()
  await cli(dir, ['accept', '--unflagged'])
  expect(git(dir, 'diff', '--name-only', '*.png').trim().split('\n')).toHaveLength(7)
  expect(await flagged()).toMatchObject([{ id: first.id, tests: ['p5.in'] }])
  await cli(commitAll(dir), ['accept', '--unflagged'])
  expect(git(dir, 'diff', '--name-only')).toBe('')
})

test('shards have the changes of a whole run', async () => {
  const [dir, out] = [suite(), folder()]
  const idsOf = ({ stdout }) => JSON.parse(stdout).changes.map(({ id, count }) => [id, count])
  for (const index of [1, 2]) await cli(dir, ['run', '*.in', `--shard=${index}/2`, `--output-dir=${out}/${index}`])
  const merged = await cli(dir, ['report', `${out}/*/results.json`, '--reporter=changes'])
  expect(idsOf(merged)).toEqual(idsOf(await cli(dir, ['run', '*.in', '--reporter=changes'])))
})

test("a failed test's image links to its change in report.html", async () => {
  const found = await report(suite(), ['run', '*.in'])
  const comment = renderMarkdown(found, {
    reportUrl: 'https://host.example/r',
    sourceUrl: 'https://host.example/o/r/blob/1',
  })
  expect(comment.match(/(?<=href="https:\/\/host.example\/r#change=)\w+/g)).toEqual(
    reviewOf(found).fresh.items.map(({ id }) => id),
  )
  expect(comment).not.toContain('<img')
})

test('the comment has one pair for each committed change, from the repository at both commits', async () => {
  const after = {
    ...pages((index) => [button(index, BLUE), ...(index === 5 ? [SPOT] : [])]),
    '__snapshots__/new #1.png': page(0),
  }
  const [hub, pr] = [await fakeGitHub(), pullRequestRepository(OLD, after, {})]
  hub.pulls = [pr.pull]
  const out = folder()
  await startAction(hub, pr.checkout(), { runner: 'none', 'output-dir': out }, pr.options)
  const sourcesIn = (text) =>
    Array.from(text.matchAll(/<img src="\w+:\/\/[^/]+\/[^/]+\/[^/]+(.*?)"/g), ([, url]) => url)
  const stored = await report(folder(), ['report', join(out, 'results.json')])
  const { base } = stored.changes
  const pair = (name, form = (commit, path) => `/blob/${commit}/${path}?raw=true`) =>
    [base, pr.head].map((commit) => form(commit, `__snapshots__/${name}.png`))
  expect(sourcesIn(hub.comments[0].body)).toEqual([...pair('p5'), ...pair('p0'), pair('new%20%231')[1]])
  for (const [shown, raw] of [
    ['-/blob', '-/raw'],
    ['src/commit', 'media/commit'],
  ]) {
    const comment = renderMarkdown(stored, { sourceUrl: `https://host.example/o/r/${shown}/${pr.head}` })
    expect(sourcesIn(comment).slice(0, 2)).toEqual(pair('p5', (commit, path) => `/${raw}/${commit}/${path}`))
  }

  // Approving the common change does not approve the exception in the same image.
  const { items } = reviewOf(stored).committed
  const waiting = (approved) => standingsOf(items, stored.changes.files, approved).filter(({ open }) => open.length > 0)
  const common = waiting(new Map()).find(({ change }) => change.exceptions?.length)
  const approved = new Map(common.open.flatMap(({ digests }) => digests.map((digest) => [digest, 'writer'])))
  expect(waiting(approved).map(({ change }) => change.oddity?.reason ?? change.what)).toEqual(['extra', 'added'])
})

test('a deleted image keeps its old side', async () => {
  const dir = repository(OLD)
  rmSync(join(dir, '__snapshots__/p0.png'))
  expect((await report(dir, ['diff', 'HEAD'])).changes.files).toMatchObject([
    { status: 'removed', patch: 'Deleted image: 120 × 100 pixels\n', image: { before: expect.any(String) } },
  ])
})
