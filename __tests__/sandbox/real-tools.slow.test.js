import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { stop } from '../support/desk.js'
import { cli, commitAll, exec, folder, git, isRunning, read, report, until, write } from '../support/project.js'
import { changes } from '../support/read.js'
import { node24, npmBin, pathWith, venvWithPytest } from '../support/tools.js'

// In each project a library has the word, and says where its snapshot is. So an update that reached the library in
// the checkout would write there. Each test first runs $WAIT, which waits only outside the checkout.
const BUILD_SECONDS = 900

async function sh(command, cwd, env) {
  const { code, stdout, stderr } = await exec('sh', ['-c', command], { cwd, env })
  expect(code, stdout + stderr).toBe(0)
  return stdout.trim()
}

async function workspace(dir, { install, range, files, args = [] }) {
  write(dir, {
    '.gitignore': 'node_modules\n.yarn\n.pnp.*\n',
    'package.json': JSON.stringify({ private: true, workspaces: ['packages/*'] }),
    'packages/lib/package.json': JSON.stringify({ name: 'lib', version: '1.0.0', type: 'module', main: 'index.js' }),
    'packages/lib/index.js': "export const word = 'new'\nexport const home = import.meta.dirname\n",
    'packages/lib/word.txt': `old at ${dir}/packages/lib`,
    'packages/app/package.json': JSON.stringify({
      name: 'app',
      type: 'module',
      devDependencies: { lib: range, vitest: '4.0.18', vite: '^7' },
    }),
    'packages/app/a.test.js': `import { execSync } from 'node:child_process'
import { home, word } from 'lib'
import { expect, test } from 'vitest'
test('word', async () => {
  execSync(process.env.WAIT)
  await expect(word + ' at ' + home).toMatchFileSnapshot(home + '/word.txt')
})`,
    ...files,
  })
  const managers = [
    install.includes('pnpm') ? npmBin('pnpm', '10.28.0') : [],
    install.includes('yarn') ? yarn(range) : [],
  ]
  const registry = await sh('npm config get registry', dir)
  const env = {
    PATH: pathWith(dirname(node24()), ...managers.flat()),
    ...(range === '*' ? { YARN_REGISTRY: registry } : { YARN_NPM_REGISTRY_SERVER: registry }),
    NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS,
  }
  await sh(install, dir, env)
  return {
    env,
    args: ['--working-directory=packages/app', ...args],
    source: 'packages/lib/index.js',
    at: `${dir}/packages/lib`,
  }
}
const yarn = (range) => (range === '*' ? npmBin('yarn', '1.22.22') : npmBin('@yarnpkg/cli-dist', '4.12.0', 'yarn'))

/** setuptools installs a `src` layout as a path, and one with a renamed folder as a finder. */
async function editable(dir, venv, folderName, layout) {
  write(dir, {
    '.gitignore': '.venv\n*.egg-info\n__pycache__\n.pytest_cache\n',
    'pyproject.toml': `[project]\nname = "shop"\nversion = "1"\n[tool.pytest.ini_options]\n[tool.setuptools]\n${layout}\n`,
    [`${folderName}/__init__.py`]: "import os\nword = 'new'\nhome = os.path.dirname(__file__)\n",
    [`${folderName}/word.txt`]: `old at ${dir}/${folderName}`,
    'tests/test_a.py': `import os, pathlib, shop
def test_word(file_regression):
    os.system(os.environ['WAIT'])
    file_regression.check(f'{shop.word} at {shop.home}', fullpath=pathlib.Path(shop.home, 'word.txt'))
`,
  })
  const bin = venvWithPytest(venv)
  await sh(`${bin}/pip install --quiet --editable .`, dir)
  const env = venv.startsWith(dir) ? {} : { PATH: pathWith(bin) }
  return { env, args: [], source: `${folderName}/__init__.py`, at: `${dir}/${folderName}` }
}

