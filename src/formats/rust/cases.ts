import { posix } from 'node:path'
import { valueDiff } from '../../diff/compare.js'
import type { Finding } from '../../model/findings.js'
import type { Diff } from '../../model/types.js'

// trybuild and trycmd run many cases inside one Rust test, and print them past libtest's capture.

export const TRYBUILD_CASE =
  /^(?:test \S+ \.\.\. )?test (\S.{0,500}?\.rs)(?: \[should (?:pass|fail to compile)\])? \.\.\. (\w*)/
const TRYCMD_CASE = /^(?:test \S+ \.\.\. )?Testing (\S.{0,500}?)(?::(\d+))? \.\.\. (ok|ignored|failed)\b/
const TALLY = /^(\d+) of \d+ tests failed/
const RULE = /\n┈{10,}\n/
const TRAILER =
  /^(?:note: If the actual output is the correct|Update snapshots with `TRYCMD|thread '.*' (?:\(\d+\) )?panicked at )/m
const SNAPBOX_ROW = /^[ \d]{4,7} [ \d]{4,7} ([-+|]) ?(.*)$/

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

function casesIn(printed: string, packageDir = '.'): Finding[] {
  const cases = new Map<string, Finding>()
  const blocks = printed.split(/^(?=(?:test \S+ \.\.\. )?(?:test \S.{0,500}?\.rs|Testing \S).{0,500} \.\.\. )/m)
  for (const block of blocks) {
    const [build, command] = [TRYBUILD_CASE.exec(block), TRYCMD_CASE.exec(block)]
    const [name, outcome = ''] = build ? [build[1], build[2]] : [command?.[1], command?.[3]]
    if (!name) continue
    const text = block.slice(block.indexOf('\n') + 1).split(TRAILER)[0] as string
    const status = outcome === 'ok' ? 'passed' : outcome === 'ignored' ? 'skipped' : 'failed'
    const place = { file: posix.join(packageDir, name), line: Number(command?.[2]) || undefined }
    const failure = status === 'failed' && {
      ...(build ? trybuildFailure(outcome, text) : trycmdFailure(text)),
      clue: { places: [place] },
    }
    // The commands of one trycmd file are one case, whose name must not move with its lines.
    const earlier = cases.get(name)
    if (earlier?.status !== 'failed')
      cases.set(name, failure || !earlier || status === 'passed' ? { name, status, ...failure } : earlier)
    else if (failure)
      cases.set(name, {
        ...earlier,
        diffs: [...(earlier.diffs ?? []), ...(failure.diffs ?? [])],
        output: `${earlier.output}\n${failure.output}`,
      })
  }
  return [...cases.values()].sort((a, b) => (a.name < b.name ? -1 : 1))
}

/** One binary's tests, with the cases that they `printed` in place of the tests that only ran those. */
export function withCases(tests: Finding[], printed: string, packageDir?: string): Finding[] {
  if (!printed.includes(' ... ') || !/\.rs[ \]\w[]{0,30} \.\.\. |Testing \S.{0,500} \.\.\. /.test(printed)) return tests
  const all = casesIn(printed, packageDir)
  const failedParents = tests.filter(
    ({ status, message }) =>
      status === 'failed' && /^\d+ of \d+ tests failed|^successfully created new stderr/.test(message ?? ''),
  )
  // A test may run such a tool and expect it to fail.
  const cases = failedParents.length > 0 ? all : all.filter(({ status }) => status !== 'failed')
  const parents =
    failedParents.length > 0 ? failedParents : tests.length === 1 && tests[0]?.status === 'passed' ? tests : []
  const claimed = failedParents.reduce((sum, { message = '' }) => sum + Number(TALLY.exec(message)?.[1] ?? 1), 0)
  const failures = cases.filter(({ status }) => status === 'failed')
  const isExplained =
    cases.length > 0 &&
    failures.length >=
      Math.min(claimed, new Set(printed.match(/(?<=^Testing )\S+(?=:\d+ \.\.\. failed)/gm)).size || claimed)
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
