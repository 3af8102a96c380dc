import { addNote, failedAmong, groupBy } from '../../model/results.js'
import type { Results } from '../../model/types.js'
import { Excerpt } from '../../text/clip.js'
import { snapshotDiffs } from '../failure-text/unified.js'

const NO_DIFFS =
  'Turnt printed no diffs. Add --diff to its command, set update to the same command with --save, or name the tests in the tests input in place of run.'

/** Takes the diffs of `turnt --diff` out of a stream, where their context lines could pass for TAP. */
export class PrintedDiffs {
  private readonly text = new Excerpt(32 * 1024 * 1024)
  /** How many rows the open hunk still has, on the old side and the new. */
  private left: [number, number] = [0, 0]
  private isHeaded = false

  get isOpen(): boolean {
    return this.left[0] > 0 || this.left[1] > 0
  }

  /** Returns whether the line is part of a diff. */
  line(line: string): boolean {
    const sign = line[0] ?? ' '
    if (this.isOpen && '-+ \\'.includes(sign)) {
      if (sign === '-' || sign === ' ') this.left[0]--
      if (sign === '+' || sign === ' ') this.left[1]--
    } else {
      const hunk = this.isHeaded ? /^@@ -\d+(?:,(\d+))? \+\d+(?:,(\d+))? @@/.exec(line) : null
      this.left = hunk ? [Number(hunk[1] ?? 1), Number(hunk[2] ?? 1)] : [0, 0]
      this.isHeaded = hunk !== null || /^(?:--- \S|\+\+\+ \S|\\ No newline)/.test(line)
      if (!this.isHeaded) return false
    }
    this.text.add(`${line}\n`)
    return true
  }

  /** Gives each of Turnt's failures the diffs of the snapshots that it names. Later versions print them on stderr. */
  attach(results: Results, stderr: string): void {
    const failures = failedAmong(results.tests).filter(
      ({ kind, message, diffs }) => kind === 'snapshot' && !diffs && /^(?:differing|missing): /.test(message ?? ''),
    )
    if (failures.length === 0) return
    const byPath = groupBy(snapshotDiffs(`${this.text.text()}${stderr}`.split('\n')), ({ diff }) => diff.path)
    for (const test of failures) {
      const paths = test.message?.replace(/(?:^|; |\n)(?:differing|missing): /g, ', ').split(', ') ?? []
      const diffs = paths.flatMap((path) => byPath.get(path)?.shift()?.diff ?? [])
      if (diffs.length > 0) test.diffs = diffs
    }
    if (failures.every(({ diffs }) => !diffs)) addNote(results, NO_DIFFS, 'no-diffs')
  }
}
