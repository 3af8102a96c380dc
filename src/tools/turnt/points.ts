import { type SnapshotTest, turntLabel } from '../builtin/test.js'

export interface TurntPoint {
  ok: boolean
  /** What Turnt says of a failure: the files that differ, or the exit code. */
  notes: string
}

/**
 * Turnt's point for each test, up to the first that it did not report. Turnt escapes nothing, so the
 * text is searched for the point that must come next rather than parsed as TAP.
 */
export function readPoints(stdout: string, tests: readonly SnapshotTest[]): { points: TurntPoint[]; stray?: string } {
  const text = `\n${stdout.replaceAll('\r\n', '\n')}`
  const next = /\n(not )?ok \d+ - /g
  const points: TurntPoint[] = []
  for (let found = next.exec(text); found; found = next.exec(text)) {
    const test = tests[points.length]
    const expected = test && `\n${found[1] ?? ''}ok ${points.length + 1} - ${turntLabel(test)}`
    const end = found.index + (expected?.length ?? 0)
    const rest = /(?: # .*)?(?:\n# .*)*(?=\n)/y
    rest.lastIndex = end
    const notes = expected && text.startsWith(expected, found.index) ? rest.exec(text)?.[0] : undefined
    if (notes === undefined) return { points, stray: text.slice(found.index + 1).split('\n', 1)[0] }
    points.push({ ok: !found[1], notes: notes.replace(/[ \n]# /g, ' ').trim() })
    next.lastIndex = end
  }
  return { points }
}
