import { split } from 'shlex'
import { UsageError } from '../model/errors.js'
import { MAX_SHARDS, type Shard } from '../model/types.js'

export interface Option<Value> {
  /** Throws a UsageError that says what is allowed. */
  parse(raw: string): Value
  default: string
  /** What --help calls the value. An option without one is a switch. */
  placeholder?: string
  /** Whether it takes one item per line, and may be repeated as a flag. */
  list?: true
  allowed?: readonly string[]
  /** `run`: not for `goldgate report`. `action` and `cli`: only there. `publish`: not for the library or `goldgate review`. */
  scope?: 'run' | 'action' | 'cli' | 'publish'
  /** The flag's default, where it is not the input's. */
  cliDefault?: string
  /** The workflow expression that is its default in action.yml. */
  expression?: string
}

function refuse(raw: string, wanted: string): never {
  throw new UsageError(`"${raw}" is not ${wanted}.`)
}

function oneOf<Value extends string>(raw: string, allowed: readonly Value[]): Value {
  return allowed.find((value) => value === raw.toLowerCase()) ?? refuse(raw, `one of ${allowed.join(', ')}`)
}

export function text(placeholder: string, fallback: string): Option<string> {
  return { placeholder, default: fallback, parse: (raw) => raw }
}

export function optional(placeholder: string): Option<string | undefined> {
  return { placeholder, default: '', parse: (raw) => raw || undefined }
}

export function lines(placeholder: string): Option<string[]> {
  const parse = (raw: string): string[] =>
    raw
      .split(/[\r\n]/)
      .map((line) => line.trim())
      .filter(Boolean)
  return { placeholder, default: '', list: true, parse }
}

/** The first value is the default. */
export function choice<const Value extends string>(allowed: readonly Value[]): Option<Value> {
  return { placeholder: 'name', default: allowed[0] ?? '', allowed, parse: (raw) => oneOf(raw, allowed) }
}

export function choices<Value extends string>(allowed: readonly Value[], fallback: Value | ''): Option<Value[]> {
  const parse = (raw: string): Value[] => [
    ...new Set(
      raw
        .split(/[\s,]+/)
        .filter(Boolean)
        .map((item) => oneOf(item, allowed)),
    ),
  ]
  return { placeholder: 'name', default: fallback, list: true, allowed, parse }
}

export function flag(fallback: boolean): Option<boolean> {
  return { default: String(fallback), parse: (raw) => oneOf(raw, ['true', 'false']) === 'true' }
}

export function shellWords(): Option<string[]> {
  const parse = (raw: string): string[] => {
    try {
      return split(raw)
    } catch {
      return refuse(raw, 'a list of shell words: a quote or an escape is left open')
    }
  }
  return { placeholder: 'words', default: '', parse }
}

export function version(): Option<string | undefined> {
  const parse = (raw: string): string | undefined => {
    if (raw === '' || raw === 'pinned') return undefined
    return /^v?(\d[\w.+-]*)$/.exec(raw)?.[1] ?? refuse(raw, 'a version such as 1.12.0')
  }
  return { placeholder: 'version', default: '', parse }
}

export function jobs(): Option<number | 'auto' | undefined> {
  const parse = (raw: string): number | 'auto' | undefined => {
    if (raw === '') return undefined
    if (raw === 'auto') return raw
    return /^[1-9]\d{0,3}$/.test(raw) ? Number(raw) : refuse(raw, 'auto or a whole number from 1 to 9999')
  }
  return { placeholder: 'count', default: '', parse }
}

// Node's timers overflow at 2^31 ms, and would then fire at once.
const MAX_SECONDS = 2_000_000

export function seconds(): Option<number | undefined> {
  const parse = (raw: string): number | undefined => {
    if (raw === 'none') return undefined
    const value = Number(raw)
    return value > 0 && value <= MAX_SECONDS ? value : refuse(raw, 'none or a number of seconds above 0, such as 90')
  }
  return { placeholder: 'seconds', default: 'none', parse }
}

export function secondsToSpend(): Option<number> {
  const parse = (raw: string): number =>
    /^\d+(?:\.\d+)?$/.test(raw) && Number(raw) <= MAX_SECONDS
      ? Number(raw)
      : refuse(raw, 'a number of seconds, such as 300')
  return { placeholder: 'seconds', default: '0', parse }
}

export function wholeNumber(most: number): Option<number> {
  const parse = (raw: string): number =>
    /^\d+$/.test(raw) && Number(raw) <= most ? Number(raw) : refuse(raw, `a whole number from 0 to ${most}`)
  return { placeholder: 'count', default: '0', parse }
}

export function days(): Option<number | undefined> {
  const parse = (raw: string): number | undefined => {
    if (raw === '' || raw === '0') return undefined
    return /^\d{1,3}$/.test(raw) ? Number(raw) : refuse(raw, 'a number of days such as 7')
  }
  return { placeholder: 'days', default: '', parse }
}

export function requestNumber(): Option<number | undefined> {
  const parse = (raw: string): number | undefined => {
    // Buildkite and Travis say `false` in a build that is of no pull request.
    if (raw === '' || raw === 'false') return undefined
    return /^[1-9]\d{0,9}$/.test(raw) ? Number(raw) : refuse(raw, "a pull request's number, such as 7")
  }
  return { placeholder: 'number', default: '', parse }
}

export function optionalChoice<const Value extends string>(allowed: readonly Value[]): Option<Value | undefined> {
  return { placeholder: 'name', default: '', allowed, parse: (raw) => (raw ? oneOf(raw, allowed) : undefined) }
}

export function variableNames(): Option<string[]> {
  const checked = (name: string): string => {
    if (/^(?:INPUT|GOLDGATE)_TOKEN$/i.test(name)) refuse(name, "to be kept: it is goldgate's own token")
    return /^[A-Za-z_][\w-]*$/.test(name) ? name : refuse(name.replace(/=.*/s, '=…'), "a variable's name")
  }
  return {
    ...lines('name'),
    parse: (raw) =>
      lines('')
        .parse(raw)
        .flatMap((line) => line.split(/[\s,]+/))
        .filter(Boolean)
        .map(checked),
  }
}

export function percent(): Option<number | undefined> {
  const parse = (raw: string): number | undefined => {
    if (raw === '') return undefined
    return /^\d+(?:\.\d+)? ?%?$/.test(raw) ? Number.parseFloat(raw) : refuse(raw, 'a percentage such as 10')
  }
  return { placeholder: 'percent', default: '', parse }
}

export function shard(): Option<Shard | undefined> {
  const parse = (raw: string): Shard | undefined => {
    if (raw === '') return undefined
    const [index = 0, count = 0] = /^(\d+) ?\/ ?(\d+)$/.exec(raw)?.slice(1).map(Number) ?? []
    return index >= 1 && index <= count && count <= MAX_SHARDS
      ? { index, count }
      : refuse(raw, 'i/n with i from 1 to n, such as 2/4')
  }
  return { placeholder: 'i/n', default: '', parse }
}
