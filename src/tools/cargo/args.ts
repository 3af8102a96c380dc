import { UsageError } from '../../model/errors.js'
import { inCommandLines } from '../../process/command-line.js'
import type { Request } from '../context.js'

/** The `args` and `tests` inputs, sorted by what each word does, so that one target or test can be run again. */
export interface CargoArgs {
  /** `+nightly`, which must come first. */
  toolchain: string[]
  packages: string[]
  targets: string[]
  /** Names to filter by. */
  filters: string[]
  /** Every other option. `manifest` repeats --manifest-path. */
  options: string[]
  manifest: string[]
  /** What follows `--`. */
  harness: string[]
}

const PACKAGES = /^(?:-p|--(?:package|exclude|workspace|all)(?:=|$))/
const TARGETS = /^--(?:lib|doc|all-targets|bins?|examples?|tests?|bench(?:es)?)(?:=|$)/
// These would hide the headings that name each binary.
const QUIET = /^(?:-q|--quiet)$/
const SWITCHES =
  /^(?:-[rv]+|--(?:workspace|all|lib|doc|bins|examples|tests|benches|all-[\w-]+|no-(?!tests$)[\w-]+|nocapture|release|locked|frozen|offline|verbose|timings|fail-fast|ignore-[\w-]+|hide-[\w-]+|future-incompat-report|cargo-(?:quiet|verbose)|override-version-check|extract-overwrite|persist-extract-tempdir))$/

export function cargoArgsOf({ args: words, tests, shard }: Request): CargoArgs {
  const split = words.indexOf('--')
  const own = (split < 0 ? words : words.slice(0, split)).filter((word) => !QUIET.test(word))
  const args: CargoArgs = {
    toolchain: [],
    packages: [],
    targets: [],
    filters: [],
    options: [],
    manifest: [],
    harness: split < 0 ? [] : words.slice(split + 1),
  }
  if (own[0]?.startsWith('+')) args.toolchain = own.splice(0, 1)
  while (own.length > 0) {
    const word = own[0] as string
    const takesNext = /^(?:-[A-Za-z]|--[\w-]+)$/.test(word) && !SWITCHES.test(word) && own[1]?.startsWith('-') === false
    const taken = own.splice(0, takesNext ? 2 : 1)
    const group = !word.startsWith('-')
      ? 'filters'
      : PACKAGES.test(word)
        ? 'packages'
        : TARGETS.test(word)
          ? 'targets'
          : 'options'
    args[group].push(...taken)
    if (word.startsWith('--manifest-path')) args.manifest = taken
  }
  // Without cargo's JSON a shard could not find the binaries, and would pass with none.
  const format = optionValue(args.options, '--message-format')
  if (shard && format && !format.startsWith('json'))
    throw new UsageError('args: remove --message-format, which shard needs for itself.')
  for (const filter of tests) {
    if (filter.startsWith('!')) args.harness.push('--skip', filter.slice(1))
    else args.filters.push(filter)
  }
  return args
}

export function hasOption(words: readonly string[], ...names: string[]): boolean {
  return words.some((word) => names.includes(word.split('=')[0] as string))
}

export function optionValue(words: readonly string[], ...names: string[]): string | undefined {
  const index = words.findLastIndex((word) => hasOption([word], ...names))
  const word = words[index]
  return word?.includes('=') ? word.slice(word.indexOf('=') + 1) : word && words[index + 1]
}

/** Without a folder to build in, which would outrank the one that a sandbox sets. */
export function withoutTargetDir({ options, ...rest }: CargoArgs): CargoArgs {
  const isPart = (word: string, index: number): boolean =>
    hasOption([word], '--target-dir') || options[index - 1] === '--target-dir'
  return { ...rest, options: options.filter((word, index) => !isPart(word, index)) }
}

/** The harness options that make a test run which otherwise would not. */
export function enablingOptions({ harness }: CargoArgs): string[] {
  return harness.filter((word) => /^--(?:ignored|include-ignored|bench)$/.test(word))
}

const TAKES_VALUE = /^(?:--(?:skip|test-threads|format|color|logfile|shuffle-seed)|-Z)$/

/** The harness's words without the options that match, and their values. */
export function withoutHarnessOptions(harness: readonly string[], unwanted: RegExp): string[] {
  const optionOf = (index: number): string =>
    (TAKES_VALUE.test(harness[index - 1] ?? '') ? harness[index - 1] : harness[index]) ?? ''
  return harness.filter((_, index) => !unwanted.test(optionOf(index)))
}

/** Whether only some tests are to run. Other options of the harness, such as --nocapture, select nothing. */
export function hasFilter({ filters, harness }: CargoArgs): boolean {
  return (
    filters.length > 0 || withoutHarnessOptions(harness, /^(?:[^-]|--skip|--ignored$|--list$)/).length < harness.length
  )
}

/** The same run, with `filter` in place of whatever selected tests by name. */
export function withoutFilters(args: CargoArgs, filter: string[]): CargoArgs {
  return {
    ...args,
    filters: [],
    harness: [...withoutHarnessOptions(args.harness, /^(?:[^-]|--skip|--exact)/), ...filter],
  }
}

/** Filters that select exactly these tests, each short enough for one command line. */
export function exactly(names: readonly string[]): string[][] {
  return inCommandLines(names, (name) => name).map((batch) => ['--exact', ...batch])
}

const BUILD_OPTION =
  /^(?:-[Fr]|--(?:features|all-features|no-default-features|release|target|target-dir|manifest-path|locked|frozen|offline|config|cargo-profile))(?:=|$)/

/** nextest's arguments as cargo test takes them. */
export function withBuildOptionsOnly(args: CargoArgs): CargoArgs {
  const optionAt = (index: number): string =>
    args.options.slice(0, index + 1).findLast((word) => word.startsWith('-')) ?? ''
  const options = args.options.filter((_, index) => BUILD_OPTION.test(optionAt(index)))
  return {
    ...args,
    options: options.map((word) => word.replace(/^--cargo-profile/, '--profile')),
    harness: enablingOptions(args),
  }
}
