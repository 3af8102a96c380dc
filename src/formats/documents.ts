import { isObject, type JsonObject, parseJson } from './json.js'

export interface Document {
  value: JsonObject
  /** False when the text ended inside it. `value` then has what came before. */
  whole: boolean
}

const OPENING = /^[ \t\ufeff]{0,8}\{\s{0,64}"/gm

/** The JSON objects in a text, skipping any log lines around them. */
export function* documentsIn(text: string): Generator<Document> {
  const only = parseJson(text)
  if (isObject(only)) {
    yield { value: only, whole: true }
    return
  }
  const opening = new RegExp(OPENING)
  for (let found = opening.exec(text); found; found = opening.exec(text)) {
    const start = text.indexOf('{', found.index)
    const { end, json, whole } = scan(text, start)
    const value = parseJson(json)
    if (isObject(value) || !whole) yield { value: isObject(value) ? value : {}, whole }
    opening.lastIndex = end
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
