import { endOfRun, type Found, patchOf, type Recogniser, withoutGap } from '../../diff/printed.js'

export const MPL_FAILURE: RegExp =
  /^(?:Failed: )?(?:Error: Image (?:files|dimensions) did not match|Image file not found for comparison test)/

// E       AssertionError: assert 'new' == 'old'
// The margin is missing in a failure's message, which is all that --tb=native, line and no leave.
const ASSERTION = /^(E {1,40}|)(?:AssertionError: )?assert .* == /

/**
 * pytest puts the right-hand side, which is the expected one by custom, on `-`. Its rows stand two columns
 * to the right of their assertion, and anything else that starts with a dash is only text.
 */
export const pytestDiffs: Recogniser = (lines) => {
  const found: Found[] = []
  for (let index = 0; index < lines.length; index++) {
    const margin = ASSERTION.exec((lines[index] as string).slice(0, 4000))?.[1]
    if (margin === undefined) continue
    const prefix = `${margin}  `
    const isRow = (line: string): boolean =>
      line.startsWith(prefix) && /^(?:[-+? ] |[-+]$)/.test(line.slice(prefix.length))
    const isBelow = (line: string): boolean => line.startsWith(margin ? 'E' : prefix) && !ASSERTION.test(line)
    const last = endOfRun(lines, index + 1, isBelow)
    const start = endOfRun(lines, index + 1, (line) => isBelow(line) && !isRow(line))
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

/** Without -v pytest prints no diff of numbers or dictionaries. */
export function pytestValues(text: string): [expected: string, actual: string] | undefined {
  const items = [...text.matchAll(/^E? {1,40}(\{.*\})$/gm)]
    .map((found) => found[1]?.split(/(?<=\}) != (?=\{)/) ?? [])
    .filter((sides) => sides.length === 2)
  if (items.length > 0) return [items.map((item) => item[1]).join('\n'), items.map((item) => item[0]).join('\n')]
  const sides = /^(?:E {1,40})?(?:AssertionError: )?assert (.*)/m.exec(text)?.[1]?.split(' == ')
  return sides?.length === 2 && !sides.some((side) => side.includes('...'))
    ? [sides[1] as string, sides[0] as string]
    : undefined
}
