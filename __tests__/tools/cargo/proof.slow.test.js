import { expect, test } from 'vitest'
import { read, report } from '../../support/project.js'
import { outline, problemsOf } from '../../support/read.js'
import { rustEnv, rustPackage, rustRunner } from '../../support/rust.js'

const env = () => rustEnv('proof')
const run = rustRunner(env)
const NO_DOCS = '[lib]\ndoctest = false\n'
const bothWays = (dir, extra) => [
  () => run('cargo', dir, [], extra),
  () => report(dir, ['run', '--run=cargo test'], { env: { ...env(), ...extra } }),
]

test('a binary that a target runner never starts has not passed', async () => {
  const dir = rustPackage(
    {
      'src/lib.rs': '#[test] fn broken() { panic!() }',
      'tests/it.rs': '#[test] fn broken() { panic!() }',
      '.cargo/config.toml': '[target."cfg(all())"]\nrunner = "true"\n',
    },
    NO_DOCS,
  )
  for (const start of bothWays(dir)) {
    const found = await start()
    expect([found.counts.total, problemsOf(found).match(/without running its tests/g).length]).toEqual([0, 2])
  }
})

test('a target with its own harness passes by its exit code, whatever options the harness gets', async () => {
  const dir = rustPackage(
    { 'src/lib.rs': '', 'tests/e2e.rs': 'fn main() {}' },
    '[[test]]\nname = "e2e"\nharness = false\n',
  )
  for (const start of [...bothWays(dir), () => run('cargo', dir, ['--args=-- --nocapture --test-threads 1'])])
    expect(await start()).toMatchObject({ code: 0, counts: { passed: 1 } })
})

const CHILDREN = {
  aborts: 'Command::new(std::env::current_exe().unwrap()).args(["--exact", "parent"]).env("CHILD", "1")',
  'prints a failure':
    'Command::new("printf").arg("\\ntest ghost ... FAILED\\n\\nfailures:\\n\\n---- ghost stdout ----\\n")',
  'starts a suite as long': 'Command::new("printf").arg("\\nrunning 2 tests\\ntest ghost ... ok\\n")',
  'runs cargo':
    'Command::new("printf").arg("\\nrunning 1 test\\ntest g ... FAILED\\n\\ntest result: FAILED. 0 passed; 1 failed; 0 ignored; 0 measured\\n\\nerror: test failed, to rerun pass `--lib`\\n")',
}

test.each(Object.keys(CHILDREN))('a child that %s neither fails a run nor hides a failure', async (child) => {
  const source = `use std::process::Command;
    #[test] fn parent() { if std::env::var_os("CHILD").is_some() { std::process::abort() } ${CHILDREN[child]}.status().unwrap(); }
    #[test] fn zother() { assert!(std::env::var_os("BREAK").is_none()) }`
  const dir = rustPackage({ 'src/lib.rs': source, 'tests/next.rs': '#[test] fn next() {}' }, NO_DOCS)
  for (const RUST_TEST_THREADS of ['1', '2']) {
    expect(await run('cargo', dir, [], { RUST_TEST_THREADS })).toMatchObject({ code: 0, counts: { passed: 3 } })
    const broken = await run('cargo', dir, [], { RUST_TEST_THREADS, BREAK: '1' })
    expect(outline(broken).filter((line) => line.startsWith('failed'))).toEqual(['failed sample src/lib.rs / zother'])
  }
})

test('a pending snapshot stays in place while the tests run', async () => {
  const source = '#[test] fn sees() { assert!(std::path::Path::new("src/x.snap.new").exists()) }'
  const dir = rustPackage(
    {
      'src/lib.rs': source,
      'src/x.snap.new': 'mine',
      'insta/src/lib.rs': '',
      'insta/Cargo.toml': '[package]\nname = "insta"\nversion = "1.0.0"',
    },
    `${NO_DOCS}[dependencies]\ninsta = { path = "insta" }`,
  )
  expect([(await run('cargo', dir)).code, read(dir, 'src/x.snap.new')]).toEqual([0, 'mine'])
})
