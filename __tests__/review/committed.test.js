import { expect, test } from 'vitest'
import { fakeGitHub } from '../support/fake-github.js'
import { folder, read, repository, write } from '../support/project.js'
import { pullRequestRepository } from '../support/pull-request.js'
import { word } from '../support/read.js'
import { cli, report, startAction } from '../support/resident.js'
import { filesOf, reviewOfEdit, unfolded } from '../support/review.js'

const exported = (header) => (entries) =>
  `${header}${entries.map(([name, value]) => `exports[\`${name} 1\`] = \`\n${value}\n\`;\n`).join('\n')}`

/** How each tool writes a file of named values, and the key that it gives to a name. */
const FORMATS = [
  ['Jest', 'a.test.js.snap', exported('// Jest Snapshot v1, x\n\n'), (name) => `${name} 1`],
  ['Vitest', 'a.test.ts.snap', exported('// Vitest Snapshot v1, x\n\n'), (name) => `${name} 1`],
  ['Bun', 'a.test.ts.snap', exported('// Bun Snapshot v1, x\n\n'), (name) => `${name} 1`],
  ['node:test', 'a.test.js.snapshot', exported(''), (name) => `${name} 1`],
  [
    'syrupy',
    'test_a.ambr',
    (entries) =>
      `# serializer version: 1\n${entries.map(([name, value]) => `# name: ${name}\n${value}\n# ---\n`).join('')}`,
    String,
  ],
  [
    'go-snaps',
    'a_test.snap',
    (entries) => entries.map(([name, value]) => `\n[${name} - 1]\n${value}\n---\n`).join(''),
    (name) => `${name} - 1`,
  ],
]

test.each(FORMATS)('a file of %s is reviewed test by test, with any line ends', async (_, path, fileOf, keyOf) => {
  const cases = (type, odd) =>
    Array.from({ length: 20 }, (_, index) => [
      `case${index}`,
      `  a\n  b\n  c\n  d\n  ${word(index)}: ${odd[index] ?? type}`,
    ])
  const before = [...cases('i32', {}), ['gone', '  old'], ['old_name', '  kept']]
  const after = [['fresh', '  new'], ...cases('int', { 4: 'uint', 9: 'i32' }), ['new_name', '  kept']]
  for (const end of ['\n', '\r\n']) {
    const [files, edit] = [before, after].map((entries) => ({ [path]: fileOf(entries).replaceAll('\n', end) }))
    const shown = unfolded(await reviewOfEdit(files, edit))
      .replace(/<[^>]+>/g, '')
      .replaceAll(` (${path})`, '')
    expect(shown).toContain('changes 22 snapshots in 1 file.')
    const told = [
      'case4» got uint, where 18 others got int',
      'case9» still has i32',
      'fresh»: added',
      'gone»: deleted',
      'new_name»: renamed',
    ]
    for (const words of told) expect(shown).toContain(words.replace(/(\w+)»/, (_, name) => keyOf(name)))
  }
})

test('two entries with one key are not split, so that neither is lost', async () => {
  const file = (value) => ({
    'a.snap': exported('')([
      ['x', value],
      ['x', 'same'],
      ['y', value],
    ]),
  })
  expect((await reviewOfEdit(file('old'), file('new'))).match(/^\+new/gm)).toHaveLength(2)
})

test('files that are added, deleted or moved without git are rows of their own', async () => {
  const long = (mark) => Array.from({ length: 40 }, (_, index) => `${mark} line ${index}\n`).join('')
  const files = {
    ...filesOf(9, (i) => [`${i}.snap`, 'x: i32\n']),
    'a.snap': long('a'),
    'b.snap': `${long('b')}y: i32\n`,
    'gone.snap': 'x: i32\nerror\n',
  }
  const edit = { ...filesOf(9, (i) => [`${i}.snap`, 'x: int\n']), 'a.snap': null, 'b.snap': null, 'gone.snap': null }
  const markdown = await reviewOfEdit(files, {
    ...edit,
    'a2.snap': long('a'),
    'b2.snap': `${long('b')}y: int\n`,
    'new.snap': 'fresh\n',
  })
  const rows = [...markdown.matchAll(/<tr><td.*?<\/tr>/g)].map(([row]) =>
    row
      .replace('</td>', ' | ')
      .replace(/<code>\w{6}<\/code><\/td><\/tr>/, '')
      .replace(/<[^>]+>/g, ''),
  )
  expect(rows).toEqual(['i32 → int | 10', 'Renamed | 2', 'gone.snap: deleted | 1', 'new.snap: added | 1'])
  expect(markdown).not.toContain('a line')
})

