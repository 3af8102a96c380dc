import { framesIn } from '../../checkout/frames.js'
import type { Found } from '../../diff/printed.js'
import type { TestResult } from '../../model/types.js'
import { stripAnsi } from '../../text/ansi.js'
import { firstLine, trimLines } from '../../text/clip.js'
import { anyTool, fromTools } from '../../tools/table.js'
import { unifiedDiffs } from './unified.js'
import { statedValuesDiff, withoutStatedValues } from './values.js'

const TOOLS_DIFFS = fromTools(({ diffs }) => diffs)
const RECOGNISERS = [
  ...TOOLS_DIFFS.flatMap(({ find, distinct }) => (distinct ? find : [])),
  unifiedDiffs,
  ...TOOLS_DIFFS.flatMap(({ find, distinct }) => (distinct ? [] : find)),
]

// `- old`, `E   + new` or `# - old`
const SIGNED_LINE = /(?:^|\n)[ \t#|E]{0,48}[-+]/

const firstLineOf = (frame: string): string => frame.slice(1, 500).split('\n', 1)[0] as string
const isToolsFrame = anyTool(({ ownFrames }) => ownFrames)
// `    at run (a.js:1:2)`, or Python's `  File "a.py", line 1, in run` with the source below it
const FRAME = /\n +at .*|\n {2}File ".*(?:\n {4}.*){0,40}/g
const withoutToolFrames = (text: string): string =>
  text.replace(FRAME, (frame) => (isToolsFrame(firstLineOf(frame)) ? '' : frame))

/** Sets a failure's message and output, moving any diff that they hold into `diffs`. Other text stays as it is. */
export function explainFailure(
  test: TestResult,
  givenMessage: string | undefined,
  givenOutput: string | undefined,
): void {
  let message = trimLines(stripAnsi(givenMessage ?? ''))
  let output = trimLines(withoutToolFrames(stripAnsi(givenOutput ?? '')))
  const inOutput = takeDiffs(output)
  const inMessage = inOutput ? undefined : takeDiffs(message)
  const taken = inOutput ?? inMessage
  if (taken) {
    test.diffs = taken.found.map(({ diff }) => diff)
    if (inOutput) output = inOutput.rest
    // A message that opens like the output repeats the diff, and node even removes its line ends.
    message =
      inMessage?.rest ??
      (/\n[ E]*[-+]/.test(message) ? firstLine(message) : (message.split('+ actual - expected')[0] as string))
  } else {
    const diff = statedValuesDiff(message) ?? statedValuesDiff(output)
    if (diff) test.diffs = [diff]
    if (diff && /^expected:? ?[<[]/.test(message) && message.includes('\n')) message = 'the values differ'
  }
  const path = test.diffs?.[0]?.path?.split(/[\\/]/).at(-1)
  test.message = message || (path ? `${path} differs` : firstLine(output)) || undefined
  test.output = output && output !== test.message ? output : undefined
}

/** A test goes on after a snapshot differs, so it can have several failures, and one without a diff is the news. */
export function explainFailures<Test extends TestResult>(test: Test, failures: string[]): Test {
  const each = (failures.length > 0 ? failures : ['']).map((text) => {
    const own = { ...test }
    explainFailure(own, undefined, text)
    return own
  })
  const lead = each.find(({ diffs }) => !diffs) ?? (each[0] as Test)
  if (each.length === 1) return lead
  const diffs = each.flatMap((own) => own.diffs ?? [])
  const output = each
    .map((own) => own.output ?? own.message)
    .filter(Boolean)
    .join('\n\n')
  return { ...lead, diffs: diffs.length > 0 ? diffs : undefined, output }
}

function takeDiffs(text: string): { found: Found[]; rest: string } | undefined {
  // Most failures hold no diff, and this spares them the search.
  if (!SIGNED_LINE.test(text)) return undefined
  const lines = text.split('\n')
  const searched = withoutStatedValues(lines)
  for (const recognise of RECOGNISERS) {
    const found = recognise(searched)
    if (found.length === 0) continue
    const kept = [...found, undefined].flatMap((next, index) => lines.slice(found[index - 1]?.end ?? 0, next?.start))
    return { found, rest: trimLines(kept.join('\n')) }
  }
  return undefined
}

/** For a format that gives the test's declaration. The assertion that failed is the better place, if it is in the same file. */
export function withPlaceInTrace<Test extends TestResult>(test: Test): Test {
  const name = test.file?.split(/[\\/]/).at(-1)
  const frame = [...framesIn(test.output ?? '')].find(({ file }) => file.split(/[\\/]/).at(-1) === name)
  return frame ? { ...test, line: frame.line } : test
}
