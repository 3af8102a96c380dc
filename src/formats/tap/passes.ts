import { MAX_LINE } from '../../text/lines.js'
import type { Nesting } from './nesting.js'

// `ok 12 - adds` or `ok 12 adds`. The name has no directive, escape, brace or control character.
// `ok 12 ms` may be prove's verdict.
const PASS = /ok \d+ (?:- |(?!-|ms))(?!\s)[^\0-\x1f#\\{\u2028\u2029]+(?<!\s)\n/
// Such lines at one depth, each followed by another pass of that depth: no YAML can belong to them then.
const RUN = new RegExp(String.raw`(?=((?: {4}){0,10})ok)(?:\1${PASS.source}(?=\1ok \d)){1,200}`, 'y')
const INDENT = 4
const [SPACE, DASH, ZERO] = [0x20, 0x2d, 0x30]

/**
 * Records the run of plain passes that begins at `start`, and returns where it ends. Most of a large stream is such
 * runs, and this cuts nothing out of them but the names. A property test holds it to the reading of one line at a time.
 */
export function readPasses(text: string, start: number, nesting: Nesting): number {
  RUN.lastIndex = start
  const indent = RUN.exec(text)?.[1]?.length
  const end = RUN.lastIndex
  // The long way cuts a huge line short.
  if (indent === undefined || end - start > MAX_LINE) return start
  for (let lineStart = start; lineStart < end; ) {
    let id = 0
    let at = lineStart + indent + 'ok '.length
    for (let char = text.charCodeAt(at++); char !== SPACE; char = text.charCodeAt(at++)) id = 10 * id + (char - ZERO)
    // Adding up digits rounds such a number differently from the long way.
    if (id > Number.MAX_SAFE_INTEGER) return lineStart
    if (text.charCodeAt(at) === DASH) at += '- '.length
    const lineEnd = text.indexOf('\n', at)
    nesting.closedPass(id, text.slice(at, lineEnd), indent / INDENT)
    lineStart = lineEnd + 1
  }
  return end
}
