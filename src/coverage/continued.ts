import { formatRanges, includes, joinRanges, parseRanges, type Ranges, rangesOf, without } from '../model/ranges.js'
import { groupBy } from '../model/results.js'
import type { CoveredFile } from '../model/types.js'
import type { SourceLine, Statement } from './statements.js'

type Lines = Map<number, SourceLine>

// (a) => b, a => b, function, or run() { go() }. Not PHP's 'key' => value.
const HOLDS_FUNCTION = /[\w)\]>]\s?=>|\bfunction\b|\)\s?\{.{1,200}\}/
// const total = (cart) => sum(
const OPENS_ARROW_BODY = /=>[^=]{0,200}[([{]$/

/**
 * Most tools count a statement on only one of its lines. This tells what became of the statements whose other lines
 * changed. `partlyRun` are the lines that ran, with a function on them that did not.
 */
export function continuedLines(
  file: CoveredFile,
  lines: Lines,
  changed: Ranges,
  partlyRun: Ranges,
): Pick<CoveredFile, 'continued' | 'continuedHit'> {
  const missed = parseRanges(file.missed)
  const measured = joinRanges([...parseRanges(file.hit), ...missed])
  const countedOn = whereCounted(lines, measured, missed)
  const arrowAround = uncalledArrows(lines, joinRanges([...missed, ...partlyRun]), measured)

  const unrun: { line: number; counted: number }[] = []
  const ran: number[] = []
  for (const [line, { kind }] of lines) {
    if (kind === 'punctuation' || !includes(changed, line) || includes(measured, line)) continue
    const counted = countedOn.get(line)
    const neverRan = counted !== undefined && includes(missed, counted) ? counted : arrowAround.get(line)
    if (neverRan !== undefined) unrun.push({ line, counted: neverRan })
    // That a function was defined does not say that it was called.
    else if (counted !== undefined && !HOLDS_FUNCTION.test(lines.get(counted)?.code ?? '')) ran.push(counted)
  }
  const continued = [...groupBy(unrun, ({ counted }) => counted)].map(([counted, own]) => ({
    line: counted,
    changed: formatRanges(rangesOf(own.map(({ line }) => line))),
  }))
  return {
    continued: continued.length > 0 ? continued : undefined,
    continuedHit: formatRanges(without(rangesOf(ran), changed)) || undefined,
  }
}

/** For each line, the measured one that says whether its statement ran. */
function whereCounted(lines: Lines, measured: Ranges, missed: Ranges): Map<number, number | undefined> {
  // The count beside `.catch((error) => log(error))` is the callback's, and says nothing of the lines around it.
  const telling = new Map(
    [...lines].filter(([line, { isHead, code }]) => includes(measured, line) && (isHead || !HOLDS_FUNCTION.test(code))),
  )
  // A compiler may count only the arguments of a call.
  const byOutermost = groupBy(telling, ([, { statement }]) => outermost(statement))
  const whollyMissed = new Map([...byOutermost].filter(([, own]) => own.every(([line]) => includes(missed, line))))

  // Each statement's first telling line, until the walk below passes a later one.
  const nearest = new Map([...telling].reverse().map(([line, { statement }]) => [statement, line]))
  const counted = new Map<number, number | undefined>()
  for (const [line, { statement }] of lines) {
    if (telling.has(line)) nearest.set(statement, line)
    let own = statement
    while (!nearest.has(own) && own.outer) own = own.outer
    counted.set(line, nearest.get(own) ?? whollyMissed.get(own)?.[0]?.[0])
  }
  return counted
}

function outermost(statement: Statement): Statement {
  return statement.outer ? outermost(statement.outer) : statement
}

/** For each line between the brackets that an arrow function opens at the end of a `doubtful` line, that line. */
function uncalledArrows(lines: Lines, doubtful: Ranges, measured: Ranges): Map<number, number> {
  const around = new Map<number, number>()
  let arrow: { line: number; statement: Statement; bodyDepth?: number } | undefined
  for (const [line, { code, depth, statement }] of lines) {
    if (arrow) {
      arrow.bodyDepth ??= depth
      const ran = includes(measured, line) && !includes(doubtful, line)
      if (depth < arrow.bodyDepth || ran) arrow = undefined
      else if (outermost(statement) === arrow.statement) around.set(line, arrow.line)
    }
    if (!arrow && includes(doubtful, line) && OPENS_ARROW_BODY.test(code))
      arrow = { line, statement: outermost(statement) }
  }
  return around
}
