const CONTEXT = 2
/** So few other changed lines between two kept ones are shown too, since leaving them out would garble the block. */
const BRIDGE = 2

export interface PartialPatch {
  patch: string
  /** Where it starts to differ, in the old text and in the new. Absent when the patch has no line numbers. */
  oldLine?: number
  newLine?: number
}

interface Line {
  row: number
  text: string
  old: number
  next: number
  isShown: boolean
  hunk: number
}

const isChange = (row: string | undefined): boolean => row?.[0] === '-' || row?.[0] === '+'

/** Rows of a patch that make one change: a removed line, an added line, or one that became the other. -1 for none. */
export interface RowPair {
  minus: number
  plus: number
}

/** A patch's rows with only some of its changes. The others appear as already made. */
export function partialPatch(rows: readonly string[], wanted: readonly RowPair[]): PartialPatch {
  const kept = [...new Set(wanted.flatMap(({ minus, plus }) => [minus, plus]))]
    .filter((row) => row >= 0)
    .sort((a, b) => a - b)
  const shown = new Set(kept)
  for (const [index, row] of kept.entries()) {
    const next = kept[index + 1] ?? row
    const sign = rows[row]?.[0]
    if (next - row <= BRIDGE + 1 && rows.slice(row, next + 1).every((text) => text[0] === sign))
      for (let between = row + 1; between < next; between++) shown.add(between)
  }
  // A removed line that is not shown is as good as gone, and an added one is context.
  const all: Line[] = []
  let [old, next, hunk] = [Number.NaN, Number.NaN, 0]
  const last = kept.at(-1) ?? 0
  let trail = 0
  for (let index = 0; index < rows.length && trail < CONTEXT; index++) {
    const row = rows[index] as string
    const header = row.startsWith('@@') ? /^@@ -(\d+)(?:,\d+)? \+(\d+)/.exec(row) : null
    if (row.startsWith('@@')) [old, next, hunk] = [Number(header?.[1]), Number(header?.[2]), hunk + 1]
    else if (row[0] === '\\') {
      if (shown.has(index - 1)) (all.at(-1) as Line).text += `\n${row}`
    } else {
      const isShown = shown.has(index)
      if (isShown || row[0] !== '-') {
        all.push({ row: index, text: isShown || !isChange(row) ? row : ` ${row.slice(1)}`, old, next, isShown, hunk })
        if (index > last) trail++
      }
      if (row[0] !== '+') old++
      if (row[0] !== '-') next++
    }
  }
  const lines = besideTheirSuccessors(all, wanted, rows)
  const isNear = (index: number): boolean =>
    lines
      .slice(Math.max(0, index - CONTEXT), index + CONTEXT + 1)
      .some((line) => line.isShown && line.hunk === lines[index]?.hunk)
  const hunks: Line[][] = []
  let previous = -2
  for (const [index, line] of lines.entries()) {
    if (!isNear(index)) continue
    if (index === previous + 1 && line.hunk === lines[previous]?.hunk) hunks.at(-1)?.push(line)
    else hunks.push([line])
    previous = index
  }
  const text = hunks.map((own, index) => {
    // Added lines that stand as context have no place in the old text, so count back from one that has.
    const older = own.filter(({ text: shownAs }) => shownAs[0] !== '+')
    const placed = older.findIndex(({ row }) => rows[row]?.[0] !== '+')
    const from = Math.max(1, placed < 0 ? (own[0] as Line).old : (older[placed] as Line).old - placed)
    const to = (own.find(({ text: shownAs }) => shownAs[0] !== '-') ?? (own[0] as Line)).next
    const size = (other: string): number => own.filter((line) => line.text[0] !== other).length
    const header = Number.isNaN(from) ? (index > 0 ? '@@\n' : '') : `@@ -${from},${size('+')} +${to},${size('-')} @@\n`
    return `${header}${own.map((line) => line.text).join('\n')}\n`
  })
  const first = lines.find(({ isShown }) => isShown)
  const place = (line: number | undefined): number | undefined =>
    line === undefined || Number.isNaN(line) ? undefined : Math.max(1, line)
  // An insertion comes after a line, and the file may end there.
  return {
    patch: text.join(''),
    oldLine: place(first && first.old - Number(first.text[0] === '+')),
    newLine: place(first?.next),
  }
}

/** A block lists its removed lines first. Once its other added lines are context, each must move down to its successor. */
function besideTheirSuccessors(lines: Line[], wanted: readonly RowPair[], rows: readonly string[]): Line[] {
  const successors = new Map(
    wanted.filter(({ minus, plus }) => minus >= 0 && plus > minus).map(({ minus, plus }) => [minus, plus]),
  )
  const added = new Set(lines.filter(({ text }) => text[0] === '+').map(({ row }) => row))
  // One that has none goes before whatever its block adds that is shown.
  const nextAdded = (from: number): number => {
    for (let row = from; rows[row]?.[0] === '+'; row++) if (added.has(row)) return row
    return 0
  }
  const result: Line[] = []
  let waiting: Line[] = []
  for (const line of lines) {
    if (line.text[0] === '-') {
      waiting.push(line)
      continue
    }
    const isAdded = rows[line.row]?.[0] === '+' && line.hunk === waiting[0]?.hunk
    const continues = added.has(line.row) && added.has(line.row - 1)
    if (
      waiting.length > 0 &&
      !continues &&
      !(isAdded && !line.isShown && (successors.get((waiting[0] as Line).row) ?? nextAdded(line.row)) > line.row)
    ) {
      // The removed lines whose successors follow without a gap go here, and the rest wait on.
      let end = line.row
      while (isAdded && added.has(end + 1)) end++
      const later = isAdded ? waiting.findIndex(({ row }) => (successors.get(row) ?? 0) > end) : -1
      for (const removed of later < 0 ? waiting : waiting.slice(0, later)) result.push(removed)
      waiting = later < 0 ? [] : waiting.slice(later)
    }
    result.push(line)
  }
  return result.concat(waiting)
}
