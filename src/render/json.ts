import type { Report } from '../report/model.js'

/** results.json. In pieces, since a whole report can outgrow a string. */
export function* renderJson({ tests, ...head }: Report): Generator<string> {
  yield `${JSON.stringify(head, undefined, 2).slice(0, -2)},\n  "tests": `
  yield* jsonLines(tests)
  yield '\n}\n'
}

// Small enough that a batch of the largest results still fits in a string.
const BATCH = 200

/** An array, a batch at a time. Each item that starts with its name gets a line of its own. */
export function* jsonLines<Item>(items: readonly Item[], toValue?: (item: Item) => object): Generator<string> {
  yield '['
  for (let start = 0; start < items.length; start += BATCH) {
    const batch = items.slice(start, start + BATCH)
    // Within a string these quotes would be escaped.
    const text = JSON.stringify(toValue ? batch.map(toValue) : batch).replaceAll('},{"name":', '},\n    {"name":')
    yield `${start > 0 ? ',' : ''}\n    ${text.slice(1, -1)}`
  }
  yield '\n  ]'
}
