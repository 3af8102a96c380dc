/** Cuts a file at each match of `heading`, whose group is a key. Undefined for a file that is one snapshot. */
export function textsByKey(
  text: string,
  heading: RegExp,
  unescaped = (key: string): string => key,
): { header: string; entries: Map<string, string> } | undefined {
  const starts = [...text.matchAll(heading)]
  if (starts.length === 0 && text.trim().includes('\n')) return undefined
  const entries = new Map<string, string>()
  for (const [index, start] of starts.entries()) {
    const withGap = text.slice(start.index, starts[index + 1]?.index)
    entries.set(unescaped(start[1] as string), withGap.replace(/(\r?\n)\r?\n$/, '$1'))
  }
  return { header: text.slice(0, starts[0]?.index), entries }
}

/** `a: b: c`, `a: b` and `a`. */
export function prefixesOf(name: string, separator: RegExp): string[] {
  const pieces = name.split(separator)
  return pieces.map((_, index) => pieces.slice(0, pieces.length - index).join(''))
}
