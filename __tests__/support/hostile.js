import { gate } from '../../src/model/gate.js'

export const HOSTILE = [
  ...[
    '```',
    '\n```\n',
    '\n~~~\n',
    '`'.repeat(300),
    '\n\n',
    '\r',
    '\n    ',
    '</details>',
    '</code>',
    '</script>',
    '<script>alert(1)</script>',
  ],
  ...[
    '<img src=x onerror=alert(1)>',
    '<!--',
    '-->',
    '<!-- goldgate v=1 key=x -->',
    ']]>',
    '|',
    '\\',
    '"',
    "'",
    '&amp;',
    '*a*',
    '[a](b)',
    '\n# h\n',
  ],
  ...[
    '@name',
    'a@b.example',
    ' #1',
    'http://127.0.0.1/',
    ':tada:',
    '$a$',
    '\n::error::x',
    '##[error]x',
    '%0A',
    '\x00',
    '\x1b[2J',
    '\u202e',
    '\u2028',
    '\ud800',
  ],
]

/** A report with `text` in every place that a test controls. Its structure is the same for any text. */
export function reportWith(text) {
  const word = `a${text}z`
  const lines = `first\n${word}`
  const result = (status) => ({
    name: word,
    suite: word,
    status,
    file: word,
    message: `${word}\nmore`,
    output: `b${text}`,
    reproduce: word,
    diffs: [{ path: `p${word}/q`, patch: ` kept\n-${word}\n`, note: `n${word}` }],
  })
  return gate(
    { tests: ['failed', 'todo', 'skipped'].map(result), problems: [{ message: lines }, { message: `${word}\nmore` }] },
    { name: word },
  )
}
