import { readdirSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { globSync } from 'tinyglobby'
import { gitFields } from '../../checkout/git.js'
import {
  contentOf,
  isFile,
  isInside,
  isWrittenSince,
  realPathOf,
  repositoryPath,
  textIn,
} from '../../checkout/paths.js'
import type { FileChange } from '../context.js'
import { type EntryFormat, prefixesOf } from '../entries.js'
import { heardTool } from '../heard-tool.js'
import { programPattern } from '../manifest.js'
import { onPythonPath } from '../python.js'
import type { Tool } from '../tool.js'
import { importingFromCopy } from './editable.js'
import { MPL_FAILURE, pytestDiffs, pytestValues } from './failures.js'

const OWN_FILES = ['pytest.ini', '.pytest.ini', 'pytest.toml', '.pytest.toml', 'conftest.py']
const SECTIONS = { 'pyproject.toml': /^\[tool\.pytest/m, 'setup.cfg': /^\[tool:pytest\]/m, 'tox.ini': /^\[pytest\]/m }
// pyproject.toml, requirements-dev.txt, test_requirements.in
const LISTS_DEPENDENCIES =
  /^(?:pyproject\.toml|setup\.(?:py|cfg)|Pipfile|tox\.ini|environment\.ya?ml|.*requirements.*\.(?:txt|in))$/
// test_cart.py, cart_test.py
const TEST_FILE = /(?:^|\/)(?:test_[^/]*|[^/]*_test)\.py$/

const hasTestFiles = (files: readonly string[]): boolean => files.some((file) => TEST_FILE.test(file))

function configuresPytest(folder: string): boolean {
  return (
    OWN_FILES.some((name) => isFile(join(folder, name))) ||
    Object.entries(SECTIONS).some(([name, section]) => section.test(textIn(join(folder, name))))
  )
}

/** It is among the dependencies, or there are tests that it would find. */
function suggestsPytest(folder: string): boolean {
  const names = readdirSync(folder)
  const find = (glob: string): string[] => globSync(glob, { cwd: folder, deep: 4, followSymbolicLinks: false })
  const lists = [...names.filter((name) => LISTS_DEPENDENCIES.test(name)), ...find('requirements/*.{txt,in}')]
  const dependsOnIt = lists.some((name) => /\bpytest\b/.test(textIn(join(folder, name))))
  return dependsOnIt || hasTestFiles(names) || hasTestFiles(find('{test,tests}/**/*.py'))
}

const SYRUPY_ENTRIES: EntryFormat = {
  paths: /\.ambr$/,
  // syrupy indents every line of a value, so none can pass for a heading.
  heading: /^# name: (.*?)\r?$/gm,
  frame: /^# ---/gm,
  // A key may end in a name and a counter: `test_total[euros].1`.
  testNamesIn: (key) => prefixesOf(key.replace(/\.\d+$/, ''), /(?=\[)/),
}

const SNAPSHOT_FAILURES = [
  // syrupy and pytest-regressions
  /^(?:AssertionError: )?(?:assert .*\[- snapshot\]|FILES DIFFER)/,
  // inline-snapshot, in the test's tear-down
  /"Failed: (?:some snapshots in this test|your snapshot is missing)/,
  // pytest-snapshot
  /^AssertionError: (?:value does not match the expected value in snapshot|snapshot .* doesn't exist)/,
  MPL_FAILURE,
]

/** With its snapshot plugins. */
export const pytest: Tool = {
  ...heardTool('pytest'),
  sign: "pytest's configuration, pytest among the dependencies, test_*.py here or in tests/",
  claimsFolder(folder) {
    if (configuresPytest(folder)) return 'surely'
    return suggestsPytest(folder) ? 'maybe' : undefined
  },
  suite: { language: 'Python', title: 'Python tests', hasTests: hasTestFiles },
  inScript: programPattern('pytest'),

  diffs: { find: pytestDiffs },
  comparedValues: pytestValues,
  // They show under --tb=native.
  ownFrames: /[\\/](?:_pytest|pluggy)[\\/]/,
  failures: {
    timeout: /Failed: Timeout/i,
    crash: /^worker '\w+' crashed/,
    snapshot: new RegExp(SNAPSHOT_FAILURES.map(({ source }) => source).join('|'), 'm'),
  },
  errors: /^(?:FAIL Required test coverage of .* not reached|ERROR: Coverage failure: ).*/m,
  stops: [
    [
      // !!!!!!!! KeyboardInterrupt !!!!!!!!
      /^!+ (?:x?dist\.\S+ )?(?:Interrupted|KeyboardInterrupt|_pytest\.outcomes\.Exit)\b/m,
      'pytest was interrupted, so some tests did not run.',
    ],
    [/^!+ (?:\S+ )?stopping after \d+ failures? !+$/m, 'pytest stopped after a failure. Remove -x and --maxfail.'],
  ],

  snapshotNames: /\.ambr$/,
  leftovers: /(?:^|\/)\.inline-snapshot\/|\.obtained\.|\.pyc$/,
  entries: SYRUPY_ENTRIES,
  inlineSnapshot: /snapshot\(/i,
  inlineSyntax: { paths: /\.py$/, load: () => import('./inline-values.js') },
  fileSnapshotCalls: ['external_file('],
  outputFiles: { mention: 'File not found in data directory, created:', find: createdSnapshots },

  // test_a.cpython-312-pytest-9.0.2.pyc has its source's path, which is the file that inline-snapshot would edit.
  uncopied: { names: /-pytest-[^/]*\.pyc$/ },
  // Python takes a file of the same size and second for the one that it has compiled, and goldgate swaps files faster.
  trialEnv: { always: { PYTHONDONTWRITEBYTECODE: '1' } },
  foundAbove: ['.python-version'],
  inCopy: ({ root, env }, copy, helper) =>
    onPythonPath(helper('sitecustomize.py', importingFromCopy(root, copy.root)), env),
}

/** pytest-regressions may write a missing snapshot and fail. Any other checkout still lacks it, so it is offered. */
function createdSnapshots(failures: string[], root: string, startedMs = Infinity): FileChange[] {
  const named = failures.flatMap(
    (text) => /File not found in data directory, created:\n(?:E +)?- (.+)/.exec(text)?.[1] ?? [],
  )
  return [...new Set(named.map((path) => realPathOf(resolve(root, path))))].flatMap((file) => {
    const path = repositoryPath(root, file)
    const after = isInside(root, file) && isWrittenSince(file, startedMs) ? contentOf(file) : undefined
    const isNew = after && !gitFields(root, ['ls-files', '-z', '--', `:(literal)${path}`])?.length
    return isNew ? { path, after } : []
  })
}
