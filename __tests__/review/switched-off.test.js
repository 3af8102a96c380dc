import { join } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { workTreeSince } from '../../src/checkout/revisions.js'
import { withSwitchesFound } from '../../src/run/changes/switched-off.js'
import { languageOf } from '../../src/text/languages.js'
import { skipMarksOf } from '../../src/text/skip-marks.js'
import { fakeGitHub } from '../support/fake-github.js'
import { git, repository, write } from '../support/project.js'
import { pullRequestRepository } from '../support/pull-request.js'
import { cli, startAction } from '../support/resident.js'
import { flagsIn } from '../support/review.js'

// `«…»` is what the branch adds, and `‹…›` what it removes. The run has skipped each of the tests, which a name stands for.
const ADDS = ['cart > adds']
const CASES = [
  ['a.test.js', "describe('cart', () => {\n  it«.skip»('adds', () => {})\n})", ADDS, ADDS],
  ['a.test.js', "describe«.skip»('cart', () => {\n  it('adds', () => {})\n})", ADDS, ADDS],
  ['a.test.js', "describe('cart', () => {\n  «x»it('adds', f)\n})", ['cart adds', 'cart adds tax'], ['cart adds']],
  ['a.test.js', "test(\n  'adds',\n«  { skip: true },\n»  () => {},\n)", ADDS, ADDS],
  ['a.test.js', "test('adds', { skip: ‹false›«true» }, () => {})", ADDS, ADDS],
  ['a.test.js', "test('adds', (t) => {\n«  t.skip()\n»})\ntest.skip('adds tax')", ['adds', 'adds tax'], ['adds']],
  ['a.test.js', "it«.only»('one', f)\nit('adds', f)\nit.skip('old', f)", ['adds', 'old'], ['adds']],
  ['a.test.js', "it«.skip»('adds« up»', () => {})", ['adds up'], ['adds up']],
  [
    'a.test.js',
    "describe('a', () => {\n  it.skip('works', f)\n})\ndescribe('b', () => {\n  it«.skip»('works', f)\n})",
    ['a > works', 'b > works'],
    ['b > works'],
  ],
  ['test_a.py', '«@pytest.mark.skip(\n    reason="x"\n)\n»def test_a():\n    pass', ['test_a[1]'], ['test_a[1]']],
  ['test_a.py', '@pytest.mark.skip‹if(WINDOWS)›\ndef test_a():\n    pass', ['test_a'], ['test_a']],
  ['test_a.py', '«pytestmark = pytest.mark.skip\n»def test_a():\n    pass', ['test_a'], ['test_a']],
  ['test_a.py', '«@unittest.skip("x")\n»class A:\n    def test_a(self):\n        pass', ['A::test_a'], ['A::test_a']],
  [
    'a.rs',
    'mod tests {\n  #[test]\n«  #[ignore]\n»  fn adds() {\n    a.skip(1);\n  }\n}',
    ['tests::adds'],
    ['tests::adds'],
  ],
  [
    'a_test.go',
    'func TestA(t *T) {\n\tt.Run("b c", func(t *T) {\n«\t\tt.Skip()\n»\t})\n}',
    ['TestA/b_c'],
    ['TestA/b_c'],
  ],
  ['A.java', 'class A {\n«  @Disabled\n»  @Test\n  void adds() {\n  }\n}', ['A > adds()'], ['A > adds()']],

  ['a.test.js', "it('a', f)\n«it.skip('born so', f)\n»", ['born so'], []],
  ['a.test.js', "it.skip('adds« up»', «async »() => {})", ['adds up'], []],
  ['a.test.js', "«describe('cart', () => {\n  »it.skip('adds', f)«\n})»", ADDS, []],
  ['a.test.js', "‹it.skip('adds', f)\n›it('a', f)\nit('b', f)\n«it.skip('adds', f)\n»", ['adds'], []],
  ['a.test.js', "describe.skip('cart', () => {\n  it«.skip»('adds', f)\n})", ADDS, []],
  ['a.test.js', "it.skipIf(a)('adds', () => {\n«  // it.skip('x')\n  b.skip(1)\n»})", ['adds'], []],
  ['test_a.py', '@pytest.mark.skip(reason="‹a›«b»")\ndef test_a():\n    pass', ['test_a'], []],
  ['a.rs', '#[test]\n«#[ignore]\n»fn adds() {}\n#[test]\n#[ignore]\nfn old() {}', ['old'], []],
]

