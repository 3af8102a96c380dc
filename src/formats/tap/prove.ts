const HEADING = /^(?:\[[\d:]+\] )?(\S{1,1024}\.\w{1,8}) \.{2,} ?(?:skipped: .*)?$/

/** What `prove -v` and `pg_prove -v` print around each file's TAP. */
export type ProveLine = { file: string } | { verdict: string } | { result: string }

export function proveLine(text: string, isInRun: boolean): ProveLine | undefined {
  const file = text.includes(' ..') ? HEADING.exec(text)?.[1] : undefined
  if (file) return { file }
  if (!isInRun) return undefined
  if (/^ok(?: +\d+ ms.*)?$|^Dubious, /.test(text)) return { verdict: text }
  const result = /^Result: (\w+)$/.exec(text)?.[1]
  return result ? { result } : undefined
}
