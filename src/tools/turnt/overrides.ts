import { isUtf8 } from 'node:buffer'
import { readFileSync } from 'node:fs'
import { causeOf } from '../../model/errors.js'
import { ConfigError } from '../../text/toml.js'
import type { TurntEnv } from './config.js'
import { int, WHITESPACE, words } from './python.js'

// Python's `\bKEY:\s+(.*)`, whose classes cover Unicode and whose `\s+` may cross a line end.
const pattern = (key: string): RegExp => new RegExp(`(?<![\\p{L}\\p{N}_])${key}:[${WHITESPACE}]+([^\\n]*)`, 'gu')
const PATTERNS = {
  CMD: pattern('CMD'),
  ARGS: pattern('ARGS'),
  OUT: pattern('OUT'),
  RETURN: pattern('RETURN'),
  TODO: pattern('TODO'),
}

/** The text in which Turnt looks for overrides. Undefined when it is not UTF-8, and Turnt finds none. */
export function overrideText(file: string): string | undefined {
  try {
    const bytes = readFileSync(file)
    return isUtf8(bytes) ? bytes.toString().replace(/\r\n?/g, '\n') : undefined
  } catch (error) {
    throw new ConfigError(file, `cannot be read: ${causeOf(error)}`)
  }
}

export function withOverrides(env: TurntEnv, text: string, file: string): TurntEnv & { args?: string } {
  const all = (key: keyof typeof PATTERNS): RegExpExecArray[] =>
    text.includes(`${key}:`) ? [...text.matchAll(PATTERNS[key])] : []
  const refuse = (found: RegExpExecArray, cure: string): never => {
    throw new ConfigError(
      file,
      `"${found[0]}" is read as an override, and ${cure}`,
      text.slice(0, found.index).split('\n').length,
    )
  }
  const outputs = all('OUT').map((found) => {
    const pair = words(found[1] as string)
    return pair.length === 2
      ? (pair as [string, string])
      : refuse(found, 'must give an extension and a source, as in "OUT: out -"')
  })
  const [code] = all('RETURN')
  const todo = all('TODO')[0]?.[1]
  return {
    ...env,
    command: all('CMD')[0]?.[1] || env.command,
    args: all('ARGS')[0]?.[1],
    outputs: outputs.length > 0 ? new Map(outputs) : env.outputs,
    returnCode: code?.[1]
      ? (int(code[1]) ?? refuse(code, 'must give a whole number and nothing else'))
      : env.returnCode,
    todo: todo ? todo === 'true' : env.todo,
  }
}
