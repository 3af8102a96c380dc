import fc from 'fast-check'
import { Parser } from 'tap-parser'
import { describe, expect, test } from 'vitest'
import { parsePlainPoint, parsePoint } from '../../src/formats/tap/point.js'
import { gate } from '../../src/model/gate.js'
import { renderTap } from '../../src/render/tap.js'
import { folder } from '../support/project.js'
import { changes, outline, problemsOf, readText } from '../support/read.js'
import { report } from '../support/resident.js'
import { node24, npmBin, pathWith } from '../support/tools.js'

describe('a broken stream is a problem', () => {
  test.each([
    ['nothing', '', 'No tests ran'],
    ['no TAP', 'Segmentation fault\n', 'It starts with: Segmentation fault'],
    ['a version line alone', 'TAP version 14\n', 'has no plan'],
    ['a plan of none', '1..0 # SKIP no database\n', 'No tests ran'],
    ['no plan', 'ok 1 - a\n', 'has no plan'],
    ['too few points', '1..3\nok 1\n', 'planned 3 tests but reported 1'],
    ['too few points beside a failure', '1..3\nnot ok 1\n', 'planned 3 tests but reported 1'],
    ['too many points', '1..1\nok 1\nok 2\n', 'planned 1 test but reported 2'],
    ['a repeated number', '1..3\nok 1\nok 2\nok 2\n', 'number 2 twice'],
    ['a number outside the plan', '1..2\nok 1\nok 5\n', 'outside its plan'],
    ['a bail-out', '1..2\nok 1\nBail out! no disk\nok 2\n', 'bailed out: no disk'],
    ['a bail-out in a subtest', '1..1\n    1..1\n    bail OUT! no disk\nok 1\n', 'bailed out: no disk'],
    ['open YAML', '1..2\nok 1\n  ---\n  a: 1\n', 'ends inside a YAML block'],
    ['an open subtest', '1..1\nok 1\n# Subtest: b\n    ok 1\n    1..1\n', 'subtest "b" that never ends'],
    ['a subtest short of its plan', '1..1\n    1..2\n    ok 1\nok 1 - s\n', 'subtest "s" that planned 2'],
    ['a short first document', '1..2\nok 1\n1..1\nok 1\n', 'planned 2 tests but reported 1'],
    ['a short second document', 'ok 1\n1..1\nTAP version 13\n', 'has no plan'],
    ['nesting without end', `1..1\n${' '.repeat(4000)}ok 1\nok 1\n`, 'more than 100 deep'],
  ])('%s', (_, text, problem) => {
    const found = readText(text)
    expect(problemsOf(found)).toContain(problem)
    expect(found.conclusion).toBe('failure')
  })
})

test.each([
  ['a lone CR', 'loading\r1..1\nnot ok 1 - a\n', ['failed a']],
  ['U+2028', '1..2\nnot ok 1 - a\u2028b\nok 2 - c\n', ['failed a b', 'passed c']],
  ['colour', '1..1\n\x1b[31mnot ok\x1b[0m 1 - a\n', ['failed a']],
  ['joined files with BOMs', '\ufeffok 1 - a\n1..1\n\ufeffnot ok 1 - b\n1..1\n', ['passed a', 'failed b']],
  ['joined files, plans first', '1..1\nok 1 - a\n1..1\nnot ok 1 - a\n', ['passed a', 'failed a']],
  ['joined files, plans mixed', '1..1\nok 1 - a\nnot ok 1 - b\n1..1\n', ['passed a', 'failed b']],
  ['no numbers or names', 'ok\nnot ok\n1..2', ['passed test 1', 'failed test 2']],
  ['numbers out of order', '1..2\nok 2 - b\nok 1 - a\n', ['passed b', 'passed a']],
  ['escapes', '1..2\nnot ok 1 - a \\# TODO\nok 2 - \\\\ {\n', ['failed a # TODO', 'passed \\ {']],
  [
    'directives',
    '1..3\nnot ok 1 - a # todo\nnot ok 2 - b # Skipped: x\nok 3 - c # TODO\n',
    ['todo a', 'skipped b', 'passed c'],
  ],
  ['a failure under an ok parent', '1..1\n    1..1\n    not ok 1 - y\nok 1 - s\n', ['failed s / y']],
  ['a failed parent of passes', '1..1\n    1..1\n    ok 1 - y\nnot ok 1 - s\n', ['passed s / y', 'failed s']],
  ['a todo parent', '1..1\n    1..1\n    not ok 1 - y\nnot ok 1 - s # TODO\n', ['todo s / y']],
  [
    'braces',
    '1..1\nnot ok 1 - f {\n    1..1\n    not ok 1 - g {\n        1..1\n        not ok 1 - h\n    }\n}\n',
    ['failed f > g / h'],
  ],
  ['points inside YAML', '1..1\nnot ok 1 - a\n  ---\n  output: |\n    ok 2 - b\n    1..2\n  ...\n', ['failed a']],
  [
    "Turnt's unescaped #",
    '1..2\nnot ok 1 - a # skip.t\n# exit code: 3\nnot ok 2 - b # todo.t # missing: b\n',
    ['failed a # skip.t', 'failed b # todo.t'],
  ],
  ["Turnt's --save", '1..1\nnot ok 1 - a.t # skip: updated a.out; differing: a.out\n', ['failed a.t']],
])('reads %s', (_, text, expected) => {
  const found = readText(text)
  expect(outline(found)).toEqual(expected)
  expect(found.problems).toEqual([])
})

