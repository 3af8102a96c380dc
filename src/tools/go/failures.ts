import { endOfRun, type Found, patchOf, type Recogniser, withoutGap } from '../../diff/printed.js'

// Render() mismatch (-want +got):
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
