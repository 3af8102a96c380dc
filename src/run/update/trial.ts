import type { TestResult } from '../../model/types.js'
import { showsCrash, showsNewCrash } from '../../text/crash.js'
import { type Fate, type Fates, hasCrashed, isRemoval, type Part, type SplitFile } from './part.js'

// Which parts of an update are worth trying. proof.ts then runs the tests against them.

const WOULD_BLESS_CRASH = 'it would bless a crash'

/** `isNarrowed`: only some of the tests ran, so what the update removes need not be obsolete. */
export function trialOf(files: SplitFile[], tests: readonly TestResult[], isNarrowed: boolean): Fates {
  const fates: Fates = new Map()
  for (const file of files) {
    for (const part of file.parts) {
      if (isRemoval(part)) fates.set(part, mayGo(part, isNarrowed) ? 'taken' : 'dropped')
      else fates.set(part, isStrayEdit(part, file, tests) ? 'dropped' : fateOfChange(part))
    }
  }
  return withWholeTwins(files, fates)
}

function fateOfChange({ kind, owner, old = '', next = '' }: Part): Fate {
  // What passes, or is allowed to fail, needs no new snapshot.
  if (owner && owner.status !== 'failed') return 'dropped'
  // A script that crashes while it writes its golden file leaves that empty, or cut short.
  const isCutShort = old !== '' && old.startsWith(next) && showsCrash(`${owner?.message}\n${owner?.output}`)
  if (hasCrashed(owner) || showsNewCrash(old, next) || isCutShort) return { withheld: WOULD_BLESS_CRASH }
  return kind === 'file' && old !== '' && next === '' ? { withheld: 'the update left it empty' } : 'taken'
}

/** A test that stops early, or does not run, loses its snapshots under some tools. */
function mayGo({ owner, users = [] }: Part, isNarrowed: boolean): boolean {
  if (!owner && isNarrowed) return false
  const mayPass = (test: TestResult): boolean =>
    test.status === 'passed' || (test.status === 'failed' && !hasCrashed(test) && (!owner || test.kind === 'snapshot'))
  return users.every(mayPass)
}

/** Lines outside any known test may be a flaky one's. They are worth that risk only if a failure may need them. */
function isStrayEdit({ kind, owner, path }: Part, { parts }: SplitFile, tests: readonly TestResult[]): boolean {
  if (kind !== 'inline' || owner) return false
  const inFile = tests.filter(({ file }) => file === path)
  const isInNeed = (test: TestResult): boolean => test.status === 'failed' && !parts.some((part) => part.owner === test)
  return inFile.some(({ flaky, status }) => flaky || status === 'todo') && !inFile.some(isInNeed)
}

/** One part that may not be taken keeps the rest of a file with a binary twin from being accepted. */
export function withWholeTwins(files: SplitFile[], fates: Fates): Fates {
  const result = new Map(fates)
  for (const { parts } of files.filter(({ twin }) => twin)) {
    const left = parts.find((part) => fates.get(part) !== 'taken')
    if (!left) continue
    const withheld = `the update would also ${isRemoval(left) ? 'drop' : 'change'} the snapshot of "${left.key}"`
    for (const part of parts)
      if (fates.get(part) === 'taken') result.set(part, isRemoval(part) ? 'dropped' : { withheld })
  }
  return result
}
