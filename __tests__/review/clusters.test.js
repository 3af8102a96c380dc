import fc from 'fast-check'
import { expect, test } from 'vitest'
import { piecesOf } from '../../src/diff/tokens.js'
import { unifiedDiff } from '../../src/diff/unified.js'
import { gate } from '../../src/model/gate.js'
import { annotationsOf } from '../../src/render/annotations.js'
import { renderMarkdown } from '../../src/render/markdown/document.js'
import { renderTerminal } from '../../src/render/terminal.js'
import { BACKTICKS, itemTitle } from '../../src/render/titles.js'
import { diffsOf } from '../../src/review/clusters.js'
import { readFailures } from '../../src/review/items.js'
import { reviewOf } from '../../src/review/review.js'
import { gfmTrees, shapeOf } from '../support/gfm.js'
import { HOSTILE } from '../support/hostile.js'
import { word } from '../support/read.js'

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
const many = (amount, make) => Array.from({ length: amount }, (_, index) => failure(`t${index}`, ...make(index)))
const titles = (tests) =>
  readFailures(tests).items.map((item) =>
    item.kind === 'single' ? item.tests[0].name : itemTitle(item, 'test', BACKTICKS),
  )
const comment = (tests) => renderMarkdown(gate({ tests, problems: [] }), { compact: true, maxBytes: 65_000 })

/** Common changes, as the text before and after for the test with each index. */
const COMMON = {
  '`i32` → `int`': (index) => [`x${index}: i32 = 1\n`, `x${index}: int = 1\n`],
  'the line `; header` inserted': (index) => [`f${index}\n`, `; header\nf${index}\n`],
  '3 lines removed, with `if debug {`': (index) => [`f${index}\nif debug {\n  trace\n}\n`, `f${index}\n`],
  'the line `use a` moved': (index) => [
    `use a\nuse b${index}\nuse c${index}\n`,
    `use b${index}\nuse c${index}\nuse a\n`,
  ],
  'indented by 2 more': (index) => [`  call f${index}\n`, `    call f${index}\n`],
  '`count: #` all +1': (index) => [`count: ${100 + index}\n`, `count: ${101 + index}\n`],
  '`cycles: #` +50 to +##': (index) => [`cycles: ${1000 + 20 * index}\n`, `cycles: ${1050 + 21 * index}\n`],
  'names like `v0` renumbered': (index) => [
    `v${index} = load\nret v${index}\n`,
    `v${index + 2} = load\nret v${index + 2}\n`,
  ],
  '`get…` → `fetch…`': (index) => [`call get_${word(index)}\n`, `call fetch_${word(index)}\n`],
  'lines like `declare …` inserted': (index) => ['top\n', `top\ndeclare ${word(index)}\n`],
  'the value in `digest: …` changed': (index) => [`digest: a${index}bcdef0\n`, `digest: f${index}edcba1e\n`],
  'the final newline added': (index) => [`end ${index}`, `end ${index}\n`],
}

test.each(Object.keys(COMMON))('one change in 40 tests is one cluster: %s', (title) => {
  expect(titles(many(40, COMMON[title]))).toEqual([`40 tests: ${title.replace('+##', '+89')}`])
})

const ODD = [
  ['op add\n', 'op sub\n'],
  ['result 1\n', 'result 2\n'],
  ['y: i32 = 1\n', 'y: float = 1\n'],
  ['count: 70\n', 'count: 7000\n'],
  ['cycles: 2000\n', 'cycles: 1990\n'],
  ['digest: abcdef12\n', 'digest: none\n'],
  ['', 'abort\n'],
  ['check bounds\n', ''],
  ['', '}\n'],
  ['first\nsecond\n', 'second\nfirst\n'],
  ['flag on\n', 'flag on \n'],
]

test('one odd change among hundreds comes first, and its lines are in the comment', () => {
  const common = fc.subarray(Object.values(COMMON).slice(0, -1), { minLength: 1, maxLength: 3 })
  const property = fc.property(
    common,
    fc.constantFrom(...ODD),
    fc.integer({ min: 100, max: 300 }),
    fc.nat(),
    (changes, odd, amount, seed) => {
      const planted = seed % amount
      const tests = many(amount, (index) =>
        [0, 1].map((side) =>
          [...changes.map((make) => make(index)[side]), index === planted ? odd[side] : ''].join('a\nb\nc\n'),
        ),
      )
      const [first, ...others] = readFailures(tests).items
      expect([first.tests[0].name, others.every(({ kind }) => kind === 'cluster')]).toEqual([`t${planted}`, true])
      const [shown] = /```diff[^`]*/.exec(comment(tests))
      const lines = odd.join('').trim().split(/ ?\n/)
      expect(lines.some((line) => shown.includes(`\n+${line}`) || shown.includes(`\n-${line}`))).toBe(true)
    },
  )
  fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns / 2 })
})

const LINES = [
  'a',
  'a b',
  '  a b',
  'n: 1',
  'n: 2',
  'n: 30',
  'v1 = x',
  'v2 = x',
  '}',
  '',
  'f(a, b),',
  'f(a, b)',
  'f(c, d)',
  'é\r',
]
const text = fc
  .tuple(fc.array(fc.constantFrom(...LINES), { maxLength: 12 }), fc.boolean())
  .map(([lines, ended]) => lines.join('\n') + (ended ? '\n' : ''))
const anyFailures = fc
  .array(
    fc.tuple(text, text).filter(([a, b]) => a !== b),
    { minLength: 2, maxLength: 30, size: 'max' },
  )
  .map((pairs) => many(pairs.length, (index) => pairs[index]))

