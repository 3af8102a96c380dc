import type { Report, TestResult } from '../model/types.js'

/** results.json. In pieces, since a whole report can outgrow a string. */
export function* renderJson({ tests, snapshots, changes, coverage, history, ...head }: Report): Generator<string> {
  yield `${JSON.stringify(head, undefined, 2).slice(0, -2)},\n  "tests": `
  yield* testLines(tests)
  if (snapshots) yield ',\n  "snapshots": '
  if (snapshots) yield* jsonLines(snapshots, undefined, 'path')
  if (changes) {
    yield `,\n  "changes": ${JSON.stringify({ since: changes.since, saved: changes.saved, clues: changes.clues, files: 0 }).slice(0, -2)}`
    yield* jsonLines(changes.files, undefined, 'path')
    yield '}'
  }
  for (const [key, value] of Object.entries({ coverage, history }))
    if (value) yield `,\n  "${key}": ${JSON.stringify(value)}`
  yield '\n}\n'
}

const NEEDS_ESCAPE = /["\\\0-\x1f\ud800-\udfff]/

/** Most tests are a few plain fields that repeat their neighbour's, and writing those directly takes half the time. */
function* testLines(tests: readonly TestResult[]): Generator<string> {
  let last: { suite?: string; file?: string; text?: string } = {}
  let block = '['
  for (let index = 0; index < tests.length; index++) {
    const test = tests[index] as TestResult
    const { name, suite, file, line, durationMs } = test
    block += index > 0 ? ',\n    ' : '\n    '
    if (!isPlainPass(test)) block += JSON.stringify(test)
    else {
      if (!last.text || suite !== last.suite || file !== last.file)
        last = { suite, file, text: `,${JSON.stringify({ suite, status: 'passed', file }).slice(1, -1)}` }
      block += NEEDS_ESCAPE.test(name) ? `{"name":${JSON.stringify(name)}${last.text}` : `{"name":"${name}"${last.text}`
      if (line !== undefined) block += `,"line":${line}`
      block += Number.isFinite(durationMs) ? `,"durationMs":${durationMs}}` : '}'
    }
    if (block.length < 64 * 1024) continue
    yield block
    block = ''
  }
  yield `${block}\n  ]`
}

function isPlainPass(test: TestResult): boolean {
  for (const key in test) {
    const isPlain =
      key === 'name' || key === 'suite' || key === 'status' || key === 'durationMs' || key === 'file' || key === 'line'
    if (!isPlain && test[key as keyof TestResult] !== undefined) return false
  }
  return test.status === 'passed'
}

// Small enough that a batch of the largest results still fits in a string.
const BATCH = 200

/** An array, a batch at a time. Each item that starts with the key `first` gets a line of its own. */
export function* jsonLines<Item>(
  items: readonly Item[],
  toValue?: (item: Item) => object,
  first = 'name',
): Generator<string> {
  yield '['
  for (let start = 0; start < items.length; start += BATCH) {
    const batch = items.slice(start, start + BATCH)
    // Within a string these quotes would be escaped.
    const text = JSON.stringify(toValue ? batch.map(toValue) : batch).replaceAll(
      `},{"${first}":`,
      `},\n    {"${first}":`,
    )
    yield `${start > 0 ? ',' : ''}\n    ${text.slice(1, -1)}`
  }
  yield '\n  ]'
}
