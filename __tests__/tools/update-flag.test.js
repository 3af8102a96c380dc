import { execFileSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { isUpdateFlag, UPDATE_FLAG } from '../../src/tools/update-flag.js'

const flagsIn = (table) =>
  table
    .trim()
    .split('\n')
    .map((line) => /^\s*(\S+) ?(.*)/.exec(line).slice(1))

const UPDATING = flagsIn(`
  update
  update update
  update 更新
  update write what is generated as what is expected
  update rewrite configs/presets/*.json from the recipes
  rewrite ignore the expected results and replace them with those of this run
  regen-all Regenerate all files, letting tests pass
  update-goldens store the new output
  update-goldens reset golden master benchmarks
  updateSnapshots
  update_expected
  snapshot-update
  golden.update
  test.update-golden deprecated
  write-golden
  regtest-reset
  ok accept the new output
  TESTSCRIPT_UPDATE
  UPDATE_GOLDEN_FILES
  u update the golden files
  u update testscript output files
  u Updates .golden files of the HTTP API tests
  w write the actual output to the golden files
  g (re)generate golden files
  fix if true, rewrite testdata/*.out
  new when set, golden files will be updated
  ok instead of comparing, overwrite the expected output
  accept accept the current output as the new baseline
  record re-record the snapshots
  sync whether to refresh the reference images
  golden regenerate the contents of golden files`)

const OTHERS = flagsIn(`
  u
  u update
  u print only unique lines
  golden run the golden tests
  update fetch a new version
  update update the firmware
  update update the lock file
  update update dependencies before the tests
  regen regenerate the index first
  update-db
  snapshot-update-new-only Write snapshots that do not exist yet
  update-golden-db
  update-deps update go.mod and the testdata
  update-snapshot update the snapshot of the database
  update-fixtures download the fixtures again
  update-golden update golden files in the S3 bucket
  refresh refresh testdata from the GitHub API
  record record fixtures
  record re-record the fixtures against the real server
  gen generate test data
  snapshot write a heap snapshot
  save save the benchmark baseline
  no-update
  no-update-golden
  frozen do not update golden files
  frozen never rewrite the expected output
  strict if golden files are updated, fail
  fail-on-update If a .golden file is updated, fail the test
  clean Clean old golden files before writing new ones
  allow-snapshot-deletion Allow deletion when updating snapshots
  update-dry-run update golden files in memory
  fill update only missing snapshots
  review update golden files interactively
  diff write a diff against the golden file
  keep write the output next to the golden file
  unused write a list of unused golden files`)

test.each(UPDATING)('%s "%s" rewrites snapshots', (name, help) => expect(isUpdateFlag(name, help)).toBe(true))
test.each(OTHERS)('%s "%s" does something else', (name, help) => expect(isUpdateFlag(name, help)).toBe(false))

test('Python reads the pattern alike', () => {
  const script = `import json, re, sys
pattern, texts = json.load(sys.stdin)
print(json.dumps([text for text in texts if re.match(pattern, text, re.I)]))`
  const textsOf = (flags) => flags.map((flag) => flag.join('\n'))
  const input = JSON.stringify([UPDATE_FLAG.source, textsOf([...UPDATING, ...OTHERS])])
  expect(JSON.parse(execFileSync('python3', ['-W', 'error', '-c', script], { input }))).toEqual(textsOf(UPDATING))
})
