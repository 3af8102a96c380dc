// Reports of any size, in which every `nth` test fails with a 15-line body.
import { closeSync, openSync, writeFileSync } from 'node:fs'

const body = (index, indent) =>
  Array.from(
    { length: 15 },
    (_, line) => `${indent}at step${line} (src/module${index % 100}.js:${line + 1}:7) value ${index}\n`,
  ).join('')

function* junit(total, fails) {
  yield '<?xml version="1.0" encoding="UTF-8"?>\n<testsuites>\n'
  for (let index = 0; index < total; index++) {
    const suite = `org.example.Suite${Math.floor(index / 1000)}`
    if (index % 1000 === 0) yield `${index ? '</testsuite>\n' : ''}<testsuite name="${suite}">\n`
    const start = `<testcase classname="${suite}" name="checks case number ${index}" time="0.012"`
    yield fails(index)
      ? `${start}><failure message="wrong value ${index}">${body(index, '  ')}</failure></testcase>\n`
      : `${start}/>\n`
  }
  yield '</testsuite>\n</testsuites>\n'
}

function* tap(total, fails) {
  yield `TAP version 14\n1..${total}\n`
  for (let index = 0; index < total; index++) {
    const point = `ok ${index + 1} - checks case number ${index}\n`
    yield fails(index)
      ? `not ${point}  ---\n  message: wrong value ${index}\n  stack: |\n${body(index, '    ')}  ...\n`
      : point
  }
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

export const GENERATORS = { junit, tap, libtest }

export function writeReport(path, format, total, nth) {
  const file = openSync(path, 'w')
  let block = ''
  for (const piece of GENERATORS[format](total, (index) => index % nth === 0)) {
    block += piece
    if (block.length < 2 ** 20) continue
    writeFileSync(file, block)
    block = ''
  }
  writeFileSync(file, block)
  closeSync(file)
}
