import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { commitAll, exec, folder, report, repository, write } from '../../support/project.js'
import { changes } from '../../support/read.js'
import { acceptsLikeOwnUpdate, roundTrip } from '../../support/round-trip.js'

const GOLDEN = `package golden
import ("flag"; "os"; "testing")
var update = flag.Bool("update", false, "")
func TestRender(t *testing.T) {
  for _, name := range []string{"first", "second"} {
    t.Run(name, func(t *testing.T) {
      path, got := "testdata/" + name + ".golden", name + " new\\n"
      if *update { os.WriteFile(path, []byte(got), 0o644) }
      if want, _ := os.ReadFile(path); string(want) != got { t.Error("differs") }
    })
  }
}
`
const module = () =>
  repository({
    'go.mod': 'module example.invalid/m\ngo 1.20\n',
    'golden/golden_test.go': GOLDEN,
    'golden/testdata/first.golden': 'first new\n',
    'golden/testdata/second.golden': 'second old\n',
    'plain/plain_test.go': 'package plain\nimport "testing"\nfunc TestPlain(t *testing.T) {}\n',
  })

test('-update works although a package lacks the flag', async () => {
  const dir = module()
  const red = await roundTrip(dir, ['--update=go test ./... -update'])
  const failed = red.test('TestRender/second')
  expect([changes(failed), red.notes ?? []]).toEqual([['-second old', '+second new'], []])
  const { stdout } = await exec('sh', ['-c', `${failed.reproduce} -v`], { cwd: dir })
  expect(stdout.match(/PASS: \S+/g)).toEqual(['PASS: TestRender', 'PASS: TestRender/second'])
})

test('tests names packages, and shards deal them out', async () => {
  const dir = module()
  const suites = async (...args) => [
    ...new Set((await report(dir, ['run', '--runner=go', ...args])).tests.map(({ suite }) => suite)),
  ]
  expect(await suites('plain', '--jobs=1', '--retries=1')).toEqual(['example.invalid/m/plain'])
  expect([await suites('--shard=1/2'), await suites('--shard=2/2')].flat().sort()).toEqual([
    'example.invalid/m/golden',
    'example.invalid/m/plain',
  ])
})

const LIBRARIES = {
  goldie: [
    'github.com/sebdah/goldie/v2@v2.8.0',
    'goldie.New(t).Assert(t, "word", []byte(word))',
    'go test ./goldie -update',
  ],
  cupaloy: [
    'github.com/bradleyjkemp/cupaloy/v2@v2.8.0',
    'cupaloy.SnapshotT(t, word)',
    'UPDATE_SNAPSHOTS=true go test ./cupaloy',
  ],
  snaps: [
    'github.com/gkampitakis/go-snaps/snaps@v0.5.26',
    'snaps.MatchSnapshot(t, word)',
    'UPDATE_SNAPS=always go test ./snaps',
  ],
}

test("with no settings, each package gets its own update, and accepting writes that update's bytes", async () => {
  const dir = write(module(), { 'word/word.go': 'package word\nconst Word = "old"\n' })
  for (const [name, [library, assertion]] of Object.entries(LIBRARIES)) {
    const imports = `"testing"; "example.invalid/m/word"; "${library.split('@')[0]}"`
    const source = `package ${name}_test\nimport (${imports})\nfunc TestWord(t *testing.T) { word := word.Word; ${assertion} }\n`
    write(dir, { [`${name}/a_test.go`]: source })
    expect(await exec('go', ['get', library], { cwd: dir })).toMatchObject({ code: 0 })
  }
  const update = Object.values(LIBRARIES)
    .map((own) => own[2])
    .join('; ')
  await exec('sh', ['-c', update], { cwd: dir })
  write(commitAll(dir), { 'word/word.go': 'package word\nconst Word = "new"\n' })
  const red = await acceptsLikeOwnUpdate(dir, [], { env: { CI: 'true' } }, `${update}; go test ./golden -update`)
  const failed = red.tests.filter(({ status }) => status === 'failed')
  expect([red.problems, red.notes, red.unowned, failed.length]).toEqual([[], undefined, undefined, 4])
  for (const own of failed)
    expect(own.diffs, own.suite).toMatchObject([
      { path: expect.stringContaining(`${own.suite.split('/').at(-1)}/`), accept: {} },
    ])
})