const PROJECTS = {
  'Vitest in a pnpm workspace': (dir) =>
    workspace(dir, {
      install: 'pnpm install',
      range: 'workspace:*',
      files: { 'pnpm-workspace.yaml': 'packages: [packages/*]' },
    }),
  'Vitest in an npm workspace': (dir) => workspace(dir, { install: 'npm install', range: '*' }),
  'Vitest in a Yarn 1 workspace': (dir) => workspace(dir, { install: 'yarn install', range: '*' }),
  "Vitest under Yarn's Plug'n'Play": (dir) =>
    workspace(dir, {
      install: 'yarn install',
      range: 'workspace:*',
      files: { '.yarnrc.yml': 'enableTelemetry: false\n' },
      args: ['--run=yarn vitest run --reporter=junit', '--update=yarn vitest run -u'],
    }),
  'pytest, installed as editable in .venv': (dir) =>
    editable(dir, join(dir, '.venv'), 'src/shop', 'package-dir = { "" = "src" }'),
  'pytest, installed as editable elsewhere': (dir) =>
    editable(dir, folder(), 'code', 'packages = ["shop"]\npackage-dir = { shop = "code" }'),
  Go(dir) {
    write(dir, {
      'go.mod': 'module example.invalid/m\ngo 1.20\n',
      'lib/lib.go': `package lib
import ("path/filepath"; "runtime")
const Word = "new"
func Home() string { _, file, _, _ := runtime.Caller(0); return filepath.Dir(file) }`,
      'lib/word.txt': `old at ${dir}/lib`,
      'a_test.go': `package m
import ("flag"; "os"; "os/exec"; "testing"; "example.invalid/m/lib")
var update = flag.Bool("update", false, "")
func TestWord(t *testing.T) {
  exec.Command("sh", "-c", os.Getenv("WAIT")).Run()
  path, got := lib.Home() + "/word.txt", lib.Word + " at " + lib.Home()
  if *update { os.WriteFile(path, []byte(got), 0o644) }
  if want, _ := os.ReadFile(path); string(want) != got { t.Error("word.txt differs") }
}`,
    })
    return { env: {}, args: ['--update=go test . -update'], source: 'lib/lib.go', at: `${dir}/lib` }
  },
  'make, with the path compiled in'(dir) {
    write(dir, {
      '.gitignore': 'check\ncheck.[0-9]*\n',
      Makefile: `check: check.c\n\tcc -DHOME='"$(CURDIR)"' -o check.$$$$ $< && mv check.$$$$ $@\n`,
      'check.c': `#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(int count, char **words) {
  char want[999] = "", *got = "new at " HOME;
  system(getenv("WAIT"));
  FILE *file = fopen(HOME "/word.txt", count > 1 ? "w" : "r");
  if (count > 1) fputs(got, file); else fgets(want, sizeof want, file);
  printf("1..1\\n%s 1 - word\\n", strcmp(want, got) ? "not ok" : "ok");
}`,
      'word.txt': `old at ${dir}`,
    })
    return {
      env: {},
      args: ['--run=make -s && ./check', '--update=make && ./check update'],
      source: 'check.c',
      at: dir,
    }
  },
  'cargo, with its target in the checkout': (dir) => crate(dir, {}, []),
  'cargo, with a shared target': (dir) => crate(dir, { CARGO_TARGET_DIR: folder() }, []),
  'cargo, with --target-dir': (dir) => crate(dir, {}, [`--args=--target-dir ${folder()}`]),
}

function crate(dir, env, args) {
  write(dir, {
    '.gitignore': 'Cargo.lock\ntarget\n',
    'Cargo.toml': '[package]\nname = "sample"\nedition = "2021"\n[dev-dependencies]\nexpect-test = "=1.5.1"\n',
    'src/lib.rs': 'pub const WORD: &str = "new";',
    'src/word.txt': `old at ${dir}/src`,
    'tests/a.rs': `#[test] fn word() {
  std::process::Command::new("sh").args(["-c", "$WAIT"]).status().unwrap();
  let home = concat!(env!("CARGO_MANIFEST_DIR"), "/src");
  expect_test::expect_file![format!("{home}/word.txt")].assert_eq(&format!("{} at {home}", sample::WORD));
}`,
  })
  return { env, args, source: 'src/lib.rs', at: `${dir}/src` }
}

describe.each(Object.entries(PROJECTS))('%s', (_, create) => {
  test('edits, a branch switch, a kill and two runs at once lose nothing and bless nothing', async () => {
    const dir = folder({ notes: 'one\n' })
    const waiting = stop(`pwd -P | grep -q '^${dir}'`)
    const { args, source, at, env: own } = await create(dir)
    const options = { env: { ...own, WAIT: waiting.command } }
    git(commitAll(dir), 'checkout', '-qb', 'other')
    commitAll(write(dir, { theirs: 'from the other branch\n' }))
    git(dir, 'checkout', '-q', 'main')
    const out = folder()
    const run = (...more) => report(dir, ['run', ...args, ...more], options)
    const offered = ({ tests, unowned = [] }) =>
      [...tests, ...unowned].filter(({ diffs }) => diffs?.some(({ accept }) => accept)).flatMap(changes)
    const expectUnblessed = (status) => {
      expect(read(at, 'word.txt')).toBe(`old at ${at}`)
      expect(git(dir, 'status', '--porcelain')).toBe(status)
    }

    const first = run()
    await Promise.race([waiting.reached(BUILD_SECONDS), first.then((early) => expect.fail(JSON.stringify(early)))])
    git(dir, 'checkout', '-q', 'other')
    write(dir, { notes: 'an hour of work\n', draft: 'new\n' })
    waiting.open()
    expect((await first).notes).toContainEqual(expect.stringContaining('while the update ran: draft, notes, theirs.'))
    expect(offered(await first)).toEqual([`-old at ${at}`, `+new at ${at}`])
    expectUnblessed(' M notes\n?? draft\n')

    waiting.close()
    const killed = cli(dir, ['run', ...args], options)
    await waiting.reached(BUILD_SECONDS)
    killed.child.kill('SIGKILL')
    await killed
    await until(() => !isRunning(waiting.pid()))
    write(dir, { [source]: read(dir, source).replace('new', 'newer'), later: 'a day of work\n' })

    waiting.close()
    const both = [run(), run(`--output-dir=${out}`)]
    await waiting.reached(BUILD_SECONDS)
    waiting.open()
    for (const found of await Promise.all(both))
      expect([found.code, offered(found)]).toEqual([1, [`-old at ${at}`, `+newer at ${at}`]])
    expectUnblessed(` M ${[source, 'notes'].sort().join('\n M ')}\n?? draft\n?? later\n`)
    expect([read(dir, 'notes'), existsSync(join(dir, 'theirs'))]).toEqual(['an hour of work\n', true])

    expect((await cli(dir, ['accept', out])).code).toBe(0)
    expect((await run()).code).toBe(0)
  })
})
