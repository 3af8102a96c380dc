import type { HeardValue } from '../../listener/protocol.js'
import { stripAnsi } from '../../text/ansi.js'

// Runs in Vitest's process. Its own JSON has no diffs, and leaves out the errors of hooks and of the run.

interface Failure {
  name?: string
  message?: string
  stack?: string
  /** Its frames in the sources. In a browser, `stack` has the addresses of a server. */
  stacks?: { method?: string; file: string; line: number; column: number }[]
  diff?: string
  expected?: unknown
  actual?: unknown
  cause?: Failure
}

/** A file, a group or a test. */
export interface Task {
  name: string
  filepath?: string
  projectName?: string
  /** From Vitest 5 on. */
  containsOnly?: boolean
  mode: string
  tasks?: Task[]
  location?: { line: number }
  result?: { state: string; errors?: Failure[]; duration?: number; retryCount?: number }
}

export interface State {
  getFiles(): Task[]
  getUnhandledErrors(): Failure[]
}

/** What Vitest's runner adds to Jest's format. */
export interface Extras {
  unhandledErrors: string[]
}

/** `shared` are the files that run in several projects. */
export function reportOf(state: State, shared: Set<string>): Extras & { testResults: object[] } {
  const testResults = state.getFiles().map((file) => {
    const assertionResults: object[] = []
    const errors: string[] = []
    const visit = (task: Task, titles: string[]): void => {
      const failures = (task.result?.errors ?? []).map(textOf)
      if (task.tasks) {
        const path = task === file ? [] : [...titles, task.name]
        errors.push(...failures.map((text) => (path.length > 0 ? `In ${path.join(' > ')}: ${text}` : text)))
        for (const inner of task.tasks) visit(inner, path)
        return
      }
      const status = statusOf(task)
      assertionResults.push({
        ancestorTitles: titles,
        title: task.name,
        status: status ?? 'pending',
        meta: {},
        location: task.location,
        duration: task.result?.duration,
        invocations: (task.result?.retryCount ?? 0) + 1,
        failureMessages: failures,
        screenshots: failures.flatMap(screenshotIn),
      })
    }
    visit(file, [])
    const status = errors.length > 0 ? 'failed' : 'passed'
    const project = shared.has(file.filepath ?? '') ? file.projectName : undefined
    return { name: file.filepath, project, status, message: errors.join('\n\n'), assertionResults }
  })
  return { testResults, unhandledErrors: state.getUnhandledErrors().map(textOf) }
}

/** The snapshots that differed in this task's tests. `titles` lead to it from its file. */
export function mismatchesIn(task: Task, file: string, titles: string[] = []): HeardValue[] {
  if (task.tasks) return task.tasks.flatMap((inner) => mismatchesIn(inner, file, [...titles, inner.name]))
  return (task.result?.errors ?? []).flatMap(({ message = '', expected, actual }) => {
    if (!/Snapshot `[\s\S]*` mismatched/.test(message) || typeof actual !== 'string') return []
    // Vitest has by now spelled out the value of a snapshot that is missing.
    const isMissing = typeof expected !== 'string' || expected === 'undefined'
    return { file, titles, expected: isMissing ? undefined : expected, actual }
  })
}

/** Where `.only` is allowed, older versions keep no sign of it but the tests that it has skipped. */
export function focusOf(file: Task, allowsOnly: boolean): 'focused' | 'focusable' | undefined {
  const isRefused = ({ result }: Task): boolean =>
    result?.errors?.some(({ message }) => message?.includes('Unexpected .only')) ?? false
  if (file.containsOnly || hasTask(file, isRefused)) return 'focused'
  return allowsOnly && hasTask(file, ({ mode }) => mode === 'skip') ? 'focusable' : undefined
}

const hasTask = (task: Task, fits: (task: Task) => boolean): boolean =>
  fits(task) || (task.tasks ?? []).some((inner) => hasTask(inner, fits))

function statusOf({ mode, result }: Task): string | undefined {
  const state = result?.state ?? mode
  if (state === 'todo' || mode === 'todo') return 'todo'
  return { pass: 'passed', fail: 'failed', skip: 'skipped' }[state]
}

/** The two files of a screenshot that differed. One that Vitest has just created is its own output. */
function screenshotIn(failure: string): { snapshot: string; output: string } | [] {
  const text = stripAnsi(failure)
  const snapshot = /^Reference screenshot:\n +(.+)/m.exec(text)?.[1]
  const output = text.includes('a new one was created') ? snapshot : /^Actual screenshot:\n +(.+)/m.exec(text)?.[1]
  return snapshot && output ? { snapshot, output } : []
}

/** The message, the diff, and then the stack. */
function textOf({ name = 'Error', message = '', stack = '', stacks = [], diff, cause }: Failure): string {
  const frames = /\bhttps?:\/\//.test(stack.replace(message, ''))
    ? stacks.map(({ method, file, line, column }) => `    at ${method || '<anonymous>'} (${file}:${line}:${column})`)
    : stack.split('\n').filter((line) => /^\s+at /.test(line))
  // Jest's format knows this one by its start, and its stack is all Vitest's.
  if (message.startsWith('Obsolete snapshots')) return message
  const heading = `${name}: ${message}`
  const causes = cause?.message ? [`Caused by: ${cause.message}`] : []
  return [diff ? `${heading}\n\n${diff}\n` : heading, ...causes, ...frames].join('\n')
}
