import { formatRanges, includes, joinRanges, parseRanges, type Ranges } from '../model/ranges.js'
import { groupBy } from '../model/results.js'
import type { CoveredFile } from '../model/types.js'
import type { SourceLine, Statement } from './statements.js'

type Lines = Map<number, SourceLine>

// const total = (cart) => sum(
const OPENS_ARROW_BODY = /=>[^=]*[([{]$/

/**
 * Most tools count a statement on only one of its lines. These are its other changed lines, if it never ran.
 * `partlyRun` are the lines that ran, with a function on them that did not.
 */
export function continuedLines(
  file: CoveredFile,
  lines: Lines,
  changed: Ranges,
  partlyRun: Ranges,
): CoveredFile['continued'] {
  const missed = parseRanges(file.missed)
  const measured = joinRanges([...parseRanges(file.hit), ...missed])
  const measuredLines = [...lines.keys()].filter((line) => includes(measured, line))
  const statementOf = (line: number): Statement => (lines.get(line) as SourceLine).statement
  const byStatement = groupBy(measuredLines, statementOf)
  const byOutermost = groupBy(measuredLines, (line) => outermost(statementOf(line)))

  const countedOn = (line: number): number | undefined => {
    for (let own: Statement | undefined = statementOf(line); own; own = own.outer) {
      const counted = byStatement.get(own)
      if (counted) return counted.findLast((other) => other < line) ?? counted[0]
    }
    // A compiler may count only the arguments of a call.
    const counted = byOutermost.get(outermost(statementOf(line)))
    return counted?.every((other) => includes(missed, other)) ? counted[0] : undefined
  }
  const unrunAmong = (own: number[], line: number): number[] => {
    if (includes(missed, line)) return own
    const last = includes(partlyRun, line) ? endOfArrowBody(lines, line) : line
    return own.filter((other) => other > line && other <= last)
  }
  const unmeasured = [...lines].flatMap(([line, { kind }]) =>
    kind !== 'punctuation' && includes(changed, line) && !includes(measured, line) ? line : [],
  )
  const continued = [...groupBy(unmeasured, countedOn)].flatMap(([line, own]) => {
    const unrun = line ? unrunAmong(own, line) : []
    return line && unrun.length > 0 ? { line, changed: formatRanges(joinRanges(unrun.map((one) => [one, one]))) } : []
  })
  return continued.length > 0 ? continued : undefined
}

function outermost(statement: Statement): Statement {
  return statement.outer ? outermost(statement.outer) : statement
}

/** The last line inside the brackets that an arrow function opens at the end of this one. */
function endOfArrowBody(lines: Lines, first: number): number {
  if (!OPENS_ARROW_BODY.test(lines.get(first)?.code.slice(-200) ?? '')) return first
  let last = first
  let bodyDepth: number | undefined
  for (const [line, { depth }] of lines) {
    if (line <= first) continue
    bodyDepth ??= depth
    if (depth < bodyDepth) break
    last = line
  }
  return last
}
