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
