import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { readCoverage } from '../../src/coverage/read.js'
import { formatRanges, joinRanges, rangesOf } from '../../src/model/ranges.js'
import { cobertura, jacocoPackage, lcov, reportOn } from '../support/coverage.js'
import { folder } from '../support/project.js'

const escaped = (path) => path.replaceAll('&', '&amp;')
const each = (counts, format) => Object.entries(counts).map(format).join('')

/** Each writes pairs of a file's name and its counts. */
const WRITERS = {
  LCOV: (files) => files.map(([name, counts]) => `TN:\n${lcov(`src/${name}`, counts)}`).join(''),
  Cobertura: (files) =>
    cobertura(
      ['/ci'],
      files.map(([name, counts]) => [`src/${escaped(name)}`, counts]),
    ),
  JaCoCo: (files) =>
    `<report name="a">\n${files.map(([name, counts]) => jacocoPackage('src', escaped(name), counts)).join('\n')}</report>`,
  Clover(files) {
    const lines = (counts) => each(counts, ([line, count]) => `<line num="${line}" type="stmt" count="${count}"/>\n`)
    const own = files.map(([name, counts]) => `<file name="src/${escaped(name)}">${lines(counts)}</file>`)
    return `<?xml version="1.0"?>\n<coverage><project>${own.join('')}</project></coverage>`
  },
  Go(files) {
    const blocks = ([name, counts]) => each(counts, ([line, count]) => `src/${name}:${line}.2,${line}.9 1 ${count}\n`)
    return `mode: count\n${files.map(blocks).join('')}`
  },
}
const SAVED = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
]

const anyLine = fc.tuple(fc.integer({ min: 1, max: 40 }), fc.nat(2))
const anyCounts = fc.array(anyLine, { minLength: 1, maxLength: 60, size: 'max' }).map(Object.fromEntries)
const anyFiles = fc
  .shuffledSubarray(['a.c', 'a b.c', 'é&.c', '名.c'], { minLength: 1 })
  .chain((names) => fc.tuple(...names.map((name) => fc.tuple(fc.constant(name), anyCounts))))
const linesOf = ({ files }) =>
  files.map(({ path, hit, missed }) => [path, formatRanges(joinRanges(hit)), formatRanges(joinRanges(missed))])
const readText = (text) => readCoverage([Buffer.from(text)])

describe.each(Object.entries(WRITERS))('%s', (format, written) => {
  test('reads the same in any encoding and any chunks', () =>
    fc.assert(
      fc.asyncProperty(anyFiles, fc.constantFrom(...SAVED), fc.nat(), async (files, saved, cut) => {
        const bytes = saved(written(files))
        const at = cut % bytes.length
        const where = (counts, holds) =>
          formatRanges(
            rangesOf(
              Object.keys(counts)
                .filter((line) => holds(counts[line]))
                .map(Number),
            ),
          )
        expect(linesOf(await readCoverage([bytes.subarray(0, at), bytes.subarray(at)]))).toEqual(
          files.map(([name, counts]) => [
            `src/${name}`,
            where(counts, (times) => times > 0),
            where(counts, (times) => times === 0),
          ]),
        )
      }),
    ))

  test('is refused when cut inside a record', () =>
    fc.assert(
      fc.asyncProperty(anyFiles, fc.nat(), async (files, cut) => {
        const whole = written(files).trimEnd()
        const text = whole.slice(0, cut % whole.length)
        const endsWithRecord = { LCOV: /end_of_record\n?[TN:\nSF]*$/, Go: / 1 \d\n?$/ }[format]
        fc.pre(!endsWithRecord?.test(text))
        expect(await readText(text)).toMatch(/^(?:is empty|is not LCOV|is cut short|counts no lines)/)
      }),
    ))
})

test("OpenClover's conditions count, and its tests do not", async () => {
  const text = `<coverage clover="4.5.2"><project><package name="a"><file name="A.java" path="/ci/a/A.java">
    <line num="3" type="cond" truecount="0" falsecount="2"/><line num="4" type="cond" truecount="0" falsecount="0"/>
    </file></package></project>
    <testproject><file name="ATest.java"><line num="5" type="stmt" count="1"/></file></testproject></coverage>`
  expect(linesOf(await readText(text))).toEqual([['/ci/a/A.java', '3', '4']])
})

test('two classes of one file are one record, and the same class twice is two', async () => {
  const twice = cobertura(
    [],
    [
      ['a.py', { 1: 1 }],
      ['a.py', { 2: 0 }],
    ],
  )
  expect(linesOf(await readText(twice))).toEqual([
    ['a.py', '1', ''],
    ['a.py', '', '2'],
  ])
  expect(linesOf(await readText(twice.replace('name="c"', 'name="d"')))).toEqual([['a.py', '1', '2']])
})

test.each([
  ['', 'cov is empty. Whatever should have written it did not finish.'],
  ['{}', "cov is not LCOV, Cobertura, Clover, JaCoCo's XML or Go's profile. Have the tool write one of those."],
  ['<coverage><project/></coverage>', 'cov counts no lines. Check that the tests ran with coverage'],
  ['SF:a.c\nDA:one,0\nend_of_record\n', 'cov is cut short or damaged.'],
  [`SF:a.c\nDA:1,1\n${lcov('b.c', { 1: 1 })}`, 'cov is cut short or damaged.'],
  [`${lcov('a.c', { 1: 0 })}DA:1,1\n`, 'cov is cut short or damaged.'],
  [lcov('/elsewhere/b.c', { 1: 1 }), 'no path in cov matches a file in the checkout, such as /elsewhere/b.c.'],
])('%j is one problem', async (cov, words) => {
  expect(await reportOn(folder({ 'a.c': '' }), { cov }, '--min-coverage=80')).toMatchObject({
    code: 1,
    problems: [{ message: expect.stringContaining(words) }],
  })
})

test('a file that is not there is a problem', async () => {
  expect((await reportOn(folder(), {}, '--coverage=cov')).said).toContain('coverage: nothing matches cov.')
})

test.each([
  ['utf16le', 'no byte order mark'],
  ['latin1', 'not UTF-8 in the path gr\ufffdn.c'],
])('a file in %s is refused with the cause', async (encoding, cause) => {
  expect(await readCoverage([Buffer.from('SF:grün.c\nDA:1,1\nend_of_record\n', encoding)])).toContain(cause)
})
