import { posix } from 'node:path'
import { git } from '../checkout/git.js'
import { withoutExtension } from '../checkout/paths.js'
import { imageTypeOf } from '../diff/images.js'
import type { Finding } from '../model/findings.js'
import { once } from '../model/once.js'
import { failedAmong } from '../model/results.js'
import type { TestResult } from '../model/types.js'
import { isText } from '../text/decode.js'
import { languageOf } from '../text/languages.js'
import { callsIn } from '../text/outline.js'
import { lettersIn } from '../text/words.js'
import type { FileChange } from '../tools/context.js'
import { fromTools } from '../tools/table.js'

// Tells what the tests compare with among the files that a run wrote, where a file's name alone does not say.

// testdata/a.txt, tests/expected/a.sql, a.expected.json, and home.spec.ts-snapshots/a.txt
const GOLDEN_PLACE = /(?:^|[/-])(?:testdata|goldens?|expected|snapshots?|baselines?)\/|\.expected\b[^/]*$/i
const FILE_CALLS = fromTools(({ fileSnapshotCalls }) => fileSnapshotCalls).flat()
const INLINE_NAMES = fromTools(({ inlineSnapshot }) => inlineSnapshot?.source)
// A tool's pattern has the opening bracket, or ends a little before it.
const INLINE_CALL = String.raw`(?:${INLINE_NAMES.join('|')})(?:(?<=[([]|\[%\w+)|[\w\s]{0,30}[([])`
// a.actual.txt, testdata/tmp/a.txt, a.golden.new, and the inputs that a fuzzer finds
const SCRATCH =
  /(?:^|[/._-])(?:actual|got|obtained|received|failed|diff|tmp|temp|scratch|cache|debug)(?:$|[/._\d-])|\.new$|\/fuzz\//i
export const SOURCE_FILE = /\.(?:[cm]?[jt]sx?|py|rs|go|rb|exs?|ml|swift|kt|java|cs)$/

/** Tells the written files that are snapshots. One without `before` is not tracked. */
export function comparedAmong(tests: readonly Finding[], root: string): (change: FileChange) => boolean {
  const calls = once(() => fileCallsIn(root))
  // tests/test_cart/, for tests/test_cart.py
  const dataFolders = once(() => new Set(tests.flatMap(({ file }) => (file ? withoutExtension(file) : []))))
  const failures = once(() => failedAmong(tests).map(({ message, output }) => `${message}\n${output}`))
  const isInFailure = (path: string): boolean => failures().some((text) => text.includes(posix.basename(path)))
  const named = once(() => new Set(tests.flatMap(({ compared = [] }) => compared.map(({ snapshot }) => snapshot))))
  return ({ path, before, after }) => {
    if (named().has(path)) return true
    if (calls().some(({ text }) => text.split(/["'`/]/).includes(posix.basename(path)))) return true
    if (!after || !(isText(after) || imageTypeOf(path, after))) return false
    const place = GOLDEN_PLACE.exec(path)
    // A test that finds no golden file often writes one, and passes. A failure may leave its output there.
    if (place) return before !== undefined || !(SCRATCH.test(path.slice(place.index)) || isInFailure(path))
    if (!before) return false
    if (SOURCE_FILE.test(path)) return isInlineEdit(path, before.toString(), after.toString())
    // toMatchFileSnapshot(`./pages/${name}.html`)
    const isComputed = ({ folder, text }: FileCall): boolean =>
      path.startsWith(folder) && posix.extname(path) !== '' && text.includes(`}${posix.extname(path)}`)
    return dataFolders().has(posix.dirname(path)) || calls().some(isComputed)
  }
}

/** The same for a failed attempt, whose retry may have passed on far less likely files. */
export function mayHaveCompared({ name, message = '', output = '' }: TestResult, { path, after }: FileChange): boolean {
  // A flaky test often leaves such a file to count its attempts.
  const isMarker = !after || /^\s*(?:\d*|\w)\s*$/.test(after.toString('latin1', 0, 100))
  if (isMarker) return false
  const base = posix.basename(path)
  const lettersOf = (text: string): string => lettersIn(text.toLowerCase())
  const isNamedAfterIt = lettersOf(name.split(/ > |::|\//).at(-1) ?? '') === lettersOf(withoutExtension(base))
  const isMentioned = /[./]/.test(path) && `${message}\n${output}`.includes(base)
  const speaksOfOne = /golden|snapshot|baseline|approved/i.test(message)
  return GOLDEN_PLACE.test(path) || isMentioned || speaksOfOne || (isNamedAfterIt && base.includes('.'))
}

/** A line of source that compares with a file. `folder` is the source's, with its slash. */
interface FileCall {
  folder: string
  text: string
}

function fileCallsIn(root: string): FileCall[] {
  const found = git(root, ['grep', '--untracked', '-I', '-z', '-F', '-f', '-'], FILE_CALLS.join('\n'))?.toString() ?? ''
  return found.split('\n').flatMap((line) => {
    const [file = '', text] = line.split('\0')
    return text && SOURCE_FILE.test(file) ? { folder: file.replace(/[^/]*$/, ''), text } : []
  })
}

/** Whether the first or the last difference lies in a call that holds its snapshot. */
function isInlineEdit(path: string, old: string, next: string): boolean {
  let first = 0
  while (first < next.length && old[first] === next[first]) first++
  let last = next.length
  while (last > first && old[old.length - (next.length - last) - 1] === next[last - 1]) last--
  const calls = callsIn(next, languageOf(path), new RegExp(INLINE_CALL, 'gi'))
  return calls.some(({ start, end }) => [first, last].some((at) => start < at && at < end))
}
