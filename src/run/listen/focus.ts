import { isInside, repositoryPath, textIn } from '../../checkout/paths.js'
import { isCi } from '../../listener/environment.js'
import type { Place, Results } from '../../model/types.js'
import { languageOf } from '../../text/languages.js'
import { bareCode } from '../../text/outline.js'
import { placeOf, someOf } from '../../text/words.js'
import type { Context } from '../../tools/context.js'
import type { Heard } from '../../tools/driver.js'

// A test is *focused* by a mark such as `.only`, which keeps the tests around it from running.

/** test.only(, describe.concurrent.only.each(, and the option of test('adds', { only: true }, …) */
const FOCUSING_CALL =
  /(?<![\w.$])(?:test|it|describe|suite)(?:\.\w+){0,3}(?:\.only(?:\.\w+){0,2}\s*[(<"]|\([^()]{0,200}\bonly: *true)/g
/** Where the tool says that a file has a mark, any of these is likely to be it. */
const ANY_MARK = /\.only\b|\bonly: *true|\bf(?:it|describe)\b/g
/** Each is an annotation. */
const MAX_PROBLEMS = 10

/** Where the tests of these runs are focused. */
export function focusedPlaces(runs: Heard[], root: string): Place[] {
  const remarks = runs.flatMap((run) => run.remarks)
  const filesOf = (wanted: string): string[] => remarks.flatMap(({ kind, text }) => (kind === wanted ? text : []))
  const certain = new Set(filesOf('focused'))
  return [...new Set([...certain, ...filesOf('focusable')])].sort().flatMap((path) => {
    const file = isInside(root, path) ? repositoryPath(root, path) : path
    const calls = linesWith(FOCUSING_CALL, path)
    const lines = calls.length === 0 && certain.has(path) ? linesWith(ANY_MARK, path).slice(0, 1) : calls
    return lines.length === 0 && certain.has(path) ? { file } : lines.map((line) => ({ file, line }))
  })
}

function linesWith(mark: RegExp, path: string): number[] {
  const source = textIn(path)
  if (source.search(ANY_MARK) < 0) return []
  const code = bareCode(source, languageOf(path))
  return Array.from(code.matchAll(mark))
    .slice(0, MAX_PROBLEMS)
    .map(({ index }) => code.slice(0, index).split('\n').length)
}

/** At a desk it is how people run one test. In CI it was left in. */
export function remarksOnFocus(places: Place[], { env }: Context): Partial<Results> {
  if (places.length === 0) return {}
  if (!isCi(env))
    return { notes: [`A .only keeps other tests from running, which fails in CI: ${someOf(places, placeOf)}.`] }
  const messageOf = (own: Place[]): string =>
    `A .only keeps other tests from running. Remove it from ${someOf(own, placeOf)}.`
  const problems = places.slice(0, MAX_PROBLEMS).map((place, index) => {
    const isLast = index === MAX_PROBLEMS - 1
    return { ...place, message: messageOf(isLast ? places.slice(index) : [place]) }
  })
  return { problems }
}
