import { type Found, patchOf, type Recogniser, withoutGap } from '../../diff/printed.js'

/** Bun's diffs are Jest's, but with their two headings below them. */
export const bunDiffs: Recogniser = (lines) => {
  const found: Found[] = []
  for (let index = 0; index < lines.length; index++) {
    const isFooter = /^- Expected +- \d+$/.test(lines[index] as string) && lines[index + 1]?.startsWith('+ Received')
    if (!isFooter) continue
    const opening = lines.slice(0, index).findLastIndex((line) => line.includes('expect(received).'))
    const start = Math.max(opening + 1, found.at(-1)?.end ?? 0)
    const patch = opening < 0 ? undefined : patchOf(lines.slice(start, index).map(withoutGap))
    if (patch) found.push({ diff: { patch }, start, end: index + 2 })
  }
  return found
}
