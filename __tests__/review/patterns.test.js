import fc from 'fast-check'
import { expect, test } from 'vitest'
import { piecesOf } from '../../src/diff/tokens.js'
import { gate } from '../../src/model/gate.js'
import { annotationsOf } from '../../src/render/annotations.js'
import { choiceSections } from '../../src/render/choice.js'
import { renderMarkdown } from '../../src/render/markdown/document.js'
import { renderTerminal } from '../../src/render/terminal/document.js'
import { readFailures } from '../../src/review/failures.js'
import { reviewOf } from '../../src/review/review.js'
import { gfmTrees, shapeOf } from '../support/gfm.js'
import { HOSTILE } from '../support/hostile.js'
import { word } from '../support/read.js'
import {
  commentOn as comment,
  exceptionsOf,
  failure,
  flagsOf,
  failures as many,
  titlesOf,
  unfolded,
} from '../support/review.js'

const renamed = (index) =>
  failure(
    `t${index}`,
    `fn f${index}(a: i32) -> i32\n${'let x: i32\n'.repeat(index % 3)}`,
    `fn f${index}(a: int) -> int\n${'let x: int\n'.repeat(index % 3)}`,
  )

/** Common changes, as the text before and after for the test with each index. */
const COMMON = {
  '`i32` → `int`': (index) => [`x${index}: i32 = 1\n`, `x${index}: int = 1\n`],
  '`not found` → `is missing`': (index) => [`f${index} not found\n`, `f${index} is missing\n`],
  '`global::` added before `System`': (index) => [`${word(index)} System.A\n`, `${word(index)} global::System.A\n`],
  '`wrap(…)` added': (index) => [`${word(index)} = v${word(index)};\n`, `${word(index)} = wrap(v${word(index)});\n`],
  'A line added: `; header`': (index) => [`f${index}\n`, `; header\nf${index}\n`],
  '3 lines removed, with `if debug {`': (index) => [`f${index}\nif debug {\n  trace\n}\n`, `f${index}\n`],
  '3 lines removed, with `pre: …,`': (index) => [
    `name\n\npre: ${index % 3 ? `Some(${word(index)})` : 'None'},\npost: ${index % 2 ? `[tail, ${index}]` : '[]'},\nend\n`,
    'name\nend\n',
  ],
  'A blank line added before `---`': (index) => [`k: ${index}\n---\n`, `k: ${index}\n\n---\n`],
  'Lines rewritten: `Text(` → `== text ==`': (index) => [
    `Text(\n  "say\\n${word(index)}",\n)\n`,
    `== text ==\nsay\n${word(index)}\n`,
  ],
  'The line `use a` moves': (index) => [
    `use a\nuse b${index}\nuse c${index}\n`,
    `use b${index}\nuse c${index}\nuse a\n`,
  ],
  'Indented by 2 spaces more': (index) => [`  call f${index}\n`, `    call f${index}\n`],
  'A space added before `:`': (index) => [`${word(index)}: t\n`, `${word(index)} : t\n`],
  'Line ends change to CRLF': (index) => [`crlf ${index}\n`, `crlf ${index}\r\n`],
  'Numbers after `count:` rise by 1': (index) => [`count: ${100 + index}\n`, `count: ${101 + index}\n`],
  'Numbers after `cycles:` rise by 5%': (index) => [`cycles: ${1000 + 20 * index}\n`, `cycles: ${1050 + 21 * index}\n`],
  'Numbers in `span ‹n›:‹n›-‹n›:‹n›` change': (index) => [`span 1:0-2:0\n`, `span 1:0-1:${10 + index}\n`],
  'Names like `v0` are renumbered': (index) => [
    `v${index} = load\nret v${index}\n`,
    `v${index + 2} = load\nret v${index + 2}\n`,
  ],
  '`get…` → `fetch…`': (index) => [`call get_${word(index)}\n`, `call fetch_${word(index)}\n`],
  'A line added: `declare …`': (index) => ['top\n', `top\ndeclare ${word(index)}\n`],
  'The value after `digest:` changes': (index) => [
    `digest: a${index}bcdef0\n`,
    `digest: f${word(index).length}${index}edcba1e\n`,
  ],
  'The final newline added': (index) => [`end ${index}`, `end ${index}\n`],
}

test.each(Object.keys(COMMON))('one change in 40 tests is one row, with no exception: %s', (title) => {
  const tests = many(40, COMMON[title])
  expect([titlesOf(tests), exceptionsOf(tests)]).toEqual([[`40 snapshots: ${title}`], []])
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

test('one odd change among hundreds comes first, and its lines can be read without a click', () => {
  const common = fc.subarray(Object.values(COMMON).slice(0, -1), { minLength: 1, maxLength: 3 })
  const sizes = fc.integer({ min: 100, max: 300 })
  const property = fc.property(common, fc.constantFrom(...ODD), sizes, fc.nat(), (changes, odd, amount, seed) => {
    const planted = seed % amount
    const textOf = (index, side) => [...changes.map((make) => make(index)[side]), index === planted ? odd[side] : '']
    const tests = many(amount, (index) => [0, 1].map((side) => textOf(index, side).join('a\nb\nc\n')))
    const [, summary, shown] = /<summary>(.*)[\s\S]*?```diff([^`]*)/.exec(unfolded(comment(tests)))
    expect(summary).toMatch(new RegExp(`^<b>(Check|Exception):</b> <code>t${planted}<`))
    const lines = odd.join('').trim().split(/ ?\n/)
    expect(lines.some((line) => shown.includes(`\n+${line}`) || shown.includes(`\n-${line}`))).toBe(true)
  })
  fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns / 5 })
})

