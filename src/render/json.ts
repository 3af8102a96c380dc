import type { Report } from '../model/types.js'

/** results.json. In pieces, since a whole report can outgrow a string. */
export function* renderJson({ tests, snapshots, changes, ...head }: Report): Generator<string> {
  yield `${JSON.stringify(head, undefined, 2).slice(0, -2)},\n  "tests": `
  yield* jsonLines(tests)
  if (snapshots) yield ',\n  "snapshots": '
  if (snapshots) yield* jsonLines(snapshots, undefined, 'path')
  if (changes) {
    yield `,\n  "changes": {${changes.since === undefined ? '' : `"since": ${JSON.stringify(changes.since)}, `}"files": `
    yield* jsonLines(changes.files, undefined, 'path')
    yield '}'
  }
  yield '\n}\n'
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
