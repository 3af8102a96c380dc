import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { digestOf, planAcceptance, snapshotCount } from '../../src/accept/plan.js'
import { selectByGlobs } from '../../src/accept/selection.js'
import { movedSpans, spansLeftIn, withSpansLeft } from '../../src/accept/spans.js'
import { compareEntries } from '../../src/run/entry-diffs.js'
import { ENTRY_FLAGS, ENTRY_INPUTS, entryProject, SNAP, snapFile } from '../support/entries.js'
import { offered } from '../support/offer.js'
import { folder, git, read, repository, write } from '../support/project.js'
import { changes } from '../support/read.js'
import { cli, report } from '../support/resident.js'

const OLD = { gone: 'x', owner: 'Ada', price: 'USD', same: 's' }
const NEXT = { added: 'n', owner: 'undefined', price: 'EUR', same: 's' }

async function failedRun(files = entryProject(OLD, NEXT)) {
  const [dir, out] = [repository(files), folder()]
  const red = await report(dir, ['run', ...ENTRY_FLAGS, `--output-dir=${out}`])
  return { dir, out, red, accept: (...only) => cli(dir, ['accept', out, ...only.map((glob) => `--only=${glob}`)]) }
}

test("a file's entries are counted, and accepted, one by one", async () => {
  const { dir, out, accept } = await failedRun()
  expect(read(out, 'summary.md')).toContain('<b>To accept</b> all 4 snapshots')
  expect((await accept('price')).stdout).toBe(`update  ${SNAP} (1 of 4 snapshots)\nWrote 1 snapshot.\n`)
  expect(read(dir, SNAP)).toBe(snapFile({ ...OLD, price: 'EUR' }))
  expect((await accept('price')).stdout).toContain('Wrote 0 snapshots')
  await accept('added 1')
  expect(read(dir, SNAP)).toBe(snapFile({ gone: 'x', added: 'n', ...OLD, price: 'EUR' }))
  expect((await accept()).stdout).toContain('Wrote 2 snapshots')
  expect(read(dir, SNAP)).toBe(snapFile(NEXT))
})

test('each entry that is left out has its own reason, also if its file offers none', async () => {
  const files = entryProject({ crash: 'x', random: 'x' }, { random: '$$' })
  const { red } = await failedRun({ ...files, 'cases/crash': 'echo Segmentation fault' })
  expect(new Set(['crash', 'random'].map((name) => red.test(name).diffs[0].withheld)).size).toBe(2)
})

test('an edit after some were accepted is not overwritten', async () => {
  const { dir, accept } = await failedRun()
  await accept('price')
  const edited = snapFile({ ...OLD, price: 'EUR', same: 'mine' })
  write(dir, { [SNAP]: edited })
  expect([(await accept('owner')).code, read(dir, SNAP)]).toEqual([1, edited])
})

test('a file with CRLF keeps it, whatever its update writes', async () => {
  const crlf = (values) => snapFile(values).replaceAll('\n', '\r\n')
  const { dir, red, accept } = await failedRun({ ...entryProject(OLD, NEXT), [SNAP]: crlf(OLD) })
  expect([changes(red.test('price')).length, red.test('same').diffs]).toEqual([2, undefined])
  await accept('price')
  expect(read(dir, SNAP)).toBe(crlf({ ...OLD, price: 'EUR' }))
})

test('a report that does not say where its entries are is accepted whole, or not at all', async () => {
  const { dir, out, accept } = await failedRun()
  const stored = JSON.parse(read(out, 'results.json'), (key, value) => (key === 'spans' ? undefined : value))
  writeFileSync(join(out, 'results.json'), JSON.stringify(stored))
  expect(await accept('price')).toMatchObject({ code: 1, stderr: expect.stringContaining('only be accepted together') })
  expect(read(dir, SNAP)).toBe(snapFile(OLD))
  await accept(SNAP)
  expect(read(dir, SNAP)).toBe(snapFile(NEXT))
})

test("a comment on the pull request commits one test's entry", async () => {
  const prepare = (run) => run({ ...ENTRY_INPUTS, tests: '' })
  const { pr, body, send, say, answer } = await offered(entryProject(OLD, NEXT), { 'a.t': '' }, undefined, prepare)
  expect(body).toContain('Accept 4 snapshots')
  await send(say('/goldgate accept price'))
  expect(answer()).toContain('Accepted 1 snapshot')
  expect(git(pr.origin, 'show', `change:${SNAP}`)).toBe(snapFile({ ...OLD, price: 'EUR' }))
})