const ANSWERS = [
  [720, 873],
  [144, 233],
  [625, 512],
  [504, 377],
  [840, 987],
  [256, 343],
]

test.each([
  ['a number in a file of its own', (value) => `${value}\n`],
  ['a labelled number', (value) => `start\nresult: ${value}\n`],
  ['the end of a sum', (value) => `start\nfact(5) = ${value}\n`],
  ['a number in a sentence', (value) => `start\nthere are ${value} ways\n`],
  ['a list of numbers', (value) => `start\n1 ${value} 3\n`],
  ['a word', (value) => `${word(value)}\n`],
])('unlike answers are separate changes: %s', (_, printed) => {
  const tests = many(6, (index) => ANSWERS[index].map(printed))
  expect(readFailures(tests).items.map(({ kind }) => kind)).toEqual(Array(6).fill('single'))
})

test('a broken multiplication is 37 changes of their own, of which none is odd', () => {
  const tests = many(60, (index) => {
    const [a, b] = [index + 3, ((index * 7) % 13) + 3]
    return [`${a * b}\n\ninst: ${100 + index}\n`, `${index < 37 ? a + b : a * b}\n\ninst: ${101 + index}\n`]
  })
  expect(flagsOf(tests)).toEqual([])
  expect(unfolded(comment(tests))).toMatch(
    /rise by 1[\s\S]*29 more changes[\s\S]*37 snapshots have changes of their own/,
  )
})

test('a free value is listed, or said to be unchecked, and never called the same', () => {
  const declaring = (values) => many(40, (index) => ['top\n', `top\ndeclare ${word(100 + (index % values))}\n`])
  expect(comment(declaring(4))).toContain(
    'Values: <code>hgg</code> (10), <code>hgh</code> (10), <code>hgi</code> (10), <code>hgj</code> (10).',
  )
  expect(comment(declaring(40))).toMatch(/40 different values, such as .* They were not checked\./)
  const tests = declaring(40)
  const choice = { change: readFailures(tests).items[0] }
  expect(choiceSections(choice, false, false).at(-1).lines.at(-1)).toBe(
    'Edits like it, but not the same, are in 39 more snapshots.',
  )
})

