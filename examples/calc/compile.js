// A tiny compiler from arithmetic to a stack machine, for the golden tests beside it.
import { readFileSync } from 'node:fs'

const OPERATORS = { '+': ['add', 1], '-': ['sub', 1], '*': ['mul', 2], '/': ['div', 2] }

const tokens =
  readFileSync(process.argv[2], 'utf8')
    .replace(/#.*/g, '')
    .match(/\w+|\S/g) ?? []

function fail(message) {
  console.error(`error: ${message}`)
  process.exit(1)
}

function operand() {
  const token = tokens.shift() ?? 'the end of the file'
  if (/^\d+$/.test(token)) return [`push ${token}`]
  if (/^\w+$/.test(token)) return [`load ${token}`]
  if (token !== '(') fail(`expected a value, found ${token}`)
  const code = expression(1)
  if (tokens.shift() !== ')') fail('this ( is never closed')
  return code
}

function expression(weakest) {
  let code = operand()
  while (OPERATORS[tokens[0]]?.[1] >= weakest) {
    const [name, strength] = OPERATORS[tokens.shift()]
    // The bug that the suite catches: with `strength + 1`, a - b - c would be (a - b) - c.
    code = [...code, ...expression(strength), name]
  }
  return code
}

console.log([...expression(1), 'ret'].join('\n'))
