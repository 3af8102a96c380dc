// Reports of any size, in which every `nth` test fails with a 15-line body.
import { closeSync, mkdirSync, openSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

const body = (index, indent) =>
  Array.from(
    { length: 15 },
    (_, line) => `${indent}at step${line} (src/module${index % 100}.js:${line + 1}:7) value ${index}\n`,
  ).join('')

const XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
const failure = (index) =>
  `<failure message="expected: &lt;${index}&gt; but was: &lt;0&gt;" type="AssertionError">${body(index, '  ')}</failure>`
const seconds = (index) => `0.${String((index * 7) % 1000).padStart(3, '0')}`

/** Suites of 200 cases, as each of these tools spells them. */
function junit(opening, suite, testcase, closing) {
  return function* (total, fails, first = 0) {
    yield opening(total)
    for (let index = first; index < first + total; index++) {
      const group = Math.floor(index / 200)
      if (suite && index % 200 === 0) yield `${index > first ? '</testsuite>\n' : ''}${suite(group)}`
      yield testcase(index, group, fails(index) ? failure(index) : '')
    }
    yield closing
  }
}

const pytest = junit(
  (total) =>
    `${XML}<testsuites name="pytest tests"><testsuite name="pytest" errors="0" skipped="0" tests="${total}" time="9.1" hostname="ci">`,
  undefined,
  (index, group, failed) =>
    `<testcase classname="tests.unit.test_module${group}.TestParser" name="test_parses[${index % 10 ? 'plain' : 'a&lt;b'}-${index}]" time="${seconds(index)}"${failed ? `>${failed}</testcase>` : ' />'}`,
  '</testsuite></testsuites>',
)
const jest = junit(
  (total) => `${XML}<testsuites name="jest tests" tests="${total}" errors="0" time="9.1">\n`,
  (group) =>
    `  <testsuite name="Parser ${group}" errors="0" skipped="0" timestamp="2026-01-05T10:00:00" time="1.2" tests="200">\n`,
  (index, group, failed) => {
    const name = `Parser ${group} reads the ${index % 10 ? 'plain' : '&quot;quoted&quot;'} case ${index}`
    return `    <testcase classname="${name}" name="${name}" time="${seconds(index)}" file="src/module${group % 100}.js">\n${failed}    </testcase>\n`
  },
  '  </testsuite>\n</testsuites>\n',
)
const googletest = junit(
  (total) => `${XML}<testsuites tests="${total}" disabled="0" errors="0" time="9.1" name="AllTests">\n`,
  (group) =>
    `  <testsuite name="Parser${group}" tests="200" disabled="0" skipped="0" errors="0" time="1.2" timestamp="2026-01-05T10:00:00.000">\n`,
  (index, group, failed) =>
    `    <testcase name="ReadsCase${index}" file="src/module${group % 100}.js" line="${(index % 200) * 5 + 1}" status="run" result="completed" time="${seconds(index)}" timestamp="2026-01-05T10:00:00.000" classname="Parser${group}"${failed ? `>\n${failed}\n    </testcase>` : ' />'}\n`,
  '  </testsuite>\n</testsuites>\n',
)
const PROPERTIES = Array.from(
  { length: 60 },
  (_, index) => `    <property name="java.property.${index}" value="/usr/lib/jvm/java-17-openjdk/lib/${index}"/>\n`,
).join('')
const surefire = junit(
  () => XML,
  (group) =>
    `<testsuite version="3.0.2" name="org.example.Module${group}Test" time="1.2" tests="200" errors="0" skipped="0">\n  <properties>\n${PROPERTIES}  </properties>\n`,
  (index, group, failed) => {
    const output =
      index % 4
        ? ''
        : `    <system-out><![CDATA[10:00:00.000 [main] INFO org.example.Module${group} - starting case ${index}\n10:00:00.001 [main] INFO org.example.Module${group} - done\n]]></system-out>\n`
    return `  <testcase name="checksCase${index}" classname="org.example.Module${group}Test" time="${seconds(index)}"${failed || output ? `>\n${failed}${output}  </testcase>` : '/>'}\n`
  },
  '</testsuite>\n',
)

function* tap(total, fails) {
  yield `TAP version 14\n1..${total}\n`
  for (let index = 0; index < total; index++) {
    const point = `ok ${index + 1} - checks case number ${index}\n`
    yield fails(index)
      ? `not ${point}  ---\n  message: wrong value ${index}\n  stack: |\n${body(index, '    ')}  ...\n`
      : point
  }
}

/** Suites of 200 tests, as `node --test --test-reporter=tap` writes them. */
function* nodeTest(total, fails) {
  const yaml = (indent, lines) => ['---', ...lines, '...'].map((line) => `${indent}${line}\n`).join('')
  yield 'TAP version 13\n'
  for (let group = 0; group < total / 200; group++) {
    yield `# Subtest: Parser ${group}\n`
    for (let index = group * 200; index < (group + 1) * 200; index++) {
      const name = `reads case ${index}`
      const failure = [
        `location: 'src/module${index % 100}.js:3:1'`,
        "failureType: 'testCodeFailure'",
        `error: 'wrong value ${index}'`,
        "code: 'ERR_TEST_FAILURE'",
        'stack: |-',
        ...body(index, '  ').trimEnd().split('\n'),
      ]
      yield `    # Subtest: ${name}\n    ${fails(index) ? 'not ok' : 'ok'} ${(index % 200) + 1} - ${name}\n`
      yield yaml('      ', [`duration_ms: ${seconds(index)}417`, "type: 'test'", ...(fails(index) ? failure : [])])
    }
    yield `    1..200\nnot ok ${group + 1} - Parser ${group}\n`
    yield yaml('  ', [
      'duration_ms: 120.5',
      "type: 'suite'",
      "failureType: 'subtestsFailed'",
      "error: '2 subtests failed'",
    ])
  }
  yield `1..${total / 200}\n`
}

function* libtest(total, fails) {
  const name = (index) => `module${index % 100}::checks_case_${index}`
  const failed = Array.from({ length: total }, (_, index) => index).filter(fails)
  yield `     Running unittests src/lib.rs (target/debug/deps/big-0123456789abcdef)\n\nrunning ${total} tests\n`
  for (let index = 0; index < total; index++) yield `test ${name(index)} ... ${fails(index) ? 'FAILED' : 'ok'}\n`
  yield '\nfailures:\n\n'
  for (const index of failed)
    yield `---- ${name(index)} stdout ----\n${body(index, '')}thread '${name(index)}' panicked at src/lib.rs:1:1:\nwrong value ${index}\n\n`
  yield '\nfailures:\n'
  for (const index of failed) yield `    ${name(index)}\n`
  yield `\ntest result: FAILED. ${total - failed.length} passed; ${failed.length} failed; 0 ignored; 0 measured; 0 filtered out; finished in 9.00s\n`
}

export const GENERATORS = { pytest, surefire, jest, googletest, tap, nodeTest, libtest }

/** `path` becomes a folder. Surefire writes a file for each class, and the others one. */
export function writeReport(path, format, total, nth) {
  mkdirSync(path)
  const size = format === 'surefire' ? 200 : total
  for (let first = 0; first < total; first += size)
    writePieces(
      join(path, `${first}.txt`),
      GENERATORS[format](size, (index) => index % nth === 0, first),
    )
}

function writePieces(path, pieces) {
  const file = openSync(path, 'w')
  let block = ''
  for (const piece of pieces) {
    block += piece
    if (block.length < 2 ** 20) continue
    writeFileSync(file, block)
    block = ''
  }
  writeFileSync(file, block)
  closeSync(file)
}
