import { join } from 'node:path'
import { listFiles } from '../../checkout/files.js'
import { statOf, textIn } from '../../checkout/paths.js'
import { isOffer } from '../../model/snapshots.js'
import type { Diff, TestResult } from '../../model/types.js'
import { clip, firstWithin } from '../../text/clip.js'
import { lettersIn, someOf } from '../../text/words.js'
import { SOURCE_FILE } from '../compared-files.js'
import { hasCrashed } from './proposal.js'

// Where no update is known, a project may still have one of its own, and only its people know the command.

// testdata/a.txt, test/cases/jam/expected.txt, a.golden
const TEST_DATA =
  /(?:^|[/._-])(?:tests?|specs?|testdata|fixtures?|cases|goldens?|expected|snapshots?|baselines?)[/._-]|\.(?:golden|expected|out)$/i
const NAMES_ONE = /golden|testdata[\\/]/i
/** The search is only for a hint, so it stays short. */
const MAX_FAILURES = 20
const MAX_BYTES = 8 * 1024 * 1024
/** Fewer letters than this may stand in any file by chance, and must be all that it has. */
const MIN_LETTERS = 20

/** A note for the failures that have compared with a file, and have no new snapshot. */
export function updateAdvice(tests: readonly TestResult[], root: string): string[] {
  const isUnaided = (test: TestResult): boolean =>
    test.status === 'failed' && !hasCrashed(test) && !test.acceptCommand && !test.diffs?.some(isOffer)
  const unaided = tests.filter(isUnaided)
  const saying = unaided.filter(saysSo)
  const comparing = saying.length > 0 ? saying : withStoredValue(unaided, root)
  if (comparing.length === 0) return []
  const names = someOf(comparing, ({ name }) => clip(name, 80))
  return [`For a patch, set update to the command that rewrites the expected files. None is known for ${names}.`]
}

const saysSo = ({ kind, diffs = [], message, output }: TestResult): boolean =>
  kind === 'snapshot' || diffs.some(({ path }) => path) || NAMES_ONE.test(`${message} ${output}`)

/** A plain assertion names no file. But what it expected is then the text of one. */
function withStoredValue(failed: TestResult[], root: string): TestResult[] {
  const tests = failed.filter(({ diffs }) => diffs).slice(0, MAX_FAILURES)
  if (tests.length === 0) return []
  const files = listFiles(root).filter((path) => TEST_DATA.test(path) && !SOURCE_FILE.test(path))
  const stored = firstWithin(files, MAX_BYTES, (path) => 4096 + (statOf(join(root, path))?.size ?? 0)).map((path) =>
    lettersOf(textIn(join(root, path))),
  )
  const isStored = (value: string): boolean =>
    value !== '' && stored.some((text) => (value.length < MIN_LETTERS ? text === value : text.includes(value)))
  return tests.filter(({ diffs = [] }) => diffs.flatMap(sidesOf).some(isStored))
}

/** A tool prints a value with quotes and escapes of its own. */
const lettersOf = (text: string): string => lettersIn(text.replace(/\\[nrt]/g, ''))

/** Of its first hunk. Either may be the expected one, since an assertion's arguments are often swapped. */
function sidesOf({ patch }: Diff): string[] {
  const rows = (patch.split(/^@@.*\n/m).find(Boolean) ?? '').split('\n')
  return ['+', '-'].map((other) => lettersOf(rows.filter((row) => row[0] !== other && row[0] !== '\\').join('\n')))
}
