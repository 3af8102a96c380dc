import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { cli, commitAll, exec, folder, write } from '../support/project.js'
import { changes } from '../support/read.js'
import { roundTrip } from '../support/round-trip.js'
import { node24, npmBin, npmModules, pathWith, pytest } from '../support/tools.js'

// Each suite has eight cases, which print the lines of values.txt.
const NAMES = [...'abcdefgh']
const values = (type, odd = type) => ({
  'values.txt': NAMES.map((name) => `${name}: ${name === 'e' ? odd : type}\n`).join(''),
})
const javascript = (imports, assertion) => `${imports}
for (const line of require('node:fs').readFileSync('values.txt', 'utf8').trim().split('\\n'))
  test('prints ' + line[0], (t) => { ${assertion} })
`
const EXPECT = 'expect({ line }).toMatchSnapshot()'
const GO = {
  'go.mod': 'module example.invalid/m\ngo 1.23\n',
  'a_test.go': `package m
import ("os"; "strings"; "testing"; "github.com/gkampitakis/go-snaps/snaps")
func TestPrints(t *testing.T) {
  text, _ := os.ReadFile("values.txt")
  for _, line := range strings.Split(strings.TrimSpace(string(text)), "\\n") {
    t.Run(line[:1], func(t *testing.T) { snaps.MatchSnapshot(t, "first\\n---\\n" + line) })
  }
}
`,
}
const GO_SETUP = 'go get github.com/gkampitakis/go-snaps@v0.5.14 && go mod tidy'
const GO_UPDATE = 'UPDATE_SNAPS=true go test -count=1 ./...'

const TOOLS = {
  Jest: () => ({
    files: { 'package.json': '{}', 'a.test.js': javascript('', EXPECT).replace('(t)', '()') },
    modules: npmModules('jest', '30.2.0'),
    update: 'node_modules/.bin/jest -u',
    key: 'prints e 1',
  }),
  Vitest: () => ({
    files: { 'package.json': '{}', 'a.test.js': javascript('', EXPECT) },
    modules: npmModules('vitest', '4.0.18'),
    update: 'node_modules/.bin/vitest run -u --globals',
    key: 'prints e 1',
  }),
  Bun: () => ({
    files: { 'a.test.js': javascript("import { expect, test } from 'bun:test'", EXPECT).replace('(t)', '()') },
    update: `${join(npmBin('bun', '1.3.5'), 'bun')} test -u`,
    key: 'prints e 1',
  }),
  'node:test': () => ({
    files: { 'a.test.cjs': javascript("const { test } = require('node:test')", 't.assert.snapshot({ line })') },
    update: `${node24()} --test --test-update-snapshots`,
    key: 'prints e 1',
  }),
  syrupy: () => ({
    files: {
      'test_a.py': `import pytest
@pytest.mark.parametrize("line", open("values.txt").read().splitlines(), ids=lambda line: line[0])
def test_prints(line, snapshot): assert [line] == snapshot
`,
    },
    env: { PATH: pathWith(pytest('syrupy')), PYTHONDONTWRITEBYTECODE: '1' },
    update: 'pytest --snapshot-update',
    key: 'test_prints[e]',
  }),
  'go-snaps': () => ({ files: GO, update: `${GO_SETUP} && ${GO_UPDATE}`, key: 'TestPrints/e - 1' }),
}

async function shell(cwd, command, env) {
  const { code, stdout, stderr } = await exec('sh', ['-c', command], { cwd, env })
  expect(code, stdout + stderr).toBe(0)
}

test.each(Object.keys(TOOLS))('the file that %s writes is reviewed test by test', async (name) => {
  const { files, modules, update, env, key } = TOOLS[name]()
  const dir = folder({ ...files, ...values('i32'), '.gitignore': 'node_modules\n' })
  if (modules) symlinkSync(modules, join(dir, 'node_modules'))
  await shell(dir, update, env)
  await shell(write(commitAll(dir), values('int', 'uint')), update, env)
  const { stdout } = await cli(dir, ['diff', 'HEAD'])
  expect(stdout).toContain('changes 8 snapshots in 1 file')
  expect(stdout.split('\n').find((line) => line.startsWith('EXCEPTION'))).toMatch(
    /got `uint`, where 7 others got `int`/,
  )
  expect(stdout).toContain(`EXCEPTION \`${key} (`)
})

test('a failed test of go-snaps shows its own entry, and accepting it passes', async () => {
  const dir = folder({ ...GO, ...values('i32') })
  await shell(dir, `${GO_SETUP} && ${GO_UPDATE}`)
  const red = await roundTrip(write(commitAll(dir), values('i32', 'int')), ['--runner=go', `--update=${GO_UPDATE}`])
  expect(changes(red.test('TestPrints/e'))).toEqual(['-e: i32', '+e: int'])
})
