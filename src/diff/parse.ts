/** A unified diff without its file headers. Undefined when no line is added or removed. */
export function withoutFileHeaders(diff: string): string | undefined {
  const body = diff.replace(/^--- [^\n]*\n\+\+\+ [^\n]*\n/, '')
  if (!/^[+-]/m.test(body)) return undefined
  return body.endsWith('\n') ? body : `${body}\n`
}

export const isChange = (row: string | undefined): boolean => row?.[0] === '-' || row?.[0] === '+'

export function rowsOf(patch: string): string[] {
  const rows = patch.split('\n')
  if (rows.at(-1) === '') rows.pop()
  return rows
}

/** The next line of each text, counted from 1. NaN in a patch that has no line numbers, as some tools print. */
interface LineNumbers {
  oldLine: number
  newLine: number
}

/** Rows [start, end) of a patch, and the lines at which they begin. */
interface Rows extends LineNumbers {
  start: number
  end: number
}

export interface HunkHeader extends LineNumbers {
  oldLength: number
  newLength: number
}

/** Changed rows that follow each other, by their indices. */
export interface Block extends Rows {
  kind: 'block'
  minus: number[]
  plus: number[]
  /** Such as "\ No newline at end of file". Each is about the row above it. */
  remarks: number[]
  /** How many headers come before it. */
  hunk: number
}

/** A block, or one other row. */
export type Stretch = Block | (Rows & HunkHeader & { kind: 'header' }) | (Rows & { kind: 'context' | 'remark' })

// @@ -12,7 +12,8 @@
const HEADER = /^@@ -(\d+)(?:,(\d+))? \+(\d+)(?:,(\d+))?/

export function parseHeader(row: string): HunkHeader {
  const [, old, oldLength = '1', next, newLength = '1'] = HEADER.exec(row) ?? []
  // An empty side is numbered by the line before it.
  return {
    oldLine: Number(old) + Number(oldLength === '0'),
    newLine: Number(next) + Number(newLength === '0'),
    oldLength: Number(oldLength),
    newLength: Number(newLength),
  }
}

/**
 * Every row of a patch, in order and only as far as is asked for. A tool's own diff may mix removed and added rows.
 * With `keepsOrder`, a block ends with its first run of added rows, so that showing its sides in turn moves no row.
 */
export function* parsePatch(rows: readonly string[], { keepsOrder = false } = {}): Generator<Stretch> {
  let oldLine = Number.NaN
  let newLine = Number.NaN
  let hunk = 0
  for (let start = 0; start < rows.length; ) {
    const row = rows[start] as string
    if (isChange(row)) {
      const { end, minus, plus, remarks } = blockAt(rows, start, keepsOrder)
      yield { kind: 'block', start, end, oldLine, newLine, minus, plus, remarks, hunk }
      oldLine += minus.length
      newLine += plus.length
      start = end
      continue
    }
    const end = start + 1
    if (row[0] === '@') {
      const header = parseHeader(row)
      yield { kind: 'header', start, end, ...header }
      oldLine = header.oldLine
      newLine = header.newLine
      hunk++
    } else if (row[0] === ' ') yield { kind: 'context', start, end, oldLine: oldLine++, newLine: newLine++ }
    else yield { kind: 'remark', start, end, oldLine, newLine }
    start = end
  }
}

function blockAt(
  rows: readonly string[],
  start: number,
  keepsOrder: boolean,
): Pick<Block, 'end' | 'minus' | 'plus' | 'remarks'> {
  const [minus, plus, remarks]: [number[], number[], number[]] = [[], [], []]
  let end = start
  for (; end < rows.length; end++) {
    const sign = rows[end]?.[0]
    if (sign === '+') plus.push(end)
    else if (keepsOrder && plus.length > 0) break
    else if (sign === '-') minus.push(end)
    else if (sign === '\\') remarks.push(end)
    else break
  }
  return { end, minus, plus, remarks }
}

/** The lines on these rows, without their signs. */
export function linesAt(rows: readonly string[], indices: readonly number[]): string[] {
  return indices.map((index) => (rows[index] as string).slice(1))
}

export function changedLineCount(patch: string): number {
  let lines = 0
  for (let start = 0; start < patch.length; start = patch.indexOf('\n', start) + 1 || patch.length)
    if (patch[start] === '-' || patch[start] === '+') lines++
  return lines
}