test('where a package has no update, a failure that names a golden file mentions the setting', async () => {
  const dir = repository({
    'go.mod': 'module m\ngo 1.20\n',
    // The program's own flag is not the tests'.
    'a.go': 'package m\nimport "flag"\nvar update = flag.Bool("update", false, "fetch a new version")\n',
    'a_test.go': 'package m\nimport "testing"\nfunc TestA(t *testing.T) { t.Fatal("testdata/a.golden differs") }\n',
  })
  const red = await report(dir, ['run'])
  expect([red.notes, red.stderr]).toEqual([
    [expect.stringContaining('set update to')],
    expect.not.stringContaining('-update'),
  ])
})

describe('a package with a failure', () => {
  const TESTS = `package m
import "testing"
func TestKnown(t *testing.T) { t.Error("no") }
func TestLater(*testing.T) {}
const sample = \`
func TestInString(t *testing.T) {}
\`
`
  const FILES = {
    'go.mod': 'module m\ngo 1.20\n',
    'a_test.go': TESTS,
    'tagged_test.go': '//go:build slow\npackage m\nimport "testing"\nfunc TestTagged(t *testing.T) {}\n',
  }

  test.each([[[]], [['--args=-tags slow']], [['--args=-run Known']]])('is complete with %j', async (args) => {
    expect(await report(repository(FILES), ['run', ...args])).toMatchObject({ complete: true, counts: { failed: 1 } })
  })

  test('is incomplete if its own code stops it', async () => {
    const main = `package m
import ("flag"; "testing")
func TestMain(m *testing.M) { flag.Parse(); flag.Set("test.failfast", "true"); m.Run() }`
    const { stoppedEarly } = await report(repository({ ...FILES, 'main_test.go': main }), ['run'])
    expect(stoppedEarly).toEqual([expect.stringContaining('before 1 test did: TestLater.')])
  })

  test.each(['--runner=go', '--run=go test -json ./...'])('is incomplete under go env -w, with %s', async (way) => {
    const env = { GOFLAGS: '', GOENV: join(folder({ env: 'GOFLAGS=-failfast\n' }), 'env') }
    expect((await report(repository(FILES), ['run', way], { env })).stoppedEarly.join()).toContain('-failfast')
  })
})

describe("go's cache", () => {
  const main = (word) => ({ 'cmd/main.go': `package main\nimport "fmt"\nfunc main() { fmt.Print("${word}") }\n` })
  const project = () =>
    repository({
      ...main('right'),
      'go.mod': 'module example.invalid/m\ngo 1.20\n',
      Makefile: 'test:\n\t@go test -json ./...\n',
      'e2e/a_test.go': `package e2e
import ("os/exec"; "testing")
func TestProgram(t *testing.T) {
  if got, _ := exec.Command("go", "run", "../cmd").Output(); string(got) != "right" { t.Fatal(string(got)) }
}`,
    })

  test.each(['--runner=go', '--run=make test'])(
    'does not answer for a program that has changed, with %s',
    async (way) => {
      const dir = project()
      expect((await report(dir, ['run', way])).code).toBe(0)
      expect((await report(write(dir, main('wrong')), ['run', way])).counts.failed).toBe(1)
    },
  )

  test.each([
    [['--args=-count=2'], {}],
    [[], { GOFLAGS: '-count=2' }],
  ])("leaves the user's own count alone: %j %j", async (args, env) => {
    const { stderr } = await report(project(), ['run', '--runner=go', ...args], { env })
    expect(stderr.match(/--- PASS: TestProgram/g)).toHaveLength(2)
  })
})
