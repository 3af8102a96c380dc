import fc from 'fast-check'
import { expect, test } from 'vitest'
import { inlinePairsOf } from '../../src/run/inline-pairs.js'
import { fakeGitHub } from '../support/fake-github.js'
import { pullRequestRepository } from '../support/pull-request.js'
import { word } from '../support/read.js'
import { startAction } from '../support/resident.js'
import { flagsIn, reviewOfEdit, unfolded } from '../support/review.js'

/** Each tool's file, and a test that has a name, the code that it checks, and the lines of its snapshot. */
const TOOLS = {
  Vitest: [
    'a.test.tsx',
    (name, code, lines) =>
      `test('${name}', () => {\n  expect(<P a={${code} as T} />).toMatchInlineSnapshot(\`\n    ${lines.join('\n    ')}\n  \`)\n})\n`,
  ],
  insta: [
    'src/lib.rs',
    (name, code, lines) =>
      `#[test]\nfn ${name}() {\n    assert_snapshot!(${code}, @r#"\n    ${lines.join('\n    ')}\n    "#);\n}\n`,
  ],
  'expect-test': [
    'src/lib.rs',
    (name, code, lines) =>
      `#[test]\nfn ${name}() {\n    check(${code}, expect![[r#"\n        ${lines.join('\n        ')}\n    "#]]);\n}\n`,
  ],
  'inline-snapshot': [
    'test_a.py',
    (name, code, lines) =>
      `import inline_snapshot\ndef ${name}():\n    assert ${code} == snapshot("""\\\n${lines.join('\n')}\n""")\n`,
  ],
}

test.each(Object.keys(TOOLS))('the inline snapshots of %s are reviewed like any others', async (tool) => {
  const [path, testOf] = TOOLS[tool]
  const source = (type, odd, code = 'f()') =>
    Array.from({ length: 20 }, (_, index) =>
      testOf(`case${index}`, code, ['top', `${word(index)}: ${odd[index] ?? type}`]),
    ).join('')
  const after = source('int', { 4: 'uint', 7: 'undefined', 9: 'i32' }, 'g(i32)') + testOf('fresh', 'f()', ['new'])
  for (const end of ['\n', '\r\n']) {
    const [files, edit] = [source('i32', {}), after].map((text) => ({ [path]: text.replaceAll('\n', end) }))
    const markdown = await reviewOfEdit(files, edit)
    expect(markdown).toContain('changes 20 snapshots in 1 file.')
    expect(flagsIn(markdown)).toEqual([
      `Warning: \`case7 (${path})\`: the output now has \`undefined\``,
      `Exception: \`case4 (${path})\` got \`uint\`, where 17 others got \`int\`.`,
      `Exception: \`${path}\` still has \`i32\`. It became \`int\` in 17 others.`,
    ])
    expect(markdown).toContain(`fresh (${path})</code>: added`)
  }
})

const differing = async (path, before, after) =>
  (await inlinePairsOf(path, before, after))
    .filter(([old, next]) => old?.value !== next?.value)
    .map(([old, next]) => [(next ?? old).name, old?.value, next?.value])
const check = (code, value) => `expect(${code}).toMatchInlineSnapshot(\`${value}\`)`
const js = (name, ...checks) => `it('${name}', () => {\n${checks.join('\n')}\n})\n`
const python = (value) => `from inline_snapshot import snapshot\ndef test_a():\n    assert f() == snapshot(${value})\n`

test.each([
  ['other code', 'a.js', js('a', check('f(1)', 1)), js('a', 'const x = 2', check('f(x)', 1))],
  ['another title', 'a.js', js('a', check('f()', 1)), js('b', check('f()', 1))],
  ['another indentation', 'a.js', js('a', check('f()', '\n  x\n   y\n')), js('a', check('f()', '\n    x\n     y\n  '))],
  ['other quotes', 'a.js', `expect(a).toMatchInlineSnapshot('"it\\'s"')`, check('a', `"it's"`)],
  ['a call in a comment or a string', 'a.js', `// ${check('a', 1)}\n"${check('a', 1)}"`, `// ${check('a', 2)}\n`],
  ['a formatter', 'a.py', python("{'a': [1, 2]}"), python('\n  {\n    "a": [1, 2],  # why\n  }\n')],
  ["syrupy's fixture", 'a.py', 'assert a == snapshot(name="a")', 'assert a == snapshot(name="b")'],
  ['a raw string', 'a.rs', 'fn a() { assert_snapshot!(a, @"\\"x\\"") }', 'fn a() { assert_snapshot!(a, @r#""x""#) }'],
  ['a binding', 'a.rs', 'fn a() { snapshot!(matches!(a, b @ "x")) }', 'fn a() { snapshot!(matches!(a, b @ "y")) }'],
])('%s changes no snapshot', async (_, path, before, after) => {
  expect(await differing(path, before, after)).toEqual([])
})

test('values that trade places are two changes, and one that is put between others is one', async () => {
  const pair = (a, b) => js('t', check('a', a), check('b', b))
  expect(await differing('a.js', pair(1, 2), pair(2, 1))).toEqual([
    ['t', '1', '2'],
    ['t 2', '2', '1'],
  ])
  const steps = (...values) => js('t', ...values.map((value) => check('state', value)))
  expect(await differing('a.js', steps(1, 3), steps(1, 2, 3))).toEqual([['t 2', undefined, '2']])
})

test('in any text, broken or not, each snapshot stands on the lines that it names', async () => {
  const parts = [...'(){}[]`"\'\n#@,', 'r#"', '"#', '"""', '//', 'fn a() ', 'def a():\n ', 'inline_snapshot']
  const calls = ['a.toMatchInlineSnapshot(', 'assert_snapshot!(a, @', 'expect![[', 'snapshot(', '"x")']
  const text = fc.array(fc.constantFrom(...parts, ...calls, ...calls), { maxLength: 25 }).map((own) => own.join(''))
  const property = fc.asyncProperty(fc.constantFrom('a.js', 'a.rs', 'a.py'), text, text, async (path, ...sides) => {
    for (const pair of await inlinePairsOf(path, ...sides))
      for (const [side, value] of pair.entries()) {
        const below = `${sides[side]}\n`.split('\n').slice(value?.offset).join('\n')
        expect(below.startsWith(value?.lines ?? '')).toBe(true)
      }
  })
  await fc.assert(property)
})

test('a pull request of a project that has only inline snapshots gets their review, unless they are excluded', async () => {
  const files = (value) => ({ 'a.test.js': js('owner', check('owner', value)) })
  const pr = pullRequestRepository(files('"Ada"'), files('""'), { 'later.txt': '' })
  const commentWith = async (inputs) => {
    const hub = Object.assign(await fakeGitHub(), { pulls: [pr.pull] })
    await startAction(hub, pr.checkout(), { run: 'echo 1..1; echo ok 1', upload: false, ...inputs }, pr.options)
    return unfolded(hub.comments[0].body)
  }
  expect(await commentWith({})).toMatch(/Warning:.*owner \(a.test.js\).*the output is now empty/)
  expect(await commentWith({ changes: '!a.test.js' })).not.toContain('owner')
})
