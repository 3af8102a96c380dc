import { posix } from 'node:path'
import { valueDiff } from '../../diff/compare.js'
import type { Finding } from '../../model/findings.js'
import { failedAmong } from '../../model/results.js'
import type { Diff } from '../../model/types.js'
import { firstLine } from '../../text/clip.js'

// trybuild and trycmd run many cases inside one Rust test, and print them past libtest's capture.

export const TRYBUILD_CASE =
  /^(?:test \S+ \.\.\. )?test (\S.{0,500}?\.rs)(?: \[should (?:pass|fail to compile)\])? \.\.\. (\w*)/
const TRYCMD_CASE = /^(?:test \S+ \.\.\. )?Testing (\S.{0,500}?)(?::(\d+))? \.\.\. (ok|ignored|failed)\b/
const OUTCOME = /^(?:ok|ignored|failed|mismatch|error|wip)\b/
// `Testing a.trycmd:2` and `test ui/a.rs [should pass] ... `
const UNFINISHED_CASE = /^(?:Testing(?: \S*)?|test (?:\S+\.rs(?: \[should [ \w]+\])?)?)(?: \.\.\. )?$/
// Testing a.trycmd, test ui/a.rs
const CASE_START = /^(?:Testing |test )\S{1,500}\.\w/
// What a test panics with when its cases fail
const TALLY = /^(?:(\d+) of \d+ tests failed|successfully created new stderr)/m
const RULE = /\n┈{10,}\n/
const TRAILER =
  /^(?:note: If the actual output is the correct|Update snapshots with `TRYCMD|thread '.*' (?:\(\d+\) )?panicked at )/m
const SNAPBOX_ROW = /^[ \d]{4,7} [ \d]{4,7} ([-+|]) ?(.*)$/

export const isUnfinishedCase = (line: string): boolean => line.length < 600 && UNFINISHED_CASE.test(line)
export const startsCase = (line: string): boolean => CASE_START.test(line) || isUnfinishedCase(line)
export const startsWithOutcome = (text: string): boolean => OUTCOME.test(text)
export const tellsOfFailedCases = (text: string): boolean => TALLY.test(text)

/** The numbered rows that snapbox and trycmd print, as diffs, and the text without them. */
export function takeSnapbox(text: string): { diffs: Diff[]; rest: string } {
  const diffs: Diff[] = []
  const rest = text.replace(
    /^---- expected: .*\n\+{4} actual: .*\n((?:(?:[ \d]{4,7} [ \d]{4,7} [-+|].*| *⋮.*)(?:\n|$))+)/gm,
    (_, rows: string) => {
      const signed = rows
        .trimEnd()
        .split('\n')
        .map((row) => {
          const [, sign, line] = SNAPBOX_ROW.exec(row) ?? []
          return sign ? (sign === '|' ? ' ' : sign) + line : '@@'
        })
      diffs.push({ patch: `${signed.join('\n')}\n` })
      return ''
    },
  )
  return { diffs, rest }
}

function trybuildFailure(outcome: string, text: string): Partial<Finding> {
  const [, expected, , actual] = `\n${text}`.split(RULE)
  if (outcome === 'mismatch' && expected !== undefined && actual !== undefined) {
    const diff = valueDiff(expected, actual)
    return { kind: 'snapshot', message: "the compiler's output differs", diffs: diff && [diff] }
  }
  if (outcome === 'wip') return { kind: 'snapshot', message: 'its .stderr file is missing', output: expected }
  return {
    kind: 'assertion',
    message: /^(?:Expected test case|Test case failed|error).*/m.exec(text)?.[0] ?? outcome,
    output: text,
  }
}

function trycmdFailure(text: string): Partial<Finding> {
  const { diffs, rest } = takeSnapbox(text)
  const wrongExit = /^(?:Expected .*|Failed: .*)/m.exec(rest)?.[0]
  const output = rest.replace(/^(?:Exit: success|std(?:out|err):)$/gm, '')
  if (wrongExit)
    return { kind: /signal|interrupted|was 101\b/.test(wrongExit) ? 'crash' : 'exit-code', message: wrongExit, output }
  return { kind: 'snapshot', message: 'the output differs', diffs: diffs.length > 0 ? diffs : undefined, output }
}

/** A trycmd file has one for each of its commands. */
function casesIn(printed: string, packageDir = '.'): Finding[] {
  const blocks = printed.split(/^(?=(?:test \S+ \.\.\. )?(?:test \S.{0,500}?\.rs|Testing \S).{0,500} \.\.\. )/m)
  return blocks.flatMap((block): Finding | [] => {
    const [build, command] = [TRYBUILD_CASE.exec(block), TRYCMD_CASE.exec(block)]
    const [name, outcome = ''] = build ? [build[1], build[2]] : [command?.[1], command?.[3]]
    if (!name || !startsWithOutcome(outcome)) return []
    if (outcome === 'ok' || outcome === 'ignored') return { name, status: outcome === 'ok' ? 'passed' : 'skipped' }
    const text = block.slice(block.indexOf('\n') + 1).split(TRAILER)[0] as string
    const place = { file: posix.join(packageDir, name), line: Number(command?.[2]) || undefined }
    const failure = build ? trybuildFailure(outcome, text) : trycmdFailure(text)
    return { name, status: 'failed', ...failure, clue: { places: [place] } }
  })
}

/** The commands of one trycmd file are one case, whose name must not move with its lines. */
function oneForEachFile(commands: readonly Finding[]): Finding[] {
  const cases = new Map<string, Finding>()
  for (const own of commands) {
    const earlier = cases.get(own.name)
    if (earlier?.status !== 'failed') cases.set(own.name, earlier && own.status === 'skipped' ? earlier : own)
    else if (own.status === 'failed')
      cases.set(own.name, {
        ...earlier,
        diffs: [...(earlier.diffs ?? []), ...(own.diffs ?? [])],
        output: `${earlier.output}\n${own.output}`,
      })
  }
  return [...cases.values()].sort((a, b) => (a.name < b.name ? -1 : 1))
}

/** One binary's tests, with the cases that they `printed` in place of the tests that only ran those. */
export function withCases(tests: Finding[], printed: string, packageDir?: string): Finding[] {
  if (!printed.includes(' ... ') || !/\.rs[ \]\w[]{0,30} \.\.\. |Testing \S.{0,500} \.\.\. /.test(printed)) return tests
  const all = casesIn(printed, packageDir)
  const failedParents = failedAmong(tests).filter(({ message = '' }) => tellsOfFailedCases(firstLine(message)))
  // A test may run such a tool and expect it to fail.
  const cases = oneForEachFile(failedParents.length > 0 ? all : all.filter(({ status }) => status !== 'failed'))
  const parents =
    failedParents.length > 0 ? failedParents : tests.length === 1 && tests[0]?.status === 'passed' ? tests : []
  const claimed = failedParents.reduce((sum, { message = '' }) => sum + Number(TALLY.exec(message)?.[1] ?? 1), 0)
  // A failure that cannot be read must not vanish with its test.
  const isExplained = cases.length > 0 && failedAmong(all).length >= claimed
  const kept = tests.flatMap((test) => {
    if (!parents.includes(test)) return test
    // What cannot be split into cases, as when two tests print at once, stays with its test.
    return isExplained
      ? []
      : { ...test, output: test.output?.includes(printed) ? test.output : `${printed}\n${test.output ?? ''}` }
  })
  const [{ suite } = {}] = tests
  const names = failedParents.map(({ name }) => name)
  return [...kept, ...cases.map((own) => ({ ...own, suite, parents: own.status === 'failed' ? names : undefined }))]
}
