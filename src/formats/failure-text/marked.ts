import { endOfRun, type Found, patchOf, type Recogniser } from '../../diff/printed.js'

// Diffs whose rows carry a sign and a space, below a heading that says which side is which.

const JEST_HEADING = /^( {0,16})(?:- (?:Expected|Snapshot)(?: +- \d+)?|\+ actual - expected.{0,40})$/
const STACK_FRAME = /^\s{1,16}(?:at .{0,2000}(?::\d+:\d+\)?|\)|\{)|❯ .*)$/

/** Jest, Vitest and node:assert. */
export const jestDiffs: Recogniser = (lines) => {
  const found: Found[] = []
  for (let start = 0; start < lines.length; start++) {
    const indent = JEST_HEADING.exec(lines[start] as string)?.[1]?.length
    if (indent === undefined) continue
    const hasSecond = lines[start + 1]?.startsWith('+ Received', indent)
    // Alone, such a line may be an item of a list.
    if (!hasSecond && lines[start]?.[indent] === '-') continue
    const first = start + (hasSecond ? 2 : 1)
    const end = endOfRun(
      lines,
      first,
      (line) => /^(?:[-+ ](?: |$)|@@ |\.\.\.$|$)/.test(line.slice(indent)) && !STACK_FRAME.test(line),
    )
    const patch = patchOf(lines.slice(first, end).map((line) => withoutGap(line.slice(indent))))
    // node repeats its error's message as the cause.
    const isRepeat = !hasSecond && found.at(-1)?.diff.patch === patch
    if (patch && !isRepeat) found.push({ diff: { patch }, start, end })
    start = end - 1
  }
  return found
}

function withoutGap(row: string): string {
  return /^[-+ \u00a0]/.test(row) ? (row[0] === '\u00a0' ? ' ' : row[0]) + row.slice(2) : row
}

const CMP_HEADING = /\(-(\w{1,12}),? \+\w{1,12}\):?$/
// go-cmp picks between a space and a no-break space, so that nobody depends on its output.
const CMP_ROW = /^[-+ \u00a0][ \u00a0]/

export const goCmpDiffs: Recogniser = (lines) => {
  const found: Found[] = []
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] as string
    const minus = CMP_HEADING.exec(line.slice(-40))?.[1]
    // With other words, nothing says which side was expected.
    if (!minus || !/^(?:got|actual|have|want|wanted|expected?|golden)$/i.test(minus)) continue
    // go test indents a message's further lines by four more spaces.
    const own = line.length - line.trimStart().length
    const indent = own > 0 ? ' '.repeat(own + 4) : ''
    const end = endOfRun(lines, index + 1, (row) => row.startsWith(indent) && CMP_ROW.test(row.slice(indent.length)))
    const rows = lines.slice(index + 1, end).map((row) => withoutGap(row.slice(indent.length)))
    const patch = patchOf(rows, /^(?:got|actual|have)$/i.test(minus))
    if (patch) found.push({ diff: { patch }, start: index + 1, end })
    index = end - 1
  }
  return found
}

const PYTEST_ASSERTION = /^E( {1,40})(?:AssertionError: )?assert .* == /

/**
 * pytest puts the right-hand side, which is the expected one by custom, on `-`. Its rows stand two columns
 * to the right of their assertion, and anything else that starts with a dash is only text.
 */
export const pytestDiffs: Recogniser = (lines) => {
  const found: Found[] = []
  for (let index = 0; index < lines.length; index++) {
    const indent = PYTEST_ASSERTION.exec((lines[index] as string).slice(0, 4000))?.[1]
    if (indent === undefined) continue
    const prefix = `E${indent}  `
    const isRow = (line: string): boolean =>
      line.startsWith(prefix) && /^(?:[-+? ] |[-+]$)/.test(line.slice(prefix.length))
    const last = endOfRun(lines, index + 1, (line) => line.startsWith(prefix.trimEnd()) && !PYTEST_ASSERTION.test(line))
    const start = endOfRun(lines, index + 1, (line) => line.startsWith('E') && !isRow(line))
    const end = Math.min(last, endOfRun(lines, start, isRow))
    const rows = lines.slice(start, end).map((line) => withoutGap(line.slice(prefix.length)))
    const patch = patchOf(rows.filter((row) => !row.startsWith('?')))
    // Without -vv pytest cuts a long diff, and the half that is left may be one side alone.
    const isCut = lines.slice(end, last).some((line) => line.includes('...Full output truncated'))
    if (patch)
      found.push({
        diff: isCut ? { patch, shortened: true, note: 'cut short by pytest; run it with -vv' } : { patch },
        start,
        end,
      })
    index = Math.max(index, last - 1)
  }
  return found
}
