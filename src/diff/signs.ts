import type { Diff, Sign } from '../model/types.js'

// What shows that output got worse, whatever the program is meant to print.

type TextSign = Exclude<Sign, 'empty'>

const either = (forms: RegExp[], flags = 'm'): RegExp => new RegExp(forms.map(({ source }) => source).join('|'), flags)

/** Each matches what is quoted of it. */
const FORMS: Record<TextSign, RegExp> = {
  conflict: /^(?:<{7}|>{7}) .*/m,
  error: either([
    // `TypeError: x is null`, which Jest puts in quotes or brackets
    /(?<=^[ \t]{0,40}|["'`[])(?:Uncaught )?[\w.$]{0,80}(?:Error|Exception)(?: \[\w+\])?: (?![[{(])\S+ .*/,
    // `error[E0308]: mismatched types` and `a.c:3:1: error: no such type`, but no key such as `error: null`
    /(?<=^|["`]|:\d{1,9}: )(?:(?:fatal )?error(?:\[[\w-]+\])?|ERROR|FATAL|fatal|panic): (?![[{("'])\S+ .*/,
    /Traceback \(most recent call last\)|thread '.{1,200}'.{0,20} panicked at.*|Exception in thread ".*/,
    /Segmentation fault|\S{1,80}: command not found/,
    // A frame of Node's or of Java's
    /(?<=^[ \t]{1,40})at \S{1,200} ?\(\S{1,400}:\d+\)/,
  ]),
  // Code that is printed may compare with it, and a message may speak of an undefined name.
  undefined: /(?<![\w$]|[=!]== ?["']?|\bis )undefined(?![\w$]| (?:variable|name|symbol|reference|value|behaviou?r))/,
  nan: /\b(?:NaN|nan)\b/,
  object: /\[object Object\]/,
  address: either([
    // `<Cart object at 0x10a3f2b0>`, and a pointer of 64 bits. A mask such as 0xffffffff00 has few kinds of digit.
    /(?<=\bat )0x[\da-fA-F]{6,16}\b|\b0x(?![0fF18]+\b)(?:[\da-fA-F]{9,16}|7f[\da-f]{6})\b/,
    // java.lang.Object@1b6d3586
    /(?<=[A-Z]\w{1,80})@(?=\d*[a-f])[\da-f]{7,8}\b/,
    // A port that the system chose
    /(?:localhost|127\.0\.0\.1):[3-6]\d{4}\b/,
  ]),
  path: either([
    /(?<![\w.~})>*\]-])\/(?:(?:home|Users)\/[\w.-]+|root|tmp|private|var\/folders|builds|work(?:spaces?)?|__w|github)\/[\w./@+-]+/,
    /\b[A-Z]:(?:\\{1,4}|\/)(?:Users|a|Windows|Temp)[\\/][\w.\\/@+~-]+/,
  ]),
}
const TEXT_SIGNS = Object.keys(FORMS) as TextSign[]
/** The gravest first. */
export const SIGNS = [...new Set<Sign>(['conflict', 'empty', ...TEXT_SIGNS])]

/** Every sign has one of these. Most diffs have none, and need no other look. */
const HINT =
  /<<<<<<<|>>>>>>>|rror|ERROR|Exception|fatal|FATAL|panic|Traceback|Segmentation|not found|\sat |undefined|NaN|nan|\[object|0x|@[\da-f]{7}|:[3-6]\d{4}|\/(?:home|Users|root|tmp|private|var|builds|work|__w|github)|[A-Z]:[\\/]/
/** The words of a failure, in whatever form it was told before. */
const FAILURE = /error|exception|fail|fatal|panic|invalid|unexpected|unknown|cannot|can't|could not|not found/i
/** Nothing, or only the quotes and brackets around nothing. */
const EMPTY = /^[\s"'`\\;,()[\]{}]*$/

const isEmptyOutput = (text: string): boolean => EMPTY.test(text)

/** The first text that shows a sign. */
export const signIn = (text: string, sign: Sign): string | undefined =>
  sign === 'empty' ? undefined : FORMS[sign].exec(text)?.[0]

function sideOf(patch: string, signs: string): string {
  const rows = patch.split('\n').filter((row) => row !== '' && signs.includes(row[0] as string))
  return rows.map((row) => row.slice(1)).join('\n')
}

/** The signs that `after` has and `before` had not, the gravest first. */
function gained(before: string, after: string, patch: string): Sign[] {
  if (isEmptyOutput(after) && !isEmptyOutput(before)) return ['empty']
  if (!HINT.test(patch)) return []
  const isReworded = (sign: Sign): boolean => sign === 'error' && FAILURE.test(sideOf(patch, '-'))
  return TEXT_SIGNS.filter((sign) => FORMS[sign].test(after) && !FORMS[sign].test(before) && !isReworded(sign))
}

function signsOfPatch(patch: string): Sign[] {
  // A row that stays or comes, and is not empty.
  const hasOutput = /^[ +].*[\p{L}\p{N}]/mu.test(patch)
  return hasOutput && !HINT.test(patch) ? [] : gained(sideOf(patch, ' -'), sideOf(patch, ' +'), patch)
}

/** How the new output is worse than the old. Of a diff that a tool printed, only the patch is known. */
export const signsOf = ({ signs, patch }: Diff): Sign[] => signs ?? signsOfPatch(patch)

/** The diff with its `signs`, if the two whole values show others than its patch does. */
export function withSigns<Own extends Diff>(diff: Own, before: string, after: string): Own {
  const signs = gained(before, after, diff.patch)
  return signs.join() === signsOf(diff).join() ? diff : { ...diff, signs }
}

/** Whether a patch removes the markers of a merge, and brings none, as the output of a merge tool would. */
export const removesConflict = (patch: string): boolean =>
  patch.includes('-<<<<<<< ') && /^-<{7} /m.test(patch) && !/^\+<{7} /m.test(patch)
