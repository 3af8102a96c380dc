/** A unified diff without its file headers. Undefined when no line is added or removed. */
export function hunksOf(diff: string): string | undefined {
  const body = diff.replace(/^--- [^\n]*\n\+\+\+ [^\n]*\n/, '')
  if (!/^[+-]/m.test(body)) return undefined
  return body.endsWith('\n') ? body : `${body}\n`
}
