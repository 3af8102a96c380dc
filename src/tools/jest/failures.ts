import { endOfRun, type Found, patchOf, type Recogniser, withoutGap } from '../../diff/printed.js'

// `- Expected  - 1`, or from node:assert `+ actual - expected`
const HEADING = /^( {0,16})(?:- (?:Expected|Snapshot)(?: +- \d+)?|\+ actual - expected.{0,40})$/
const STACK_FRAME = /^\s{1,16}(?:at .{0,2000}(?::\d+:\d+\)?|\)|\{)|❯ .*)$/

export const jestDiffs: Recogniser = (lines) => {
  const found: Found[] = []
  for (let start = 0; start < lines.length; start++) {
    const indent = HEADING.exec(lines[start] as string)?.[1]?.length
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

export function jestValues(text: string): [expected: string, actual: string] | undefined {
  if (!/expect\(received\)\.to(?:Be|Equal|StrictEqual|Match(?:Inline)?Snapshot)\(/.test(text)) return undefined
  const [, expected, actual] = /^ {0,16}(?:Expected|Snapshot): (.*)\n {0,16}Received: (.*)/m.exec(text) ?? []
  return expected !== undefined && actual !== undefined ? [expected, actual] : undefined
}
