import type { FailureKind, TestResult } from '../model/types.js'
import { firstLine } from '../text/clip.js'
import { anyTool } from '../tools/table.js'

// Most formats have no field for how a test failed, so it is read from the tool's words.
const saysTimeout = anyTool(({ failures }) => failures?.timeout)
const saysCrash = anyTool(({ failures }) => failures?.crash)
const saysSnapshot = anyTool(({ failures }) => failures?.snapshot)

export function kindIn({ message = '', output = '', diffs }: TestResult): FailureKind {
  const opening = `${firstLine(message).slice(0, 500)}\n${firstLine(output).slice(0, 500)}`
  if (saysTimeout(opening)) return 'timeout'
  if (saysCrash(opening)) return 'crash'
  return diffs?.some(({ path }) => path) || saysSnapshot(opening) ? 'snapshot' : 'assertion'
}
