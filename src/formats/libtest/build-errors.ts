import type { Problem } from '../../model/types.js'

const BUILD_FAILED = /^error: (?:could not compile|failed to run custom build command)/m
const NOT_A_CAUSE =
  /^error: (?:could not compile|aborting due to|command `cargo |process didn't exit|failed to run \d+ command)/

/** The compiler's errors in cargo's output, each once and on its line. None unless the build failed. */
export function buildErrors(text: string): Problem[] {
  const failed = BUILD_FAILED.exec(text)
  if (!failed) return []
  const blocks = text.split(/^(?=(?:error|warning)(?:\[\w{1,10}\])?: |For more information about| {3}Compiling )/m)
  // The library and its test build report the same error.
  const errors = new Set(
    blocks.filter((block) => block.startsWith('error') && !NOT_A_CAUSE.test(block)).map((block) => block.trimEnd()),
  )
  if (errors.size === 0) return [{ message: text.slice(failed.index) }]
  return [...errors].map((message) => {
    const [, file, line] = /^ {1,10}--> (.{1,1024}?):(\d+):\d+$/m.exec(message) ?? []
    return file ? { message, file, line: Number(line) } : { message }
  })
}
