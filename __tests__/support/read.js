import { readFileSync } from 'node:fs'
import { ResultStream } from '../../src/formats/read.js'
import { gate } from '../../src/model/gate.js'
import { mergeReports } from '../../src/model/merge.js'
import { joinResults } from '../../src/model/results.js'
import { sanitize } from '../../src/text/sanitize.js'

/** The report for these chunks of a result file, without looking at any checkout. */
export function readChunks(chunks, { format = 'auto', stderr } = {}) {
  const stream = new ResultStream({ name: 'the file' }, format)
  for (const chunk of chunks) stream.write(Buffer.from(chunk))
  const { stored = [], ...found } = stream.end(stderr === undefined ? undefined : { stderr, exited: true })
  const results = joinResults([found, mergeReports(stored)])
  return gate(sanitize(results, (text) => text))
}

export const recorded = (name) => readFileSync(new URL(`../fixtures/recorded/${name}`, import.meta.url))
export const readText = (text, options) => readChunks([text], options)
export const outline = ({ tests }) =>
  tests.map(({ status, suite, name }) => `${status} ${suite ? `${suite} / ` : ''}${name}`)
export const problemsOf = ({ problems }) => problems.map(({ message }) => message).join('\n')

/** Each bench's time in nanoseconds, by its name. */
export const figures = ({ tests }) => Object.fromEntries(tests.map(({ name, bench }) => [name, bench?.ns]))

/** The added and removed lines of a test's diffs. */
export function changes(test) {
  return test.diffs.flatMap(({ patch }) => patch.split('\n').filter((line) => /^[-+]/.test(line)))
}

/** A word for each number, with nothing in it to group by. */
export const word = (index) => String(index).replace(/\d/g, (digit) => 'ghijklmnop'[digit])

/** For tools that cannot be installed: model-written, in the shape of their reports. */
export const written = (name) => readFileSync(new URL(`../fixtures/written/${name}`, import.meta.url))