test.each([
  ['expected and actual', 'expected: "a\\nb"\nactual: "a\\nc"', ['-b', '+c']],
  ['wanted and found', 'wanted: {x: 1, y: 2}\nfound: {x: 1, y: 3}', ['-y: 2', '+y: 3']],
  ['nested got and expect', 'data:\n  got: 1\n  expect: 2', ['-2', '+1']],
  ['a number and a string', 'expected: 1\nactual: "1"', ['-1', "+'1'"]],
  ['a given diff', 'diff: |\n  --- expected\n  +++ actual\n  @@ -1 +1 @@\n  -a\n  +b', ['-a', '+b']],
  ['values beside invalid YAML', 'title: `a: [b\nexpected: !re /a/\nactual: b', ['-/a/', '+b']],
])('YAML gives a diff from %s', (_, yaml, expected) => {
  const block = `message: wrong\nat: {file: a.js, line: 4}\n${yaml}`.replace(/^/gm, '  ')
  const [found] = readText(`1..1\nnot ok 1 - a\n  ---\n${block}\n  ...\n`).tests
  expect(found).toMatchObject({ message: 'wrong', file: 'a.js', line: 4 })
  expect(changes(found)).toEqual(expected)
})

describe('real producers', () => {
  test.each([
    ['this Node', () => process.execPath],
    ['Node 24', node24],
  ])('node --test on %s', async (_, node) => {
    const dir = folder({
      'a.test.mjs': `import assert from 'node:assert/strict'
import { before, describe, it } from 'node:test'
describe('lexer', () => {
  it('passes', () => console.log('not ok 9 - printed'))
  it('splits', () => {
    assert.equal('a\\nb\\nc', 'a\\nx\\nc')
  })
  it('later', { todo: true }, () => assert.fail('no'))
  it('never', { skip: 'too slow' }, () => {})
})
describe('empty', () => {})
describe('hooked', () => {
  before(() => { throw new Error('no fixture') })
  it('waits', () => {})
})`,
    })
    const found = await report(dir, ['run', '--run', `${node()} --test --test-reporter=tap a.test.mjs`])
    expect(outline(found)).toEqual([
      'passed lexer / passes',
      'failed lexer / splits',
      'todo lexer / later',
      'skipped lexer / never',
      'failed hooked / waits',
      'failed hooked',
    ])
    expect(found.test('splits')).toMatchObject({ file: 'a.test.mjs', line: 6 })
    expect(changes(found.test('splits'))).toEqual(['-x', '+b'])
    expect(found.test('hooked').message).toBe('no fixture')
    expect(found.problems).toEqual([])
  })

  test('bats', async () => {
    const dir = folder({
      'a.bats':
        '@test "passes" { true; }\n@test "fails" {\n  echo "ok 7 printed"\n  [ 1 = 2 ]\n}\n@test "waits" { skip "no network"; }\n',
    })
    const found = await report(dir, ['run', '--run', 'bats --tap a.bats'], {
      env: { PATH: pathWith(npmBin('bats', '1.13.0')) },
    })
    expect(outline(found)).toEqual(['passed passes', 'failed fails', 'skipped waits'])
    expect(found.test('fails')).toMatchObject({ file: 'a.bats', line: 4, message: "`[ 1 = 2 ]' failed" })
    expect(found.test('fails').output).toContain('ok 7 printed')
    expect(found.problems).toEqual([])
  })

  test('Test::More, whose diagnostics are on stderr', async () => {
    const dir = folder({
      't/a.t': `use Test::More;
ok(1, 'passes');
is("a\\nb", "a\\nc", 'compares');
subtest inner => sub { is_deeply([1, 2], [1, 3], 'deeply'); done_testing };
ok(0);
TODO: { local $TODO = 'later'; is(1, 2, 'rounds') }
print STDERR "ok 99 - on stderr\\n";
done_testing;`,
    })
    const found = await report(dir, ['run', '--run', 'perl t/a.t'])
    expect(outline(found)).toEqual([
      'passed passes',
      'failed compares',
      'failed inner / deeply',
      'failed test 4',
      'todo rounds',
    ])
    expect(found.tests.slice(1).map(({ file, line }) => `${file}:${line}`)).toEqual([
      't/a.t:3',
      't/a.t:4',
      't/a.t:5',
      't/a.t:6',
    ])
    expect(['compares', 'deeply', 'rounds'].map((name) => changes(found.test(name)))).toEqual([
      ['-c', '+b'],
      ['-3', '+2'],
      ['-2', '+1'],
    ])
    expect(found.problems).toEqual([])
  })
})

