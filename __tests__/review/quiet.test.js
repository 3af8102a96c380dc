import { expect, test } from 'vitest'
import { word } from '../support/read.js'
import { commentOn, failure, failures, filesOf, flagsIn, flagsOf, reviewOfEdit, titlesOf } from '../support/review.js'

const GAP = 'a\nb\nc\nd\n'

/** Sixty tests have the common change, and the first few one of their own below it. */
const withOwn = (amount, own) =>
  failures(60, (index) => {
    const [before = '', after = ''] = index < amount ? own(index) : []
    return [`x${index}: i32\n${GAP}${before}`, `x${index}: int\n${GAP}${after}`]
  })
const otherWord = (index) => [`${word(index + 100)}\n`, `${word(index + 200)}\n`]
const otherNumber = (index) => [`${100 + 7 * index}\n`, `${150 + 11 * index}\n`]

test.each([
  ['word', otherWord],
  ['number', otherNumber],
])('five tests with a %s of their own are odd, and twenty are not', (_, own) => {
  expect(flagsOf(withOwn(5, own))).toHaveLength(5)
  const crowd = withOwn(20, own)
  expect(flagsOf(crowd)).toEqual([])
  expect(titlesOf(crowd)).toHaveLength(21)
  expect(commentOn(crowd)).toContain('20 snapshots have changes of their own. So many are not odd')
})

test('a leap stands out among many numbers that move a little', () => {
  const tests = withOwn(20, (index) => (index === 9 ? ['12\n', '73000\n'] : otherNumber(index)))
  expect(flagsOf(tests)).toEqual(['Check: `t9`: `12` → `73000`'])
})

test('with no common change, nothing is odd, and the review says so', () => {
  const tests = failures(12, otherWord)
  expect(flagsOf(tests)).toEqual([])
  expect(commentOn(tests)).toContain('12 snapshots have no change in common, so none stands out.')
})

test('less context around each error is one change', () => {
  const tests = failures(120, (index) => {
    const name = word(index % 40)
    const context = [`1 | ${name} = ${word(index % 40)}x`, `2 | ${name}y ${name}z`].slice(0, 1 + (index % 2))
    return [`warning\n${context.join('\n')}\n3 | call\n`, 'warning\n3 | call\n']
  })
  expect(titlesOf(tests)).toEqual(['120 snapshots: Lines of context removed'])
})

test("a heading that now has its file's name is one change, however the dashes fill the line", () => {
  const heading = (text) => `${` ${text} `.padStart(30 + text.length / 2, '-').padEnd(60, '-')}\n`
  const nameOf = (index) => `${word(index)}_${'x'.repeat(1 + (index % 7))}y`
  const among = (odd) =>
    Array.from({ length: 20 }, (_, index) =>
      failure(`${nameOf(index)}.txt`, heading('Source'), heading(odd[index] ?? `${nameOf(index)}.txt`)),
    )
  expect(titlesOf(among({}))).toEqual(['20 snapshots: `Source` → `….txt`'])
  expect(flagsOf(among({ 4: 'stranger.txt' }))).toEqual([expect.stringContaining('stranger.txt')])
})

test('underlines of any length are one change', () => {
  const tests = failures(30, (index) => {
    const name = 'x'.repeat(4 + (index < 28 ? index % 3 : index - 20))
    return [`${name}\n^\n`, `${name}\n^${'~'.repeat(name.length - 1)}\n`]
  })
  expect([titlesOf(tests).length, flagsOf(tests)]).toEqual([1, []])
})

