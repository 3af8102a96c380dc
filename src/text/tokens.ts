import list from './token-shapes.json' with { type: 'json' }

// Finds the secrets that can be told by their form alone. scripts/token-shapes.mjs writes the list.

/** From `start` up to `end` in a text. */
export interface TextRange {
  start: number
  end: number
}

// Every count has a bound, or a huge word would overflow the stack of the search.

/** The list has one exact length for each of these, or also takes in harmless text. */
const OWN_SHAPES = [
  /gh[pousr]_[\w.-]{36,4000}/,
  /github_pat_\w{22,4000}/,
  /glpat-[\w-]{20,4000}(?:\.\w+){0,2}/,
  /pypi-AgE[\w-]{50,4000}/,
  /xox[abeprs]-[A-Za-z0-9-]{10,4000}/,
  /(?:AKIA|ASIA)[0-9A-Z]{16}/,
  /[sr]k_live_[A-Za-z0-9]{24,4000}/,
  /sk-(?:proj|svcacct|ant)-[\w-]{32,4000}/,
]
const SHAPES = [...OWN_SHAPES.map(({ source }) => source), ...Object.values(list.shapes)]
/** A token starts a word. In a quoted string that may also be after `\n`. */
const TOKEN = new RegExp(String.raw`(?:\b|\\[nrt])(${SHAPES.join('|')})(?![A-Za-z0-9])`, 'g')

/** -----BEGIN RSA PRIVATE KEY----- */
const KEY_HEADING = /PRIVATE KEY(?: BLOCK)?-----/g
/** The next line of a key, after whatever a diff, a quoted string or pytest's `E` puts between the lines. */
const KEY_LINE = /(?:\\[nr]|\nE\b|[\s"',>+-]){1,80}([A-Za-z0-9/][A-Za-z0-9+/=]{15,20000})/y

export function tokensIn(text: string): TextRange[] {
  const spans: TextRange[] = []
  const add = (pattern: RegExp): boolean => {
    const token = pattern.exec(text)?.[1]
    if (token) spans.push({ start: pattern.lastIndex - token.length, end: pattern.lastIndex })
    return token !== undefined
  }
  while (add(TOKEN));
  // Line by line, so that a diff keeps its lines.
  while (KEY_HEADING.test(text)) {
    KEY_LINE.lastIndex = KEY_HEADING.lastIndex
    while (add(KEY_LINE));
  }
  return spans
}
