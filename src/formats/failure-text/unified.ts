import type { Found, Recogniser } from './found.js'

// lit and go test put a prefix before each line of a tool's output.
const HUNK = /^([ \t#|]{0,40})@@ -(\d+)(?:,(\d+))? \+\d+(?:,(\d+))? @@/

/** The output of `diff -u`, as cram, prysk and golden-file scripts print it. */
export const unifiedDiffs: Recogniser = (lines) => {
  const found: Found[] = []
  for (let index = 0; index < lines.length; index++) {
    const hunk = HUNK.exec(lines[index] as string)
    if (!hunk) continue
    const prefix = hunk[1] as string
    const rows = hunkRows(lines, index, hunk)
    const firstChange = rows.findIndex((row) => /^[-+]/.test(row))
    if (firstChange < 0) continue
    const patch = `${rows.join('\n')}\n`
    const previous = found.at(-1)
    const end = index + rows.length
    if (previous?.end === index) {
      previous.diff.patch += patch
      previous.end = end
    } else {
      const headed = lines[index - 2]?.startsWith(`${prefix}--- `) && lines[index - 1]?.startsWith(`${prefix}+++ `)
      const path = headed
        ? lines[index - 2]
            ?.slice(prefix.length + 4)
            .split('\t')[0]
            ?.replace(/^"|"$/g, '')
        : undefined
      const line = path ? Math.max(1, Number(hunk[2]) + firstChange - 1) : undefined
      found.push({ diff: { path, patch, line }, start: headed ? index - 2 : index, end })
    }
    index = end - 1
  }
  return found
}

/** The header and as many rows as it announces. */
function hunkRows(
  lines: string[],
  start: number,
  [, prefix = '', , oldCount = '1', newCount = '1']: RegExpExecArray,
): string[] {
  const rows = [(lines[start] as string).slice(prefix.length)]
  let [oldLeft, newLeft] = [Number(oldCount), Number(newCount)]
  for (let index = start + 1; index < lines.length; index++) {
    const line = lines[index] as string
    const row = line.slice(prefix.length) || ' '
    const expected = oldLeft > 0 || newLeft > 0 ? /^[-+ \\]/ : /^\\ /
    if (!line.startsWith(prefix.trimEnd()) || !expected.test(row)) break
    if (row[0] === '-' || row[0] === ' ') oldLeft--
    if (row[0] === '+' || row[0] === ' ') newLeft--
    rows.push(row)
  }
  return rows
}
