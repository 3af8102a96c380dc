import { expect, test } from 'vitest'
import { word } from '../support/read.js'
import { commentOn, exceptionsOf, failures, filesOf, reviewOfEdit, unfolded } from '../support/review.js'

/** Forty tests with the usual change, but for t7. Each gives the text before and after for an index. */
const among = (usual, odd) => failures(40, (index) => (index === 7 ? odd(index) : usual(index)))
const ordered = (index, on) => [
  `{\n  "uri": "m${index}",\n  "kind": ${index % 5},\n  "on": true\n}\n`,
  `{\n  "on": ${on},\n  "kind": ${index % 5},\n  "uri": "m${index}"\n}\n`,
]
const rewritten = (name, ...lines) => [`Text(\n  "say\\n${name}",\n)\n`, `== text ==\n${lines.join('\n')}\n`]

test.each([
  [
    'another word',
    (i) => [`x${i}: i32\n`, `x${i}: int\n`],
    () => ['x: i32\n', 'x: uint\n'],
    '`t7` got `uint`, where 39 others got `int`.',
  ],
  [
    'one more edit',
    (i) => [`x${i}: i32 = 1\n`, `x${i}: int = 1\n`],
    () => ['x: i32 = add\n', 'x: int = sub\n'],
    '`t7`: `add` → `sub` after `x: i32 =`, on top of the change that 39 others have.',
  ],
  [
    'a line less',
    () => ['a\n', 'a\nopen()\nlock()\nclose()\n'],
    () => ['a\n', 'a\nopen()\nclose()\n'],
    '`t7` has a line less than 39 others.',
  ],
  [
    'a line more',
    () => ['a\n', 'a\nopen()\nclose()\n'],
    () => ['a\n', 'a\nopen()\nclose()\nclose()\n'],
    '`t7` has a line more than 39 others.',
  ],
  [
    'half of a change',
    (i) => [`fn f${i}()\nvar ctx = this\n`, `fn f${i}(self)\n`],
    (i) => [`fn f${i}()\nvar ctx = this\n`, `fn f${i}(self)\nvar ctx = this\n`],
    '`t7`: a part of the change is missing that 39 others have: a line removed: `var ctx = this`.',
  ],
  [
    'a value that changed while lines moved',
    (i) => ordered(i, true),
    (i) => ordered(i, false),
    '`t7`: `true` → `false` after `"on":`, while lines moved. In 39 others, they only move.',
  ],
  [
    'a word that a rewrite fails to carry over',
    (i) => rewritten(word(i), 'say', word(i)),
    () => rewritten('yes', 'say', 'no'),
    '`t7` got `no` in place of `yes`, unlike 39 others.',
  ],
  [
    'a word from nowhere, where the others repeat one from nearby',
    (i) => [`let ${word(i)}\nget = v[0]\n`, `let ${word(i)}\nget = v.${word(i)}\n`],
    () => ['let age\nget = v[0]\n', 'let age\nget = v.size\n'],
    '`t7`: `[0]` → `.size` after `get = v`. In 39 others: `[0]` → `.g` after `get = v`, and edits like it.',
  ],
  [
    'a count that moves unlike the rest',
    (i) => [`cycles: ${900 + i}\n`, `cycles: ${890 - i}\n`],
    () => ['cycles: 70\n', 'cycles: 7000\n'],
    '`t7`: `cycles: 70` → `cycles: 7000`. In 39 others: numbers after `cycles:` fall by 1% to 9%.',
  ],
  [
    'a name that breaks a renumbering',
    () => ['v1 = a\nuse v1\nret v1\n', 'v2 = a\nuse v2\nret v2\n'],
    () => ['v1 = a\nuse v1\nret v1\n', 'v2 = a\nuse v2\nret v3\n'],
    '`t7`: `v1` → `v3` after `ret`. In 39 others: `v1` → `v2`.',
  ],
])('%s is an exception, by name and with its whole hunk', (_, usual, odd, sentence) => {
  const tests = among(usual, odd)
  expect(exceptionsOf(tests)).toEqual([sentence])
  const [, hunk] = /Exception:[\s\S]*?```diff\n([^`]*)/.exec(unfolded(commentOn(tests)))
  expect(hunk.match(/^[-+].*/gm)).toEqual(tests[7].diffs[0].patch.match(/^[-+].*/gm))
})

test('arguments that trade places do not hide among lines that are only broken differently', () => {
  const tests = among(
    (i) => [`call(${word(i)}, last)\n`, `call(\n  ${word(i)}, last\n)\n`],
    () => ['sub(first, last)\n', 'sub(\n  last, first\n)\n'],
  )
  expect(unfolded(commentOn(tests))).toContain('+  last, first')
})

test('a wrong word ranks above a stray mark', () => {
  const tests = failures(60, (index) => [
    `x${index}: i32 = a\n`,
    `x${index}: ${{ 3: 'int = a;', 50: 'uint = a' }[index] ?? 'int = a'}\n`,
  ])
  expect(exceptionsOf(tests).map((sentence) => sentence.split('`')[1])).toEqual(['t50', 't3'])
})

test('what a third of the places have is no exception', () => {
  expect(
    exceptionsOf(failures(60, (index) => [`x${index}: i32\n`, `x${index}: ${index % 3 ? 'int' : word(index)}\n`])),
  ).toEqual([])
})

const mapper = (prefix) => (index) => [
  `M${index}.verified.cs`,
  `class M${index} {\n  throw new ${prefix}System.Error(${word(index)});\n}\n`,
]

test('a place that still has the old form is named, though its file did not change', async () => {
  const { 'M17.verified.cs': _, ...edit } = filesOf(40, mapper('global::'))
  const shown = unfolded(await reviewOfEdit(filesOf(40, mapper('')), edit))
  expect(shown).toMatch(/39, <b>1 exception[\s\S]*<code>M17.verified.cs<\/code> still has <code>new System<\/code>/)
  expect(shown).toContain('```text\n  throw new System.Error(hn);\n```')
})

test('the old form is no news where many places keep it', async () => {
  expect(await reviewOfEdit(filesOf(40, mapper('')), filesOf(30, mapper('global::')))).not.toContain('xception')
})

test.each([
  ['a removed line with a name in it', (i) => `mark(${word(i)});\nrun\n`, () => 'run\n'],
  ['spacing after any number', (i) => `${i}  | code\n`, (i) => `${i} | code\n`],
  ['a position', (i) => `[0:7-0:7] ${word(i)}\n`, (i) => `[0:7-0:12] ${word(i)}\n`],
])('a missed place is found by %s', async (_, before, after) => {
  const [files, edit] = [filesOf(21, (i) => [`${i}.snap`, before(i)]), filesOf(20, (i) => [`${i}.snap`, after(i)])]
  expect(unfolded(await reviewOfEdit(files, edit))).toContain('<code>20.snap</code> still has')
})
