import type { Report } from '../report/model.js'

/** results.json, with one test on each line. In pieces, since a whole report can outgrow a string. */
export function* renderJson({ tests, ...head }: Report): Generator<string> {
  yield `${JSON.stringify(head, undefined, 2).slice(0, -2)},\n  "tests": [`
  let separator = '\n    '
  for (const test of tests) {
    yield separator + JSON.stringify(test)
    separator = ',\n    '
  }
  yield '\n  ]\n}\n'
}
