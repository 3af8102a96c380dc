import { closeSync, openSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { CLI, exec, folder, read } from '../support/project.js'

const MB = 1_000_000
const times = (text, bytes = 10 * MB) => text.repeat(bytes / text.length)

/** The caps only end a runaway: quadratic work on these inputs would take hours. The benchmark measures speed. */
async function underCaps(write, heapMib = 700, flags = []) {
  const dir = folder()
  write(join(dir, 'input'))
  const args = [`--max-old-space-size=${heapMib}`, CLI, 'report', 'input', '--output-dir=out', ...flags]
  const { code, stdout, stderr } = await exec(
    'sh',
    ['-c', 'ulimit -t 120; exec "$@"', 'sh', process.execPath, ...args],
    { cwd: dir },
  )
  expect({ code, stderr }).toEqual({ code: 1, stderr: '' })
  expect(read(dir, 'out/summary.md').length).toBeLessThanOrEqual(2 ** 20)
  return stdout
}

const text = (content) => (path) => writeFileSync(path, content)
const repeated = (start, piece, megabytes) => (path) => {
  const file = openSync(path, 'w')
  writeFileSync(file, start)
  for (let left = megabytes; left > 0; left--) writeFileSync(file, times(piece, MB))
  closeSync(file)
}

const AWKWARD = [
  ' ',
  'a',
  '1',
  '(',
  '`',
  '#',
  '\\',
  '<',
  '&',
  '"',
  '\x1b[',
  'at ',
  'a/',
  'a.b:1',
  'in file ',
  'test ',
  ' - ',
  'ghp_',
  'SG.',
  'xapp-1-',
  'PRIVATE KEY-----',
  'Received: "',
  '} != {',
  'expected: <',
  '  Running a',
  "thread '\u2028",
  '@@ -1 +1 @@ ',
]
const libtest = (body) =>
  `running 1 test\ntest a ... FAILED\n${body}\nfailures:\n\n---- a stdout ----\n${body}\nthread 'a' panicked at a.rs:1:1:\nassertion \`left == right\` failed\n  left: ${body}\n right: 1\n\nfailures:\n    a\n\ntest result: FAILED. 0 passed; 1 failed; 0 ignored; 0 measured\n`
const PLACES = {
  'a TAP name, comment and value': (line) =>
    `1..2\nnot ok 1 - ${line}\n# ${line}\nnot ok 2\n  ---\n  expected: ${line}\n  ...\n${line}`,
  "a Rust test's output": libtest,
  'a JUnit name and failure': (line) =>
    `<testsuite><testcase name="${line}"><failure><![CDATA[${line}]]></failure></testcase>${line}`,
  'a JSON failure': (line) =>
    JSON.stringify({
      results: { tests: [{ name: line, status: 'failed', message: line, trace: `E {${line}}\n-${line}` }] },
    }),
  "a Go test's output": (line) =>
    ['run', 'output', 'fail']
      .map((Action) => JSON.stringify({ Action, Test: 'A', Output: Action === 'output' ? line : '' }))
      .join('\n'),
  'no format': (line) => line,
}

test.each(Object.entries(PLACES).flatMap(([place, make]) => AWKWARD.map((piece) => [piece, place, make])))(
  'a 10 MB line of %j as %s',
  async (piece, _, make) => {
    expect(await underCaps(text(make(times(piece))), 700, ['--export=junit,ctrf,tap'])).toContain('✗ Tests')
  },
)

test.each([
  ['a file of 3 GiB', (path) => text('')(path) ?? truncateSync(path, 3 * 2 ** 30), 'larger than 2 GiB'],
  ['300 MB in no format', repeated('', 'building something\n', 300), 'first 256 MiB'],
  ['a line of 300 MB', repeated('1..1\nnot ok 1 - ', 'x', 300), '1 failed'],
  [
    '300 MB of output for one test',
    repeated('<testsuite><testcase name="a"><failure>', 'some output\n', 300),
    'characters left out|lines left out',
  ],
  ['an attribute of 200 MB', repeated('<testsuite><testcase name="', 'x', 200), 'more than 128 MiB'],
  ['ten million tests', repeated('1..1\n', 'ok\n', 30), 'more than 5,000,000 tests', 1500],
  [
    'a forged count of tests',
    text(times('running 999999999 tests\ntest result: ok. 999999999 passed; 0 failed; 0 ignored; 0 measured\n', MB)),
    'more than 5,000,000 tests',
  ],
  ['XML nested without end', text(times(`<testsuite name="${'n'.repeat(5000)}">`)), 'more than 1000 deep'],
  ['JSON nested without end', text(`{"a":${times('[')}`), 'cut short'],
  ['reports nested without end', text(times('{"stats":{')), 'cut short'],
  ['a report after each of many scraps', text(times('{"step":{"stats":{}}\n')), 'cut short'],
  ["a Go bench's name without end", text(`goos: linux\n${times('Benchmark')}`), 'cut short'],
  ['YAML nested without end', text(`1..1\nnot ok 1\n  ---\n  expected: ${times('[', MB / 4)}\n  ...\n`), '1 failed'],
  [
    'YAML aliases that multiply',
    text(
      `1..1\nnot ok 1\n  ---\n  a0: &a0 [x]\n${Array.from({ length: 40 }, (_, n) => `  a${n + 1}: &a${n + 1} [*a${n}, *a${n}, *a${n}]\n`).join('')}  expected: *a40\n  actual: 1\n  ...\n`,
    ),
    '1 failed',
  ],
  [
    '200,000 tests that never end',
    text(
      `{"type":"suite","test_count":200000}\n${Array.from({ length: 200_000 }, (_, n) => `{"type":"test","event":"started","name":"t${n}"}\n`).join('')}`,
    ),
    '200,000 failed',
  ],
  [
    '100,000 terse failures',
    text(
      `running 200000 tests\n${Array.from({ length: 100_000 }, (_, n) => `. ${n}/200000\nt${n} --- FAILED\n`).join('')}`,
    ),
    '100,000 failed',
  ],
])('%s is refused or shortened, and the report says so', async (_, write, said, heapMib) => {
  expect(await underCaps(write, heapMib)).toMatch(new RegExp(said))
})

test.each([
  ['passes', "yes 'ok 1 - a'", []],
  ['failures', "yes 'not ok 1 - a'", ['--format=tap']],
])('a command that prints %s without end is stopped at the limit', async (_, command, flags) => {
  const script = 'ulimit -t 120; exec "$@" 2>/dev/null'
  const args = ['-c', script, 'sh', process.execPath, CLI, 'run', `--run=${command}`, ...flags]
  const { code, stdout } = await exec('sh', args, { cwd: folder() })
  expect([code, stdout]).toEqual([1, expect.stringContaining('more than 5,000,000 tests')])
})
