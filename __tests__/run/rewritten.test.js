import { dirname } from 'node:path'
import { expect, test } from 'vitest'
import { folder, read, repository } from '../support/project.js'
import { changes } from '../support/read.js'
import { report } from '../support/resident.js'

const PASS = 'echo 1..1; echo ok 1'

test.each([
  ['__snapshots__/a.test.js.snap', {}],
  ['testdata/a.golden', {}],
  ['a.verified.txt', {}],
  ['tests/ui/a.stderr', { 'tests/ui/a.rs': '' }],
  ['t/a.out', { 'turnt.toml': '', 't/a.t': '' }],
])('a run that rewrites or creates %s is red, with the diff', async (path, beside) => {
  const script = `mkdir -p ${dirname(path)}; echo new > ${path}; ${PASS}`
  for (const old of [{ [path]: 'old\n' }, {}]) {
    const [dir, out] = [repository({ ...beside, ...old }), folder()]
    const found = await report(dir, ['run', '--run', script, `--output-dir=${out}`])
    expect(found).toMatchObject({ code: 1, complete: false })
    expect(changes(found.test(path))).toEqual(old[path] ? ['-old', '+new'] : ['+new'])
    expect(read(out, 'accept.patch')).toContain('+new')
  }
})

test("other files that a build touches, and a snapshot written as it was, are not the gate's business", async () => {
  const dir = repository({ '.gitignore': 'ignored\n', 'a.snap': 'same\n', 'Cargo.lock': '' })
  const files = 'Cargo.lock build.stderr coverage.out a.snap.new ignored/b.snap dist/__snapshots__/c.snap'
  const script = `mkdir -p ignored dist/__snapshots__; echo x | tee ${files} >&2; echo same > a.snap; ${PASS}`
  expect(await report(dir, ['run', '--run', script])).toMatchObject({ code: 0, problems: [] })
})

test.each([
  ['testdata/render.txt', 1],
  ['tests/expected/new/query.sql', 1],
  ['testdata/render.actual.txt', 0],
  ['testdata/tmp/render.txt', 0],
  ['testdata/fuzz/FuzzParse/0a1b', 0],
  ['testdata/ignored.txt', 0],
  ['notes/render.txt', 0],
])('a run that creates %s gives %i', async (path, code) => {
  const script = `mkdir -p ${dirname(path)}; echo new > ${path}; ${PASS}`
  expect((await report(repository({ '.gitignore': 'ignored.txt' }), ['run', '--run', script])).code).toBe(code)
})

test.each([
  ['a.test.js', 'expect(a).toMatchInlineSnapshot(`"1) total WORD"`)', 1],
  ['a.test.js', 'expect(a).toMatchInlineSnapshot(/* :) */ `\n  ] \\` )\n  WORD\n`)', 1],
  ['test_a.py', 'assert a == snapshot("""\n:) WORD\n""")', 1],
  ['a.rs', 'assert_snapshot!(a, @r##"a "# ) WORD"##);', 1],
  ['a.rs', 'expect![[r#"]] WORD"#]].assert_eq(a);', 1],
  ['a.ml', '[%expect {| 1) WORD |}]', 1],
  ['a_test.go', 'autogold.Expect(`) WORD`).Equal(t, a)', 1],
  ['a.test.js', 'expect(a).toMatchInlineSnapshot(`((`)\nconst built = "WORD"', 0],
])('a run that edits %s at %j gives %i', async (path, source, code) => {
  const [dir, next] = [repository({ [path]: source }), folder({ text: source.replace('WORD', 'OTHER') })]
  expect((await report(dir, ['run', `--run=cp ${next}/text ${path}; ${PASS}`])).code).toBe(code)
})

test('the variables that bless snapshots are removed', async () => {
  const names = ['UPDATE_SNAPSHOT', 'TRYBUILD', 'TRYCMD', 'SNAPSHOTS', 'UPDATE_GOLDENFILES', 'UPDATE_EXPECT']
  const seen = async (value) => {
    const env = Object.fromEntries(names.map((name) => [name, value]))
    return (await report(folder(), ['run', '--run', `echo 1..1; echo "ok 1 - [$${names.join('$')}]"`], { env }))
      .tests[0].name
  }
  expect([await seen('overwrite'), await seen('some/folder')]).toEqual(['[]', '[some/folder]'])
})

test.each([
  ['as its side file', 'command = "cp {filename} {base}.s"\noutput.s = "{base}.s"'],
  ['on the side', 'command = "tee {base}.s < {filename}"\noutput.s = "-"'],
])('a Turnt command that writes its snapshot %s fails, and the snapshot is put back', async (_, config) => {
  const dir = folder({ 'turnt.toml': config, 'a.t': 'wrong\n', 'a.s': 'golden\n' })
  const found = await report(dir, ['run', 'a.t'])
  expect([found.code, changes(found.test('a.s')), read(dir, 'a.s')]).toEqual([1, ['-golden', '+wrong'], 'golden\n'])
})
