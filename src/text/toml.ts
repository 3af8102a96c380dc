import { isUtf8 } from 'node:buffer'
import { readFileSync } from 'node:fs'
import { parse, TomlError } from 'smol-toml'
import { causeOf } from '../model/errors.js'
import { firstLine } from './clip.js'
import { decodeText, encodingFault, UNREADABLE } from './decode.js'
import { isObject, type JsonObject } from './json.js'

/** A mistake in a configuration or test file. */
export class ConfigError extends Error {
  constructor(
    /** Absolute. */
    readonly file: string,
    message: string,
    readonly line?: number,
  ) {
    super(message)
  }
}

/** Undefined for text that is not TOML. It is for a file whose own tool says what is wrong with it. */
export function parseToml(text: string): unknown {
  try {
    return parse(text)
  } catch {
    return undefined
  }
}

interface Types {
  string: string
  number: number
}

const TYPE_NAMES = { string: 'a string', number: 'a number' }

/** A TOML table whose values are checked as they are read. */
export class Table {
  private constructor(
    readonly file: string,
    private readonly text: string,
    private readonly path: string[],
    private readonly data: JsonObject,
  ) {}

  static empty(file: string): Table {
    return new Table(file, '', [], {})
  }

  static read(file: string): Table {
    try {
      const bytes = readFileSync(file)
      const text = decodeText(bytes)
      const fault = encodingFault(text)
      if (fault) throw new ConfigError(file, fault)
      const data = parse(text)
      // In a comment, such bytes do no harm.
      if (!isUtf8(bytes) && JSON.stringify(data).includes(UNREADABLE))
        throw new ConfigError(file, 'has bytes that are not UTF-8. Save it as UTF-8')
      return new Table(file, text, [], data)
    } catch (error) {
      if (error instanceof ConfigError) throw error
      if (!(error instanceof TomlError)) throw new ConfigError(file, `cannot be read: ${causeOf(error)}`)
      throw new ConfigError(
        file,
        firstLine(error.message).replace('Invalid TOML document', 'not valid TOML'),
        error.line,
      )
    }
  }

  value<Type extends keyof Types>(key: string, type: Type): Types[Type] | undefined {
    const value = this.data[key]
    if (value === undefined || typeof value === type) return value as Types[Type] | undefined
    throw this.error(key, `must be ${TYPE_NAMES[type]}`)
  }

  required<Type extends keyof Types>(key: string, type: Type): Types[Type] {
    const value = this.value(key, type)
    if (value === undefined) throw this.error(key, `is missing. It must be ${TYPE_NAMES[type]}`)
    return value
  }

  /** Turnt takes any value by its truth in Python, so `todo = "a reason"` works. */
  truth(key: string): boolean | undefined {
    const value = this.data[key]
    return value === undefined
      ? undefined
      : typeof value === 'object'
        ? Object.keys(value ?? {}).length > 0
        : Boolean(value)
  }

  strings(key: string): string[] {
    const value = this.data[key]
    if (Array.isArray(value) && value.every((item) => typeof item === 'string')) return value
    throw this.error(key, 'must be a list of strings')
  }

  tables(key: string): Table[] {
    const value = this.data[key]
    if (!Array.isArray(value) || !value.every(isObject)) throw this.error(key, `must be a list of [[${key}]] tables`)
    return value.map((item, index) => new Table(this.file, this.text, [...this.path, key, String(index)], item))
  }

  table(key: string): Table | undefined {
    const value = this.data[key]
    if (value === undefined) return undefined
    if (!isObject(value)) throw this.error(key, 'must be a table')
    return new Table(this.file, this.text, [...this.path, key], value)
  }

  /** In the file's order. JavaScript puts keys such as "2" first, so then the order has to be looked up. */
  keys(): string[] {
    const keys = Object.keys(this.data)
    if (!keys.some((key) => /^\d+$/.test(key))) return keys
    const order = new Set<string>()
    let prefix = ''
    for (const line of this.text.split('\n')) {
      prefix += `${line}\n`
      const column = (key: string): number =>
        new RegExp(`[{,]\\s*["']?${key.replace(/\W/g, '.')}["']?\\s*[=.]`).exec(line)?.index ?? 0
      for (const key of this.keysIn(prefix).sort((a, b) => column(a) - column(b))) order.add(key)
    }
    return [...order]
  }

  error(key: string, predicate: string): ConfigError {
    return new ConfigError(this.file, `${[...this.path, key].join('.')} ${predicate}`)
  }

  private keysIn(text: string): string[] {
    try {
      const table = this.path.reduce<unknown>((value, key) => (value as JsonObject)[key], parse(text))
      return Object.keys(table as JsonObject)
    } catch {
      // The text ends inside a value, or before this table starts.
      return []
    }
  }
}
