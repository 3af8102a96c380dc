interface ExpectMismatch {
  /** The source file, or for `expect_file!` the data file as the macro spells it. */
  file: string
  /** Absent for `expect_file!`. */
  line?: number
  expected: string
  actual: string
}

/** Takes expect-test's report out of a test's output. Its own diff is in colour alone, so it is dropped. */
export function takeExpect(text: string): { mismatch: ExpectMismatch; rest: string } | undefined {
  const heading = /error: expect test failed\n {3}--> ([^\n]{1,1024}?)(?::(\d+):\d+)?\n/.exec(text)
  if (!heading) return undefined
  // The texts may hold the fence too, so each ends at the next section's heading.
  const marks = ['\nExpect:\n----\n', '\n----\n\nActual:\n----\n', '\n----\n\nDiff:\n----\n']
  const parts: string[] = []
  let position = heading.index
  for (const mark of marks) {
    const found = text.indexOf(mark, position)
    if (found < 0) return undefined
    parts.push(text.slice(position, found))
    position = found + mark.length
  }
  const [, expected = '', actual = ''] = parts
  const mismatch = { file: heading[1] as string, line: Number(heading[2]) || undefined, expected, actual }
  return { mismatch, rest: text.slice(0, heading.index) }
}
