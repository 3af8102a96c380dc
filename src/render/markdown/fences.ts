/** A line that opens or closes a block of code: "```diff", "~~~". */
const FENCE = /^ {0,3}(`{3,}(?!.*`)|~{3,})(.*)$/

/** The fence that is open after this line, given the one that was open before it. */
export function fenceAfter(line: string, open: string | undefined): string | undefined {
  const [, fence, rest = ''] = FENCE.exec(line) ?? []
  if (!open) return fence
  const closes = fence?.startsWith(open) && rest.trim() === ''
  return closes ? undefined : open
}