test("auto finds Go's golden files, but only in a module, and not the fuzzer's", async () => {
  const files = (text) => ({
    'm/cmd/testdata/out/a.txt': text,
    'm/testdata/fuzz/F/1': text,
    'other/testdata/b.txt': text,
  })
  const dir = write(repository({ 'm/go.mod': 'module m\n', ...files('old\n') }), files('new\n'))
  expect((await report(dir, ['diff', 'HEAD'])).changes.files.map(({ path }) => path)).toEqual([
    'm/cmd/testdata/out/a.txt',
  ])
})

const messages = (words) => filesOf(12, (index) => [`t/${index}.snap`, `${words}: case ${index}\n`])
const printing = (words) => `fn header() {\n  print("${words}")\n}\n`

test.each([
  ['the one changed string with its words', {}, ['src/errors.rs:2']],
  [
    'that line, though a test and a changelog have the words too',
    { 'tests/a.rs': printing, 'CHANGELOG.md': printing },
    ['src/errors.rs:2'],
  ],
  [
    'that line, though a comment and a name have the words too',
    { 'src/b.rs': (words) => `// "${words}"\nlet ${words};\n` },
    ['src/errors.rs:2'],
  ],
  ['nothing, when two places have them', { 'src/other.rs': printing }, []],
])('the likely source is %s', async (_, others, expected) => {
  const sources = Object.entries({ 'src/errors.rs': printing, ...others })
  const filesWith = (words) => ({
    ...messages(words),
    ...Object.fromEntries(sources.map(([path, make]) => [path, make(words)])),
  })
  const markdown = await reviewOfEdit(filesWith('Failed to read'), filesWith('Parse error'))
  expect(markdown.match(/[\w/]+\.(?:rs|md):\d+/g) ?? []).toEqual(expected)
})

const suite = (type, ...kept) => ({
  'turnt.toml': 'command = "sh src/cc.sh {filename}"\n',
  'src/cc.sh': `type="${type}"\nsed "s/TYPE/$type/" "$1"\n`,
  ...filesOf(12, (index) => [`${index}.t`, `x${index}: TYPE\n`]),
  ...Object.fromEntries(kept),
})
const outputs = (type) => filesOf(12, (index) => [`${index}.out`, `x${index}: ${type}\n`])
const FFI = [
  ['ffi.t', 'extern i32\n'],
  ['ffi.out', 'extern i32\n'],
]

test.each([
  ['fail', {}],
  ['are already accepted', outputs('int')],
])(
  'when the tests %s, a shallow clone gives the missed place and the source, and results.json keeps them',
  async (_, accepted) => {
    const pr = pullRequestRepository({ ...suite('i32', ...FFI), ...outputs('i32') }, { ...suite('int'), ...accepted })
    const hub = Object.assign(await fakeGitHub(), { pulls: [pr.pull] })
    const run = await startAction(hub, pr.checkout(), { tests: '*.t', upload: false }, pr.options)
    expect(hub.comments[0].body).toMatch(/href="[^"]*src\/cc.sh#L1"[\s\S]*ffi.out.* still has <code>i32/)
    expect(run.notices).toMatchObject([{ file: 'ffi.out', line: '1' }])
    const stored = folder({ 'results.json': read(run.outputs['results-file']) })
    expect((await cli(stored, ['report', 'results.json'])).stdout).toMatch(
      /caused by src\/cc.sh:1 \(a guess\)[\s\S]*still has `i32`/,
    )
  },
)

test('no scrap of a secret is stored with a missed place', async () => {
  const secret = 'first-half.second-half'
  const dir = write(repository({ ...suite('i32', ...FFI), ...outputs('i32') }), suite(secret))
  const { stdout } = await cli(dir, ['run', '*.t', '--reporter=json'], { env: { API_TOKEN: secret } })
  expect([/first|second/.test(stdout), JSON.parse(stdout).notes]).toEqual([
    false,
    [expect.stringContaining('holds a secret')],
  ])
})
