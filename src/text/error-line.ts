const TRACEBACK = /^\s*Traceback \(most recent call last\):$/
const ERROR =
  /^\s*(?:E {2,}|Caused by: |Exception in thread ".*" |Uncaught )?[\w.$:]*(?:Error|Exception)\b(?: \[\w+\])?(?::|$)|(?:^|[\s:])(?:error|Error|ERROR|fatal|FATAL|panic)\b(?:\[\w+\]| error)?:|: (?:command )?not found$|: No such file or directory|: Permission denied|Segmentation fault|Assertion .* failed/

// sh: 1: brili: not found; bash: line 1: brili: command not found; zsh: command not found: brili; and cmd.exe's words
const MISSING_TOOL =
  /(?:^|sh: (?:line )?(?:\d+: )?)([^\s:]+): (?:command )?not found$|command not found: (\S+)$|^'(.+)' is not recognized as an internal/
const BROKEN_PIPE = /Broken ?Pipe|\bEPIPE\b|SIGPIPE/i

export function missingToolIn(line: string): string | undefined {
  return MISSING_TOOL.exec(line.slice(0, 500).trimEnd())?.slice(1).find(Boolean)
}

/** A stage of a pipe gets this when a later one has died, so it is never the fault. */
export const isBrokenPipe = (line: string): boolean => BROKEN_PIPE.test(line.slice(0, 500))

/**
 * The index of the line that says what went wrong, or -1. The first error counts, as later ones tend to follow from
 * it. A broken pipe counts only when there is no other.
 */
export function errorLineIn(lines: readonly string[]): number {
  let brokenPipe = -1
  for (const index of errorLinesIn(lines)) {
    if (!isBrokenPipe(lines[index] as string)) return index
    if (brokenPipe < 0) brokenPipe = index
  }
  return brokenPipe
}

function* errorLinesIn(lines: readonly string[]): Generator<number> {
  for (let index = 0; index < lines.length; index++) {
    const line = (lines[index] as string).slice(0, 500)
    if (TRACEBACK.test(line)) {
      const indent = line.length - line.trimStart().length
      let end = index + 1
      while (end < lines.length && (!/\S/.test(lines[end]?.[indent] ?? '') || TRACEBACK.test(lines[end] as string)))
        end++
      if (end === lines.length) continue
      index = end
      yield end
    } else if (/panicked at .*:$/.test(line) && lines[index + 1]) yield ++index
    else if (ERROR.test(line) || missingToolIn(line)) yield index
  }
}

/** Takes Python's tracebacks out of a text, but for the one that ends in its first error. The others follow from that. */
export function withoutKnockOns(text: string): { main: string; knockOns: string } {
  const lines = text.split('\n')
  const error = errorLineIn(lines)
  const [main, knockOns]: [string[], string[]] = [[], []]
  for (let start = 0; start < lines.length; ) {
    let end = start
    if (TRACEBACK.test(lines[start] as string))
      do end++
      while (/^\s/.test(lines[end] ?? ''))
    const isKnockOn = end > start && (error < start || error > end)
    for (const line of lines.slice(start, end + 1)) (isKnockOn ? knockOns : main).push(line)
    start = end + 1
  }
  return { main: main.join('\n').trim() ? main.join('\n') : '', knockOns: knockOns.join('\n') }
}
