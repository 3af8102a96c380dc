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

export const FORMAT_NAMES = [
  'tap',
  'libtest',
  'junit',
  'trx',
  'nunit',
  'xunit',
  'ctrf',
  'jest',
  'go',
  'dart',
  'mocha',
  'rspec',
  'lit',
  'mutants',
  'necessist',
  'goldgate',
] as const
export type FormatName = (typeof FORMAT_NAMES)[number]
