import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { folder, repository } from '../../support/project.js'
import { problemsOf } from '../../support/read.js'
import { cli, report } from '../../support/resident.js'

const NOT_RUN = 'of the baseline did not run, though the checkout still has'

/** A JUnit file. A name that ends in ! has failed, and one that ends in ? was skipped. */
const junit = (...tests) =>
  `<testsuite>${tests
    .map(([suite, name]) => {
      const outcome = { '!': '<failure message="no"/>', '?': '<skipped/>' }[name.at(-1)] ?? ''
      return `<testcase classname="${suite}" name="${name.replace(/[!?]$/, '')}">${outcome}</testcase>`
    })
    .join('')}</testsuite>`

/** Compares two result files under fail-on: new, in a checkout with these files. */
async function compared(files, before, after) {
  const [dir, out] = [repository(files), folder({ 'before.xml': junit(...before), 'after.xml': junit(...after) })]
  await cli(dir, ['report', join(out, 'before.xml'), `--output-dir=${out}/base`])
  return report(dir, ['report', join(out, 'after.xml'), `--baseline=${out}/base`, '--fail-on=new'])
}

const removedOf = ({ baseline }) => baseline.removed.map(({ name }) => name)

describe.each([
  ['Python', 'tests/test_cart.py', 'tests.test_cart', 'test_adds[1]', 'def test_adds(n): pass'],
  ['Java', 'src/test/shop/CartTest.java', 'shop.CartTest', 'adds(int)[1]', '@Test void adds(int n) {}'],
  ['Kotlin', 'src/test/shop/CartTest.kt', 'shop.CartTest', 'adds up', '@Test fun `adds up`() {}'],
  ['C#', 'Tests/Cart.cs', 'Shop.Cart', 'Shop.Cart.Adds(n: 1)', '[Fact] public async Task Adds() {}'],
  ['Ruby', 'spec/cart_spec.rb', 'spec.cart_spec', 'Cart adds up', 'it "adds up" do\nend'],
  ['JavaScript', 'cart.test.js', 'Cart', "Cart doesn't add", "it('doesn\\'t add', () => {})"],
  ['Rust', 'src/cart.rs', 'shop', 'cart::tests::adds', '#[tokio::test]\n#[serial]\nasync fn adds() {}'],
  ['Go', 'cart/cart_test.go', 'example.invalid/cart', 'TestAdds/no_items', 't.Run("no items", nil)'],
  ['C++', 'cart_test.cc', 'Cart', 'Adds', 'TEST_F(Cart, Adds) {}'],
])('a test in %s that the run lacks', (_, file, suite, name, declaration) => {
  const known = [suite, 'known!']
  const outcomeWith = (text) => compared({ [file]: text }, [known, [suite, name]], [known])

  test('is a problem while it is declared', async () => {
    const found = await outcomeWith(Buffer.from(`\ufeff${declaration}\r\n`, 'utf16le'))
    expect([found.code, found.complete, removedOf(found)]).toEqual([1, false, []])
    expect(problemsOf(found)).toContain(`1 test ${NOT_RUN} it: ${name}.`)
  })

  test('is removed once it is only a comment', async () => {
    const found = await outcomeWith(declaration.replace(/^/gm, file.match(/\.(py|rb)$/) ? '# ' : '// '))
    expect([found.code, removedOf(found)]).toEqual([0, [name]])
  })
})

test.each([
  ['a function under test', { 'src/lib.rs': 'pub fn adds() {}' }, ['shop', 'tests::adds'], []],
  ['a message', { 'src/cart.js': "throw new Error('adds up')" }, ['cart', 'adds up'], []],
  ['a snapshot', { 'a.test.js.snap': "it('adds up')" }, ['cart', 'adds up'], []],
  ['another Go package', { 'tax/a_test.go': 'func TestAdds(t *testing.T) {}' }, ['m/cart', 'TestAdds'], []],
  ['a namesake that ran', { 'tax.test.js': "it('adds up')" }, ['cart', 'adds up'], [['tax', 'adds up']]],
  ['its other case', { 'test_a.py': 'def test_x(n): pass' }, ['test_a', 'test_x[2]'], [['test_a', 'test_x[1]']]],
])('%s does not keep a removed test alive', async (_, files, gone, others) => {
  const rest = [...others, [gone[0], 'known!']]
  const found = await compared(files, [...rest, gone], rest)
  expect([found.code, found.notes, removedOf(found)]).toEqual([0, undefined, [gone[1]]])
})

test("a deleted file's test is removed, though a file that was not selected has its namesake", async () => {
  const files = { 'tests/test_a.py': 'def test_known(): pass', 'tests/test_b.py': 'def test_adds(): pass' }
  const known = ['tests.test_a', 'test_known!']
  const found = await compared(files, [known, ['tests.test_gone', 'test_adds']], [known])
  expect([found.code, removedOf(found)]).toEqual([0, ['test_adds']])
})

test('a method that only another class has is a problem only right after a failure', async () => {
  const files = {
    'test/shop/CartTest.java': 'void known() {} void fine() {}',
    'test/shop/CartIT.java': 'void adds() {}',
  }
  const codeAfter = async (...names) => {
    const own = names.map((name) => ['shop.CartTest', name])
    return (await compared(files, [...own, ['shop.CartTest', 'adds']], own)).code
  }
  expect([await codeAfter('known!', 'fine'), await codeAfter('fine', 'known!')]).toEqual([0, 1])
})

