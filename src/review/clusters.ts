import { createHash } from 'node:crypto'
import { changedLineCount } from '../diff/parse.js'
import { partialPatch } from '../diff/partial.js'
import { groupBy } from '../model/results.js'
import type { Diff, TestResult } from '../model/types.js'
import { editsOf, type LineEdit, masked, rowsOf, type Sheet } from './edits.js'
import { type EditGroup, testsOf } from './families.js'
import { groupEdits, without } from './groups.js'

/** One change, wherever it was made. */
export interface Cluster {
  kind: 'cluster'
  /** Edits that always come together, such as the lines of one block. */
  parts: EditGroup[]
  /** The example's test comes first. */
  tests: TestResult[]
  lines: number
  /** Its diffs have only this change. */
  example: Diff[]
}

/** What one test has in common with no other. */
export interface Single {
  kind: 'single'
  tests: [TestResult]
  lines: number
  /** Unset when that is all that it has. */
  edits?: LineEdit[]
  /** Whether it also has changes that others share. */
  isOdd?: boolean
  /** Those of its diffs that were not split into edits. */
  whole: Diff[]
}

export interface Clustered {
  singles: Single[]
  clusters: Cluster[]
  /** Changed lines past the limit. Their tests are singles. */
  unsorted: number
}

/** Bounds time and memory, whatever the size of the change. */
const MAX_LINES = 1_200_000
/** A change that only one test has is still worth showing once, if it has it this often. */
const MIN_REPEATS = 6
/** So few tests with all the same changes are read as one entry. */
const MAX_TWINS = 3
const MAX_REPEATS_SHOWN = 6

/** Splits the tests' diffs into edits, and gathers those across tests. */
export function clusterDiffs(tests: readonly TestResult[]): Clustered {
  const { edits, whole, unsorted } = splitAll(tests)
  const groups = groupEdits(edits)
  const own = ownEdits(groups)
  const shared = without(groups, own)
  const clusters = together(shared.filter(({ edits: some }) => isShared(some))).map(clusterOf)
  for (const group of shared) if (!isShared(group.edits)) for (const edit of group.edits) own.add(edit)

  const inClusters = new Set(clusters.flatMap((cluster) => cluster.tests))
  const byTest = groupBy(own, ({ sheet }) => sheet.test)
  const singles = tests.flatMap((test): Single[] => {
    const [mine = [], diffs = []] = [byTest.get(test), whole.get(test)]
    if (mine.length + diffs.length === 0) return []
    const lines = lineCount(mine) + diffs.reduce((sum, { patch }) => sum + changedLineCount(patch), 0)
    // Where most of it is its own, the rest is cheaper to read than to imagine.
    const isPart =
      inClusters.has(test) &&
      4 * lines < 3 * (test.diffs ?? []).reduce((sum, { patch }) => sum + changedLineCount(patch), 0)
    return [
      {
        kind: 'single',
        tests: [test],
        lines,
        edits: isPart ? mine : undefined,
        isOdd: inClusters.has(test),
        whole: diffs,
      },
    ]
  })
  return { singles, clusters, unsorted }
}

function splitAll(tests: readonly TestResult[]): {
  edits: LineEdit[]
  whole: Map<TestResult, Diff[]>
  unsorted: number
} {
  const edits: LineEdit[] = []
  const whole = new Map<TestResult, Diff[]>()
  const known = new Map<string, LineEdit>()
  let [blocks, room, unsorted] = [0, MAX_LINES, 0]
  for (const test of tests) {
    for (const diff of test.diffs ?? []) {
      const lines = changedLineCount(diff.patch)
      if (lines > room) unsorted += lines
      // What a binary or shortened diff does not show may differ from test to test.
      if (tests.length === 1 || lines === 0 || lines > room || diff.shortened) {
        whole.set(test, [...(whole.get(test) ?? []), diff])
        continue
      }
      room -= lines
      const sheet: Sheet = { test, diff, rows: undefined, circumstances: circumstancesOf(test, diff) }
      for (const edit of editsOf(sheet, blocks)) {
        // Equal edits share their texts, which would otherwise each keep a whole patch's rows alive.
        const twin = edit.kind === 'replaced' ? known.get(edit.key) : undefined
        if (twin) {
          edit.key = twin.key
          edit.before = twin.before
          edit.after = twin.after
        } else if (edit.kind === 'replaced') known.set(edit.key, edit)
        edits.push(edit)
      }
      // No two blocks get one number, since a patch has fewer rows than characters.
      blocks += diff.patch.length
    }
  }
  return { edits, whole, unsorted }
}

function circumstancesOf(
  { failsDifferently, legs, kind, message = '' }: TestResult,
  { path, note, withheld }: Diff,
): string {
  if (path && !(failsDifferently || legs || note || withheld)) return ''
  // Without a snapshot file, the message may tell of a further failure.
  const opening =
    path || kind === 'snapshot' ? '' : (/^[\w.]*(?:Error|Exception)\b(?:: [A-Za-z]*)?/.exec(message)?.[0] ?? '')
  return JSON.stringify([failsDifferently, legs, note && masked(note), withheld, opening])
}

