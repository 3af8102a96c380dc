import { posix } from 'node:path'
import { type EditedText, editedTexts } from '../../checkout/edited-texts.js'
import { withoutExtension } from '../../checkout/paths.js'
import { type Revisions, type Touched, touchedFiles } from '../../checkout/revisions.js'
import { lineEdits } from '../../diff/edits.js'
import { pairLines } from '../../diff/pairs.js'
import { groupBy, isExcused } from '../../model/results.js'
import type { SwitchOff, TestResult } from '../../model/types.js'
import { clip } from '../../text/clip.js'
import { isSource, languageOf } from '../../text/languages.js'
import { type SkipMark, skipMarksOf, type TestBlock } from '../../text/skip-marks.js'
import { fromTools } from '../../tools/table.js'
import type { TestSwitch } from '../../tools/tool.js'

// The run says which tests do not count, and the branch's diff says whether that is new.

const MAX_TEXT = 200
/** What stands on both sides of one part of a test's name: `cart > adds`, `cart::adds`, `TestCart/adds` or `adds[1]`. */
const BEFORE_PART = /(?:^|[>›:/.] ?)$/
const AFTER_PART = /^(?:$| ?[>›:/.[(])/

/** The tests, with the line that switches it off on each that the branch has. `byFiles` if each test is a file. */
export function withSwitchesFound(tests: TestResult[], revisions: Revisions, byFiles: boolean): TestResult[] {
  const excused = groupBy(tests.filter(isExcused), ({ file }) => file)
  // A test that the run does not place may be in any source file.
  const mayDeclare = (path: string): boolean => isSource(path) && (excused.has(path) || excused.has(undefined))
  const mayOverride = byFiles ? overridersOf(tests) : () => false
  const touched = touchedFiles(revisions)?.filter(
    (file) => file.after !== undefined && (mayDeclare(file.path) || mayOverride(file)),
  )
  const found = new Map<TestResult, SwitchOff>()
  const note = (switches: TestSwitch[], path: string, candidates: TestResult[]): void => {
    for (const { by, line, text, covers } of switches)
      for (const test of candidates.filter((own) => !found.has(own) && covers(own))) {
        const deed = by ?? (test.status === 'skipped' ? 'skip' : 'todo')
        found.set(test, { by: deed, file: path, line, text: clip(text.trim(), MAX_TEXT) })
      }
  }
  for (const edited of editedTexts(revisions, touched ?? [])) {
    const { path } = edited
    if (byFiles) note(fromTools((tool) => tool.switchesIn?.(edited)).flat(), path, tests)
    if (mayDeclare(path))
      note(
        newMarksIn(edited),
        path,
        [path, undefined].flatMap((file) => excused.get(file) ?? []),
      )
  }
  return found.size === 0
    ? tests
    : tests.map((test) => (found.has(test) ? { ...test, switchedOff: found.get(test) } : test))
}

/** Tells the files that may override a test which is a file: its own, its tool's settings, and a new one beside it. */
function overridersOf(tests: TestResult[]): (file: Touched) => boolean {
  const files = new Set(tests.flatMap(({ file }) => file ?? []))
  const stems = new Set(Array.from(files, withoutExtension))
  const settings = fromTools(({ switchesIn, manifests }) => switchesIn && manifests).flat()
  return ({ path, before }) =>
    files.has(path) ||
    settings.includes(posix.basename(path)) ||
    (before === undefined && stems.has(withoutExtension(path)))
}

/** A test that is skipped from its first day, or was skipped before, has not been switched off. */
function newMarksIn({ path, before, after = '' }: EditedText): TestSwitch[] {
  if (before === undefined) return []
  const next = skipMarksOf(after, languageOf(path))
  if (next.marks.length === 0) return []
  const old = skipMarksOf(before, languageOf(path))
  const lines = after.split('\n')
  const origins = originsOf(before.split('\n'), lines)
  const keyOf = ({ word, block }: SkipMark): string => `${word}\0${block.names.at(-1)}`
  const [oldCounts, counts] = [groupBy(old.marks, keyOf), groupBy(next.marks, keyOf)]
  const oldWords = new Set(old.marks.map(({ line, word }) => `${line} ${word}`))
  const oldNames = new Set(old.blocks.map(({ names }) => names.at(-1)))
  const oldHeads = new Set(old.blocks.map(({ head }) => head))

  const isNew = (mark: SkipMark): boolean => {
    const hasMoved = (counts.get(keyOf(mark))?.length ?? 0) <= (oldCounts.get(keyOf(mark))?.length ?? 0)
    return !hasMoved && !oldWords.has(`${origins[mark.line]} ${mark.word}`)
  }
  const existed = ({ names, head }: TestBlock): boolean =>
    names.length === 0 || oldNames.has(names.at(-1)) || oldHeads.has(origins[head] ?? -1)
  const firmlyOff = next.marks.filter((mark) => mark.isFirm && !isNew(mark))
  return next.marks
    .filter((mark) => isNew(mark) && existed(mark.block))
    .map(({ line, block }) => ({
      line: line + 1,
      text: lines[line] as string,
      covers: (test) => isIn(block, test, path) && !firmlyOff.some((mark) => isIn(mark.block, test, path)),
    }))
}

/** For each new line, the old one that it is, or is an edit of. */
function originsOf(old: string[], next: string[]): (number | undefined)[] {
  const origins: (number | undefined)[] = []
  let line = 0
  for (const { oldStart, oldEnd, newStart, newEnd } of lineEdits(old, next)) {
    while (line < oldStart) origins.push(line++)
    origins.length = newEnd
    for (const [from, to] of pairLines(old.slice(oldStart, oldEnd), next.slice(newStart, newEnd)))
      origins[newStart + to] = oldStart + from
    line = oldEnd
  }
  while (line < old.length) origins.push(line++)
  return origins
}

function isIn({ names, isGroup, start, end }: TestBlock, test: TestResult, path: string): boolean {
  if (test.file === path && test.line) return test.line > start && test.line <= end
  if (names.length === 0) return test.file === path
  // Some tools put only a space between the parts.
  if (test.name === names.join(' ') || (isGroup && test.name.startsWith(`${names.join(' ')} `))) return true
  // Go spells a space in a title as `_`.
  const name = `${test.suite ?? ''} > ${test.name}`.replaceAll('_', ' ')
  return names.every((part) => hasPart(name, part.replaceAll('_', ' ')))
}

function hasPart(name: string, part: string): boolean {
  for (let at = name.indexOf(part); at >= 0; at = name.indexOf(part, at + 1))
    if (BEFORE_PART.test(name.slice(Math.max(0, at - 3), at)) && AFTER_PART.test(name.slice(at + part.length)))
      return true
  return false
}
