import { blocksOf } from '../diff/parse.js'
import { type Piece, piecesOf } from '../diff/tokens.js'
import { groupBy } from '../model/results.js'
import type { TestResult } from '../model/types.js'

/** Failures that changed in the same way and in no other. */
export interface Group {
  tests: TestResult[]
  /** Absent when they have the same removed and added lines instead. */
  replacements?: Piece[]
}

export interface Grouped {
  lone: TestResult[]
  /** The smallest first, since the rare change is the one to look at. */
  groups: Group[]
}

interface Signature {
  key: string
  replacements?: Piece[]
}

const MAX_REPLACEMENTS = 3

export function groupFailures(failed: readonly TestResult[]): Grouped {
  const signatures = new Map(failed.filter(({ diffs }) => diffs).map((test) => [test, signatureOf(test)]))
  const alike = [...groupBy(failed, (test) => signatures.get(test)?.key ?? test).values()]
  const groups = alike
    .filter((tests) => tests.length > 1)
    .map((tests) => ({ tests, replacements: signatures.get(tests[0] as TestResult)?.replacements }))
  return {
    lone: alike.filter((tests) => tests.length === 1).flat(),
    groups: groups.sort((a, b) => a.tests.length - b.tests.length),
  }
}

function signatureOf({ diffs = [], message, change, failsDifferently, legs }: TestResult): Signature | undefined {
  const perDiff = diffs.map(({ patch }) => blocksOf(patch).filter((block) => typeof block === 'object'))
  // What a binary or shortened diff does not show may differ from test to test.
  if (diffs.length === 0 || perDiff.some((changes) => changes.length === 0) || diffs.some((diff) => diff.shortened))
    return undefined
  // Without a snapshot, the message may tell of a further failure.
  const circumstances = [
    change,
    failsDifferently,
    legs,
    diffs.every((diff) => diff.path) ? '' : message,
    [...new Set(diffs.map(({ note, withheld }) => `${note} ${withheld}`))],
  ]
  const changes = perDiff.flat()
  const replacements = replacementsIn(changes)
  return { key: JSON.stringify([circumstances, replacements ?? changes]), replacements }
}

/** The few token replacements that account for every changed line, if there are such. */
function replacementsIn(changes: { removed: string[]; added: string[]; remarks: string[] }[]): Piece[] | undefined {
  const found = new Map<string, Piece>()
  for (const { removed, added, remarks } of changes) {
    if (removed.length !== added.length || remarks.length % 2 === 1) return undefined
    for (const [index, line] of removed.entries()) {
      for (const piece of piecesOf(line, added[index] as string))
        if (piece[0] !== piece[1]) found.set(JSON.stringify(piece), piece)
      if (found.size > MAX_REPLACEMENTS) return undefined
    }
  }
  return found.size > 0 ? [...found.keys()].sort().map((key) => found.get(key) as Piece) : undefined
}