test('a suite that never started is a problem only right after a failure', async () => {
  const files = { 'test_a.py': 'def test_one(): pass\ndef test_two(): pass', 'test_b.py': 'def test_three(): pass' }
  const outcomeOf = (...names) => {
    const own = names.map((name) => ['test_a', name])
    return compared(files, [...own, ['test_b', 'test_three']], own)
  }
  expect(problemsOf(await outcomeOf('test_one', 'test_two!'))).toContain('test_three')
  expect(await outcomeOf('test_one!', 'test_two')).toMatchObject({
    code: 0,
    notes: [`1 test ${NOT_RUN} it: test_three.`],
    baseline: { removed: [] },
  })
})

test.each([
  ["it('adds')", 1],
  ["it.skip('adds')", 0],
  ["xit('adds')", 0],
])('a test that is declared as %s, and newly skipped after a failure, gives %i', async (declaration, code) => {
  const own = (last) => ['old?', 'known!', last].map((name) => ['a.test.js', name])
  const files = { 'a.test.js': `it.skip('old')\nit('known')\n${declaration}` }
  expect((await compared(files, own('adds'), own('adds?'))).code).toBe(code)
})

describe('a test that no search could find', () => {
  const tests = (...names) => names.map((name) => ['a.test.js', name])

  test.each([
    ['it(`adds ${n}`, add)', 1],
    ["it('adds ' + n, add)", 1],
    ["it.each([1, 2])('adds %i', add)", 1],
    ["it('takes away', add)", 0],
  ])('is missing after a failure, in a file with %s, which gives %i', async (declaration, code) => {
    const files = { 'a.test.js': `it('known')\n${declaration}` }
    expect((await compared(files, tests('known!', 'adds 2'), tests('known!'))).code).toBe(code)
    expect((await compared(files, tests('adds 2', 'known!'), tests('known!'))).code).toBe(0)
  })

  test('is missing after a failure, in a job without a checkout', async () => {
    const dir = folder({ 'before.xml': junit(...tests('known!', 'adds')), 'after.xml': junit(...tests('known!')) })
    await cli(dir, ['report', 'before.xml', '--output-dir=base'])
    const found = await report(dir, ['report', 'after.xml', '--baseline=base', '--fail-on=new'])
    expect([found.code, problemsOf(found)]).toEqual([
      1,
      expect.stringContaining('that followed it in the baseline: adds.'),
    ])
  })
})

test('a bench that gave no time fails fail-on: slower, unless it was removed', async () => {
  const log = (...names) =>
    `goos: linux\npkg: m/sum\n${names.map((name) => `${name}-2 \t100\t5 ns/op\n`).join('')}PASS\nok  \tm/sum\t1s\n`
  const out = folder({ before: log('BenchmarkA', 'BenchmarkB'), after: log('BenchmarkA') })
  const codeWith = async (source) => {
    const dir = repository({ 'sum/a_test.go': `func BenchmarkA(b *testing.B) {}\n${source}` })
    await cli(dir, ['report', join(out, 'before'), `--output-dir=${out}/base`])
    return (await cli(dir, ['report', join(out, 'after'), `--baseline=${out}/base`, '--fail-on=slower'])).code
  }
  expect([await codeWith('func BenchmarkB(b *testing.B) {}'), await codeWith('')]).toEqual([1, 0])
})

describe('with a runner', () => {
  const goldens = (names) =>
    names.flatMap((name) => [
      [`${name}.t`, 'new\n'],
      [`${name}.out`, name === 'a' ? 'old\n' : 'new\n'],
    ])

  test('tests that were not selected are neither removed nor a problem', async () => {
    const dir = repository({
      'turnt.toml': 'command = "cat {filename}"',
      ...Object.fromEntries(goldens(['a', 'b', 'c'])),
    })
    const out = folder()
    await cli(dir, ['run', '*.t', `--output-dir=${out}`])
    rmSync(join(dir, 'c.t'))
    const found = await report(dir, ['run', 'a.t', `--baseline=${out}`, '--fail-on=new'])
    expect([found.code, removedOf(found)]).toEqual([0, ['c.t']])
    expect(found.notes).toContain(`1 test ${NOT_RUN} it: b.t.`)
  })
})

describe('with a harness that prints its plan last', () => {
  const HARNESS = `n=0
check() { case $1 in \${ONLY:-*}) ;; *) return;; esac; n=$((n + 1)); $2 && echo "ok $n - $1" && return; echo "not ok $n - $1"; [ -z "$STOP" ] || end; }
end() { echo "1..$n"; exit 1; }
check "reads lists" true
check "sorts lists" false
check "prints lists" true
end
`
  const after = async (command) => {
    const [dir, out] = [repository({ 'test.sh': HARNESS }), folder()]
    await cli(dir, ['run', '--run=sh test.sh', `--output-dir=${out}`])
    return report(dir, ['run', `--run=${command}`, `--baseline=${out}`, '--fail-on=new'])
  }

  test('a setting of its own that stops at a failure is found', async () => {
    expect(problemsOf(await after('STOP=1 sh test.sh'))).toContain('prints lists')
  })

  test('a command that selects other tests is green', async () => {
    expect(await after('ONLY="s*" sh test.sh')).toMatchObject({ code: 0, baseline: { removed: [] } })
  })
})

test('a baseline that is no report is told what to name in its place', async () => {
  const dir = folder({ 'now.tap': '1..1\nok 1\n', 'base.json': 'Not Found\n' })
  const { stdout, stderr } = await cli(dir, ['report', 'now.tap', '--baseline=base.json'])
  expect(stdout + stderr).toContain("base.json is not a report of goldgate's. Name the results.json of a run.")
})
