import fc from 'fast-check'
import { expect, test } from 'vitest'
import { snapshotDiff } from '../../src/diff/compare.js'
import { signsOf } from '../../src/diff/signs.js'
import { gate } from '../../src/model/gate.js'
import { annotationsOf } from '../../src/render/annotations.js'
import { renderMarkdown } from '../../src/render/markdown/document.js'
import { renderTerminal } from '../../src/render/terminal/document.js'
import { reviewOf } from '../../src/review/review.js'
import { activeText, gfmTrees, shapeOf } from '../support/gfm.js'
import { HOSTILE } from '../support/hostile.js'
import { commentOn, filesOf, flagsIn, flagsOf, reviewOfEdit, unfolded } from '../support/review.js'

const diffOf = (path, ...sides) => snapshotDiff(path, ...sides.map((text) => Buffer.from(text)))
const failed = (amount, make) =>
  Array.from({ length: amount }, (_, index) => ({
    name: `t${index}`,
    status: 'failed',
    diffs: [diffOf(`t${index}.out`, ...make(index))],
  }))
const FAR = 'a\nb\nc\nd\ne\nf\ng\nh\n'

const WORSE = [
  ['', 'the output is now empty'],
  ['\n', 'the output is now empty'],
  ['TypeError: x is null\n', 'the output now has an error: `TypeError: x is null`'],
  ['a.c:3:1: error: no such type\n', 'the output now has an error: `error: no such type`'],
  [
    'Traceback (most recent call last):\n  File "a.py", line 1\n',
    'the output now has an error: `Traceback (most recent call last)`',
  ],
  ['owner: undefined\n', 'the output now has `undefined`'],
  ['total: NaN\n', 'the output now has `NaN`'],
  ['owner: [object Object]\n', 'the output now has `[object Object]`'],
  ['<Cart object at 0x10a3f2b0>\n', 'the output now has an address: `0x10a3f2b0`'],
  ['in /home/ci/app/a.txt\n', "the output now has a machine's path: `/home/ci/app/a.txt`"],
  ['in C:\\Users\\ci\\a.txt\n', "the output now has a machine's path: `C:\\Users\\ci\\a.txt`"],
]

test.each(WORSE)('output that becomes %j is one warning, in 1 snapshot or in 200', (after, title) => {
  const worse = (amount) => flagsOf(failed(amount, (index) => [`total: ${index}\n`, after]))
  expect(worse(1)).toEqual([`Warning: \`t0\`: ${title}`])
  expect(worse(200)).toEqual([`Warning: 200 snapshots: ${title}`])
})

test.each([
  ['a reworded error', 'error: no such type\n', 'TypeError: unknown type\n'],
  ['a failure that is now told as an error', 'could not parse it\n', 'error: expected a name\n'],
  ['a sign that the old output has far away', `x: undefined\n${FAR}y: 1\n`, `x: undefined\n${FAR}y: undefined\n`],
  ['a key called error', 'ok: true\n', 'error: null\n'],
  ['printed code that compares with undefined', 'if (a) {\n', 'if (a === undefined) {\n'],
  ['a mask', 'and 255\n', 'and 0xffffffff00\n'],
  ['a relative path', 'in a.txt\n', 'in src/tmp/a.txt\n'],
  ['output that was empty before', '\n', ''],
])('%s is no warning', (_, before, after) => {
  expect(flagsOf(failed(1, () => [before, after]))).toEqual([])
})

test('a warning comes first in every renderer, and leaves the rest of its snapshot to the common change', () => {
  const tests = failed(40, (index) => [
    `x: i32\n${FAR}owner: Ada\n`,
    `x: ${index === 3 ? 'uint' : 'int'}\n${FAR}owner: ${index > 29 ? 'undefined' : 'Ada'}\n`,
  ])
  const review = reviewOf(gate({ tests, problems: [] }))
  expect(unfolded(commentOn(tests))).toMatch(/<table>.*\n.*Warning:.*>10<[\s\S]*39, <b>1 exception/)
  expect(flagsIn(commentOn(tests)).map((flag) => flag.split(':')[0])).toEqual(['Warning', 'Exception'])
  expect([...renderTerminal(review, {})].join('')).toMatch(/\nWARNING [\s\S]*\nEXCEPTION /)
  expect(annotationsOf(review, ['failed'])[0].title).toContain('Warning')
})