describe('properties', () => {
  const pieces = fc.constantFrom('a', ' ', '-', '#', '\\', '{', '}', '1', 'TODO', 'skip', '\t', 'é', '\u2028')
  const description = fc.array(pieces, { maxLength: 8 }).map((parts) => parts.join(''))

  test("the fast lane agrees with tap-parser's grammar", () => {
    let taken = 0
    fc.assert(
      fc.property(fc.constantFrom('ok', 'not ok'), fc.nat(), description, (verdict, id, name) => {
        const line = `${verdict} ${id} - ${name}`
        if (!parsePlainPoint(line)) return
        taken++
        expect(parsePlainPoint(line)).toEqual(parsePoint(line))
      }),
      { numRuns: 3000 },
    )
    expect(taken).toBeGreaterThan(100)
  })

  test("nested documents get the verdict of tap-parser's own Parser", () => {
    const { points } = fc.letrec((tie) => ({
      points: fc.array(tie('point'), { minLength: 1, maxLength: 3 }),
      point: fc.record({
        ok: fc.constantFrom(true, true, true, false),
        directive: fc.constantFrom('', '', ' # TODO', ' # SKIP'),
        children: fc.oneof({ maxDepth: 2 }, fc.constant(undefined), tie('points')),
      }),
    }))
    const linesOf = (list, planFirst, excess) => {
      const body = list.flatMap(({ ok, directive, children }, index) => [
        ...(children ? [`# Subtest: t${index}`, ...linesOf(children, planFirst, 0).map((line) => `    ${line}`)] : []),
        `${ok ? 'ok' : 'not ok'} ${index + 1} - t${index}${children ? '' : directive}`,
      ])
      const plan = `1..${list.length + excess}`
      return planFirst ? [plan, ...body] : [...body, plan]
    }
    fc.assert(
      fc.property(points, fc.boolean(), fc.constantFrom(0, 0, 0, 1), (list, planFirst, excess) => {
        const text = `${linesOf(list, planFirst, excess).join('\n')}\n`
        expect(readText(text).conclusion === 'success').toBe(new Parser().end(text).results.ok)
      }),
    )
  })

  test('the tap reporter reads back with the same counts and verdict', () => {
    const text = fc.oneof(
      description,
      fc.string({ unit: 'binary' }),
      fc.constantFrom('a\nok 2\n...\n', '...', 'a\n\n', ' # differing: x', 'a # todo; missing: x'),
    )
    const result = fc.record({
      name: text,
      status: fc.constantFrom('passed', 'failed', 'skipped', 'todo'),
      message: text,
      output: text,
    })
    fc.assert(
      fc.property(fc.array(result), fc.array(fc.record({ message: text }), { maxLength: 1 }), (tests, problems) => {
        const original = gate({ tests, problems })
        const back = readText([...renderTap(original)].join(''))
        expect([back.counts, back.conclusion]).toEqual([original.counts, original.conclusion])
      }),
    )
  })
})

test("node:test's mark of an expected failure is no part of the name", () => {
  const text =
    '1..3\nok 1 - a # EXPECTED FAILURE\nok 2 - b \\# c # EXPECTED FAILURE why\nnot ok 3 - d # EXPECTED FAILURE\n'
  expect(outline(readText(text))).toEqual(['passed a', 'passed b # c', 'failed d'])
})
