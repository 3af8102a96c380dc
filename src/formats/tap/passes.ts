import type { Nesting } from './nesting.js'

// `ok 12 - adds` or `ok 12 adds`, at any depth, when another pass of that depth follows: no YAML can belong to it then.
// The name has no directive, escape, brace or colour. `ok 12 ms` may be prove's verdict on a file.
const CLOSED_PASS = /( *)ok \d{1,15} (?:- |(?!-|ms))(?!\s)[^\n\r#\\{\x1b\u2028\u2029]+(?<!\s)\n(?=\1ok \d)/y
const INDENT = 4
const MAX_INDENT = 40
const MAX_LENGTH = 64 * 1024
const [SPACE, DASH, ZERO] = [0x20, 0x2d, 0x30]

/**
 * Records the run of plain passes that begins at `start`, and returns where it ends. Most of a large stream is such
 * runs, and this cuts nothing out of them but the names. A property test holds it to the reading of one line at a time.
 */
export function readPasses(text: string, start: number, nesting: Nesting): number {
  let lineStart = start
  for (CLOSED_PASS.lastIndex = start; CLOSED_PASS.test(text); lineStart = CLOSED_PASS.lastIndex) {
    const lineEnd = CLOSED_PASS.lastIndex - 1
    let at = lineStart
    while (text.charCodeAt(at) === SPACE) at++
    const indent = at - lineStart
    if (indent % INDENT !== 0 || indent > MAX_INDENT || lineEnd - lineStart > MAX_LENGTH) break
    let id = 0
    at += 'ok '.length
    for (let char = text.charCodeAt(at++); char !== SPACE; char = text.charCodeAt(at++)) id = 10 * id + (char - ZERO)
    if (text.charCodeAt(at) === DASH) at += '- '.length
    nesting.closedPass(id, text.slice(at, lineEnd), indent / INDENT)
  }
  return lineStart
}