test('a snapshot that misses three changes has one flag, which shows them all', () => {
  const text = (...words) => words.map((own, line) => `${word(line)} ${own}\n`).join(GAP)
  const usual = (index) => ['int', index % 3 ? 'fn' : 'def', index % 2 ? 'nil' : 'None']
  const tests = failures(60, (index) => [
    text('i32', 'def', 'None'),
    index === 7 ? text('uint', 'func', 'null') : text(...usual(index)),
  ])
  expect(flagsOf(tests)).toHaveLength(1)
  expect(commentOn(tests)).toMatch(/Exception:[^`]*```diff[^`]*uint[^`]*func[^`]*null/)
})

test.each([
  ['a single letter', (index) => `${word(index)} = t;\n`, (index) => `${word(index)} = u;\n`, 'the t key\n'],
  ['a common word', (index) => `sort name ${index}\n`, (index) => `sort label ${index}\n`, 'your name here\n'],
])('%s elsewhere is no missed place, but is one among its neighbours', async (_, before, after, elsewhere) => {
  const files = filesOf(20, (index) => [`${index}.snap`, before(index)])
  const edit = filesOf(20, (index) => [`${index}.snap`, after(index)])
  expect(flagsIn(await reviewOfEdit({ ...files, 'other.snap': elsewhere }, edit))).toEqual([])
  expect(flagsIn(await reviewOfEdit({ ...files, 'other.snap': before(20) }, edit))).toEqual([
    expect.stringContaining('`other.snap` still has'),
  ])
})

test('a name that changed among all kinds of neighbours is missed wherever it stands', async () => {
  const line = (prefix) => (index) => [`${index}.snap`, `${['new', 'return', 'await'][index % 3]} ${prefix}System.A\n`]
  const files = { ...filesOf(21, line('')), 'other.snap': '_ => System.Enum.Parse()\n' }
  expect(flagsIn(await reviewOfEdit(files, filesOf(21, line('global::'))))).toEqual([
    'Exception: `other.snap` still has `System`. It became `global::System` in 21 others.',
  ])
})

test('a value that changes inside a reformat is an exception', () => {
  const priced = (odd) =>
    failures(30, (index) => [`total: ${60 + index} EUR\n`, `total: EUR ${odd[index] ?? 60 + index}.00\n`])
  expect(flagsOf(priced({}))).toEqual([])
  expect(flagsOf(priced({ 9: 977 }))).toEqual([
    'Exception: `t9`: `69` became `977.00`, where 29 others kept their values.',
  ])
  expect(commentOn(priced({ 9: 977 }))).toMatch(/29 different values, .* Each number has kept its value\./)
  const allOthers = Object.fromEntries(Array.from({ length: 30 }, (_, index) => [index, 500 + 13 * index]))
  expect(commentOn(priced(allOthers))).toContain('They were not checked.')
})

test('one test with many snapshots is grouped by its snapshots', () => {
  const diffs = failures(66, (index) => [`x${index}: i32\n`, `x${index}: ${index === 5 ? 'uint' : 'int'}\n`])
  const tests = [{ name: 'glob', status: 'failed', diffs: diffs.flatMap((own) => own.diffs) }]
  expect(titlesOf(tests)).toEqual(['65 snapshots: `i32` → `int`'])
  expect(flagsOf(tests)).toEqual(['Exception: `glob (t5.out)` got `uint`, where 65 others got `int`.'])
  expect(commentOn(tests).match(/```diff/g)).toHaveLength(2)
})

test('spaces that become tabs are one row, at any depth and anywhere in the line', () => {
  const text = (unit, index) => `${unit.repeat(1 + (index % 4))}${word(index)}\n${GAP}key${unit}value\n`
  expect(titlesOf(failures(40, (index) => [text('    ', index), text('\t', index)]))).toEqual([
    '40 snapshots: Spaces → tabs',
  ])
})

test("a # in the output does not look like a number's place", () => {
  const tests = failures(20, (index) => ['top\n', `top\n# issue #${100 + index}\n`])
  expect(titlesOf(tests)).toEqual(['20 snapshots: A line added: `# issue #‹n›`'])
})

test("lines that differ only in their own file's name are one change", () => {
  const error = (name) => `error: no such type\n --> fail/${name}.rs:4:18\n`
  const tests = ['alpha', 'beta', 'gamma'].map((name) => failure(name, `first\n${error(name)}`, 'first\n'))
  expect(titlesOf([...withOwn(0), ...tests])).toEqual([
    '60 snapshots: `i32` → `int`',
    expect.stringMatching(/^3 snapshots: 2 lines removed/),
  ])
})

test('one stray place of a loose change does not make exceptions of the lines like it', () => {
  const loose = failures(12, (index) => [`run(${word(index)})\n`, 'run(main)\n'])
  const stray = failure('stray', 'let total = 1\n', 'let main = 1\n')
  const renumbered = failure('other', 'let v5 = 1\n', 'let v4 = 1\n')
  expect(flagsOf([...loose, stray, renumbered])).toEqual([expect.stringMatching(/^Check: `other`/)])
})

test('a long path keeps the folders that tell its snapshot from others of the same name', async () => {
  const pathOf = (index) => `internal/endtoend/testdata/with/many/more/folders/${word(index)}/postgres/query.snap`
  const files = (typeOf) => filesOf(20, (index) => [pathOf(index), `let x: ${typeOf(index)}\n`])
  const markdown = await reviewOfEdit(
    files(() => 'i32'),
    files((index) => (index === 7 ? 'uint' : 'int')),
  )
  expect(flagsIn(markdown)).toEqual([expect.stringMatching(`\`…/.*/${word(7)}/postgres/query.snap\` got`)])
})
