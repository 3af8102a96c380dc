import type { Diff, Place } from '../../model/types.js'

interface InstaMismatch {
  name: string
  place?: Place
  /** Its `path` is relative to the workspace, and absent for an inline snapshot. */
  diff: Diff
  isNew: boolean
}

const BANNER = /^━{1,500} Snapshot (?:Summary|Differences) ━{1,500}$/m
const ROW = /^([ \d]{5,9}) ([ \d]{5,9}) │([-+ ]?)(.*)$/s
const ADVICE = /^(?:To update snapshots run|Stopped on the first failure|stored new snapshot)\b/

const withoutAdvice = (lines: string[]): string => lines.filter((line) => !ADVICE.test(line)).join('\n')

/** Takes insta's tables out of a test's output, and turns each into a unified diff. */
export function takeInsta(text: string): { mismatches: InstaMismatch[]; rest: string } {
  const [before = '', ...blocks] = text.split(BANNER)
  if (blocks.length === 0) return { mismatches: [], rest: text }
  const rest = [withoutAdvice(before.split('\n'))]
  const mismatches = blocks.map((block) => {
    const lines = block.split('\n')
    const end = lines.findIndex((line) => /^─+┴/.test(line))
    const table = end < 0 ? lines : lines.slice(0, end)
    rest.push(withoutAdvice(lines.slice(end + 1)))
    const field = (name: string): string | undefined =>
      table.find((line) => line.startsWith(`${name}: `))?.slice(name.length + 2)
    const [, file, line] = /^(.{1,1024}?):(\d+)/.exec(field('Source') ?? '') ?? []
    return {
      name: field('Snapshot') ?? '',
      place: file ? { file, line: Number(line) } : undefined,
      diff: { path: field('Snapshot file'), patch: patchOf(table) },
      isNew: !table.includes('-old snapshot'),
    }
  })
  return { mismatches, rest: rest.join('') }
}

function patchOf(table: string[]): string {
  const hunks: RegExpExecArray[][] = [[]]
  for (const line of table) {
    const row = ROW.exec(line)
    if (row) hunks.at(-1)?.push(row)
    else if (line.startsWith('┈')) hunks.push([])
  }
  const range = (rows: RegExpExecArray[], column: 1 | 2): string => {
    const numbers = rows.map((row) => Number(row[column])).filter(Boolean)
    return `${numbers[0] ?? 0},${numbers.length}`
  }
  return hunks
    .filter((rows) => rows.length > 0)
    .map(
      (rows) =>
        `@@ -${range(rows, 1)} +${range(rows, 2)} @@\n${rows.map((row) => `${row[3] || ' '}${row[4]}\n`).join('')}`,
    )
    .join('')
}
