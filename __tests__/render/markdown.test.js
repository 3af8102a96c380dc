import fc from 'fast-check'
import { expect, test } from 'vitest'
import { gate } from '../../src/model/gate.js'
import { renderMarkdown } from '../../src/render/markdown/document.js'
import { activeText, all, gfmTrees, shapeOf, textOf } from '../support/gfm.js'
import { HOSTILE, reportWith } from '../support/hostile.js'
import { word } from '../support/read.js'

const LINKS = { sourceUrl: 'http://127.0.0.1/blob/abc', runUrl: 'http://127.0.0.1/run', commit: 'abc1234def' }

test.each([
  ['comment', true],
  ['summary', false],
])('the %s', async (name, compact) => {
  const report = gate({
    problems: [{ message: 'The command exited with code 2. Its output ends:\nout of memory' }],
    tests: [
      {
        name: 't/loop.t',
        suite: 'jit',
        status: 'failed',
        file: 't/loop.t',
        message: 'loop.out differs',
        reproduce: 'turnt --diff t/loop.t',
        diffs: [{ path: 't/loop.out', patch: '@@ -1 +1 @@\n-10\n+11\n' }],
      },
      { name: 't/loop.t', suite: 'interp', status: 'passed', durationMs: 1250 },
      {
        name: 't/div.t',
        suite: 'jit',
        status: 'failed',
        message: 'exit code 3, expected 0',
        output: 'division by zero',
      },
      {
        name: 't/fold.t',
        suite: 'jit',
        status: 'todo',
        diffs: [{ path: 't/fold.out', patch: '@@ -1 +1 @@\n-4\n+2+2\n' }],
      },
      { name: 't/tail.t', suite: 'jit', status: 'passed', todoPassed: true },
      { name: 't/gpu.t', suite: 'jit', status: 'skipped', message: 'no device' },
    ],
  })
  await expect(renderMarkdown(report, { ...LINKS, compact })).toMatchFileSnapshot(`expected/${name}.md`)
})

test('no text changes the structure of the rendered page, or mentions anyone', () => {
  const texts = fc.sample(
    fc.array(fc.constantFrom(...HOSTILE), { minLength: 1, maxLength: 6 }).map((parts) => parts.join('')),
    400,
  )
  const render = (text) => renderMarkdown(reportWith(text), LINKS)
  const [plain, ...trees] = gfmTrees(['plain', ...texts].map(render))
  for (const [index, tree] of trees.entries()) {
    expect(shapeOf(tree), texts[index]).toBe(shapeOf(plain))
    expect(activeText(tree), texts[index]).not.toMatch(/@|#\d|:\/\/|:tada:/)
    expect(textOf(tree), texts[index]).not.toMatch(/[\x00-\x08\x0b-\x1f\u202e]/)
  }
})

test('at any size it keeps to the limit, stays well formed, and accounts for every failure', () => {
  const shape = fc.record({
    failures: fc.nat(600),
    others: fc.nat(300),
    lines: fc.nat(120),
    width: fc.nat(150),
    maxBytes: fc.integer({ min: 16_384, max: 65_536 }),
    compact: fc.boolean(),
  })
  const cases = fc.sample(shape, Number(process.env.FUZZ_RUNS ?? 25))
  const documents = cases.map(({ failures, others, lines, width, maxBytes, compact }) => {
    const result = (status) => (_, index) => ({
      name: `${status}-${index}-${'語<'.repeat(width)}`,
      suite: `s${index}`,
      status,
      diffs: [{ patch: `+${word(index)}${'é'.repeat(width)}\n`.repeat(lines + 1) }],
    })
    const tests = [
      ...Array.from({ length: failures }, result('failed')),
      ...['todo', 'skipped'].flatMap((status) => Array.from({ length: others }, result(status))),
    ]
    const problems = Array.from({ length: others % 40 }, () => ({ message: '"語"\n'.repeat(lines + 1) }))
    const markdown = renderMarkdown(gate({ tests, problems }), { ...LINKS, maxBytes, compact })
    expect(Buffer.byteLength(markdown)).toBeLessThanOrEqual(maxBytes)
    const named = new Set(markdown.match(/<code>failed-\d+/g)).size
    const counted = [...markdown.matchAll(/(?:space: |, and )([\d,]+) more[.,]/g)].map(([, amount]) => Number(amount))
    expect(named + counted.reduce((sum, amount) => sum + amount, 0)).toBeGreaterThanOrEqual(failures)
    return `${markdown}\n# end`
  })
  for (const tree of gfmTrees(documents)) expect(all(tree, 'h1')[0].parentNode).toBe(tree)
})

test('detail shrinks before names do, and the first few diffs are open', () => {
  const tests = Array.from({ length: 400 }, (_, index) => ({
    name: `t${index}`,
    status: 'failed',
    diffs: [{ patch: `+${word(index)}_line_of_output\n`.repeat(300) }],
  }))
  const markdown = renderMarkdown(gate({ tests, problems: [] }), { maxBytes: 80_000, compact: true })
  expect(new Set(markdown.match(/<code>t\d+</g)).size).toBe(400)
  expect(markdown).toMatch(/none stands out.*\n\n<details open>.*<code>t0<.*\n\n```diff/)
  expect(markdown).toMatch(
    /Left out for space: the details of \d+ listed above, with [\d,]+ changed lines\. The job summary has more/,
  )
})

test('a green comment is a headline and at most one fold', () => {
  const tests = [
    { name: 'a', status: 'todo' },
    { name: 'b', status: 'skipped' },
    { name: 'c', status: 'passed', todoPassed: true },
  ]
  const [tree] = gfmTrees([renderMarkdown(gate({ tests, problems: [] }), { compact: true })])
  expect(tree.childNodes.flatMap((node) => node.tagName ?? [])).toEqual(['h3', 'details'])
})
