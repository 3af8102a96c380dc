import { isUtf8 } from 'node:buffer'
import type { Blobs } from '../../model/blobs.js'
import type { TestResult } from '../../model/types.js'
import { onPath } from '../../process/on-path.js'
import { jobCount } from '../../process/pool.js'
import { clip } from '../../text/clip.js'
import { showsCrash } from '../../text/crash.js'
import { errorLineIn } from '../../text/error-line.js'
import { commandLine } from '../../text/shell.js'
import type { Context, Request } from '../context.js'
import { executeTests } from './engine/execute.js'
import { RUNT_LAYOUT, type SnapshotTest, STDERR } from './test.js'
import type { RanTest } from './uses.js'

// A pipe's exit code is that of its last program. So a crash before it looks like new output, and mostly like less.

// opt | sort, but not opt || true
const PIPE = /(?<!\|)\|(?!\|)/
/** These exit with 1 to answer no. */
const ASKS = /\b(?:[ef]?grep|rg|diff|cmp)\b/
const RUNT_SECTIONS = /---(?:CODE|STDERR)---\r?\n/
const BROKEN_PIPE = 141
/** From here on, the codes are those of a program that is missing, or that a signal killed. */
const FIRST_FATAL_CODE = 126

/** What the outputs of a failed test suggest. */
interface Signs {
  /** What it printed as errors, unless its snapshots had an error already. */
  errors: string
  isEmptied: boolean
  /** It has lost lines, and gained none. */
  isCut: boolean
  isShorter: boolean
}

/** The results, with a crash in place of each difference that one has caused. */
export async function withPipeCrashes(
  ran: RanTest[],
  blobs: Blobs,
  request: Request,
  context: Context,
): Promise<RanTest[]> {
  const suspects = ran.flatMap((own) => {
    const signs = own.result.status === 'failed' ? signsOf(own, blobs) : undefined
    return signs && (signs.isCut || saysError(signs.errors) || showsCrash(signs.errors)) ? { own, signs } : []
  })
  const isPlain = ({ isCut, errors }: Signs): boolean => isCut && showsCrash(errors)
  const open = suspects.filter(({ own, signs }) => !isPlain(signs) && PIPE.test(own.test.command))
  const codes = await pipeCodes(
    open.map(({ own }) => own.test),
    request,
    context,
  )
  const crashes = new Map<RanTest, TestResult>()
  for (const { own, signs } of suspects) {
    const code = codes.get(own.test)
    if (isPlain(signs) || (code !== undefined && isCrash(code, signs, own.test.command)))
      crashes.set(own, crashOf(own.result, signs, code))
  }
  return ran.map((own) => ({ test: own.test, result: crashes.get(own) ?? own.result }))
}

const saysError = (text: string): boolean => errorLineIn(text.split('\n')) >= 0

/** Decoding an image as UTF-8 would take far longer. */
const textOf = (content?: Buffer): string | undefined => content?.toString(isUtf8(content) ? 'utf8' : 'latin1')

function signsOf({ test, result }: RanTest, blobs: Blobs): Signs | undefined {
  const offers = result.diffs?.flatMap(({ path = '', accept }) => (accept ? { path, ...accept } : [])) ?? []
  if (offers.length === 0) return undefined
  const signs: Signs = { errors: result.output ?? '', isEmptied: false, isCut: false, isShorter: false }
  for (const { path, before, after } of offers) {
    const [old = '', next = ''] = [before, after].map((hash = '') => textOf(blobs.get(hash)))
    const { source } = test.outputs.find(({ snapshot }) => path.endsWith(snapshot.replace(/^.*[\\/]/, ''))) ?? {}
    const [oldOutput, output] = [old, next].map((text) => outputIn(text, source)) as [string, string]
    const errors = next.slice(output.length).replace(RUNT_SECTIONS, '')
    if (errors && !saysError(old.slice(oldOutput.length))) signs.errors += errors
    // 2>&1
    if (showsCrash(output) && !showsCrash(old)) signs.errors += output
    if (source === STDERR) continue
    signs.isEmptied ||= output === '' && (oldOutput !== '' || before === undefined)
    signs.isShorter ||= output.length < oldOutput.length
    signs.isCut ||= signs.isEmptied || hasOnlyLost(oldOutput, output)
  }
  return signs
}

/** A snapshot without what was printed as errors. */
function outputIn(snapshot: string, source: string | undefined): string {
  if (source === RUNT_LAYOUT) return snapshot.split(RUNT_SECTIONS, 1)[0] ?? ''
  return source === STDERR ? '' : snapshot
}

function hasOnlyLost(old: string, next: string): boolean {
  if (next.length >= old.length) return false
  const known = new Set(old.split('\n'))
  // A later program may have ended the line that was cut.
  return old.startsWith(next.trimEnd()) || next.split('\n').every((line) => known.has(line))
}

/** Runs the tests under pipefail, and gives the exit code of those in which an early program fails. */
async function pipeCodes(
  tests: SnapshotTest[],
  { jobs = 1, timeout }: Request,
  context: Context,
): Promise<Map<SnapshotTest, number>> {
  const bash = tests.length > 0 && process.platform !== 'win32' ? onPath('bash', context.env) : undefined
  if (!bash) return new Map()
  const strict = tests.map((test) => ({ ...test, command: commandLine([bash, '-o', 'pipefail', '-c', test.command]) }))
  const codes = await executeTests(
    strict,
    { jobs: jobCount(jobs), timeout, inspect: (_, { code, failure }) => (failure ? undefined : code) },
    context,
  )
  const failures = tests.flatMap((test, index): [SnapshotTest, number][] => {
    const code = codes[index]
    const isAsExpected = code === undefined || code <= 0 || code === test.exitCode || code === BROKEN_PIPE
    return isAsExpected ? [] : [[test, code]]
  })
  return new Map(failures)
}

/** A program may also fail because its test is one of an error, or because it has found nothing. */
function isCrash(code: number, { errors, isEmptied, isCut, isShorter }: Signs, command: string): boolean {
  if (code >= FIRST_FATAL_CODE || showsCrash(errors)) return true
  if (errors.trim()) return isCut || (isShorter && saysError(errors))
  const isAnswer = code === 1 && ASKS.test(command)
  const recordsErrors = command.includes('2>&1')
  return !isAnswer && (isEmptied || (isCut && !recordsErrors))
}

function crashOf(result: TestResult, { errors, isEmptied, isCut }: Signs, code: number | undefined): TestResult {
  const lines = errors.split('\n')
  const cause = lines[errorLineIn(lines)]?.trim() ?? (code === undefined ? '' : `exit code ${code}`)
  const effect = isEmptied ? 'left no output' : isCut ? 'cut the output short' : 'changed the output'
  const message = `a crash early in the command ${effect}${cause && `: ${clip(cause, 300)}`}`
  return { ...result, kind: 'crash', message, output: errors || undefined, diffs: undefined }
}
