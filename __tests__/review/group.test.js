import fc from 'fast-check'
import { expect, test } from 'vitest'
import { piecesOf } from '../../src/diff/tokens.js'
import { unifiedDiff } from '../../src/diff/unified.js'
import { gate } from '../../src/model/gate.js'
import { annotationsOf } from '../../src/render/annotations.js'
import { renderMarkdown } from '../../src/render/markdown/document.js'
import { renderTerminal } from '../../src/render/terminal.js'
import { groupFailures } from '../../src/review/group.js'
import { reviewOf } from '../../src/review/review.js'
import { gfmTrees, shapeOf } from '../support/gfm.js'
import { HOSTILE } from '../support/hostile.js'

const failure = (name, before, after, extra) => ({
  name,
  status: 'failed',
  file: name,
  diffs: [{ path: `${name}.out`, patch: unifiedDiff(before, after), line: 1, ...extra }],
})
const renamed = (index) =>
  failure(
    `t${index}`,
    `fn f${index}(a: i32) -> i32\n${'let x: i32\n'.repeat(index % 3)}`,
    `fn f${index}(a: int) -> int\n${'let x: int\n'.repeat(index % 3)}`,
  )
const names = ({ lone, groups }) => [
  lone.map(({ name }) => name),
  ...groups.map(({ tests }) => tests.map(({ name }) => name)),
]

test('the same replacement, or the same lines, form a group', () => {
  const added = (name) => failure(name, `${name}\n`, `; header\n${name}\n`)
  const grouped = groupFailures([renamed(0), added('a'), renamed(1), added('b'), renamed(2)])
  expect(names(grouped)).toEqual([[], ['a', 'b'], ['t0', 't1', 't2']])
  expect(grouped.groups.map(({ replacements }) => replacements)).toEqual([undefined, [['i32', 'int']]])
})

test.each([
  ['another token', failure('x', 'a: i32 = 1\n', 'a: int = 2\n')],
  ['an added line', failure('x', 'a: i32\n', 'a: int\nb\n')],
  ['a change further down', failure('x', `i32\n${'.\n'.repeat(20)}b\n`, `int\n${'.\n'.repeat(20)}`)],
  ['white space', failure('x', 'a: i32\n', 'a: int \n')],
  ['the final newline', failure('x', 'a: i32\n', 'a: int')],
  ['a longer word', failure('x', 'i32x4\n', 'intx4\n')],
  ['a part that is not shown', failure('x', 'i32\n', 'int\n', { shortened: true })],
  [
    'a second, binary snapshot',
    { ...renamed(5), name: 'x', diffs: [...renamed(5).diffs, { path: 'b', patch: 'Binary output differs\n' }] },
  ],
  ['a disagreement', failure('x', 'i32\n', 'int\n', { withheld: 'environments disagree' })],
])('a test that also has %s is never in the group', (_, odd) => {
  expect(names(groupFailures([renamed(0), odd, renamed(1)]))).toEqual([['x'], ['t0', 't1']])
})

test("a line's pieces join back into both lines", () => {
  const line = fc.array(fc.constantFrom('a', 'bc', ' ', '(', '😀', '1', '\r')).map((parts) => parts.join(''))
  fc.assert(
    fc.property(
      line,
      line,
      (a, b) =>
        void expect(
          [0, 1].map((side) =>
            piecesOf(a, b)
              .map((piece) => piece[side])
              .join(''),
          ),
        ).toEqual([a, b]),
    ),
  )
})

test('297 like changes take one entry, after the 3 others, everywhere', () => {
  const tests = [
    ...Array.from({ length: 297 }, (_, index) => renamed(index)),
    ...['x', 'y', 'z'].map((name) => failure(`odd-${name}`, 'i32\n', `${name}\n`)),
  ]
  const report = gate({ tests, problems: [] })
  for (const compact of [true, false]) {
    const markdown = renderMarkdown(report, { compact, maxBytes: compact ? 65_000 : undefined })
    expect(markdown).toMatch(/odd-z[\s\S]*297 tests: <\/b><code>i32<\/code> → <code>int<\/code>[\s\S]*<code>t296</)
    expect(markdown.match(/```diff/g)).toHaveLength(4)
  }
  expect([...renderTerminal(reviewOf(report), {})].join('')).toMatch(/odd-z[\s\S]*FAIL 297 tests: `i32` → `int`/)
  const titles = annotationsOf(reviewOf(report), ['failed']).map(({ title }) => title)
  expect(titles.slice(0, 5)).toEqual(['odd-x', 'odd-y', 'odd-z', 't0, and 296 more like it', 't1'])
  expect(titles).toHaveLength(300)
})

test('a flood of lone changes does not push a group out of the comment', () => {
  const tests = Array.from({ length: 10_000 }, (_, index) =>
    index % 2 ? renamed(index) : failure(`lone${index}`, 'a\n', `b${index}\n`),
  )
  expect(renderMarkdown(gate({ tests, problems: [] }), { compact: true, maxBytes: 65_000 })).toContain('5,000 tests: ')
})

test("no text changes a group's structure", () => {
  const render = (text) => {
    const tests = ['1', '2'].map((id) =>
      failure(id + text, `${id} =\n`, `${id} =${text.replaceAll('\n', '')}x\n`, { accept: { after: 'hash' } }),
    )
    return renderMarkdown(gate({ tests: [...tests, { name: `n${text}`, status: 'failed' }], problems: [] }))
  }
  const [plain, ...trees] = gfmTrees(['a', ...HOSTILE].map(render))
  for (const tree of trees) expect(shapeOf(tree)).toBe(shapeOf(plain))
})
