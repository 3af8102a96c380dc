import type { FailureKind, TestResult } from '../model/types.js'
import { firstLine } from '../text/clip.js'

// Most formats have no field for how a test failed, so this is the one place that reads it from the tool's words.

const TIMEOUT =
  /Exceeded timeout of \d|[Tt]est timed out (?:in|after) \d|Failed: Timeout|[Tt]imeout of \d+ ?ms exceeded|TestTimedOutException|TimeoutException: .* timed out after|failed due to timeout|^(?:test )?timeout$/im
const SNAPSHOT =
  /\.to(?:Match|ThrowErrorMatching)\w*Snapshot\(|Snapshot `.*` mismatched|^(?:AssertionError: )?(?:assert .*\[- snapshot\]|FILES DIFFER)|goldenfile changed/m
const CRASH = /^(?:Segmentation fault|SEGFAULT|Subprocess aborted|Exception: |test abort\b|worker '\w+' crashed)/

export function kindIn({ message = '', output = '', diffs }: TestResult): FailureKind {
  const opening = `${firstLine(message).slice(0, 500)}\n${firstLine(output).slice(0, 500)}`
  if (TIMEOUT.test(opening)) return 'timeout'
  if (CRASH.test(opening)) return 'crash'
  return diffs?.some(({ path }) => path) || SNAPSHOT.test(opening) ? 'snapshot' : 'assertion'
}
