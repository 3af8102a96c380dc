import { groupBy } from '../model/results.js'
import type { Sign, SwitchOff, TestResult } from '../model/types.js'
import { largestFirst } from '../review/rarity.js'
import type { SwitchedOff, Warning } from '../review/types.js'
import { findingsOf } from '../review/warnings.js'
import { count, placeOf } from '../text/words.js'
import { nameOf, type Phrase, phrase, quote, someOf } from './markup.js'

// The words for what got worse.

const MAX_FINDING = 120
/** A title names up to this many tests. */
export const MAX_NAMES = 3

const TITLES: Record<Sign, (found: Phrase) => Phrase> = {
  conflict: () => ['conflict markers are left from a merge'],
  empty: () => ['the output is now empty'],
  error: (found) => phrase`the output now has an error: ${found}`,
  undefined: (found) => phrase`the output now has ${found}`,
  nan: (found) => phrase`the output now has ${found}`,
  object: (found) => phrase`the output now has ${found}`,
  address: (found) => phrase`the output now has an address: ${found}`,
  path: (found) => phrase`the output now has a machine's path: ${found}`,
}

const REGENERATE = phrase`Do not merge snapshots by hand. Keep either side of each conflict, as ${quote('git checkout --ours FILE')} does for a file that has only snapshots, and finish the rebase or merge. Then run the tests with ${quote('--save')} or their own update flag, and review what changes.`

export function warningTitle(warning: Warning): Phrase {
  if (warning.snapshots.every(({ diff }) => diff.kind === 'binary')) return ['the image is now blank']
  return TITLES[warning.sign](quote(findingsOf(warning, 1)[0] ?? '', MAX_FINDING))
}

/** The cure, or what the other snapshots have where that differs. */
export function warningFacts(warning: Warning, maxValues: number): Phrase[] {
  if (warning.sign === 'conflict') return [REGENERATE]
  const [first, ...others] = findingsOf(warning)
  const unlike = largestFirst(groupBy(others, (text) => text).values()).filter(([text]) => text !== first)
  const told = someOf(unlike, maxValues, ([text = '']) => quote(text, MAX_FINDING))
  return unlike.length > 0 ? [phrase`Others have ${told}.`] : []
}

const DEEDS: Record<SwitchOff['by'], (tests: Phrase) => Phrase> = {
  skip: (tests) => phrase`this branch skips ${tests}`,
  todo: (tests) => phrase`this branch marks ${tests} as todo`,
  command: (tests) => phrase`this branch overrides the command of ${tests}`,
}

export function switchedOffTitle({ by, tests }: SwitchedOff): Phrase {
  return DEEDS[by](tests.length > MAX_NAMES ? [count(tests.length, 'test')] : someOf(tests, MAX_NAMES, nameOf))
}

/** Each line that switches tests off, with those tests. */
export function switchesOf({ tests }: SwitchedOff): [SwitchOff, TestResult[]][] {
  const byLine = groupBy(tests, ({ switchedOff }) => placeOf(switchedOff ?? {}))
  return Array.from(byLine.values(), (own) => [own[0]?.switchedOff as SwitchOff, own])
}

/** "a.test.js:4: test.skip('adds', …" */
export const switchLines = (item: SwitchedOff): string[] =>
  switchesOf(item).map(([mark]) => `${placeOf(mark)}: ${mark.text}`)
