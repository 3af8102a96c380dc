import fc from 'fast-check'
import { Parser } from 'htmlparser2'
import { describe, expect, test } from 'vitest'
import { parseReport } from '../../src/formats/stored/schema.js'
import { XmlScanner } from '../../src/formats/xml/scanner.js'
import { gate } from '../../src/model/gate.js'
import { REPORTERS } from '../../src/render/reporters.js'
import { reviewOf } from '../../src/review/review.js'
import { readChunks, readText, recorded, written } from '../support/read.js'

const TAP =
  'TAP version 14\n# Subtest: größe\n    ok 1 - a\n    not ok 2 - b # TODO\n    1..2\nok 1 - größe\nnot ok 2 - 試\n  ---\n  expected: 1\n  actual: 2\n  ...\n1..2\n'
const lastSuite = (name) => String(recorded(name)).replace(/^[\s\S]*?(?= +Running unittests)/, '')

/** Each fails in its first suite or document. One that is cut between two cannot show it. */
const FAILING = {
  tap: Buffer.from(TAP),
  'tap in UTF-16 with CRLF': Buffer.from(`\ufeff${TAP.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'tap with braces': recorded('vitest.tap'),
  libtest: Buffer.from(lastSuite('cargo/colour.txt')),
  'libtest, terse': recorded('cargo/terse.txt'),
  'libtest, uncaptured': recorded('cargo/nocapture-serial.txt'),
  'libtest, JSON': recorded('cargo/json.txt'),
  junit: recorded('pytest.xml'),
  'junit with CDATA': recorded('cram.xml'),
  ctrf: recorded('jest-ctrf.json'),
  jest: recorded('vitest.json'),
  playwright: recorded('playwright.json'),
  go: recorded('go.jsonl'),
  lit: recorded('lit.json'),
  mocha: recorded('mocha.json'),
  rspec: recorded('rspec.json'),
  nunit2: recorded('nunit2.xml'),
  'nunit2 with broken fixtures': recorded('nunit2-fixtures.xml'),
  'nunit3 with a suite as its root': Buffer.from(String(written('nunit3.xml')).replace(/<\/?test-run.*/g, '')),
  'trx of a crash': recorded('vstest-crash.trx'),
  'mocha after an unfinished line': Buffer.from(`working...${recorded('mocha.json')}`),
  ...Object.fromEntries(['run.trx', 'nunit3.xml', 'xunit.xml', 'dart.jsonl'].map((name) => [name, written(name)])),
  mutants: recorded('mutants.out/outcomes.json'),
  goldgate: Buffer.from([...REPORTERS.json(reviewOf(readText(TAP)))].join('')),
}

function chunked(bytes, sizes) {
  const chunks = []
  for (let start = 0; start < bytes.length; start += chunks.at(-1).length)
    chunks.push(bytes.subarray(start, start + sizes[chunks.length % sizes.length]))
  return chunks
}

const sizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 3000 })), { minLength: 1 })

describe.each(Object.entries(FAILING))('%s', (_, bytes) => {
  test('cut at any byte is never a pass', () => {
    expect(readText(bytes).counts.failed).toBeGreaterThan(0)
    const lineEnds = [...bytes.keys()].filter((index) => bytes[index] === 0x0a).flatMap((index) => [index, index + 1])
    const cuts = bytes.length < 1000 ? bytes.keys() : [...lineEnds, ...fc.sample(fc.nat(bytes.length), 200)]
    for (const cut of cuts) expect(readText(bytes.subarray(0, cut)).conclusion, `cut at ${cut}`).toBe('failure')
  })

  test('damaged, never crashes, never depends on the chunking, and gives a valid report', () => {
    const splice = fc.tuple(
      fc.nat(bytes.length),
      fc.nat(40),
      fc.nat(bytes.length),
      fc.nat(60),
      fc.constantFrom('', '', '\n', '"', '<', '{', '}', '-1', '1e999', 'null', '\0', '\xff', '    '),
    )
    fc.assert(
      fc.property(fc.array(splice, { maxLength: 4 }), sizes, (splices, chunkSizes) => {
        const damaged = splices.reduce(
          (text, [at, removed, from, copied, extra]) =>
            Buffer.concat([
              text.subarray(0, at),
              text.subarray(from, from + copied),
              Buffer.from(extra, 'latin1'),
              text.subarray(at + removed),
            ]),
          bytes,
        )
        const whole = readText(damaged)
        expect(readChunks(chunked(damaged, chunkSizes))).toEqual(whole)
        for (const reporter of Object.values(REPORTERS)) [...reporter(reviewOf(whole), {})].join('')
        expect(parseReport(JSON.parse(JSON.stringify(whole)))).toHaveProperty('version')
      }),
      { numRuns: Number(process.env.FUZZ_RUNS ?? 20) },
    )
  })
})

test.each(['tap', 'junit', 'ctrf', 'json'])('a passing %s export that is cut short is a problem', (format) => {
  const tests = ['a', 'b'].map((name) => ({ name, suite: name, status: 'passed' }))
  const text = [...REPORTERS[format](reviewOf(gate({ tests, problems: [] })), {})].join('').trimEnd()
  // TAP is whole once its last point has begun.
  const end = format === 'tap' ? text.lastIndexOf('ok') + 2 : text.length
  for (let cut = 0; cut < end; cut++) expect(readText(text.slice(0, cut)).conclusion).toBe('failure')
  expect(readText(text).conclusion).toBe('success')
})

test("the XML scanner gives htmlparser2's events, in any chunking", () => {
  const common = [
    '<testcase classname="c" name="n&amp;&#65;" time="0.5"/>',
    '<testcase classname="c" name="n>" time="1">',
    '</testcase>',
  ]
  const rare = [
    '<a b=\'1\'  c = "&x; &" d>',
    '</a>',
    '<!-- <b> -->',
    '<![CDATA[<c>&lt;]]]>',
    '<?x y?>',
    '<e/>',
    '</none>',
    '\n',
    '& ',
    '&#x1F600;',
    '&quot',
    '1 < 2',
    'é',
  ]
  const eventsOf = (make, chunks) => {
    const events = []
    const text = (piece) =>
      typeof events.at(-1) === 'string' ? events.push(events.pop() + piece) : piece && events.push(piece)
    const parser = make(
      (tag, attributes) => events.push([tag, { ...attributes }]),
      (tag) => events.push([tag]),
      text,
    )
    for (const chunk of chunks) parser.write(chunk)
    parser.end()
    return events
  }
  const ours = (open, close, text) => new XmlScanner({ open, close, text, wantsText: true })
  const theirs = (onopentag, onclosetag, ontext) => new Parser({ onopentag, onclosetag, ontext }, { xmlMode: true })
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...common, ...rare), { maxLength: 14 }),
      fc.constantFrom(0, 70),
      sizes,
      (pieces, warmUp, chunkSizes) => {
        // After enough cases of one shape, it reads them by another way.
        const xml = `<root>${common[0].repeat(warmUp)}${pieces.join('')}</root>`
        expect(
          eventsOf(
            ours,
            chunked(
              Buffer.from(xml, 'utf16le'),
              chunkSizes.map((size) => 2 * size),
            ).map((chunk) => chunk.toString('utf16le')),
          ),
        ).toEqual(eventsOf(theirs, [xml]))
      },
    ),
    { numRuns: Number(process.env.FUZZ_RUNS ?? 400) },
  )
})
