import { endOfRun, type Found, patchOf, type Recogniser } from './found.js'

// Diffs whose rows carry a sign and a space, below a heading that says which side is which.

const JEST_HEADING = /^( {0,16})(?:- (?:Expected|Snapshot)(?: +- \d+)?|\+ actual - expected.{0,40})$/
const STACK_FRAME = /^\s{1,16}(?:at .{0,2000}(?::\d+:\d+\)?|\)|\{)|❯ .*)$/

/** Jest, Vitest and node:assert. */
export const jestDiffs: Recogniser = (lines) => {
  const start = lines.findIndex((line) => JEST_HEADING.test(line))
  if (start < 0) return []
  const indent = JEST_HEADING.exec(lines[start] as string)?.[1]?.length ?? 0
  const first = start + (lines[start + 1]?.startsWith('+ Received', indent) ? 2 : 1)
  const end = endOfRun(
    lines,
    first,
    (line) => /^(?:[-+ ](?: |$)|@@ |\.\.\.$|$)/.test(line.slice(indent)) && !STACK_FRAME.test(line),
  )
  const patch = patchOf(lines.slice(first, end).map((line) => withoutGap(line.slice(indent))))
  return patch ? [{ diff: { patch }, start, end }] : []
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
    if (!minus) continue
    // go test indents a message's further lines by four more spaces.
    const own = line.length - line.trimStart().length
    const indent = own > 0 ? ' '.repeat(own + 4) : ''
    const end = endOfRun(lines, index + 1, (row) => row.startsWith(indent) && CMP_ROW.test(row.slice(indent.length)))
    const rows = lines.slice(index + 1, end).map((row) => withoutGap(row.slice(indent.length)))
    const patch = patchOf(rows, /^(?:got|actual|have)$/.test(minus))
    if (patch) found.push({ diff: { patch }, start: index + 1, end })
    index = end - 1
  }
  return found
}

const PYTEST_ROW = /^E( {1,40})[-+] (?! {1,40}(?:where|and) )/

/** pytest puts the right-hand side, which is the expected one by custom, on `-`. */
export const pytestDiffs: Recogniser = (lines) => {
  const first = lines.findIndex((line) => PYTEST_ROW.test(line))
  if (first < 0) return []
  const prefix = `E${PYTEST_ROW.exec(lines[first] as string)?.[1]}`
  const isRow = (line: string): boolean => line.startsWith(prefix) && /^[-+? ] /.test(line.slice(prefix.length))
  let start = first
  while (start > 0 && isRow(lines[start - 1] as string)) start--
  const end = endOfRun(lines, first, isRow)
  const rows = lines.slice(start, end).map((line) => withoutGap(line.slice(prefix.length)))
  const patch = patchOf(rows.filter((row) => !row.startsWith('?')))
  return patch ? [{ diff: { patch }, start, end }] : []
}
