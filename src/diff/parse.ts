/** A unified diff without its file headers. Undefined when no line is added or removed. */
export function hunksOf(diff: string): string | undefined {
  const body = diff.replace(/^--- [^\n]*\n\+\+\+ [^\n]*\n/, '')
  if (!/^[+-]/m.test(body)) return undefined
  return body.endsWith('\n') ? body : `${body}\n`
}

/** A stretch of a patch: a change, or one other line, which is context, a hunk's header or a remark. */
type Block = { removed: string[]; added: string[]; remarks: string[] } | string

/** Lines in a change have no sign. A remark such as "No newline" keeps the sign of the line that it follows. */
export function blocksOf(patch: string): Block[] {
  const blocks: Block[] = []
  let previous = ''
  for (const line of (patch.endsWith('\n') ? patch.slice(0, -1) : patch).split('\n')) {
    const sign = line[0] ?? ''
    let block = blocks.at(-1)
    if (sign === '\\' && typeof block === 'object') block.remarks.push(previous + line)
    else if (sign !== '-' && sign !== '+') blocks.push(line)
    else {
      if (typeof block !== 'object') {
        block = { removed: [], added: [], remarks: [] }
        blocks.push(block)
      }
      block[sign === '-' ? 'removed' : 'added'].push(line.slice(1))
    }
    previous = sign
  }
  return blocks
}

export function changedLineCount(patch: string): number {
  let lines = 0
  for (let start = 0; start < patch.length; start = patch.indexOf('\n', start) + 1 || patch.length)
    if (patch[start] === '-' || patch[start] === '+') lines++
  return lines
}
