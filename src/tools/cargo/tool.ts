import { join, relative, resolve } from 'node:path'
import { foldersUpToRoot, isFile, isInside, withoutExtension } from '../../checkout/paths.js'
import type { Tool } from '../tool.js'
import { settledBy } from './settled.js'

// cargo +nightly test --workspace
const RUNS_TESTS = /\b(?:cargo|cross)\b[^\n;&|]{0,200}\s(?:test|t|bench|llvm-cov)(?:\s|;|$)/
// #[test], #[tokio::test], #[cfg(test)]
const TEST_CODE = /#\[[\w:(]*test|^\s*\/\/[/!] ```/m
// UPDATE_EXPECT blesses even as 0.
const BLESSING =
  /^(?:UPDATE_EXPECT|(?:UPDATE|REGENERATE)_GOLDENFILES|INSTA_(?:UPDATE|FORCE_\w+)|TRYBUILD|TRYCMD|EXPECTORATE|RUSTC_BLESS)$/
// snapbox's variable has so common a name that any other value is the project's own.
const SNAPBOX_ACTIONS = ['overwrite', 'skip', 'ignore']

/** cargo test and nextest, with insta, expect-test, trybuild, trycmd, snapbox and goldenfile. */
export const cargo: Tool = {
  runners: {
    cargo: { unused: ['envs', 'runner-version'] },
    nextest: { unused: ['envs'] },
  },
  sign: 'Cargo.toml',
  // No Rust test's name looks like a path.
  claimsFolder: (folder, { request }) =>
    isFile(join(folder, 'Cargo.toml')) && !request.tests.some((test) => /[*?/.]/.test(test)) ? 'surely' : undefined,
  suite: {
    language: 'Rust',
    title: 'Rust tests',
    // The crate of a native addon often has none. A fence in a doc comment is a test too.
    hasTests: (files, read) =>
      files.some((file) => file.endsWith('.rs') && (/(?:^|\/)tests\//.test(file) || TEST_CODE.test(read(file)))),
  },
  inScript: RUNS_TESTS,

  failures: {
    timeout: /failed due to timeout|^test timeout$/im,
    crash: /^test abort\b/,
    snapshot: /goldenfile changed/,
  },
  stops: [
    [/^warning: \d+\/\d+ tests? (?:was|were) not run due to /m, 'nextest stopped after a failure. Use --no-fail-fast.'],
  ],
  // Only stderr names each test binary.
  inCommand: (script) => ({ needsStderr: RUNS_TESTS.test(script) }),

  snapshotNames: /(?:^|\/)goldenfiles\/|\.(?:snap|trycmd)$/,
  /** Logs end in .stdout and .stderr too, so those count only beside a trybuild or trycmd case. */
  snapshotsAmong(files) {
    const cases = new Set(files.filter((file) => /\.(?:rs|toml)$/.test(file)).map(withoutExtension))
    return (path) => /\.std(?:out|err)$/.test(path) && cases.has(withoutExtension(path))
  },
  leftovers: /\.snap\.new\b|\.pending-snap$/,
  settledBy,
  header: {
    pattern: /^---\r?\n(?:.*\r?\n)*?---\r?\n/,
    // insta ignores line ends, and white space at the end.
    compared: (text) => text.replaceAll('\r\n', '\n').replace(/(?<![ \t\n])[ \t\n]*$/, '\n'),
  },
  inlineSnapshot: /snapshot!\(|expect!\[|str!\[/i,
  inlineSyntax: { paths: /\.rs$/, load: () => import('./inline-values.js') },
  fileSnapshotCalls: ['expect_file![', 'file!['],
  blesses: (name, value) => BLESSING.test(name) || (name === 'SNAPSHOTS' && SNAPBOX_ACTIONS.includes(value)),

  manifests: ['Cargo.toml'],
  foundAbove: ['.cargo/config.toml', 'rust-toolchain', 'rust-toolchain.toml'],
  // A test binary has its package's folder compiled in, so one from a shared target would bless the checkout.
  uncopied: { foldersBeside: ['.fingerprint', '.cargo-lock'] },
  inCopy({ root, cwd, env }, copy) {
    const workspace = foldersUpToRoot({ root, cwd }).findLast((folder) => isFile(join(folder, 'Cargo.toml'))) ?? root
    const usual = join(workspace, 'target')
    const given = resolve(cwd, env.CARGO_TARGET_DIR || usual)
    const target = join(copy.root, relative(root, isInside(root, given) ? given : usual))
    return { CARGO_TARGET_DIR: target, CARGO_BUILD_BUILD_DIR: target }
  },
}
