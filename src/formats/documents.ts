import { causeOf } from '../model/errors.js'
import { clip } from '../text/clip.js'
import { isObject, type JsonObject, parseJson } from '../text/json.js'

interface Document {
  value: JsonObject
  /** What is wrong with it, as the end of a sentence about its file. `value` then has what could be read. */
  fault?: string
}

const AT_LINE_START = /^[ \t\ufeff]{0,8}\{\s{0,64}"/
// How Mocha, RSpec and Jest begin: `{ "stats": {`, `{"version":"3.12.0","examples"`, `{"numFailedTestSuites"`. They
// print after the tests, which may have left a line unfinished. Other JSON in the middle of a line is a log's.
const OF_A_REPORT =
  /\{\s{0,64}"(?:stats": ?\{|examples": ?\[|version": ?"[^"\n]{1,40}",\s{0,64}"(?:examples|messages|seed)"|num(?:Failed|Total)TestSuites")/
const OPENING = new RegExp(`${AT_LINE_START.source}|${OF_A_REPORT.source}`, 'gm')
const MAX_UNFINISHED = 1000
/** Each scrap may cost a scan to the end of the text. */
const MAX_SCRAPS = 10

/** The JSON objects in a text, with any log lines around them going to `skipped`. */
export function* documentsIn(text: string, skipped?: (text: string) => void): Generator<Document> {
  const only = parseJson(text)
  if (isObject(only)) {
    yield { value: only }
    return
  }
  const opening = new RegExp(OPENING)
  let read = 0
  let scraps = 0
  for (let found = opening.exec(text); found; found = opening.exec(text)) {
    const start = text.indexOf('{', found.index)
    const { end, json, whole } = scan(text, start)
    const value = parseJson(json)
    const mayBeScrap = !(whole && isObject(value)) && scraps < MAX_SCRAPS
    const later = mayBeScrap ? reportAfterUnfinishedJson(text, start) : undefined
    if (later !== undefined) {
      scraps++
      opening.lastIndex = later
      continue
    }
    if (!whole) yield { value: isObject(value) ? value : {}, fault: 'ends inside a JSON document, so it is cut short' }
    else if (isObject(value)) yield { value }
    // A short line that is not quite JSON is more likely a log's than a report.
    else if (json.includes('\n') || json.includes('['))
      yield { value: {}, fault: `is not valid JSON: ${syntaxError(json)}` }
    skipped?.(`${text.slice(read, start)}\n`)
    read = end
    opening.lastIndex = end
  }
  if (read > 0) skipped?.(text.slice(read))
}

/** Where a report starts on the same line as `start`, if all before it is a scrap of JSON such as `{"step":`. */
function reportAfterUnfinishedJson(text: string, start: number): number | undefined {
  const near = text.slice(start + 1, start + MAX_UNFINISHED)
  const index = near.search(OF_A_REPORT)
  return index < 0 || /[\n[]/.test(near.slice(0, index)) ? undefined : start + 1 + index
}

function syntaxError(json: string): string {
  try {
    return JSON.parse(json)
  } catch (error) {
    return clip(causeOf(error).replace(/\s+/g, ' '), 200)
  }
}

/** The brackets still open, innermost first. Linked, so that remembering them costs nothing. */
interface Open {
  closer: string
  outer?: Open
}

/** Finds the end of the object at `start`. If it has none, closes it after its last complete inner object. */
function scan(text: string, start: number): { end: number; json: string; whole: boolean } {
  let open: Open | undefined
  let safe: { end: number; open?: Open } = { end: start }
  let inString = false
  let index = start
  for (; index < text.length; index++) {
    const char = text[index]
    if (inString) {
      if (char === '\\') index++
      else if (char === '"') inString = false
      else if (char === '\n') break
    } else if (char === '"') inString = true
    else if (char === '{' || char === '[') open = { closer: char === '{' ? '}' : ']', outer: open }
    else if (char === '}' || char === ']') {
      open = open?.outer
      if (!open) return { end: index + 1, json: text.slice(start, index + 1), whole: true }
      if (char === '}') safe = { end: index + 1, open }
    }
  }
  let json = text.slice(start, safe.end)
  for (let bracket = safe.open; bracket; bracket = bracket.outer) json += bracket.closer
  return { end: index, json, whole: false }
}
