import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { commitAll, folder, read, repository, write } from '../../support/project.js'
import { changes } from '../../support/read.js'
import { cli, report } from '../../support/resident.js'

const DISAGREES = { outcome: 'unsteady', withheld: 'output that depends on the run or the place' }

/** Each case prints its value. It passes if that is its golden file's, and if the script `NAME.then` agrees. */
const harness = (explain) => `echo 1..$(ls *.case | wc -l)
for file in *.case; do
  name=\${file%.case}; golden=$(cat $name.uses 2>/dev/null || echo $name.golden); got=$(sh $file)
  if [ "$got" != "$(cat $golden)" ]; then echo "not ok - $name"; { ${explain}; } | sed 's/^/# /'
  elif [ -f $name.then ] && ! sh $name.then; then echo "not ok - $name"
  else echo "ok - $name"; fi
done`
const PRINTS = {
  nothing: 'true',
  'a diff': 'echo "$got" | diff -u $golden -',
  'a reversed diff in capitals': 'echo "$got" | diff -u - $golden | tr a-z A-Z',
  'both values': 'echo "got $got, want $(cat $golden)"',
}
const BLESS = 'for file in *.case; do [ -e ${file%case}uses ] || sh $file > ${file%case}golden; done'

function run(files, { prints = 'nothing', update = BLESS, dir = repository({ '.gitignore': '*.db\n' }) } = {}) {
  write(dir, { 'check.sh': harness(PRINTS[prints]), ...files })
  return report(dir, ['run', '--run=sh check.sh', `--update=${update}`])
}
const ONE = { 'one.case': 'echo new', 'one.golden': 'old\n' }
const offeredIn = ({ tests, unowned = [] }) =>
  [...tests, ...unowned].flatMap(({ diffs = [] }) => diffs.filter(({ accept }) => accept).map(({ path }) => path))

test('a snapshot whose test still fails is shown, and not offered', async () => {
  const red = await run({ ...ONE, 'one.then': 'false', 'two.case': 'echo new', 'two.golden': 'old\n' })
  expect(red.test('one').diffs).toMatchObject([{ outcome: 'still-failing', withheld: 'its test still fails with it' }])
  expect([offeredIn(red), red.test('one').mended, red.test('two').mended]).toEqual([['two.golden'], undefined, true])
  expect(red.test('two').diffs).toMatchObject([{ outcome: 'proved' }])
})

test('a snapshot that breaks a test which passed is not offered', async () => {
  const red = await run({ ...ONE, 'other.case': 'echo old', 'other.uses': 'one.golden' }, { prints: 'a diff' })
  expect(red.test('one').diffs).toMatchObject([
    { outcome: 'still-failing', withheld: 'a test that passed fails with it' },
  ])
  expect([offeredIn(red), red.test('one').mended]).toEqual([[], undefined])
})

test('a snapshot whose test does not run against it is not offered', async () => {
  const files = { ...ONE, 'two.case': 'echo same', 'two.golden': 'same\n', 'two.then': 'false' }
  const dir = write(repository({ 'keep.txt': '' }), { 'whole.sh': harness('true'), ...files })
  const script = 'grep -q old one.golden && sh whole.sh || printf "1..1\\nnot ok - two\\n"'
  const red = await run({ 'check.sh': script }, { dir })
  expect(red.test('one').diffs).toMatchObject([
    { outcome: 'unproved', withheld: 'its test could not be run against it' },
  ])
})

test.each([
  ['true', 'proved'],
  ['false', 'unproved'],
])('a snapshot of no known test, where another test ends in `%s`, is %s', async (ending, outcome) => {
  const files = { ...ONE, 'two.case': 'echo same', 'two.golden': 'same\n', 'two.then': ending }
  const red = await run(files, { update: `${BLESS}; echo new > index.txt` })
  expect(red.unowned).toMatchObject([{ diffs: [{ path: 'index.txt', outcome, accept: {} }] }])
})

