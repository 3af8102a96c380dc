import { expect, test } from 'vitest'
import { exec, report, repository } from '../../support/project.js'
import { changes } from '../../support/read.js'
import { roundTrip } from '../../support/round-trip.js'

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