test('every changed line belongs to something that is shown', () => {
  fc.assert(
    fc.property(anyFailures, (tests) => {
      const covered = new Map(tests.map((own) => [own, new Set()]))
      for (const item of readFailures(tests).items) {
        const edits = item.kind === 'cluster' ? item.parts.flatMap((part) => part.edits) : item.edits
        for (const { sheet, minus, plus } of edits ?? []) covered.get(sheet.test).add(minus).add(plus)
        if (!edits) covered.set(item.tests[0], { has: () => true, add: () => covered.get(item.tests[0]) })
        // What an entry shows are rows of the real diff.
        const rows = new Set(item.tests[0].diffs[0].patch.split('\n'))
        const shown = (item.example ?? diffsOf(item)).flatMap(({ patch }) =>
          patch.split('\n').filter((row) => /^[-+]/.test(row)),
        )
        expect([shown.length > 0, shown.filter((row) => !rows.has(row))]).toEqual([true, []])
        if (item.kind === 'cluster') expect(itemTitle(item, 'test', BACKTICKS)).not.toMatch(/undefined|NaN/)
      }
      for (const own of tests) {
        const hidden = own.diffs[0].patch
          .split('\n')
          .filter((row, index) => /^[-+]/.test(row) && !covered.get(own).has(index))
        expect(hidden).toEqual([])
      }
    }),
  )
})

test('what does not fit is counted', () => {
  const tests = many(3000, (index) => [`${word(index)} a\n`, `(${word(index)}) ${word(index + 1)};\n${word(index)}\n`])
  const markdown = comment(tests)
  const shown = [...markdown.matchAll(/```diff\n([^`]*)```/g)].flatMap(([, block]) => block.match(/^[-+]/gm)).length
  const left = Number(/with ([\d,]+) changed lines/.exec(markdown)[1].replaceAll(',', ''))
  const clustered = [...markdown.matchAll(/<sub>([\d,]+) lines/g)].reduce(
    (sum, [, lines]) => sum + Number(lines.replaceAll(',', '')),
    0,
  )
  expect(shown + left + clustered).toBeGreaterThanOrEqual(9000)
})

test('numbers say how they moved', () => {
  expect(comment(many(40, COMMON['`cycles: #` +50 to +##']))).toContain(
    'Total 55,600 → 58,380 (+5%). Largest: <code>t39</code> 1,780 → 1,869',
  )
})

test('a name that breaks a renaming is an entry of its own', () => {
  const tests = many(60, (index) => ['v1 = a\nuse v1\nret v1\n', `v2 = a\nuse v2\nret v${index === 7 ? 3 : 2}\n`])
  expect(titles(tests)).toEqual(['t7', '60 tests: `v1` → `v2`'])
})

test.each([
  ['a part that is not shown', failure('x', 'i32\n', 'int\n', { shortened: true })],
  [
    'a second, binary snapshot',
    { ...renamed(5), name: 'x', diffs: [...renamed(5).diffs, { path: 'b', patch: 'Binary output differs\n' }] },
  ],
  ['a disagreement', failure('x', 'i32\n', 'int\n', { withheld: 'environments disagree' })],
])('a test that also has %s gets its own entry', (_, odd) => {
  expect(titles([renamed(0), odd, renamed(1)])[0]).toBe('x')
})

test('a lone failure is shown whole', () => {
  const lone = failure('x', 'a: i32\n'.repeat(9), 'a: int\n'.repeat(9))
  expect(comment([lone])).toContain(lone.diffs[0].patch)
})

test('every change on a long line shows', () => {
  const line = (values) =>
    `${values.map((value, index) => `"key${index}":"${value}","pad":"${'x'.repeat(300)}"`).join(',')}\n`
  const names = Array.from({ length: 12 }, (_, index) => word(index + 100))
  const markdown = comment([
    failure(
      'x',
      line(names.map((name) => `old${name}`)),
      `new first line\n${line(names.map((name) => `new${name}`, 's'))}`,
    ),
  ])
  for (const name of names) expect(markdown.replace(/\n[-+]↪/g, '')).toMatch(new RegExp(`old${name}.*new${name}`, 's'))
})

test('297 like changes take one entry, after the 3 others, everywhere', () => {
  const tests = [
    ...Array.from({ length: 297 }, (_, index) => renamed(index)),
    ...['x', 'y', 'z'].map((name) => failure(`odd-${name}`, 'i32\n', `${name}\n`)),
  ]
  const review = reviewOf(gate({ tests, problems: [] }))
  for (const compact of [true, false]) {
    const markdown = renderMarkdown(review.report, { compact, maxBytes: compact ? 65_000 : undefined })
    expect(markdown).toMatch(/odd-z[\s\S]*297 tests: <\/b><code>i32<\/code> → <code>int<\/code>[\s\S]*<code>t296</)
    expect(markdown.match(/```diff/g)).toHaveLength(4)
  }
  expect([...renderTerminal(review, {})].join('')).toMatch(/odd-z[\s\S]*FAIL 297 tests: `i32` → `int`/)
  expect(
    annotationsOf(review, ['failed']).map(({ title }) => title.replace(' · 297 tests: `i32` → `int`', '…')),
  ).toEqual(['odd-x', 'odd-y', 'odd-z', 't1…', 't0…', 't2…'])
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

test('a flood of lone changes does not push a group out of the comment', () => {
  const tests = Array.from({ length: 10_000 }, (_, index) =>
    index % 2 ? renamed(index) : failure(`lone${index}`, `${word(index)}\n`, `(${word(index)}${word(index)})\n`),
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
