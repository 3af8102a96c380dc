import { groupBy } from '../model/results.js'
import { ava } from './ava/tool.js'
import { bun } from './bun/tool.js'
import { cargo } from './cargo/tool.js'
import { go } from './go/tool.js'
import { jest } from './jest/tool.js'
import { mocha } from './mocha/tool.js'
import { node } from './node/tool.js'
import { nodeTap } from './node-tap/tool.js'
import { others } from './others/tool.js'
import { playwright } from './playwright/tool.js'
import { pytest } from './pytest/tool.js'
import { runt } from './runt/tool.js'
import { script } from './script/tool.js'
import type { Tool } from './tool.js'
import { turnt } from './turnt/tool.js'
import { vitest } from './vitest/tool.js'

/** What is known of each tool. drivers.ts and runners.ts have how to start them. Where two give the same answer, the earlier one wins. */
export const TOOLS: Tool[] = [
  runt,
  turnt,
  cargo,
  script,
  vitest,
  jest,
  ava,
  mocha,
  bun,
  playwright,
  node,
  pytest,
  go,
  nodeTap,
  others,
]

/** What the tools say to one question, without those that have no answer. */
export function fromTools<Answer>(ask: (tool: Tool) => Answer | undefined): Answer[] {
  return TOOLS.map(ask).filter((answer) => answer !== undefined)
}

/** Tests a text against one pattern of every tool. No such pattern may refer back to a group. */
export function anyTool(patternOf: (tool: Tool) => RegExp | undefined): (text: string) => boolean {
  // One expression for all that have the same flags: most of a short search is the cost of starting it.
  const patterns = Array.from(
    groupBy(fromTools(patternOf), ({ flags }) => flags),
    ([flags, own]) => new RegExp(own.map(({ source }) => source).join('|'), flags),
  )
  return (text) => patterns.some((pattern) => pattern.test(text))
}

/** Whether a script names a tool that can be heard: that of this runner, or without one any. */
export function namesHeardTool(script: string, runner?: string): boolean {
  return TOOLS.some(
    ({ runners = {}, inScript }) =>
      Object.entries(runners).some(([name, { isHeard }]) => isHeard && name === (runner ?? name)) &&
      inScript?.test(script),
  )
}

export const RUNNER_NAMES = [...new Set(TOOLS.flatMap(({ runners = {} }) => Object.keys(runners)))]
export const SIGNS = fromTools(({ sign }) => sign).join(', ')
