import fc from 'fast-check'
import { expect, test } from 'vitest'
import { unifiedDiff } from '../../src/diff/unified.js'
import { gate } from '../../src/model/gate.js'
import { annotationsOf } from '../../src/render/annotations.js'
import { choiceSections } from '../../src/render/choice.js'
import { pageChangesOf } from '../../src/render/html/items.js'
import { markdownOf } from '../../src/render/markdown/document.js'
import { renderTerminal } from '../../src/render/terminal/document.js'
import { everyDiffOf } from '../../src/review/examples.js'
import { reviewOf } from '../../src/review/review.js'
import { changedContent } from '../../src/run/changes/changed-file.js'
import { failure } from '../support/review.js'

// Each case has up to 30 diffs.
const RUNS = { numRuns: Number(process.env.FUZZ_RUNS ?? 70) }

const LINES = [
  'a',
  'a b',
  'b a',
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
  'x: i32',
]
const line = fc.constantFrom(...LINES)
const EDITS = [
  (lines) => lines.map((text) => text.replace('i32', 'int')),
  (lines) => lines.map((text) => text.replace(/\d+$/, (digits) => Number(digits) + 1)),
  (lines) => lines.filter((text) => text !== 'a b'),
  (lines) => lines.flatMap((text) => (text === '}' ? ['end', 'of', text] : text)),
  (lines) => [...lines.slice(2), ...lines.slice(0, 2)],
  (lines) => lines.map((text) => `  ${text}`),
]

/** Many texts that have some edits in common, and a few of their own. */
const pairs = fc
  .tuple(
    fc.subarray(EDITS, { maxLength: 3 }),
    fc.array(
      fc.tuple(
        fc.array(line, { maxLength: 30, size: 'max' }),
        fc.option(fc.tuple(fc.nat(30), fc.nat(9), fc.array(line)), { freq: 2 }),
      ),
      {
        minLength: 2,
        maxLength: 30,
        size: 'max',
      },
    ),
  )
  .map(([edits, texts]) =>
    texts
      .map(([before, own]) => {
        const after = edits.reduce((lines, edit) => edit(lines), before)
        return [before, own ? after.toSpliced(own[0], own[1], ...own[2]) : after]
      })
      .map((sides) => sides.map((lines) => lines.map((text) => `${text}\n`).join('')))
      .filter(([before, after]) => before !== after),
  )

/** The hunks of a text, without the indentation of its diffs. Anything but a row of a diff ends one. */
const hunksIn = (text, indent = '') =>
  text
    .match(new RegExp(`(?:^${indent}[-+ ].*\\n)+`, 'gm'))
    ?.map((hunk) => hunk.replace(new RegExp(`^${indent}`, 'gm'), '')) ?? []

function expectTrue(hunks, texts) {
  const side = (hunk, other) =>
    hunk
      .replace(new RegExp(`^\\${other}.*\\n`, 'gm'), '')
      .replace(/^./gm, '')
      .replaceAll('·', ' ')
  const isTrue = (hunk) =>
    texts.some(
      ([before, after]) =>
        `\n${before}`.includes(`\n${side(hunk, '+')}`) && `\n${after}`.includes(`\n${side(hunk, '-')}`),
    )
  expect(hunks.filter((hunk) => !isTrue(hunk))).toEqual([])
}

const fencedHunks = (markdown) =>
  [...markdown.matchAll(/^```diff\n([\s\S]*?)^```$/gm)].flatMap(([, block]) => hunksIn(block))

test('every hunk, in every renderer, is an excerpt of one real diff', () => {
  fc.assert(
    fc.property(pairs, (texts) => {
      fc.pre(texts.length > 0)
      const review = reviewOf(
        gate({ tests: texts.map((sides, index) => failure(`t${index}`, ...sides)), problems: [] }),
      )
      const { items } = review.fresh
      const terminal = [...renderTerminal(review, {})].join('').replace(/^ *Id +Snapshots {2}Change\n(?:.+\n)+/, '')
      const sections = items.flatMap((item) => choiceSections({ change: item, offers: [] }, false, true))
      const screens = sections.map(({ lines }) => lines.join('\n'))
      const byRenderer = [
        fencedHunks(markdownOf(review)),
        fencedHunks(markdownOf(review, { maxBytes: 1 })),
        hunksIn(terminal, '  '),
        annotationsOf(review, ['failed']).flatMap(({ message }) => hunksIn(`${message()}\n`)),
        screens.flatMap((screen) => hunksIn(screen.replace(/\x1b\[\d+m/g, ''))),
      ]
      const onPage = pageChangesOf(review, new Map()).flatMap(({ example }) => example)
      for (const hunks of byRenderer) expect(hunks).not.toEqual([])
      expectTrue([...byRenderer.flat(), ...onPage.flatMap(({ patch }) => hunksIn(patch))], texts)
      expect(markdownOf(review)).not.toMatch(/undefined|NaN|Infinity/)
    }),
    RUNS,
  )
})

test.each([
  ['with a header', 'a.snap', (text, side) => `---\nsource: ${side}.rs\n${'more: 1\n'.repeat(side)}---\n${text}end\n`],
  [
    'of entries',
    'a.ambr',
    (text, side) =>
      `# serializer version: 1\n${text
        .split('}\n')
        .map((part, index) => `# name: t${index + side}\n${part}# ---\n`)
        .join('')}`,
  ],
])('so is every hunk of a committed file %s', (_, path, wrap) => {
  fc.assert(
    fc.property(pairs, (bodies) => {
      const texts = bodies.map((sides) => sides.map(wrap))
      const files = texts.map((sides, index) => ({
        path: `${index}${path}`,
        status: 'changed',
        ...changedContent(path, ...sides.map((text) => Buffer.from(text))),
      }))
      const review = reviewOf(gate({ tests: [], problems: [], reviewOnly: true, changes: { files } }))
      expectTrue(fencedHunks(markdownOf(review)), texts)
    }),
    RUNS,
  )
})

test('every changed line can be seen under some change, and is counted once', () => {
  const changedIn = (patch) => patch.match(/^[-+].*/gm) ?? []
  fc.assert(
    fc.property(pairs, (texts) => {
      const tests = texts.map((sides, index) => failure(`t${index}`, ...sides))
      const { items } = reviewOf(gate({ tests, problems: [] })).fresh
      const shown = items.flatMap((item) => everyDiffOf(item))
      for (const [index, sides] of texts.entries()) {
        const own = shown.filter(({ path }) => path === `t${index}.out`).flatMap(({ patch }) => changedIn(patch))
        expect(new Set(own)).toEqual(new Set(changedIn(unifiedDiff(...sides))))
      }
      const counted = items.reduce((sum, { lines = 0 }) => sum + lines, 0)
      expect(counted).toBe(tests.flatMap(({ diffs }) => changedIn(diffs[0].patch)).length)
    }),
    RUNS,
  )
})
