import { type EntryFormat, prefixesOf } from '../entries.js'
import { heardTool } from '../heard-tool.js'
import { programPattern } from '../manifest.js'
import { onPythonPath } from '../python.js'
import type { Tool } from '../tool.js'
import { importingFromCopy } from './editable.js'
import { pytestDiffs, pytestValues } from './failures.js'
import { configuresPytest, hasTestFiles, suggestsPytest } from './signs.js'

const SYRUPY_ENTRIES: EntryFormat = {
  paths: /\.ambr$/,
  // syrupy indents every line of a value, so none can pass for a heading.
  heading: /^# name: (.*?)\r?$/gm,
  // A key may end in a name and a counter: `test_total[euros].1`.
  testNamesIn: (key) => prefixesOf(key.replace(/\.\d+$/, ''), /(?=\[)/),
}

/** With its plugins syrupy, inline-snapshot and pytest-regressions. */
export const pytest: Tool = {
  ...heardTool('pytest', () => import('./driver.js')),
  sign: "pytest's configuration, pytest among the dependencies, test_*.py here or in tests/",
  ownsFolder: configuresPytest,
  mayOwnFolder: suggestsPytest,
  suite: { language: 'Python', title: 'Python tests', hasTests: hasTestFiles },
  inScript: programPattern('pytest'),

  looseDiffs: pytestDiffs,
  comparedValues: pytestValues,
  // They show under --tb=native.
  ownFrames: /[\\/](?:_pytest|pluggy)[\\/]/,
  failures: {
    timeout: /Failed: Timeout/i,
    crash: /^worker '\w+' crashed/,
    // The last two are inline-snapshot's, which it says in the test's tear-down.
    snapshot:
      /^(?:AssertionError: )?(?:assert .*\[- snapshot\]|FILES DIFFER)|"Failed: (?:some snapshots in this test|your snapshot is missing)/m,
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
  fileSnapshotCalls: ['external_file('],
  createdSnapshot: (failure) => /File not found in data directory, created:\n(?:E +)?- (.+)/.exec(failure)?.[1],

  // test_a.cpython-312-pytest-9.0.2.pyc has its source's path, which is the file that inline-snapshot would edit.
  uncopied: /-pytest-[^/]*\.pyc$/,
  // Python takes a file of the same size and second for the one that it has compiled, and goldgate swaps files faster.
  sandboxEnv: { PYTHONDONTWRITEBYTECODE: '1' },
  foundAbove: ['.python-version'],
  inCopy: ({ root, env }, copy, helper) =>
    onPythonPath(helper('sitecustomize.py', importingFromCopy(root, copy.root)), env),
}
