import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { storedBytes } from '../../../src/accept/line-ends.js'
import { selectByGlobs } from '../../../src/accept/selection.js'
import { storedReview } from '../../../src/hosts/terminal/stored-run.js'
import { cli, commitAll, exec, git, read, report, write } from '../../support/project.js'
import { javascriptProject, RELEASES } from '../../support/releases.js'
import { redRun } from '../../support/round-trip.js'

const [MD, SNAP] = ['test/snapshots/a.mjs.md', 'test/snapshots/a.mjs.snap']
const RUN = ['--runner=ava']

/** A test for each key, whose snapshot is that expression. */
const source = (values) => ({
  'test/a.mjs': `import test from 'ava'\n${Object.entries(values)
    .map(([title, value]) => `test(${JSON.stringify(title)}, (t) => { t.snapshot(${value}) })\n`)
    .join('')}`,
})

describe.each(RELEASES)('with the %s release', (release) => {
  async function failedRun(old, next, edit = () => {}) {
    const { dir, options } = javascriptProject('ava', release, source(old))
    const env = { ...options.env, AVA_FORCE_CI: 'not-ci' }
    /** The two files as AVA itself writes them for these values. */
    const avasOwn = async (values, into = javascriptProject('ava', release, {}).dir) => {
      await exec('npx', ['ava', '-u'], { cwd: write(into, source(values)), env })
      return filesIn(into)
    }
    await avasOwn(old, dir)
    edit(dir)
    const red = await redRun(commitAll(write(dir, source(next))), RUN, options)
    const accept = (...only) => cli(dir, ['accept', red.out, ...only.map((glob) => `--only=${glob}`)])
    const failing = async () => {
      const { tests } = await report(dir, ['run', ...RUN, '--update=none'], options)
      return tests.flatMap(({ name, status }) => (status === 'failed' ? name : [])).sort()
    }
    return { dir, red, accept, failing, avasOwn }
  }
  const filesIn = (dir) => [read(dir, MD), readFileSync(join(dir, SNAP))]

  test('snapshots are accepted one by one, and the files are as AVA writes them', async () => {
    const old = { gone: 1, owner: '"Ada"', price: '{ in: "USD" }', same: 2 }
    const next = { added: 3, owner: 'undefined', price: '{ in: "EUR" }', same: 2 }
    const { dir, red, accept, failing, avasOwn } = await failedRun(old, next)
    const mixed = await avasOwn({ ...old, price: next.price })

    // A commit from the pull request has no checkout to look at.
    const { review, blobs } = await storedReview(red.out, dir)
    const { writes } = selectByGlobs(review.plan.writes, ['price'])
    expect(writes.map((own) => storedBytes(own, blobs).after)).toEqual(mixed.map((file) => Buffer.from(file)))

    expect((await accept('price')).stdout).toContain('Wrote 1 snapshot.')
    expect([filesIn(dir), await failing()]).toEqual([mixed, ['added', 'owner']])
    expect((await accept('price')).stdout).toContain('Wrote 0 snapshots.')
    await accept('added')
    expect(await failing()).toEqual(['owner'])
    await accept()
    expect([filesIn(dir), await failing()]).toEqual([await avasOwn(next), []])
  })

  test('a binary file that has changed since is not overwritten', async () => {
    const { dir, accept } = await failedRun({ a: 1, b: 1 }, { a: 2, b: 2 })
    await accept('a')
    const [readable] = filesIn(write(dir, { [SNAP]: 'mine' }))
    expect([(await accept('b')).code, read(dir, MD), read(dir, SNAP)]).toEqual([1, readable, 'mine'])
  })

  test('an unsteady snapshot does not hold the others back', async () => {
    const { red, failing } = await failedRun({ a: 1, b: 1 }, { a: 'Math.random()', b: 2 })
    expect(['a', 'b'].map((name) => red.test(name).diffs[0].outcome)).toEqual(['unsteady', 'proved'])
    red.accept()
    expect(await failing()).toEqual(['a'])
  })

  test('files that do not have the same entries are accepted whole, or not at all', async () => {
    const withoutC = (dir) => write(dir, { [MD]: read(dir, MD).replace(/\n## c.*/s, '') })
    const { dir, accept, failing } = await failedRun({ a: 1, b: 1, c: 1 }, { a: 2, b: 2, c: 2 }, withoutC)
    expect(await accept('a')).toMatchObject({ code: 1, stderr: expect.stringContaining('only be accepted together') })
    expect(git(dir, 'status', '--porcelain')).toBe('')
    await accept()
    expect(await failing()).toEqual([])
  })
})