test('a test is switched off if its mark is new, and it is not', () => {
  const pathOf = (index) => `${index}/${CASES[index][0]}`
  const side = (gone) =>
    Object.fromEntries(CASES.map(([, text], index) => [pathOf(index), text.replace(gone, '').replace(/[«»‹›]/g, '')]))
  const dir = write(repository(side(/«[^»]*»/g)), side(/‹[^›]*›/g))
  const tests = CASES.flatMap(([, , names], index) =>
    names.map((name) => ({ name, file: pathOf(index), status: 'skipped' })),
  )
  const found = withSwitchesFound(tests, workTreeSince(dir, 'HEAD'), false).filter(({ switchedOff }) => switchedOff)
  expect(found.map(({ file, name }) => `${file} ${name}`)).toEqual(
    CASES.flatMap(([, , , names], index) => names.map((name) => `${pathOf(index)} ${name}`)),
  )
})

test('in any text, a mark lies within its block', () => {
  const parts = [
    ...'(){}\'"`\n',
    '\n  ',
    '//',
    "it.skip('a', ",
    'def a():',
    '@skip',
    '#[ignore]',
    't.Skip()',
    'it.only',
  ]
  const text = fc.array(fc.constantFrom(...parts), { maxLength: 30 }).map((own) => own.join(''))
  const property = fc.property(text, fc.constantFrom('a.js', 'a.py', 'a.rs'), (source, path) => {
    for (const { line, block } of skipMarksOf(source, languageOf(path)).marks)
      expect([block.start <= line, line < block.end]).toEqual([true, true])
  })
  fc.assert(property)
})

const TURNT = {
  'turnt.toml': '[envs.cat]\ncommand = "grep -v : {filename}"\n',
  ...{ 'a.t': 'a\n', 'a.out': 'a\n', 'b.t': 'b\n', 'b.out': 'b\n' },
  ...{ 'old.t': 'CMD: echo old\n', 'old.out': 'old\n' },
}
const RUNT = { 'runt.toml': 'ver = "0.4.1"\n[[tests]]\nname = "s"\npaths = ["*.t"]\ncmd = "cat {}"\n', 'a.t': 'a\n' }

test.each([
  [TURNT, { 'a.t': 'CMD: cat a.out\nwrong\n' }, 'overrides the command of `a.t (cat)`'],
  [TURNT, { 'a.t': 'TODO: true\nwrong\n' }, 'marks `a.t (cat)` as todo'],
  [TURNT, { 'turnt.toml': `${TURNT['turnt.toml']}todo = true\n` }, 'marks .*a.t.*b.t.*old.t.* as todo'],
  [TURNT, { 'old.t': 'CMD: printf "old\\n"\n', 'new.t': 'CMD: echo old\n', 'new.out': 'old\n' }, undefined],
  [{ ...RUNT, 'a.expect': 'a\n', 'b.t': 'b\n', 'b.expect': 'b\n' }, { 'a.skip': '' }, 'skips `a.t (s)`'],
])('a test that is a file is switched off by %#', async (files, edit, words) => {
  const tests = files['runt.toml'] ? [] : ['*.t']
  const { stdout, code } = await cli(write(repository(files), edit), ['run', ...tests, '--reporter=markdown'])
  const warning = words && expect.stringMatching(`^Warning: this branch ${words.replace(/[()]/g, '\\$&')}$`)
  expect([code, flagsIn(stdout)]).toEqual([0, warning ? [warning] : []])
})

test('on a pull request the warning needs no baseline, stands on the line, and leaves the gate green', async () => {
  const pr = pullRequestRepository(TURNT, { 'b.t': 'wrong\nTODO: true\n' })
  const hub = Object.assign(await fakeGitHub(), { pulls: [pr.pull] })
  const run = await startAction(hub, pr.checkout(), { tests: '*.t', upload: false }, pr.options)
  expect(run).toMatchObject({ code: 0, warnings: [{ file: 'b.t', line: '2' }] })
  expect(flagsIn(hub.comments[0].body)).toEqual(['Warning: this branch marks `b.t (cat)` as todo'])
})

test('without the base, a note says that todo tests may be new', async () => {
  const pr = pullRequestRepository(TURNT, { 'b.t': 'wrong\nTODO: true\n' })
  const [hub, dir] = [Object.assign(await fakeGitHub(), { pulls: [pr.pull] }), pr.checkout()]
  git(dir, 'remote', 'set-url', 'origin', join(dir, 'gone'))
  await startAction(hub, dir, { tests: '*.t', upload: false }, pr.options)
  expect(hub.comments[0].body).toMatch(/may have switched off .* The base could not be fetched/)
})
