const TRACEBACK = /^\s*Traceback \(most recent call last\):$/
const ERROR =
  /^\s*(?:E {2,}|Caused by: |Exception in thread ".*" |Uncaught )?[\w.$:]*(?:Error|Exception)\b(?: \[\w+\])?(?::|$)|(?:^|[\s:])(?:error|Error|ERROR|fatal|FATAL|panic)\b(?:\[\w+\]| error)?:|: (?:command )?not found$|: No such file or directory|: Permission denied|Segmentation fault|Assertion .* failed/

/** The index of the line that says what went wrong, or -1. The first error counts, as later ones tend to follow from it. */
export function errorLineIn(lines: readonly string[]): number {
  for (const [index, whole] of lines.entries()) {
    const line = whole.length > 500 ? whole.slice(0, 500) : whole
    if (TRACEBACK.test(line)) {
      const indent = line.length - line.trimStart().length
      const end = lines.findIndex((other, at) => at > index && /\S/.test(other[indent] ?? '') && !TRACEBACK.test(other))
      if (end >= 0) return end
    } else if (/panicked at .*:$/.test(line) && lines[index + 1]) return index + 1
    else if (ERROR.test(line)) return index
  }
  return -1
}
