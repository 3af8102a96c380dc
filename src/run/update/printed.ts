import type { Finding } from '../../model/findings.js'
import type { Diff, TestResult } from '../../model/types.js'
import type { Proposal } from './proposal.js'

// Holds an update against what a failure printed. Tools print a value otherwise than they store it, so only words
// are compared, and a difference is only a doubt. A trial with the old snapshots settles it, as that prints alike.

type WordCounts = Map<string, number>

/** A printed string may spell a line end as `\n`. */
const wordsIn = (text: string): string[] => text.replace(/\\+[nrt]/g, ' ').match(/[\p{L}\p{N}]+/gu) ?? []
const changedRowsOf = ({ patch }: Diff): string[] => patch.match(/^[-+].*/gm) ?? []
const textOf = ({ message = '', output = '' }: TestResult): string => `${message}\n${output}`

function countsOf(words: string[], counts: WordCounts = new Map(), step = 1): WordCounts {
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + step)
  return counts
}

/** How many more of each word there are after these diffs. That is the same however they were cut into hunks. */
function gainsOf(diffs: Diff[]): WordCounts {
  const counts: WordCounts = new Map()
  for (const row of diffs.flatMap(changedRowsOf)) countsOf(wordsIn(row), counts, row[0] === '+' ? 1 : -1)
  return new Map([...counts].filter(([, amount]) => amount !== 0))
}

const keyOf = (gains: WordCounts, sign = 1): string =>
  Array.from(gains, ([word, amount]) => `${word} ${sign * amount}`)
    .sort()
    .join()

/** The diffs that the test printed, and that none of its proposals makes. Some tools print theirs reversed. */
export function unexplainedDiffs({ diffs = [] }: TestResult, proposals: Proposal[]): Diff[] {
  const all = proposals.map(({ diff }) => diff)
  const made = [...all.map((diff) => gainsOf([diff])), gainsOf(all)]
  const keys = new Set(made.flatMap((gains) => [keyOf(gains), keyOf(gains, -1)]))
  return diffs.filter((diff) => !keys.has(keyOf(gainsOf([diff]))))
}

/** Whether the failure is as these proposals would have it, or shows nothing of them. */
export function fitsFailure(test: TestResult, proposals: Proposal[]): boolean {
  const texts = proposals.filter(({ diff }) => diff.kind !== 'binary')
  if (texts.length === 0) return true
  if (test.diffs) return unexplainedDiffs(test, texts).length === 0
  const gains = [...gainsOf(texts.map(({ diff }) => diff))]
  const printed = countsOf(wordsIn(textOf(test)))
  if (!gains.some(([word]) => printed.has(word))) return true
  // A word that both sides print is none that the update may take away.
  const stored = countsOf(texts.flatMap(({ old = '', next = '' }) => wordsIn(`${old} ${next}`)))
  return gains.every(([word]) => printed.has(word) && (printed.get(word) ?? 0) <= (stored.get(word) ?? 0))
}

/** Whether two runs of a test against the old snapshots gave the same. `outward` takes the sandbox's path out. */
export function isSameFailure(
  first: Finding,
  again: Finding,
  proposals: Proposal[],
  outward: (text: string) => string,
): boolean {
  // The rest of a failure's text has times and temporary paths.
  const changed = gainsOf(proposals.map(({ diff }) => diff))
  const outputOf = (test: Finding): string => {
    if (first.values && again.values) return outward(JSON.stringify(test.values?.map(({ actual }) => actual)))
    if (first.diffs) return wordsIn(outward(test.diffs?.flatMap(changedRowsOf).join('\n') ?? '')).join()
    return String(wordsIn(outward(textOf(test))).filter((word) => changed.has(word)))
  }
  return again.status === 'failed' && outputOf(first) === outputOf(again)
}