test('what does not fit is counted', () => {
  const markdown = comment(many(3000, (index) => [`${word(index)}\n`, `z${word(index)}\ny${word(index)}\n`]))
  const shown = [...markdown.matchAll(/```diff\n([^`]*)```/g)].flatMap(([, block]) => block.match(/^[-+]/gm)).length
  expect(shown + Number(/with ([\d,]+) changed lines/.exec(markdown)[1].replaceAll(',', ''))).toBe(9000)
})

test('numbers say how they moved', () => {
  expect(comment(many(40, COMMON['Numbers after `cycles:` rise by 5%']))).toContain(
    'Total 55,600 → 58,380 (+5%). Largest: <code>t39</code> 1,780 → 1,869',
  )
})

const six = [0, 1, 2, 3, 4, 5].map(renamed)

test.each([
  ['a part that is not shown', failure('x', 'i32\n', 'int\n', { shortened: true })],
  [
    'a second, binary snapshot',
    { ...renamed(5), name: 'x', diffs: [...renamed(5).diffs, { path: 'b', patch: 'Binary output differs\n' }] },
  ],
])('a test that also has %s gets its own row', (_, odd) => {
  expect(titlesOf([...six, odd])).toContainEqual(expect.stringMatching(/^`x( \(b\))?`: /))
})

test('one change is one row, whatever else is said of some of its tests', () => {
  const accept = { after: '0'.repeat(64) }
  const tests = [
    ...six,
    failure('shared', 'a: i32\n', 'a: int\n', { accept, note: 'also used by jit, which did not run' }),
    failure('split', 'a: i32\n', 'a: int\n', { withheld: 'environments disagree' }),
    { ...failure('mac', 'a: i32\n', 'a: int\n'), legs: ['macos'] },
  ]
  expect(titlesOf(tests)).toEqual(['9 snapshots: `i32` → `int`'])
  const shown = unfolded(comment(tests))
  expect(shown).toContain('<code>split</code>: <code>not in the patch: environments disagree</code>')
  expect(shown).toContain('<code>mac</code>: <code>on macos</code>')
})

test('a failure keeps its reason and its place when no snapshot file tells them', () => {
  const asserted = (name, before, after) => ({
    ...failure(name, before, after, { path: undefined, line: undefined }),
    message: `${name} is wrong`,
    file: 'test/all.js',
    line: name.length,
  })
  const sums = ['sum', 'sums'].map((name) => asserted(name, 'left\n', 'right\n'))
  const exited = { ...failure('exits', 'yes\n', 'no\n'), kind: 'exit-code', message: 'exit code 3, expected 0' }
  const differs = six.map((test) => ({ ...test, message: 'the snapshot differs' }))
  const shown = unfolded(comment([...differs, ...sums, asserted('product', 'one\n', 'two\n'), exited]))
  expect(shown).toContain('<table>')
  for (const text of ['sum is wrong', 'all.js:3', 'product is wrong', 'all.js:7', 'exit code 3, expected 0'])
    expect(shown).toContain(text)
  expect(shown).not.toContain('the snapshot differs')
})

test('in a terminal, hundreds of odd changes leave room for the common one', () => {
  const odd = many(300, (index) => [`${word(index + 1000)}\n`, `${word(index + 2000)}\n`])
  const text = [...renderTerminal(reviewOf(gate({ tests: [...odd, ...six], problems: [] })), {})].join('')
  expect(text).toMatch(/FAIL 6 snapshots: `i32` → `int` · \w{6}\n {2}for example/)
  expect(text).toContain('101 changes had no room for details.')
})

test.each([
  ['total_dyn_inst', 1],
  ['bytesRead', 1],
  ['account', 6],
  ['against', 6],
])('only a whole word of the label "%s" makes it a cost, which may move widely', (label, rows) => {
  const tests = many(6, (index) => [`${label}: 1000\n`, `${label}: ${[500, 700, 900, 1200, 1500, 1900][index]}\n`])
  expect(titlesOf(tests)).toHaveLength(rows)
})

test('a few failures get their whole diffs, test by test, with no table', () => {
  const tests = many(5, () => ['a: i32\n'.repeat(9), 'a: int\n'.repeat(9)])
  const shown = unfolded(comment(tests))
  expect([shown.split(tests[0].diffs[0].patch).length - 1, shown.includes('<table>')]).toEqual([5, false])
})

test('new snapshots are one row, and what they hold can be read', () => {
  const fresh = ['x', 'y'].map((name) => failure(name, '', `made by ${name}\n`, { line: undefined }))
  expect(titlesOf([...six, ...fresh])).toEqual(['6 snapshots: `i32` → `int`', '2 snapshots: Added'])
  expect(comment([...six, ...fresh])).toMatch(/\+made by x[\s\S]*\+made by y/)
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

test('every renderer starts with the exceptions, and gives 297 like changes one entry', () => {
  const tests = [
    ...Array.from({ length: 297 }, (_, index) => renamed(index)),
    ...['x', 'y', 'z'].map((name) => failure(`odd-${name}`, 'i32\n', `${name}\n`)),
  ]
  const review = reviewOf(gate({ tests, problems: [] }))
  for (const compact of [true, false]) {
    const markdown = renderMarkdown(review.report, { compact, maxBytes: compact ? 65_000 : undefined })
    expect(markdown).toMatch(
      /297, <b>3 exceptions[\s\S]*odd-z[\s\S]*297 snapshots: <\/b><code>i32<\/code> → <code>int<\/code>[\s\S]*<code>t296</,
    )
    expect(markdown.match(/```diff/g)).toHaveLength(4)
  }
  expect([...renderTerminal(review, {})].join('')).toMatch(
    /297 {2}`i32` → `int` · 3 exceptions[\s\S]*odd-z[\s\S]*FAIL 297 snapshots: `i32` → `int`/,
  )
  expect(
    annotationsOf(review, ['failed']).map(({ title }) => title.replace(' · 297 snapshots: `i32` → `int`', '…')),
  ).toEqual([
    ...['x', 'y', 'z'].map((name) => `Exception: \`odd-${name}\` got \`${name}\`, where 297 others got \`int\`.`),
    ...['t0…', 't1…', 't2…'],
  ])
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
  expect(renderMarkdown(gate({ tests, problems: [] }), { compact: true, maxBytes: 65_000 })).toContain(
    '5,000 snapshots: ',
  )
})

test("no text changes a review's structure", () => {
  const render = (text) => {
    const line = text.replaceAll('\n', '')
    const tests = many(8, (index) => [`${index} =\n`, `${index} =${line}x\n`]).map((own) => ({
      ...own,
      name: own.name + text,
    }))
    const place = { file: text, line: 1, text: line, name: text }
    const clues = {
      leftovers: [{ was: `a${text}`, now: `b${text}`, edit: ['?', '?'], changed: 9, total: 1, places: [place] }],
    }
    return renderMarkdown(gate({ tests: [...tests, { name: `n${text}`, status: 'failed' }], problems: [], clues }))
  }
  const [plain, ...trees] = gfmTrees(['a', ...HOSTILE].map(render))
  for (const [index, tree] of trees.entries()) expect(shapeOf(tree), HOSTILE[index]).toBe(shapeOf(plain))
})
