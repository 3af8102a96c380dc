import { expect, test } from 'vitest'
import { commitAll, exec, folder, report, repository } from '../../support/project.js'
import { changes } from '../../support/read.js'
import { acceptsLikeOwnUpdate, redRun, roundTrip } from '../../support/round-trip.js'

const MODULE = { 'go.mod': 'module m\ngo 1.20\n' }

/** A package with a stale golden file, which it rewrites if `condition` holds. */
const stale = (name, declarations, condition, imports = '"flag"') => ({
  [`${name}/testdata/word.golden`]: 'old\n',
  [`${name}/a_test.go`]: `package ${name}
import ("os"; "testing"; ${imports})
${declarations}
func TestWord(t *testing.T) {
  if ${condition} { os.WriteFile("testdata/word.golden", []byte("new\\n"), 0o644) }
  if want, _ := os.ReadFile("testdata/word.golden"); string(want) != "new\\n" { t.Error("testdata/word.golden differs") }
}
`,
})

test('a flag or a variable is found however it is declared, and each package gets only its own', async () => {
  const dir = repository({
    ...MODULE,
    ...stale('short', 'var u = flag.Bool("u", false, "update the golden files")', '*u'),
    ...stale('taken', 'var a = flag.Bool("a", false, "accept the output " + "as expected")', '*a'),
    ...stale(
      'inmain',
      `var w bool
func TestMain(m *testing.M) {
  flag.BoolVar(&w, "w", false, "write golden files")
  os.WriteFile("scaffold", nil, 0o644); m.Run(); os.Remove("scaffold")
}`,
      'w',
    ),
    'helper/a.go':
      'package helper\nimport "flag"\nconst name = "fix"\nvar Fix = flag.Bool(name, false, "rewrite testdata")\n',
    ...stale('helped', '', '*helper.Fix', '"m/helper"'),
    ...stale('variable', '', 'os.Getenv("UPDATE_GOLDEN") == "yes"', ''),
  })
  const red = await roundTrip(dir, ['--args=-cover'])
  expect([red.notes, red.tests.map(changes)]).toEqual([undefined, Array(5).fill(['-old', '+new'])])
})

test('what does something else is never given', async () => {
  const others = `var others = []*bool{
  flag.Bool("update", false, "update the database"),
  flag.Bool("refresh", false, "download the testdata again"),
  flag.Bool("frozen", false, "do not update golden files"),
}
var folder = flag.String("update-golden", "", "write golden files into this folder")
func isAnySet() bool { return *others[0] || *others[1] || *others[2] || *folder != "" || os.Getenv("UPDATE_DEPS") != "" }
func neverCalled() { flag.Bool("u", false, "update golden files") }`
  const dir = repository({
    ...MODULE,
    ...stale('others', others, 'isAnySet()'),
    ...stale('program', 'var _ = flag.Parsed', '*update || isSet', '"flag"'),
    'program/a.go': `package program
import ("flag"; "os")
var update, isSet = flag.Bool("update", false, "update the snapshot"), os.Getenv("UPDATE") != ""`,
  })
  const red = await redRun(dir, [])
  expect([red.patch, red.notes]).toEqual(['', [expect.stringMatching(/set update to/)]])
})

test('a package that links no flags is not asked', async () => {
  const dir = repository({ ...MODULE, ...stale('plain', '', 'false', '') })
  expect((await report(dir, ['run'])).stderr.match(/go test -json/g)).toHaveLength(1)
})

const script = (name, declaration, wiring, imports) => ({
  [`${name}/testdata/word.txtar`]: 'exec cat $WORD\ncmp stdout want\n\n-- want --\nold\n',
  [`${name}/a_test.go`]: `package ${name}
import ("path/filepath"; "testing"; ${imports}; "github.com/rogpeppe/go-internal/testscript")
${declaration}
func TestScripts(t *testing.T) {
  word, _ := filepath.Abs("../word.txt")
  setup := func(env *testscript.Env) error { env.Setenv("WORD", word); return nil }
  testscript.Run(t, testscript.Params{Dir: "testdata", Setup: setup, UpdateScripts: ${wiring}})
}
`,
})

test("testscript, gotest.tools and datadriven get their own update's bytes", async () => {
  const dir = folder({
    ...MODULE,
    'word.txt': 'new\n',
    ...script('flagged', 'var update = flag.Bool("u", false, "update testscript output files")', '*update', '"flag"'),
    ...script('variable', '', 'os.Getenv("FIX") != ""', '"os"'),
    'tools/testdata/word.golden': 'old\n',
    'tools/a_test.go': `package tools
import ("testing"; "gotest.tools/v3/golden")
func TestWord(t *testing.T) { golden.Assert(t, "new\\n", "word.golden") }`,
    'driven/testdata/word': 'say\n----\nold\n',
    'driven/a_test.go': `package driven
import ("testing"; "github.com/cockroachdb/datadriven")
func TestWord(t *testing.T) {
  datadriven.RunTest(t, "testdata/word", func(*testing.T, *datadriven.TestData) string { return "new" })
}`,
  })
  const libraries = [
    'github.com/rogpeppe/go-internal/testscript@v1.14.1',
    'gotest.tools/v3/golden@v3.5.2',
    'github.com/cockroachdb/datadriven@v1.0.2',
  ]
  expect(await exec('go', ['get', ...libraries], { cwd: dir })).toMatchObject({ code: 0 })
  const update = 'go test ./flagged -u; FIX=1 go test ./variable; go test ./tools -update; go test ./driven -rewrite'
  const red = await acceptsLikeOwnUpdate(commitAll(dir), [], {}, update)
  const failed = red.tests.filter(({ status }) => status === 'failed')
  expect([red.notes, failed.map(changes)]).toEqual([undefined, Array(4).fill(['-old', '+new'])])
})
