// Each recipe's goldgate step, on a small project of its kind. The steps that install tools are the test cache's job.
import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { load } from 'js-yaml'
import { expect, test } from 'vitest'
import { startAction } from './support/action.js'
import { runExample } from './support/example.js'
import { fakeGitHub } from './support/fake-github.js'
import { exec, folder, ROOT, read, repository } from './support/project.js'
import { pullRequestRepository } from './support/pull-request.js'
import { rustEnv } from './support/rust.js'
import { npmModules, pathWith, pytest } from './support/tools.js'

const TURNT = { 'test/turnt.toml': 'command = "cat {filename}"\n', 'test/a.t': 'new\n', 'test/a.out': 'old\n' }
const MAKE = {
  Makefile: `test:\n\tmkdir reports; echo '<testsuite><testcase name="a"><failure message="expected: &lt;old&gt; but was: &lt;new&gt;"/></testcase></testsuite>' > reports/a.xml\n`,
}
const go = (body) => ({
  'go.mod': 'module m\ngo 1.20\n',
  'a.go': 'package m\nfunc Word() string { return "new\\n" }\nfunc Unused() int { return 1 }\n',
  'a_test.go': `package m\nimport ("flag"; "os"; "testing")\nvar update = flag.Bool("update", false, "")\nfunc TestWord(t *testing.T) {\nif *update { os.WriteFile("testdata/word.golden", []byte(Word()), 0o644) }\n${body}\n}\n`,
  'testdata/word.golden': 'old\n',
})
const DIFF = /-.*old.*\n\+.*new/
const PATCH = /-.*old.*\n\+.*new[\s\S]*To accept/

// [heading, files that the pull request adds, what its comment shows]
const CASES = [
  ['Turnt', TURNT, PATCH],
  [
    'Runt',
    {
      'tests/runt.toml': '[[tests]]\nname = "a"\npaths = ["*.t"]\ncmd = "cat {}"\n',
      'tests/a.t': 'new\n',
      'tests/a.expect': 'old\n',
    },
    PATCH,
  ],
  [
    'Rust',
    {
      'Cargo.toml':
        '[package]\nname = "recipe"\nversion = "0.1.0"\nedition = "2021"\n[dev-dependencies]\nexpect-test = "=1.5.1"\n',
      'src/lib.rs': '#[test] fn a() { expect_test::expect!["old"].assert_eq("new") }\n',
    },
    PATCH,
  ],
  [
    'Jest or Vitest',
    {
      'package.json': '{"scripts": {"test": "jest"}}',
      'a.test.js': 'test("a", () => { expect("new").toMatchInlineSnapshot(`"old"`) })\n',
    },
    /\+.*`"new"`[\s\S]*To accept/,
  ],
  [
    'pytest',
    { 'test_a.py': 'from inline_snapshot import snapshot\ndef test_a():\n    assert "new" == snapshot("old")\n' },
    PATCH,
  ],
  ['Go', go('if want, _ := os.ReadFile("testdata/word.golden"); string(want) != Word() { t.Fail() }'), PATCH],
  ['Any JUnit file', MAKE, DIFF],
  ['Review only', { 'a.golden': 'new\n' }, DIFF],
  ['Coverage', go('Word()'), /Only 50% of the changed lines ran/],
  ['Accept from the pull request', TURNT, /- \[ \] \*\*Accept 1 snapshot/],
  ['From another reporter', MAKE, DIFF],
]
const recipes = new Map(
  [...read(ROOT, 'docs/recipes.md').matchAll(/^## (.*)\n\n```yaml\n([\s\S]*?)```/gm)].map(([, heading, yaml]) => [
    heading,
    load(yaml),
  ]),
)

test('every recipe has a case', () => {
  expect(CASES.map(([heading]) => heading)).toEqual([...recipes.keys()])
})

test.each(CASES)('%s', async (heading, files, shown) => {
  const {
    permissions,
    jobs: {
      test: { steps },
    },
  } = recipes.get(heading)
  const hub = await fakeGitHub({ writable: Object.keys(permissions) })
  const pr = pullRequestRepository({ 'a.golden': 'old\n', '.gitignore': 'node_modules\n' }, files, {})
  const dir = pr.checkout()
  hub.pulls = [pr.pull]
  if (files['package.json']) symlinkSync(npmModules('jest', '30.2.0'), join(dir, 'node_modules'))
  if (steps.some(({ run }) => run === 'make test')) await exec('make', ['test'], { cwd: dir })
  const env = { ...pr.options.env, ...(files['Cargo.toml'] ? rustEnv('recipes') : { PATH: pathWith(pytest()) }) }
  const { warnings } = await startAction(hub, dir, steps.at(-1).with ?? {}, { ...pr.options, env })
  expect([warnings, hub.comments]).toMatchObject([[], [{ body: expect.stringMatching(shown) }]])
})

test('examples/matrix.yml leaves one comment', async () => {
  const hub = await fakeGitHub()
  for (const os of ['linux', 'arm']) await runExample(hub, 'matrix.yml', 'test', repository(TURNT), { matrix: { os } })
  expect((await runExample(hub, 'matrix.yml', 'gate', folder())).code).toBe(1)
  expect(hub.comments).toMatchObject([{ body: expect.stringContaining('on arm; linux') }])
})