function isShared(edits: LineEdit[]): boolean {
  const [first] = edits
  return (
    (edits.length >= MIN_REPEATS && !first?.anchor && first?.kind !== 'inserted' && first?.kind !== 'removed') ||
    edits.some(({ sheet }) => sheet.test !== first?.sheet.test)
  )
}

/** The edits that no other test has, and whole lines in a block that is mostly such: picking those out would leave scraps. */
function ownEdits(groups: EditGroup[]): Set<LineEdit> {
  const own = new Set(groups.flatMap(({ edits }) => (isShared(edits) ? [] : edits)))
  const balance = new Map<number, number>()
  const isLine = ({ kind }: LineEdit): boolean => kind === 'inserted' || kind === 'removed'
  const lines = groups.filter(({ edits }) => isLine(edits[0] as LineEdit)).flatMap(({ edits }) => edits)
  const sideOf = ({ block, kind }: LineEdit): number => 2 * block + Number(kind === 'inserted')
  for (const edit of lines) balance.set(sideOf(edit), (balance.get(sideOf(edit)) ?? 0) + (own.has(edit) ? 1 : -2))
  for (const edit of lines) if ((balance.get(sideOf(edit)) ?? 0) > 0) own.add(edit)
  return own
}

/** Gathers the groups that come in exactly the same blocks, or in the same few tests. */
function together(groups: EditGroup[]): EditGroup[][] {
  const ids = new Map<TestResult, number>()
  const idOf = (test: TestResult): number => ids.get(test) ?? ids.set(test, ids.size).size - 1
  const keyOf = ({ edits }: EditGroup): string => {
    const tests = testsOf(edits)
    if (tests.size <= MAX_TWINS) return `tests ${[...tests].map(idOf).sort()}`
    const blocks = Float64Array.from(edits.map(({ block }) => block))
      .sort()
      .filter((block, index, all) => block !== all[index - 1])
    return createHash('sha1').update(blocks).digest('hex')
  }
  return groups.length === 1 ? [groups] : [...groupBy(groups, keyOf).values()]
}

function clusterOf(groups: EditGroup[]): Cluster {
  const all = groups.length === 1 ? (groups[0] as EditGroup).edits : groups.flatMap(({ edits }) => edits)
  const { edits: candidates } = groups.find(({ edits }) => !edits[0]?.anchor) ?? (groups[0] as EditGroup)
  const lead = candidates.find(({ alone }) => alone) ?? (candidates[0] as LineEdit)
  const { test } = lead.sheet
  const shown = groups.map(({ edits }) => {
    const near =
      edits.find(({ block, alone }) => block === lead.block && alone) ?? edits.find(({ block }) => block === lead.block)
    return (
      near ??
      edits.find(({ sheet, alone }) => sheet.test === test && alone) ??
      edits.find(({ sheet }) => sheet.test === test) ??
      lead
    )
  })
  const repeats = groups.flatMap(({ edits }) =>
    edits[0]?.minus === -1 || edits[0]?.plus === -1
      ? edits.filter(({ block }) => block === lead.block).slice(0, MAX_REPEATS_SHOWN)
      : [],
  )
  const position = (index: number): number => Math.max(shown[index]?.minus ?? 0, shown[index]?.plus ?? 0)
  return {
    kind: 'cluster',
    parts: [...groups.keys()].sort((a, b) => position(a) - position(b)).map((index) => groups[index] as EditGroup),
    tests: [...new Set([test, ...testsOf(all)])],
    lines: lineCount(all),
    example: diffsWith([...shown, ...repeats]),
  }
}

function lineCount(edits: readonly LineEdit[]): number {
  const seen = new Set<string>()
  let lines = 0
  for (const { alone, block, minus, plus } of edits)
    if (alone || seen.size < seen.add(`${block} ${minus}`).size) lines += Number(minus >= 0) + Number(plus >= 0)
  return lines
}

/** The diffs that these edits come from, with only them. */
export function diffsWith(edits: readonly LineEdit[]): Diff[] {
  return Array.from(
    groupBy(edits, ({ sheet }) => sheet),
    ([sheet, own]) => {
      const { patch, oldLine, newLine } = partialPatch(rowsOf(sheet), own)
      // A failed test's snapshot is the old text, and a committed one the new.
      const { diff, test } = sheet
      const line = test.status === 'passed' ? newLine : oldLine
      return { ...diff, patch, line: diff.line && (line ?? diff.line) }
    },
  )
}

export function diffsOf({ tests: [test], edits, whole }: Single): Diff[] {
  return edits ? [...diffsWith(edits), ...whole] : (test.diffs ?? [])
}