const jest = (value) => ({ 'a.test.js.snap': `// Jest Snapshot v1\n\nexports[\`owner 1\`] = \`${value}\`;\n` })
const insta = (value) => ({ 'a.snap': `---\nsource: a.rs\n---\n${value}\n` })
const syrupy = (value) => ({ 'test_a.ambr': `# serializer version: 1\n# name: test_a\n  ${value}\n# ---\n` })

test.each([
  ['Jest', jest('"Ada"'), jest('""'), 'is now empty'],
  ['Jest', jest('"Ada"'), jest('[Error: no owner found]'), 'now has an error'],
  ['insta', insta('Ada'), insta(''), 'is now empty'],
  ['syrupy', syrupy("'Ada'"), syrupy("''"), 'is now empty'],
  ['syrupy', syrupy('1.5'), syrupy('nan'), 'now has `nan`'],
])("a committed snapshot of %s gets a warning by its value, not by the tool's frame", async (_, files, edit, words) => {
  expect(flagsIn(await reviewOfEdit(files, edit))).toEqual([expect.stringMatching(new RegExp(`^Warning: .*${words}`))])
})

test('a new snapshot has nothing to be worse than', async () => {
  expect(flagsIn(await reviewOfEdit({ 'b.txt': '' }, insta('error: no such type')))).toEqual([])
})

const conflicted = (index) => `<<<<<<< HEAD\nreturn ${index}\n=======\nret ${index}\n>>>>>>> 1a2b3c4 (change)\n`

test('conflict markers are one row that says how to regenerate, whether the test fails or they are committed', async () => {
  const files = (make) => filesOf(12, (index) => [`${index}.snap`, make(index)])
  const committed = await reviewOfEdit(
    files((index) => `ret ${index}\n`),
    files(conflicted),
  )
  for (const markdown of [commentOn(failed(12, (index) => [conflicted(index), `return ${index}\n`])), committed]) {
    expect(markdown.match(/<tr><td.*/g)).toEqual([expect.stringMatching(/conflict markers are left.*>12</)])
    expect(unfolded(markdown)).toMatch(/finish the rebase or merge.*--save/)
  }
})

test.each([
  ["insta's header", insta('Ada'), { 'a.snap': `---\n${conflicted(1)}---\nAda\n` }],
  ['a file of entries', jest('"Ada"'), { 'a.test.js.snap': `${jest('"Ada"')['a.test.js.snap']}\n${conflicted(1)}` }],
  ['a new file', { 'b.txt': '' }, { 'a.snap': conflicted(1) }],
])('committed conflict markers are found in %s', async (_, files, edit) => {
  expect(flagsIn(await reviewOfEdit(files, edit))).toEqual([expect.stringContaining('conflict markers are left')])
})

test('committed markers that a branch removes are no warning', async () => {
  expect(flagsIn(await reviewOfEdit({ 'a.snap': conflicted(1) }, { 'a.snap': 'ret 1\n' }))).toEqual([])
})

test('no text gains a sign that it already had', () => {
  const text = fc.array(fc.constantFrom('a\n', FAR, ...WORSE.map(([after]) => after))).map((parts) => parts.join(''))
  const property = fc.property(text, fc.nat(), (before, at) => {
    const lines = before.split(/(?<=\n)/)
    const repeated = before + (lines[at % lines.length] ?? '')
    fc.pre(repeated !== before)
    expect(signsOf(diffOf('a.out', before, repeated))).toEqual([])
  })
  fc.assert(property)
})

test("no text changes a warning's structure, or mentions anyone", () => {
  const render = (text) => {
    const line = text.replace(/[\n\0]/g, '')
    const switchedOff = { by: 'skip', file: `a${line}z`, line: 1, text: `a${line}z` }
    const tests = [
      ...failed(7, () => ['fine\n', `TypeError: it is a${line}z\n`]),
      { name: `a${line}z`, status: 'skipped', switchedOff },
    ]
    return renderMarkdown(gate({ tests, problems: [] }))
  }
  const [plain, ...trees] = gfmTrees(['plain', ...HOSTILE].map(render))
  for (const [index, tree] of trees.entries()) {
    expect(shapeOf(tree), HOSTILE[index]).toBe(shapeOf(plain))
    expect(activeText(tree), HOSTILE[index]).not.toMatch(/@|#\d|:\/\/|:tada:/)
  }
})