test('what the update writes for a test that passes is not offered', async () => {
  const update = 'echo new > one.golden; printf same > two.golden'
  const red = await run({ ...ONE, 'two.case': 'echo same', 'two.golden': 'same\n' }, { update })
  expect([offeredIn(red), red.unowned]).toEqual([['one.golden'], undefined])
})

test.each([
  ['true', ['one.golden', 'spare.golden']],
  ['test -f spare.golden', ['one.golden']],
])('with a test that needs `%s`, the patch has %j', async (needs, paths) => {
  const two = { 'two.case': 'echo same', 'two.golden': 'same\n', 'two.then': needs }
  const red = await run({ ...ONE, ...two, 'spare.golden': 'x\n' }, { update: `${BLESS}; rm spare.golden` })
  expect(offeredIn(red)).toEqual(paths)
})

describe.each(['a diff', 'both values'])('a failure that prints %s', (prints) => {
  const shown = (red) => `${red.test('one').message} ${red.test('one').output} ${changes(red.test('one'))}`

  test('is shown as it was where a second run gives something else', async () => {
    const migrate = 'if [ -f test.db ]; then echo nothing to do; else touch test.db; echo created people; fi'
    const red = await run({ 'one.case': migrate, 'one.golden': 'created users\n' }, { prints })
    expect([red.test('one').diffs, offeredIn(red)]).toMatchObject([[DISAGREES], []])
    expect(shown(red)).toContain('created people')
    expect(shown(red)).not.toContain('nothing to do')
  })

  test('gets no snapshot that lacks what only the checkout can see', async () => {
    const dir = commitAll(join(folder({ 'shared/schema.sql': '', 'app/keep.txt': '' }), 'app'))
    const red = await run(
      { 'one.case': 'echo v2; ls ../shared || true', 'one.golden': 'v1\nschema.sql\n' },
      { prints, dir },
    )
    expect([red.test('one').diffs, offeredIn(red)]).toMatchObject([[DISAGREES], []])
  })
})

test('a tool that prints its values otherwise than it stores them still gets its patch', async () => {
  expect(offeredIn(await run(ONE, { prints: 'a reversed diff in capitals' }))).toEqual(['one.golden'])
})

test("output that differs on every run is shown as the user's run gave it", async () => {
  const log = `${folder()}/values`
  const red = await run({ 'one.case': `echo $$ | tee -a ${log}`, 'one.golden': 'old\n' }, { prints: 'a diff' })
  expect(red.test('one').diffs).toMatchObject([{ outcome: 'unsteady', withheld: 'output that differs on every run' }])
  expect(changes(red.test('one'))).toEqual(['-old', `+${read(log).split('\n')[0]}`])
})

test('a steady suite whose failures print their diffs runs once more for the update, and once for the check', async () => {
  const log = `${folder()}/runs`
  await run({ ...ONE, 'one.case': `echo >> ${log}; echo new` }, { prints: 'a diff' })
  expect(read(log)).toHaveLength(3)
})

test("a snapshot that no name ties to its test is held against that test's failure too", async () => {
  const migrate = 'if [ -f test.db ]; then echo nothing to do; else touch test.db; echo created people; fi'
  const files = { 'one.case': migrate, 'one.uses': 'a.txt', 'two.case': 'echo new', 'two.uses': 'b.txt' }
  const update = 'sh one.case > a.txt; sh two.case > b.txt'
  const red = await run({ ...files, 'a.txt': 'created users\n', 'b.txt': 'old\n' }, { prints: 'both values', update })
  expect([red.test('one').mended, offeredIn(red).includes('a.txt')]).toEqual([undefined, false])
})

test('a snapshot that the update passes over is said to be left out', async () => {
  const point = 'echo 1..1; diff -u a.out a.t || true; echo "not ok 1 - a.t # differing: a.out"'
  const dir = repository({ 'a.t': 'new\n', 'a.out': 'old\n' })
  const { stdout } = await cli(dir, ['run', `--run=${point}`, '--update=true'])
  expect(stdout).toContain('Left out: the update did not rewrite it (a.t).')
})
