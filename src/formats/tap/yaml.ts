import { CORE_SCHEMA, dump, load, Type } from 'js-yaml'
import { valueDiff } from '../../diff/compare.js'
import { withoutFileHeaders } from '../../diff/parse.js'
import type { Diff, FailureKind, Place, TestResult } from '../../model/types.js'
import { isObject, type JsonObject, textOf } from '../../text/json.js'
import { plainFields } from './plain-yaml.js'

// node-tap tags errors, regular expressions and the like; their content is all that matters here.
const SCHEMA = CORE_SCHEMA.extend(
  (['scalar', 'sequence', 'mapping'] as const).map((kind) => new Type('', { kind, multi: true })),
)

const VALUE_PAIRS = [
  ['expected', 'actual'],
  ['wanted', 'found'],
  ['expected', 'got'],
  ['expect', 'got'],
] as const

const NODE_FAILURES = new Map<unknown, FailureKind>([
  ['testTimeoutFailure', 'timeout'],
  ['cancelledByParent', 'interrupted'],
  ['testAborted', 'interrupted'],
  ['hookFailed', 'crash'],
])

const UNINFORMATIVE = ['duration_ms', 'type', 'failureType', 'code', 'name', 'operator', 'severity', 'compare']

/** Turns a YAML block into the test's message, location, diff and output. */
export function applyYaml(test: TestResult, block: string): void {
  const fields = parseFields(block)
  const take = (key: string): unknown => {
    const value = fields[key]
    delete fields[key]
    return value
  }
  const error = take('error')
  const message = isObject(error) ? error.message : error
  test.message = [test.message, textOf(take('message')), textOf(message)].filter(Boolean).join('\n') || undefined

  const stack = textOf(take('stack')) ?? (isObject(error) ? textOf(error.stack) : undefined)
  const inline = typeof fields.file === 'string' ? { file: take('file'), line: take('line') } : undefined
  Object.assign(test, placeOf(take('at') ?? inline) ?? assertionIn(placeOf(take('location')), stack))

  const diff = takeDiff(fields) ?? (isObject(fields.data) ? takeDiff(fields.data) : undefined)
  if (diff) test.diffs = [diff]

  // node reports a file whose process died as one test, with the exit code or signal.
  test.kind = 'exitCode' in fields && 'signal' in fields ? 'crash' : NODE_FAILURES.get(fields.failureType)
  for (const key of UNINFORMATIVE) delete fields[key]
  if (isObject(fields.data) && Object.keys(fields.data).length === 0) delete fields.data
  const output = take('output')
  const rest = Object.keys(fields).length > 0 ? yamlOf(fields) : undefined
  test.output = [output === undefined ? '' : shown(output), rest?.trimEnd(), stack].filter(Boolean).join('\n')
}

/** Producers write YAML that is not quite valid, so one bad value must not cost the others. */
function parseFields(block: string): JsonObject {
  const whole = plainFields(block) ?? parseMapping(block)
  if (whole) return whole
  const fields: JsonObject = {}
  for (const field of block.split(/^(?=[\w-]{1,64}:)/m)) {
    const key = /^([\w-]{1,64}):/.exec(field)?.[1]
    if (key) Object.assign(fields, parseMapping(field) ?? { [key]: field.slice(key.length + 1).trim() })
    else if (field.trim()) fields.output = field
  }
  return fields
}

function parseMapping(text: string): JsonObject | undefined {
  try {
    const value = load(text, { schema: SCHEMA, json: true })
    return isObject(value) ? value : undefined
  } catch {
    return undefined
  }
}

function placeOf(value: unknown): Place | undefined {
  if (isObject(value)) {
    const file = textOf(value.file ?? value.fileName)
    return file ? { file, line: Number(value.line ?? value.lineNumber) || undefined } : undefined
  }
  if (typeof value !== 'string' || value.length > 2048) return undefined
  const inner = value.endsWith(')') ? value.slice(value.lastIndexOf('(') + 1, -1) : value
  const [, file = inner, line] = /^(.+?):(\d+)(?::\d+)?$/.exec(inner) ?? []
  return { file, line: Number(line) || undefined }
}

/** Node gives the line where the test is declared, and the stack gives the one that failed. */
function assertionIn(declared: Place | undefined, stack = ''): Place | undefined {
  const frame = declared ? stack.indexOf(`${declared.file}:`) : -1
  if (!declared || frame < 0) return declared
  return { ...declared, line: Number.parseInt(stack.slice(frame + declared.file.length + 1), 10) || declared.line }
}

/** Removes from `fields` whatever the returned diff shows. */
function takeDiff(fields: JsonObject): Diff | undefined {
  // The two values of a negated or partial comparison are not meant to be equal.
  if (/^(not|doesNot|match|throws|rejects)/.test(textOf(fields.operator) ?? '')) return undefined
  const pair = VALUE_PAIRS.find((keys) => keys.every((key) => key in fields))
  const given = typeof fields.diff === 'string' ? withoutFileHeaders(fields.diff) : undefined
  const diff = given ? { patch: given } : pair && diffOfValues(fields[pair[0]], fields[pair[1]])
  if (diff) for (const key of ['diff', ...(pair ?? [])]) delete fields[key]
  return diff
}

function diffOfValues(expected: unknown, actual: unknown): Diff | undefined {
  // Quotes are what tells the string "1" from the number 1.
  return valueDiff(shown(expected), shown(actual)) ?? valueDiff(yamlOf(expected), yamlOf(actual))
}

function shown(value: unknown): string {
  return typeof value === 'string' ? value : yamlOf(value).trimEnd()
}

function yamlOf(value: unknown): string {
  try {
    return dump(value, { lineWidth: -1, skipInvalid: true, noCompatMode: true })
  } catch {
    return '(nested too deeply to show)\n'
  }
}
