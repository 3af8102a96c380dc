export const RUNNER_NAMES = [
  'turnt',
  'builtin',
  'cargo',
  'nextest',
  'jest',
  'vitest',
  'node',
  'pytest',
  'go',
  'none',
] as const
export type RunnerName = (typeof RUNNER_NAMES)[number]

export const FORMAT_NAMES = ['tap', 'libtest', 'junit', 'ctrf', 'jest', 'go', 'lit', 'mutants', 'goldgate'] as const
export type FormatName = (typeof FORMAT_NAMES)[number]
