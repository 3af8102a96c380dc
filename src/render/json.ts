import type { Report, TestResult } from '../model/types.js'

/** results.json. In pieces, since a whole report can outgrow a string. */
export function* renderJson({ tests, snapshots, changes, coverage, history, ...head }: Report): Generator<string> {
  yield `${JSON.stringify(head, undefined, 2).slice(0, -2)},\n  "tests": `
  yield* testLines(tests)
  if (snapshots) yield ',\n  "snapshots": '
  if (snapshots) yield* jsonLines(snapshots, undefined, 'path')
  if (changes) {
    const { files, ...facts } = changes
    yield `,\n  "changes": ${JSON.stringify({ ...facts, files: 0 }).slice(0, -2)}`
    yield* jsonLines(files, undefined, 'path')
    yield '}'
  }
  for (const [key, value] of Object.entries({ coverage, history }))
    if (value) yield `,\n  "${key}": ${JSON.stringify(value)}`
  yield '\n}\n'
}

const NEEDS_NO_ESCAPE = /^[^"\\\0-\x1f\ud800-\udfff]*$/
/** Enough that writing takes few system calls, and little enough that V8 takes a block for short-lived. */
export const BLOCK_LENGTH = 48 * 1024

/** The text around the fields in which a plain pass differs from its neighbours. */
interface PassTemplate {
  suite?: string
  file?: string
  /** From the name's closing quote on: `","suite":"parser","status":"passed"` */
  afterName: string
  /** The same, up to the value of `durationMs`. */
  beforeDuration: string
}

function frameOf({ suite, file }: Pick<TestResult, 'suite' | 'file'>): PassTemplate {
  // `join` gives one flat string, where `+` would give a tree to be walked for every test.
  const afterName = ['",', JSON.stringify({ suite, status: 'passed', file }).slice(1, -1)].join('')
  return { suite, file, afterName, beforeDuration: [afterName, ',"durationMs":'].join('') }
}

/** Most tests are a few plain fields that repeat their neighbour's, and writing those directly takes a third of the time. */
function* testLines(tests: readonly TestResult[]): Generator<string> {
  let frame = frameOf({})
  let index = 0
  // Each test lacks its closing brace, which is one piece with the start of the next: V8 pays by the piece.
  const nextBlock = (): string => {
    let block = ''
    while (index < tests.length && block.length < BLOCK_LENGTH) {
      const isFirst = index === 0
      const test = tests[index++] as TestResult
      if (!isPlainPass(test)) {
        block += (isFirst ? '\n    ' : '},\n    ') + JSON.stringify(test).slice(0, -1)
        continue
      }
      const { name, suite, file, line, durationMs } = test
      if (suite !== frame.suite || file !== frame.file) frame = frameOf(test)
      block += isFirst ? '\n    {"name":"' : '},\n    {"name":"'
      block += NEEDS_NO_ESCAPE.test(name) ? name : JSON.stringify(name).slice(1, -1)
      const isTimed = Number.isFinite(durationMs)
      if (line !== undefined) block += `${frame.afterName},"line":${line}${isTimed ? ',"durationMs":' : ''}`
      else block += isTimed ? frame.beforeDuration : frame.afterName
      if (isTimed) block += durationMs
    }
    return block
  }
  yield '['
  while (index < tests.length) yield nextBlock()
  yield tests.length > 0 ? '}\n  ]' : '\n  ]'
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

/** An array, with a line for each batch of items. */
export function* jsonBatches<Item>(items: readonly Item[], toValue?: (item: Item) => object): Generator<string> {
  yield '['
  for (let start = 0; start < items.length; start += BATCH) {
    const batch = items.slice(start, start + BATCH)
    yield start > 0 ? ',\n    ' : '\n    '
    yield JSON.stringify(toValue ? batch.map(toValue) : batch).slice(1, -1)
  }
  yield '\n  ]'
}

/** An array that people may read. Each item that starts with the key `first` gets a line of its own. */
export function* jsonLines<Item>(
  items: readonly Item[],
  toValue?: (item: Item) => object,
  first = 'name',
): Generator<string> {
  // Within a string these quotes would be escaped.
  for (const piece of jsonBatches(items, toValue)) yield piece.replaceAll(`},{"${first}":`, `},\n    {"${first}":`)
}
