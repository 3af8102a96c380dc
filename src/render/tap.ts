import { dump } from 'js-yaml'
import type { Report, TestResult } from '../model/types.js'
import { firstLine } from '../text/clip.js'
import { visibleLine } from '../text/visible.js'

/** TAP 14. Problems become a bail-out, which is TAP's only way to fail a run without failing a test. */
export function* renderTap({ tests, problems }: Report): Generator<string> {
  yield `TAP version 14\n1..${tests.length}\n`
  for (const [index, test] of tests.entries()) {
    const failing = test.status === 'failed' || test.status === 'todo'
    const name = escaped(test.suite ? `${test.suite} > ${test.name}` : test.name)
    yield `${failing ? 'not ok' : 'ok'} ${index + 1} - ${name}${directiveOf(test)}\n${failing ? diagnosticsOf(test) : ''}`
  }
  if (problems.length > 0) yield `Bail out! ${escaped(problems.map(({ message }) => firstLine(message)).join(' '))}\n`
}

function escaped(text: string): string {
  return visibleLine(text).replace(/[\\#]/g, '\\$&')
}

function directiveOf({ status, todoPassed, message }: TestResult): string {
  if (status === 'skipped') return ` # SKIP ${escaped(firstLine(message ?? ''))}`.trimEnd()
  return status === 'todo' || todoPassed ? ' # TODO' : ''
}

function diagnosticsOf({ message, file, line, diffs, output }: TestResult): string {
  const fields = { message, at: file && { file, line }, diff: diffs?.map(({ patch }) => patch).join(''), output }
  const yaml = dump(fields, { lineWidth: -1, skipInvalid: true })
  // js-yaml ends a document whose last text keeps its blank lines with a marker of its own.
  const lines = yaml.replace(/\n(?:\.\.\.\n)?$/, '').split('\n')
  return yaml === '{}\n' ? '' : `  ---\n${lines.map((text) => `  ${text}\n`).join('')}  ...\n`
}
