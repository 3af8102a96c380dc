import { posix } from 'node:path'
import type { EditedText } from '../../checkout/edited-texts.js'
import type { TestResult } from '../../model/types.js'
import type { TestSwitch } from '../tool.js'
import { TURNT_CONFIG } from './options.js'

const COMMAND = /\bCMD:\s/
const TODO = /\bTODO:\s+true$/
const TODO_SETTING = /^\s*todo\s*=\s*true\b/
// [envs.jit], or [envs."a b"]
const ENV_TABLE = /^\s*\[envs\.["']?([^\]"'.]+)/

const isTodo = ({ status, todoPassed }: TestResult): boolean => status === 'todo' || todoPassed === true

/** The overrides and settings that are new in a file that was there before. */
export function switchesIn({ path, before, after = '' }: EditedText): TestSwitch[] {
  if (before === undefined) return []
  const [old, next] = [before.split('\n'), after.split('\n')]
  if (posix.basename(path) === TURNT_CONFIG) return newTodoSettings(posix.dirname(path), old, next)
  const added = (override: RegExp, own: Omit<TestSwitch, 'line' | 'text'>): TestSwitch[] => {
    const index = next.findIndex((line) => override.test(line))
    const isNew = index >= 0 && !old.some((line) => override.test(line))
    return isNew ? [{ ...own, line: index + 1, text: next[index] as string }] : []
  }
  return [
    ...added(TODO, { covers: (test) => test.file === path && isTodo(test) }),
    ...added(COMMAND, { by: 'command', covers: ({ file }) => file === path }),
  ]
}

/** An environment that is todo from its first day has switched nothing off. */
function newTodoSettings(folder: string, old: string[], next: string[]): TestSwitch[] {
  const before = todoLinesIn(old)
  return [...todoLinesIn(next)].flatMap(([env, index]): TestSwitch[] => {
    if (index === undefined || !before.has(env) || before.get(env) !== undefined) return []
    const isBelow = (file = ''): boolean => folder === '.' || file.startsWith(`${folder}/`)
    const covers = (test: TestResult): boolean => isTodo(test) && isBelow(test.file) && (!env || test.suite === env)
    return [{ line: index + 1, text: next[index] as string, covers }]
  })
}

/** For each environment, the line that makes it todo. The file's top is the one without a name. */
function todoLinesIn(lines: string[]): Map<string, number | undefined> {
  const found = new Map<string, number | undefined>([['', undefined]])
  let env = ''
  for (const [index, line] of lines.entries()) {
    env = ENV_TABLE.exec(line)?.[1] ?? env
    found.set(env, TODO_SETTING.test(line) ? index : found.get(env))
  }
  return found
}
