import type { Report } from '../report/model.js'

/** results.json. In pieces, since a whole report can outgrow a string. */
export function* renderJson({ tests, ...head }: Report): Generator<string> {
  yield `${JSON.stringify(head, undefined, 2).slice(0, -2)},\n  "tests": `
  yield* jsonLines(tests)
  yield '\n}\n'
}

/** An array with one item on each line. */
export function* jsonLines(items: Iterable<object>): Generator<string> {
  let separator = '\n    '
  yield '['
  for (const item of items) {
    yield separator + JSON.stringify(item)
    separator = ',\n    '
  }
  yield '\n  ]'
}
