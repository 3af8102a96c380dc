import type { Attributes } from './case.js'

// Most of a large report is self-closing cases with nothing to unescape, and a general parser spends
// most of its time on them. A property test holds this fast lane to the parser's results.
const VALUE = '"([^"&<]*)"'
const PLAIN_CASE = new RegExp(
  `\\s*<testcase (?:classname=${VALUE} name=${VALUE}|name=${VALUE} classname=${VALUE})(?: time=${VALUE})? ?(?:/>|>\\s*</testcase>)`,
  'y',
)

/** Passes on each plain case from `start`, and returns where they end. */
export function readPlainCases(text: string, start: number, onCase: (attributes: Attributes) => void): number {
  let end = start
  PLAIN_CASE.lastIndex = start
  for (let found = PLAIN_CASE.exec(text); found; found = PLAIN_CASE.exec(text)) {
    end = PLAIN_CASE.lastIndex
    onCase({ classname: found[1] ?? found[4], name: found[2] ?? found[3], time: found[5] })
  }
  return end
}
