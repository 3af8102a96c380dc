// Each recipe's goldgate step, on a small project of its kind. The steps that install tools are the test cache's job.

import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { load } from 'js-yaml'
import { expect, test } from 'vitest'
import { startAction } from './support/action.js'
import { chromiumOptions } from './support/browser.js'
import { runExample } from './support/example.js'
import { fakeGitHub } from './support/fake-github.js'
import { exec, folder, ROOT, read, repository } from './support/project.js'
import { pullRequestRepository } from './support/pull-request.js'
import { rustEnv } from './support/rust.js'
import { npmBin, npmModules, pathWith, pytest } from './support/tools.js'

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
const artifact = (group, name, version) =>
  `<groupId>${group}</groupId><artifactId>${name}</artifactId><version>${version}</version>`
const plugin = (name, version) =>
  `<plugin>${artifact('org.apache.maven.plugins', `maven-${name}-plugin`, version)}</plugin>`
const MAVEN = {
  '.gitignore': 'target\n*.received.*\n.approval_tests_temp\n',
  'pom.xml': `<project><modelVersion>4.0.0</modelVersion>${artifact('shop', 'shop', '1')}
<properties><maven.compiler.release>17</maven.compiler.release></properties>
<dependencies>
  <dependency>${artifact('org.junit.jupiter', 'junit-jupiter', '5.14.2')}</dependency>
  <dependency>${artifact('com.approvaltests', 'approvaltests', '26.7.1')}</dependency>
</dependencies>
<build><plugins>${plugin('resources', '3.3.1')}${plugin('compiler', '3.13.0')}${plugin('surefire', '3.5.4')}</plugins></build>
</project>`,
  'src/test/java/shop/TillTest.java': `package shop;
import org.approvaltests.*;
import org.approvaltests.core.Options;
import org.approvaltests.reporters.QuietReporter;
import org.junit.jupiter.api.Test;
class TillTest {
  @Test void prints() { Approvals.verify("new\\n", new Options(new QuietReporter())); }
  @Test void adds() {}
}`,
  'src/test/java/shop/TillTest.prints.approved.txt': 'old\n',
}
const DENO = {
  'a.test.ts': "Deno.test('prints', async (t) => { await t.assertSnapshot('new') })\n",
  '__snapshots__/a.test.ts.snap': 'export const snapshot = {};\n\nsnapshot[`prints 1`] = `"old"`;\n',
}
const NODE_TAP = {
  '.gitignore': 'node_modules\n.tap\n',
  'package.json': '{}',
  'test/a.js': "require('tap').test('prints', async (t) => { t.matchSnapshot('new', 'the word') })\n",
  'tap-snapshots/test/a.js.test.cjs': "'use strict'\nexports[`test/a.js > TAP > prints > the word 1`] = `\nold\n`\n",
}
const PLAYWRIGHT = {
  '.gitignore': 'node_modules\ntest-results\n',
  'package.json': '{}',
  'playwright.config.js': `module.exports = ${JSON.stringify({ projects: [{ name: 'chromium' }], use: { launchOptions: chromiumOptions() } })}`,
  'a.spec.js':
    "const { test, expect } = require('@playwright/test')\ntest('home', ({ page }) => expect(page).toHaveScreenshot())\n",
}
/** The diff is the failed test's own. */
const OWN_PATCH = /^(?![\s\S]*(?:no known test|Left out|problem))[\s\S]*-.*old.*\n\+.*new[\s\S]*To accept/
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
    'JavaScript',
    {
      'package.json': '{"scripts": {"test": "jest"}}',
      'a.test.js': 'test("a", () => { expect("new").toMatchInlineSnapshot(`"old"`) })\n',
    },
    /\+.*`"new"`[\s\S]*To accept/,
  ],
  ['Playwright', PLAYWRIGHT, /#change=\w+">See it in report.html[\s\S]*To accept/],
  [
    'pytest',
    { 'test_a.py': 'from inline_snapshot import snapshot\ndef test_a():\n    assert "new" == snapshot("old")\n' },
    PATCH,
  ],
  ['Go', go('if want, _ := os.ReadFile("testdata/word.golden"); string(want) != Word() { t.Fail() }'), PATCH],
  ['Maven with JUnit 5', MAVEN, /prints[\s\S]*-old\n\+new[\s\S]*To accept/],
  ['Deno', DENO, OWN_PATCH],
  ['node-tap', NODE_TAP, OWN_PATCH],
  ['Any JUnit file', MAKE, DIFF],
  ['Review only', { 'a.golden': 'new\n' }, DIFF],
  ['Coverage', go('Word()'), /Only 50% of the changed lines ran/],
  ['Accept from the pull request', TURNT, /- \[x\] .*`old` → `new`[\s\S]*- \[ \] \*\*Commit the ticked/],
  ['A required check with a name of your own', TURNT, /How to update a golden file/],
  ['From another reporter', MAKE, DIFF],
]
/** A heading, any lines that start neither a heading nor a block, and a workflow. */
const RECIPE = /^## (.*)\n(?:(?!## |```).*\n)*```yaml\n([\s\S]*?)```/gm
const recipes = new Map(
  [...read(ROOT, 'docs/recipes.md').matchAll(RECIPE)].map(([, heading, yaml]) => [heading, load(yaml)]),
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
  const modules = {
    JavaScript: ['jest', '30.2.0'],
    Playwright: ['@playwright/test', '1.66.1'],
    'node-tap': ['tap', '21.8.0'],
  }[heading]
  if (modules) symlinkSync(npmModules(...modules), join(dir, 'node_modules'))
  const tools = heading === 'Deno' ? npmBin('deno', '2.9.6') : pytest()
  if (steps.some(({ run }) => run === 'make test')) await exec('make', ['test'], { cwd: dir })
  const env = { ...pr.options.env, ...(files['Cargo.toml'] ? rustEnv('recipes') : { PATH: pathWith(tools) }) }
  const { warnings } = await startAction(hub, dir, steps.at(-1).with ?? {}, { ...pr.options, env })
  expect([warnings, hub.comments]).toMatchObject([[], [{ body: expect.stringMatching(shown) }]])
})

test('examples/matrix.yml leaves one comment', async () => {
  const hub = await fakeGitHub()
  for (const os of ['linux', 'arm']) await runExample(hub, 'matrix.yml', 'test', repository(TURNT), { matrix: { os } })
  expect((await runExample(hub, 'matrix.yml', 'gate', folder())).code).toBe(1)
  expect(hub.comments).toMatchObject([{ body: expect.stringContaining('on arm; linux') }])
})