const accept = { before: 'b', after: 'a' }
const failing = (name, diff, status = 'failed') => ({
  name,
  status,
  diffs: [{ path: 'a.snap', patch: name, accept, ...diff }],
})
const planOf = (...tests) => planAcceptance({ tests })

test('a file that no failed test shows is not written', () => {
  const snapshots = ['a.snap', 'hidden.snap'].map((path) => ({
    path,
    uses: [{ name: 'one', outcome: 'differs', ...accept }],
  }))
  const written = (...tests) => planAcceptance({ tests, snapshots }).writes.map(({ path }) => path)
  expect(written(failing('one'))).toEqual(['a.snap'])
  expect(written(failing('one', {}, 'todo'))).toEqual([])
  expect(written(failing('one', { accept: undefined, withheld: 'no', apart: true }))).toEqual([])
})

test('the digest stands for whose lines are whose', () => {
  const [first, second] = [[[1, 2, 1, 2]], [[3, 4, 3, 4]]]
  const digestWith = (one, two) => digestOf(planOf(failing('one', { spans: one }), failing('two', { spans: two })))
  expect(digestWith(first, second)).not.toBe(digestWith(second, first))
})

test('snapshots whose lines overlap cannot be taken apart', () => {
  const { writes: files } = planOf(failing('one', { spans: [[0, 2, 0, 2]] }), failing('two', { spans: [[1, 3, 2, 4]] }))
  expect(selectByGlobs(files, ['one'])).toEqual({ writes: [], inseparable: [expect.anything()] })
})

test('a shared snapshot is one, and an import goes with any', () => {
  const spans = [[1, 2, 1, 2]]
  const others = [failing('other', { spans: [[3, 4, 3, 4]] }), failing('import', { spans: [] })]
  const { writes: files } = planOf(failing('one', { spans }), failing('two', { spans }), ...others)
  const [file] = selectByGlobs(files, ['one']).writes
  expect([snapshotCount(files), file.left.map(({ test }) => test.name)]).toEqual([2, ['other']])
})

test('any set of entries gives the file that has just those new values', () => {
  const value = fc.option(fc.stringMatching(/^[ab\n]{0,4}$/), { nil: undefined })
  const entries = fc.array(fc.record({ old: value, next: value, isOffered: fc.boolean(), isTaken: fc.boolean() }), {
    minLength: 1,
    maxLength: 6,
  })
  const property = fc.property(entries, (all) => {
    const fileOf = (choose) => {
      const values = all.map((own, index) => [`t${index}`, choose(own)]).filter(([, text]) => text !== undefined)
      return values.length > 0 ? Buffer.from(snapFile(Object.fromEntries(values))) : Buffer.alloc(0)
    }
    const [before, written] = [fileOf(({ old }) => old), fileOf(({ next }) => next)]
    const differing = compareEntries('a.snap', before, written)?.differing ?? []
    const spansWhere = (holds) => differing.filter(({ key }) => holds(all[Number(key[1])])).map(({ span }) => span)
    const isTaken = ({ isOffered, isTaken }) => isOffered && isTaken
    const expected = fileOf((own) => (isTaken(own) ? own.next : own.old))
    fc.pre(spansWhere(isTaken).length > 0 && expected.length > 0)

    const withheld = spansWhere(({ isOffered }) => !isOffered)
    const after = withSpansLeft(before, written, withheld)
    const moved = movedSpans(
      spansWhere(({ isOffered }) => isOffered),
      withheld,
    )
    const left = spansWhere((own) => own.isOffered && !own.isTaken).map((span) => moved.get(span))
    const accepted = withSpansLeft(before, after, left)
    // Nothing says in which order an entry that stays and a new one stand.
    const piecesOf = (file) =>
      String(file)
        .split(/(?=\nexports)/)
        .sort()
    expect(piecesOf(accepted)).toEqual(piecesOf(expected))
    expect(new Set(spansLeftIn(accepted, before, after, [...moved.values()]))).toEqual(new Set(left))
  })
  fc.assert(property, { numRuns: 300 })
})
