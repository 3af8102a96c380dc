const TRACEBACK = /^\s*Traceback \(most recent call last\):$/
const ERROR =
  /^\s*(?:E {2,}|Caused by: |Exception in thread ".*" |Uncaught )?[\w.$:]*(?:Error|Exception)\b(?: \[\w+\])?(?::|$)|(?:^|[\s:])(?:error|Error|ERROR|fatal|FATAL|panic)\b(?:\[\w+\]| error)?:|: (?:command )?not found$|: No such file or directory|: Permission denied|Segmentation fault|Assertion .* failed/

const MISSING_TOOL = [
  // sh: 1: brili: not found, or run.sh: line 3: brili: not found. Without a shell's prefix, it may be any lookup.
  /(?:sh|: \d+|: line \d+): ([^\s:]+): not found$/,
  // bash: line 1: brili: command not found
  /(?:^|: )([^\s:]+): command not found$/,
  // zsh: command not found: brili
  /command not found: (\S+)$/,
  // /usr/bin/env: ‘deno’: No such file or directory
  /\benv: ['‘]?([^\s:'’]+)['’]?: No such file or directory$/,
  // 'brili' is not recognized as an internal or external command
  /^'(.+)' is not recognized as an internal/,
]
/** Every line that counts as an error, or leads to one, has one of these. Most lines have none, and need no other look. */
const HINT =
  /rror|ERROR|Exception|fatal|FATAL|panic|not found|No such file|Permission denied|Segmentation|Assertion |Traceback|not recognized/
const BROKEN_PIPE = /Broken ?Pipe|\bEPIPE\b|SIGPIPE/i

export function missingToolIn(line: string): string | undefined {
  const text = line.slice(0, 500).trimEnd()
  return MISSING_TOOL.find((form) => form.test(text))?.exec(text)?.[1]
}

/** False only if `errorLineIn` would find nothing, so that the text need not be cut into lines. */
export const mayShowError = (text: string): boolean => HINT.test(text)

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
    if (!HINT.test(line)) continue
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
  const main: string[] = []
  const knockOns: string[] = []
  for (let start = 0; start < lines.length; ) {
    const isTraceback = TRACEBACK.test(lines[start] as string)
    const end = isTraceback ? nextUnindented(lines, start + 1) : start
    const holdsError = start <= error && error <= end
    const side = isTraceback && !holdsError ? knockOns : main
    side.push(lines.slice(start, end + 1).join('\n'))
    start = end + 1
  }
  const rest = main.join('\n')
  return { main: rest.trim() ? rest : '', knockOns: knockOns.join('\n') }
}

function nextUnindented(lines: readonly string[], from: number): number {
  let index = from
  while (/^\s/.test(lines[index] ?? '')) index++
  return index
}
